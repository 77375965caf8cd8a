import { cellSize } from '../mesh/cell-map.js';
import { blockOf, cellCount, cellVertices, type Mesh, vertexCount } from '../mesh/mesh.js';
import { valuesOf } from '../problem/field.js';
import type { PointValues } from '../problem/solution.js';
import { conormals, dotAt } from '../problem/solution-parts.js';
import { referenceCell } from '../reference/cell.js';
import { createBasis, lagrange } from '../reference/element.js';
import { evaluatePolynomial } from '../reference/evaluate.js';
import { boundaryData } from './boundary-data.js';
import type { BoundaryProblem } from './boundary-form.js';
import { dataPoints, gaussGrid } from './cell-batch.js';
import { type CellForm, coefficientMatrices } from './cell-form.js';
import type { CellPoints, Patch, SurfacePatch } from './region.js';
import { sampleCell, toPhysical } from './sampling.js';
import { sharedMap } from './shared-map.js';
import type { Sources } from './sources.js';
import { blockAt } from './space.js';

export interface BoundaryState {
  /** κ∂ₙu, corrected by the condition: it is the given flux itself on a Neumann boundary. */
  readonly flux: Float64Array;
  /** By how much the condition is missed, in units of u. */
  readonly miss: Float64Array;
  /** Whether the condition settles the flux at every point, without need of a derivative. */
  readonly settled: boolean;
}

/** How u meets its condition on a patch of the true boundary. The length γ/κ = h/P² weighs values against slopes. */
export function boundaryState(
  { region, space, diffusion, conditions }: BoundaryProblem,
  u: Float64Array,
  patch: SurfacePatch,
): BoundaryState {
  const dimension = space.mesh.dimension;
  const { values, gradients } = sampleCell(space, u, patch);
  const data = boundaryData(conditions, new Int32Array(values.length).fill(patch.piece), patch);
  const along = conormals(diffusion, {
    dimension,
    points: patch.points,
    normals: patch.normals,
    cellOf: () => patch.cell,
  });
  const length = cellSize(space.mesh, patch.cell) / blockAt(space, patch.cell).basis.order ** 2;
  const share = region.pieces[patch.piece].interior ? 0.5 : 1;
  const [flux, miss] = [new Float64Array(values.length), new Float64Array(values.length)];
  let settled = true;
  data.epsilon.forEach((epsilon, q) => {
    const gamma = length / dotAt(along, patch.normals, q, dimension);
    const slope = dotAt(gradients, along, q, dimension);
    const gap = values[q] - data.value[q];
    miss[q] = gamma * (gap / (gamma + epsilon) + (slope - data.flux[q]) / (gamma / epsilon + 1));
    flux[q] = epsilon >= gamma ? share * (data.flux[q] - gap / epsilon) : slope;
    settled &&= epsilon >= gamma;
  });
  return { flux, miss, settled };
}

/** The function of order 1 with the given values at the vertices, in one cell. */
export function cutoff(mesh: Mesh, marked: ArrayLike<number>, { cell, reference }: CellPoints): PointValues {
  const { shape } = blockOf(mesh, cell);
  const basis = createBasis(shape, lagrange(1));
  const vertices = cellVertices(mesh, cell);
  const corners = referenceCell(shape).vertices;
  const coefficients = Float64Array.from(basis.lattice, (node) => {
    return marked[vertices[corners.findIndex((corner) => corner.every((r, k) => r === 2 * node[k] - 1))]];
  });
  const { values, gradients } = evaluatePolynomial(basis, coefficients, reference);
  return { values, gradients: toPhysical(gradients, sharedMap(mesh, cell, reference)) };
}

