import { CellBatch, gaussGrid } from '../assembly/cell-batch.js';
import { boundaryFluxes } from '../assembly/fluxes.js';
import { meanCellSize, type Patch, type Region } from '../assembly/region.js';
import { bodyWeights, cornerRule, sampleCell, sampleCells, sampleDomain } from '../assembly/sampling.js';
import type { Space } from '../assembly/space.js';
import type { Beyond } from '../exterior/closure.js';
import { lazy } from '../memo.js';
import { pointAt } from '../mesh/mesh.js';
import { pick, placesByLabel } from '../problem/places.js';
import type { Problem } from '../problem/problem.js';
import type { ResolvedExact } from '../problem/resolve.js';
import type { Errors, PointValues, Solution } from '../problem/solution.js';
import { ErrorSums, pointQueries, type Truth, truthOf } from '../problem/solution-parts.js';
import { joined } from '../sbm/rule.js';
import type { Discretization, Loading } from './discretization.js';

function evaluateAt(
  region: Region,
  space: Space,
  u: Float64Array,
  points: Float64Array,
  near: boolean,
  beyond?: Beyond,
): PointValues {
  const d = space.mesh.dimension;
  const values = new Float64Array(points.length / d).fill(NaN);
  const gradients = new Float64Array(points.length).fill(NaN);
  const references = new Float64Array(points.length);
  const cells = Int32Array.from(values.keys(), (q) => {
    const point = pointAt(points, q, d);
    if (!point.every(Number.isFinite)) return -1;
    const outside = beyond?.at(u, point);
    if (outside) {
      values[q] = outside.values[0];
      gradients.set(outside.gradients, q * d);
      return -1;
    }
    const found = region.locate(point, near);
    if (found) references.set(found.reference, q * d);
    return found?.cell ?? -1;
  });
  for (const [cell, places] of placesByLabel(cells)) {
    if (cell < 0) continue;
    const local = sampleCell(space, u, { cell, reference: pick(references, places, d) });
    places.forEach((q, k) => {
      values[q] = local.values[k];
      for (let i = 0; i < d; i++) gradients[q * d + i] = local.gradients[k * d + i];
    });
  }
  return { values, gradients };
}

function measureOf(region: Region, space: Space): number {
  const { whole, volumes } = region.quadrature();
  const total = (patch: Pick<Patch, 'points' | 'weights'>): number =>
    bodyWeights(region, patch).reduce((a, b) => a + b, 0);
  let measure = volumes.reduce((sum, patch) => sum + total(patch), 0);
  for (const block of space.blocks) {
    // det J has at most d times the degree of the geometry, and a density once more.
    const degree = (space.mesh.dimension + (region.density ? 1 : 0)) * (block.cells.curved?.order ?? 1);
    const rule = gaussGrid(block.basis.shape, Math.ceil(degree / 2));
    const batch = new CellBatch(space.mesh, block, rule.points);
    for (let from = 0; from < block.count; from += batch.width) {
      const { sample, cells, count } = batch.moveTo(from);
      const weights = new Float64Array(cells * count);
      for (let c = 0; c < cells; c++) {
        if (!whole[block.first + from + c]) continue;
        for (let q = 0; q < count; q++) weights[c * count + q] = rule.weights[q] * batch.volumes[batch.jacobian(c, q)];
      }
      measure += total({ points: sample.points, weights });
    }
  }
  return measure;
}

function errorsOf(region: Region, space: Space, u: Float64Array, truth: Truth): Errors {
  const sums = new ErrorSums(truth);
  sampleDomain(region, space, u, 'active', (samples) =>
    sums.add(samples.points, samples, bodyWeights(region, samples)),
  );
  sampleCells(space, u, region.quadrature().whole, cornerRule, (samples) => sums.add(samples.points, samples), false);
  return sums.result();
}

type Computed = Pick<Solution, 'warnings' | 'seconds' | 'solver' | 'system'>;

/** The `Solution` for a function u of a finite element space. */
export function elementSolution(
  problem: Problem,
  exact: ResolvedExact | undefined,
  { region, form, diffusion, operator: { space } }: Discretization,
  { boundary, sources, closure }: Loading,
  u: Float64Array,
  computed: Computed,
): Solution {
  const { mesh, background, sides } = region;
  const { dimension } = mesh;
  const meshSize = lazy(() => meanCellSize(background));
  const errorsAgainst: Solution['errors'] = (reference) =>
    errorsOf(region, space, u, truthOf(reference, problem, exact, dimension));
  const ownErrors = lazy(errorsAgainst);
  return {
    ...computed,
    ...pointQueries(
      dimension,
      (points, near = false) => evaluateAt(region, space, u, points, near, closure?.beyond),
      diffusion,
    ),
    dimension,
    coordinates: problem.coordinates ?? 'cartesian',
    order: space.order,
    dofs: space.size,
    get warnings() {
      return [...region.warnings, ...computed.warnings];
    },
    get meshSize() {
      return meshSize();
    },
    exact: exact?.value,
    piecewise: { mesh, order: space.order, sample: (cell, reference) => sampleCell(space, u, { cell, reference }) },
    embedding: problem.domain && {
      domain: problem.domain,
      background,
      surrogatePoints: joined(sides, (rule) => rule.surrogate.points),
      truePoints: joined(sides, (rule) => rule.mapped.points),
    },
    farField: closure?.beyond?.farField(u),
    measure: lazy(() => measureOf(region, space)),
    errors: (reference) => (reference === undefined ? { ...ownErrors() } : errorsAgainst(reference)),
    fluxes: () => boundaryFluxes(boundary, form, sources, u),
  };
}
