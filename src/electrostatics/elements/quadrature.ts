// Quadrature over the body that a region stands for, a cell or a side at a time.
import { dataPoints, gaussGrid } from '../../assembly/cell-batch.js';
import type { Patch, Region, SurfacePatch } from '../../assembly/region.js';
import { bodyWeights } from '../../assembly/sampling.js';
import { basisRuns } from '../../assembly/space.js';
import { CellMap } from '../../mesh/cell-map.js';
import type { Field, Sample } from '../../problem/field.js';
import { conormals } from '../../problem/solution-parts.js';
import type { Element } from '../../reference/element.js';

/**
 * Visits the patches of the domain in those cells of the background mesh that are `chosen`. Arrays are reused. Whole
 * cells get `extra` more Gauss points each way than usual.
 */
export function forEachPatch(
  region: Region,
  element: Element,
  visit: (patch: Patch) => void,
  chosen: (host: number) => boolean = () => true,
  extra = 0,
): void {
  const { whole, volumes } = region.quadrature();
  const weighted = (patch: Patch): Patch => ({ ...patch, weights: bodyWeights(region, patch) });
  for (const patch of volumes) if (chosen(patch.host.cell)) visit(weighted(patch));
  for (const run of basisRuns(region.mesh, element)) {
    const { points: reference, weights } = gaussGrid(run.basis.shape, dataPoints(run) + extra);
    const map = new CellMap(region.mesh, run.cells, reference);
    for (let cell = run.first; cell < run.first + run.count; cell++) {
      if (!whole[cell] || !chosen(region.parent(cell))) continue;
      const { points } = map.moveTo(cell);
      const host = { cell: region.parent(cell), reference };
      visit(weighted({ cell, reference, host, points, weights: weights.map((weight, q) => weight * map.volume(q)) }));
    }
  }
}

/** The patches of the boundary, each with the key of its condition. One inside the mesh comes once from each side. */
export function surfacesOf(region: Region): (SurfacePatch & { key?: string; interior: boolean })[] {
  return region.quadrature().surfaces.map((patch) => {
    const { key, interior } = region.pieces[patch.piece];
    return { ...patch, weights: bodyWeights(region, patch), key, interior };
  });
}

/** A patch's points, as the fields of the problem's mesh take them. */
export const sampleOf = (region: Region, { cell, points }: Pick<Patch, 'cell' | 'points'>): Sample => ({
  dimension: region.mesh.dimension,
  points,
  cellOf: () => region.parent(cell),
});

/** A symmetric tensor times a vector at each point of a sample. */
export const applyTensor = (tensor: readonly Field[], sample: Sample, vectors: Float64Array): Float64Array =>
  conormals(tensor, { ...sample, normals: vectors });
