import { perObject } from '../memo.js';
import { cellSize } from '../mesh/cell-map.js';
import { blockOf, cellCount, cellVertices, type Mesh, vertexCount } from '../mesh/mesh.js';
import { valuesOf } from '../problem/field.js';
import type { PointValues } from '../problem/solution.js';
import { conormals, dotAt } from '../problem/solution-parts.js';
import { type ReferenceCell, referenceCell } from '../reference/cell.js';
import { createBasis, lagrange } from '../reference/element.js';
import { evaluatePolynomial } from '../reference/evaluate.js';
import { boundaryData, joinedSample } from './boundary-data.js';
import type { BoundaryProblem } from './boundary-form.js';
import { dataPoints, gaussGrid } from './cell-batch.js';
import { type CellForm, coefficientMatrices } from './cell-form.js';
import type { CellPoints, Patch, SurfacePatch } from './region.js';
import { sampleCell, slopeMap, toPhysical } from './sampling.js';
import { sharedMap } from './shared-map.js';
import type { Sources } from './sources.js';
import { blockAt } from './space.js';

export interface BoundaryState {
  readonly values: Float64Array;
  /** κ∂ₙu, corrected by the condition: it is the given flux itself on a Neumann boundary. */
  readonly flux: Float64Array;
  /** By how much the condition is missed, in units of u. */
  readonly miss: Float64Array;
  /** Whether the condition settles the flux at every point, without need of a derivative. */
  readonly settled: boolean;
}

/** How u meets its condition on each patch of the true boundary. The length γ/κ = h/P² weighs values against slopes. */
export function boundaryStates(
  { region, space, diffusion, conditions }: BoundaryProblem,
  u: Float64Array,
  patches: readonly SurfacePatch[],
): BoundaryState[] {
  const d = space.mesh.dimension;
  const sample = joinedSample(d, patches);
  const pieces: number[] = [];
  for (const { piece, weights } of patches) for (let q = 0; q < weights.length; q++) pieces.push(piece);
  const data = boundaryData(conditions, pieces, sample);
  const along = conormals(diffusion, sample);
  let at = 0;
  return patches.map((patch) => {
    const { values, gradients } = sampleCell(space, u, patch);
    const length = cellSize(space.mesh, patch.cell) / blockAt(space, patch.cell).basis.order ** 2;
    const share = region.pieces[patch.piece].interior ? 0.5 : 1;
    const flux = new Float64Array(values.length);
    const miss = new Float64Array(values.length);
    let settled = true;
    for (let q = 0; q < values.length; q++, at++) {
      const epsilon = data.epsilon[at];
      const gamma = length / dotAt(along, sample.normals, at, d);
      let slope = 0;
      for (let k = 0; k < d; k++) slope += gradients[q * d + k] * along[at * d + k];
      const gap = values[q] - data.value[at];
      miss[q] = gamma * (gap / (gamma + epsilon) + (slope - data.flux[at]) / (gamma / epsilon + 1));
      flux[q] = epsilon >= gamma ? share * (data.flux[at] - gap / epsilon) : slope;
      settled &&= epsilon >= gamma;
    }
    return { values, flux, miss, settled };
  });
}

/** A cell's basis of order 1, and the corner at which each of its functions is 1. */
const linearBasis = perObject(({ shape, vertices }: ReferenceCell) => {
  const basis = createBasis(shape, lagrange(1));
  const cornerOf = (node: readonly number[]): number =>
    vertices.findIndex((corner) => corner.every((r, k) => r === 2 * node[k] - 1));
  return { basis, corners: basis.lattice.map(cornerOf) };
});

/** The function of order 1 with the given values at the vertices, in one cell. */
export function cutoff(mesh: Mesh, marked: ArrayLike<number>, { cell, reference }: CellPoints): PointValues {
  const { basis, corners } = linearBasis(referenceCell(blockOf(mesh, cell).shape));
  const vertices = cellVertices(mesh, cell);
  const coefficients = new Float64Array(corners.map((corner) => marked[vertices[corner]]));
  const { values, gradients } = evaluatePolynomial(basis, coefficients, reference);
  return { values, gradients: toPhysical(gradients, slopeMap(mesh, cell, reference)) };
}

/** Σ weight · (test · M · trial), where a jet is a gradient and then a value, and M is a square matrix at each point. */
function sumForm(matrices: Float64Array, test: PointValues, trial: PointValues, weights: Float64Array): number {
  const d = test.gradients.length / weights.length;
  let sum = 0;
  for (let q = 0, at = 0; q < weights.length; q++) {
    for (let a = 0; a <= d; a++) {
      let row = 0;
      for (let b = 0; b < d; b++) row += matrices[at++] * trial.gradients[q * d + b];
      row += matrices[at++] * trial.values[q];
      sum += weights[q] * row * (a < d ? test.gradients[q * d + a] : test.values[q]);
    }
  }
  return sum;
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
  const reached = new Uint8Array(cellCount(background));
  for (const { vertices, first, count } of background.blocks) {
    const width = vertices.length / count;
    for (let at = 0; at < vertices.length; at++) if (marked[vertices[at]]) reached[first + Math.floor(at / width)] = 1;
  }
  let sum = 0;
  for (const { cell, reference, strength } of sources.points) {
    sum -= strength * cutoff(background, marked, { cell: region.parent(cell), reference }).values[0];
  }
  const onlyDiffuses = form.reaction.constant === 0 && !form.integrand;
  const add = (patch: Patch): void => {
    const sample = { dimension: d, points: patch.points, cellOf: () => patch.cell };
    const { host, weights } = patch;
    const f = valuesOf(sources.density, sample);
    // Most points are in cut cells, where ψ = 1, so that diffusion adds nothing.
    const isFlat = onlyDiffuses && cellVertices(background, host.cell).every((v) => marked[v]);
    const test = isFlat ? undefined : cutoff(background, marked, host);
    for (let q = 0; q < f.length; q++) sum -= weights[q] * f[q] * (test ? test.values[q] : 1);
    if (test) sum += sumForm(coefficientMatrices(form, sample), test, sampleCell(space, u, patch), weights);
  };
  for (const patch of volumes) if (reached[patch.host.cell]) add(patch);
  for (let cell = 0, cells = cellCount(mesh); cell < cells; cell++) {
    if (!whole[cell] || !reached[region.parent(cell)]) continue;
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
  const states = boundaryStates(problem, u, surfaces);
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
