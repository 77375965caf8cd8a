import { perObject } from '../memo.js';
import { type Cluster, clusterTree, SEPARATION, transfer } from './clusters.js';
import type { Charges, Kernel } from './kernels.js';

const reachOf = ({ halfWidths }: Cluster): number => Math.max(...halfWidths);

const gapBetween = (a: Cluster, b: Cluster): number =>
  Math.hypot(...a.centre.map((c, k) => Math.max(0, Math.abs(c - b.centre[k]) - a.halfWidths[k] - b.halfWidths[k])));

/**
 * Σ strength · G at each target, to about `tolerance` times the potential of the strengths' magnitudes. Distant groups
 * of charges and targets meet through their Chebyshev grids, so the cost grows about linearly with the two counts.
 * A charge that lies exactly on a target is left out there.
 */
export function freeSpacePotential(
  kernel: Kernel,
  charges: Charges,
  targets: Float64Array,
  tolerance: number,
): Float64Array {
  const d = kernel.dimension;
  const potential = new Float64Array(targets.length / d);
  const total = charges.strengths.reduce((sum, strength) => sum + Math.abs(strength), 0);
  if (total === 0 || potential.length === 0) return potential;
  // A box with little of the charge needs few digits, though the errors of many such boxes add up.
  const sources = clusterTree(charges.points, d, (members) => {
    let share = 0;
    for (let k = 0; k < members.length; k++) share += Math.abs(charges.strengths[members[k]]) / total;
    return tolerance / Math.min(1, 300 * share);
  });
  const sinks = clusterTree(targets, d, () => tolerance / 10);
  const sorted = new Float64Array(sources.order.length).map((_, k) => charges.strengths[sources.order[k]]);

  const chargesOf = perObject((cluster: Cluster): Charges => {
    const { points, children, from, to } = cluster;
    if (children.length === 0) return { points, strengths: sorted.subarray(from, to) };
    const strengths = new Float64Array(points.length / d);
    for (const child of children) transfer(cluster, strengths, child, chargesOf(child).strengths, true);
    return { points, strengths };
  });
  const valuesOn = perObject((cluster: Cluster) => new Float64Array(cluster.points.length / d));

  function interact(sink: Cluster, source: Cluster): void {
    const gap = gapBetween(sink, source);
    const tooLarge = (cluster: Cluster): number =>
      cluster.children.length > 0 && gap < SEPARATION * reachOf(cluster) ? reachOf(cluster) : 0;
    if (tooLarge(sink) > tooLarge(source)) return sink.children.forEach((child) => interact(child, source));
    if (tooLarge(source) > 0) return source.children.forEach((child) => interact(sink, child));
    const [values, acting] = [valuesOn(sink), chargesOf(source)];
    for (let i = 0; i < values.length; i++) values[i] += kernel.sum(sink.points, i, acting);
  }
  function descend(cluster: Cluster): void {
    const values = valuesOn(cluster);
    if (cluster.children.length === 0) values.forEach((value, k) => (potential[sinks.order[cluster.from + k]] = value));
    for (const child of cluster.children) {
      transfer(cluster, values, child, valuesOn(child), false);
      descend(child);
    }
  }
  interact(sinks.root, sources.root);
  descend(sinks.root);
  return potential;
}
