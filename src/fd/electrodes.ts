// Conductors within the box: the nodes that they hold, and the links that their surfaces cut short.
import { formatPoint, InputError, type KeyPath } from '../errors.js';
import type { BoundaryPoint, Shape, Vector } from '../geometry/shape.js';
import { dot, separation } from '../geometry/vector.js';
import { pointAt } from '../mesh/mesh.js';
import { COINCIDENT, type Grid, indexAlong, nodePoints, sidesOf } from './grid.js';

/** Without a shape, it is the side of the box that has its name. */
export interface Electrode {
  readonly name: string;
  readonly key: KeyPath;
  readonly shape?: Shape;
}

export interface Placement {
  /** The electrode that holds each node, or −1. */
  readonly owners: Int32Array;
  /** Each pair of electrodes with a node in common, and one such node. */
  readonly contacts: readonly { first: number; second: number; at: Vector }[];
  readonly warnings: readonly string[];
}

interface Footprint {
  readonly nodes: ReadonlySet<number>;
  /** Links that enter the shape, with the share of each that lies outside. */
  readonly cuts: ReadonlyMap<number, number>;
  /** A node that stands for a part of the shape which misses the nodes. */
  readonly snapped?: number;
}

function footprintOf(grid: Grid, shape: Shape): Footprint {
  const at = (node: number): Float64Array => pointAt(nodePoints(grid), node, grid.dimension);
  const h = Math.max(...grid.spacing);
  const [nodes, cuts, near] = [new Set<number>(), new Map<number, number>(), [] as number[]];
  let snapped: number | undefined;
  for (let node = 0; node < grid.size; node++) {
    const point = at(node);
    const clearance = shape.region.clearance(point, 2 * h);
    const foot = Math.abs(clearance) < 1.01 * h || shape.outline.thin ? shape.closest(point, h)?.point : undefined;
    const offsets = foot ? grid.spacing.map((step, k) => (foot[k] - point[k]) / step) : [Infinity];
    const gap = Math.hypot(...offsets);
    if (gap < COINCIDENT || (clearance <= 0 && shape.contains(point))) nodes.add(node);
    else if (shape.outline.thin && offsets.every((offset) => Math.abs(offset + 1e-6) < 0.5))
      nodes.add((snapped = node));
    else if (clearance < 1.01 * h) near.push(node);
  }
  const missed: number[] = [];
  for (const node of near) {
    grid.strides.forEach((stride, axis) => {
      for (const step of [-1, 1]) {
        const [index, other] = [indexAlong(grid, node, axis) + step, node + step * stride];
        const hit = index >= 0 && index <= grid.cells[axis] && shape.crossing(at(node), at(other));
        if (!hit) continue;
        const share = separation(hit.point, at(node)) / grid.spacing[axis];
        const through = shape.crossing(at(other), at(node));
        if (nodes.has(other)) cuts.set(axis * grid.size + Math.min(node, other), share);
        else if (through && isWall(hit, through) && share <= 0.5) missed.push(node);
      }
    });
  }
  for (const node of missed) nodes.add((snapped = node));
  return { nodes, cuts, snapped };
}

/** Whether a link passes through a thin part of a shape, where it could otherwise only graze a curve or a corner. */
const isWall = (entry: BoundaryPoint, exit: BoundaryPoint): boolean => dot(entry.normal, exit.normal) < -0.9;

/** Whether a shape is a wire or a speck to the grid. A plate is not: its field is smooth however thin it is. */
function isUnresolved({ spacing, axisymmetric }: Grid, { outline: { bounds } }: Shape): boolean {
  if (!bounds) return false;
  const thin = spacing.filter((h, k) => bounds.max[k] - bounds.min[k] < 1.99 * h);
  return thin.length > 1 || (axisymmetric && bounds.max[0] < 0.99 * spacing[0]);
}

/**
 * A link that meets a surface at the share θ of its length is divided by θ, in place. That keeps the matrix symmetric
 * and the potential of second order: Gibou, Fedkiw, Cheng and Kang's variant of the Shortley-Weller star.
 */
export function placeElectrodes(grid: Grid, electrodes: readonly Electrode[], links: Float64Array): Placement {
  const owners = new Int32Array(grid.size).fill(-1);
  const contacts: Placement['contacts'][number][] = [];
  const warnings: string[] = [];
  const outside = new Map<number, number>();
  const at = (node: number): Float64Array => pointAt(nodePoints(grid), node, grid.dimension);
  electrodes.forEach(({ name, key, shape }, second) => {
    const side = sidesOf(grid).find((each) => each.name === name);
    if (shape && side)
      throw new InputError('A side has this name too. Rename the conductor, or drop its shape.', { key });
    const { nodes, cuts, snapped }: Footprint = shape
      ? footprintOf(grid, shape)
      : { nodes: new Set(side?.nodes), cuts: new Map() };
    if (nodes.size === 0) {
      const names = sidesOf(grid).map((each) => `"${each.name}"`);
      const reason = shape
        ? 'It holds no node of the grid: it lies outside the box, or is smaller than a cell.'
        : `Give it a "shape", or the name of a side: ${names.join(', ')}.`;
      throw new InputError(reason, { key });
    }
    if (shape && isUnresolved(grid, shape)) {
      warnings.push(
        `"${name}" is less than two cells thick, so the grid decides its charge more than its own size does. Refine the grid, or use another method.`,
      );
    } else if (snapped !== undefined) {
      const finding = `A thin part of "${name}" lies between the nodes, as near ${formatPoint(at(snapped))}`;
      warnings.push(`${finding}, and was moved to the nearest ones. Expect errors of first order in the cell size.`);
    }
    for (const node of nodes) {
      const first = owners[node];
      if (first < 0) owners[node] = second;
      else if (!contacts.some((c) => c.first === first && c.second === second))
        contacts.push({ first, second, at: at(node) });
    }
    for (const [link, share] of cuts) outside.set(link, (outside.get(link) ?? 1) + share - 1);
  });
  for (const [link, share] of outside) links[link] /= Math.max(share, 1e-3);
  return { owners, contacts, warnings };
}
