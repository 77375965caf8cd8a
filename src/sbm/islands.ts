import { formatPoint, InputError } from '../errors.js';
import { cellCentres } from '../mesh/cell-map.js';
import { connectedParts } from '../mesh/components.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { blockOf, pointAt } from '../mesh/mesh.js';
import { entitiesOf, sideOf } from '../mesh/topology.js';
import { referenceCell } from '../reference/cell.js';
import type { Placement } from './depths.js';
import { pointWithin, type SurrogateMesh, surrogateMesh } from './surrogate-mesh.js';

/** An island of more cells than this, by dimension, is a real part of the domain and cannot be left out. */
const LARGEST_ISLAND = [0, 2, 12, 48];

/** For each part of the surrogate mesh, a label that it shares with the parts to which the true domain joins it. */
function trueParts(
  placement: Placement,
  { children }: SurrogateMesh,
  parts: ReturnType<typeof connectedParts>,
): number[] {
  const { mesh, domain } = placement;
  const facets = entitiesOf(mesh, mesh.dimension - 1);
  const sets = new DisjointSets(parts.count + facets.count);
  children.forEach((child, cell) => {
    if (!placement.near[cell]) return;
    const openings = referenceCell(blockOf(mesh, cell).shape).facets.flatMap((_, f) => {
      const point = pointWithin(placement, sideOf(cell, f));
      return point ? [{ point, item: parts.count + facets.ofCell[cell * facets.stride + f] }] : [];
    });
    openings.forEach(({ point, item }, k) => {
      if (child >= 0) return sets.join(item, parts.ofCell[child]);
      for (const other of openings.slice(0, k)) if (!domain.crossing(point, other.point)) sets.join(item, other.item);
    });
  });
  return Array.from({ length: parts.count }, (_, part) => sets.root(part));
}

/**
 * The surrogate mesh without its islands: cells that the true domain joins to the rest, but the active cells do not.
 * Left in, an island would be solved as a problem of its own, and under a Neumann condition would float.
 */
export function withoutIslands(placement: Placement, active: Uint8Array): SurrogateMesh {
  const surrogate = surrogateMesh(placement, active);
  const parts = connectedParts(surrogate.mesh);
  if (parts.count === 1) return surrogate;

  const sizes = new Int32Array(parts.count);
  for (const part of parts.ofCell) sizes[part]++;
  const labels = trueParts(placement, surrogate, parts);
  const mainland = new Map<number, number>();
  labels.forEach((label, part) => {
    if (sizes[part] >= sizes[mainland.get(label) ?? part]) mainland.set(label, part);
  });
  if (mainland.size === parts.count) return surrogate;

  const kept = active.slice();
  parts.ofCell.forEach((part, cell) => {
    if (mainland.get(labels[part]) === part) return;
    kept[surrogate.parents[cell]] = 0;
    const { dimension } = placement.mesh;
    if (sizes[part] <= LARGEST_ISLAND[dimension]) return;
    const place = formatPoint(pointAt(cellCentres(surrogate.mesh), cell, dimension));
    throw new InputError(
      `The domain is too fine for the mesh: its part around ${place} hangs on the rest by a neck thinner than a cell. Refine the mesh.`,
      { key: ['domain'] },
    );
  });
  return surrogateMesh(placement, kept);
}
