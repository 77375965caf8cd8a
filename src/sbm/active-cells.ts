import { InputError } from '../errors.js';
import { cellVertices, type Mesh } from '../mesh/mesh.js';
import type { Enforcement } from '../problem/conditions.js';
import { referenceCell } from '../reference/cell.js';
import { centreOf, ON_BOUNDARY, type Placement } from './depths.js';

/** docs/method.md says how these were chosen. A corner of a tensor cell holds less of its space than one of a simplex. */
const DEFAULT_SLIVER = { simplex: 0.1, tensor: 0.15 };

/** A vertex deeper than this many cell sizes counts as inside, under the mappings that keep cut cells. */
export function sliverDepth({ blocks }: Mesh, { sliver }: Enforcement): number {
  const kind = blocks.every(({ shape }) => referenceCell(shape).simplex) ? 'simplex' : 'tensor';
  return Math.max(sliver ?? DEFAULT_SLIVER[kind], ON_BOUNDARY);
}

/**
 * 1 for each cell of the surrogate domain. Every mapping keeps the cells that lie in the domain, and all but
 * extrapolation also keep the cut cells that have a vertex well inside.
 */
export function activeCells(placement: Placement, enforce: Enforcement): Uint8Array {
  const { mesh, domain, depths, sizes } = placement;
  const deep = enforce.mapping === 'extrapolation' ? Infinity : sliverDepth(mesh, enforce);
  const centre = (cell: number): number[] => centreOf(mesh, cell);
  const active = new Uint8Array(sizes.length);
  for (const { vertices, first, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let c = 0; c < count; c++) {
      let shallowest = Infinity;
      let deepest = -Infinity;
      for (let at = c * width; at < (c + 1) * width; at++) {
        shallowest = Math.min(shallowest, depths[vertices[at]]);
        deepest = Math.max(deepest, depths[vertices[at]]);
      }
      // The centre tells a cell inside from one that spans a notch or a hole with its corners on the boundary.
      if (deepest > deep || shallowest > 1 || (shallowest >= -ON_BOUNDARY && domain.contains(centre(first + c))))
        active[first + c] = 1;
    }
  }
  if (active.includes(1)) return active;

  const touches = (cell: number): boolean => {
    if (cellVertices(mesh, cell).some((v) => depths[v] > 0)) return true;
    return placement.near[cell] === 1 && domain.distance(centre(cell), sizes[cell]) < sizes[cell] / 2;
  };
  const reason = [...active.keys()].some(touches)
    ? 'The domain is too fine for the mesh, or barely overlaps it: no cell lies far enough inside. Refine the mesh.'
    : 'The domain does not overlap the mesh. Check its position and its units.';
  throw new InputError(reason, { key: ['domain'] });
}