/** ∫ κ∇u·∇ψ + (αu − f) ψ over the true domain, which by Green's formula is ∮ κ∂ₙu ψ. */
function weakResidual(
  { region, space }: BoundaryProblem,
  form: CellForm,
  sources: Sources,
  u: Float64Array,
  marked: Uint8Array,
): number {
  const { mesh, background } = region;
  const d = mesh.dimension;
  const { whole, volumes } = region.quadrature();
  const reaches = (host: number): boolean => cellVertices(background, host).some((v) => marked[v]);
  let sum = 0;
  for (const { cell, reference, strength } of sources.points) {
    sum -= strength * cutoff(background, marked, { cell: region.parent(cell), reference }).values[0];
  }
  const add = (patch: Patch): void => {
    const sample = { dimension: d, points: patch.points, cellOf: () => patch.cell };
    const [trial, test] = [sampleCell(space, u, patch), cutoff(background, marked, patch.host)];
    const [matrices, f] = [coefficientMatrices(form, sample), valuesOf(sources.density, sample)];
    const slot = ({ values, gradients }: PointValues, q: number, a: number): number =>
      a < d ? gradients[q * d + a] : values[q];
    patch.weights.forEach((weight, q) => {
      let integrand = -f[q] * test.values[q];
      for (let a = 0, at = q * (d + 1) ** 2; a <= d; a++) {
        for (let b = 0; b <= d; b++) integrand += matrices[at++] * slot(test, q, a) * slot(trial, q, b);
      }
      sum += weight * integrand;
    });
  };
  for (const patch of volumes) if (reaches(patch.host.cell)) add(patch);
  for (let cell = 0, cells = cellCount(mesh); cell < cells; cell++) {
    if (!whole[cell] || !reaches(region.parent(cell))) continue;
    const block = blockAt(space, cell);
    const { points: reference, weights } = gaussGrid(block.basis.shape, dataPoints(block));
    const map = sharedMap(mesh, cell, reference);
    add({
      cell,
      reference,
      host: { cell: region.parent(cell), reference },
      points: map.points,
      weights: weights.map((w, q) => w * map.volume(q)),
    });
  }
  return sum;
}

/**
 * ∮ κ∂ₙu over each named boundary. Where the condition does not settle it, it comes from Green's formula with a
 * cutoff ψ that is 1 on that boundary, less what ψ picks up on the others. This converges like u, where the gradient
 * on the boundary would lose an order or more.
 */
export function boundaryFluxes(
  problem: BoundaryProblem,
  form: CellForm,
  sources: Sources,
  u: Float64Array,
): Record<string, number> {
  const { background, pieces } = problem.region;
  const { surfaces } = problem.region.quadrature();
  const names = new Set(surfaces.flatMap(({ piece }) => pieces[piece].names));
  if (names.size === 0) return {};
  const states = surfaces.map((patch) => boundaryState(problem, u, patch));
  const integral = (index: number, psi?: Float64Array): number =>
    surfaces[index].weights.reduce((sum, weight, q) => sum + weight * states[index].flux[q] * (psi?.[q] ?? 1), 0);

  const fluxOf = (name: string): number => {
    const own = surfaces.map(({ piece }) => pieces[piece].names.includes(name));
    if (states.every(({ settled }, index) => settled || !own[index])) {
      return own.reduce((sum, isOwn, index) => (isOwn ? sum + integral(index) : sum), 0);
    }
    const marked = new Uint8Array(vertexCount(background));
    surfaces.forEach(({ host }, index) => own[index] && cornersUnder(background, host).forEach((v) => (marked[v] = 1)));
    return surfaces.reduce(
      (sum, { host }, index) => {
        if (own[index] || !cellVertices(background, host.cell).some((v) => marked[v])) return sum;
        return sum - integral(index, cutoff(background, marked, host).values);
      },
      weakResidual(problem, form, sources, u, marked),
    );
  };
  return Object.fromEntries([...names].map((name) => [name, fluxOf(name)]));
}

/** The vertices needed for ψ = 1 at the points: those of the facet that they lie in, or else all the cell's. */
export function cornersUnder(mesh: Mesh, { cell, reference }: CellPoints): number[] {
  const { facets, normals, vertices: corners, dimension: d } = referenceCell(blockOf(mesh, cell).shape);
  const holdsAll = (facet: readonly number[], f: number): boolean => {
    for (let at = 0; at < reference.length; at += d) {
      if (Math.abs(normals[f].reduce((sum, n, k) => sum + n * (reference[at + k] - corners[facet[0]][k]), 0)) > 1e-13)
        return false;
    }
    return true;
  };
  const vertices = cellVertices(mesh, cell);
  return Array.from(facets.find(holdsAll) ?? corners.keys(), (corner) => vertices[corner]);
}
