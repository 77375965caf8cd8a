import { InputError } from '../../errors.js';
import type { ElementList } from './contents.js';

/** Whether the nodes of some surface elements lie in the plane of the first. */
function isPlanar(xyz: Float64Array, lists: ElementList[], size: number): boolean {
  const [origin, ...ends] = lists[0].nodes.array.subarray(0, 3);
  const [a, b] = ends.map((node) => [0, 1, 2].map((i) => xyz[3 * node + i] - xyz[3 * origin + i]));
  const normal = [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
  const height = (node: number): number =>
    normal.reduce((sum, n, i) => sum + n * (xyz[3 * node + i] - xyz[3 * origin + i]), 0);
  const tolerance = 1e-6 * size * Math.hypot(...normal);
  return lists.every(({ nodes }) => nodes.array.every((node) => Math.abs(height(node)) <= tolerance));
}

function refusal(xyz: Float64Array, lists: ElementList[], size: number): string {
  const missing = (region: string, d: number): string =>
    `If it bounds a ${region.toLowerCase()}, mesh with "gmsh -${d}" and define a Physical ${region}: ` +
    'once there are physical groups, Gmsh saves nothing else.';
  if (lists[0].type.dimension === 1) {
    return `The mesh has only lines, and they do not run along the x axis. ${missing('Surface', 2)}`;
  }
  return isPlanar(xyz, lists, size)
    ? 'The mesh lies in a tilted plane. A 2D mesh must lie in a plane of constant z: rotate it into the xy plane.'
    : `The mesh is a curved surface in 3D, with no volume cells; a 2D mesh must be plane. ${missing('Volume', 3)}`;
}

/** The first d coordinates of all nodes, if the others are constant over the given elements of dimension d. */
export function flatten(xyz: Float64Array, lists: ElementList[]): Float64Array {
  const d = lists[0].type.dimension;
  if (d === 3) return xyz;
  const [min, max] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  for (const list of lists) {
    const nodes = list.nodes.array;
    for (let at = 0; at < nodes.length; at++) {
      for (let i = 0; i < 3; i++) {
        min[i] = Math.min(min[i], xyz[3 * nodes[at] + i]);
        max[i] = Math.max(max[i], xyz[3 * nodes[at] + i]);
      }
    }
  }
  const size = Math.max(...max.map((x, i) => x - min[i]));
  for (let i = d; i < 3; i++) {
    // A tilt of 10⁻⁸ changes lengths by less than round-off.
    const tolerance = 1e-8 * size + 16 * Number.EPSILON * Math.abs(max[i]);
    if (max[i] - min[i] > tolerance) throw new InputError(refusal(xyz, lists, size));
  }
  return new Float64Array((xyz.length / 3) * d).map((_, at) => xyz[3 * Math.floor(at / d) + (at % d)]);
}
