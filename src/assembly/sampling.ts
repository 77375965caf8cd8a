// A function of the space, evaluated over the true domain.
import { withScratch } from '../linalg/scratch.js';
import { affineCells, type CellMap } from '../mesh/cell-map.js';
import type { Mesh } from '../mesh/mesh.js';
import { valuesOf } from '../problem/field.js';
import type { PointValues } from '../problem/solution.js';
import { referenceCell } from '../reference/cell.js';
import { createBasis, lagrange, MAX_ORDER } from '../reference/element.js';
import { evaluatePolynomial } from '../reference/evaluate.js';
import { gaussLobatto, tensorPoints } from '../reference/quadrature.js';
import { CellBatch, dataPoints, gaussGrid } from './cell-batch.js';
import { createEvaluator, gatherBatch, type Grid } from './evaluator.js';
import type { CellPoints, Patch, Region } from './region.js';
import { sharedMap } from './shared-map.js';
import { blockAt, gatherCell, type Space, type SpaceBlock } from './space.js';

/** Turns reference gradients into physical ones, in place. */
export function toPhysical(gradients: Float64Array, { inverses, step, cell }: CellMap): Float64Array {
  const d = cell.dimension;
  const count = gradients.length / d;
  const held = new Float64Array(3);
  for (let q = 0; q < count; q++) {
    for (let k = 0; k < d; k++) held[k] = gradients[q * d + k];
    for (let j = 0; j < d; j++) {
      let sum = 0;
      for (let k = 0; k < d; k++) sum += held[k] * inverses[(q * step * d + k) * d + j];
      gradients[q * d + j] = sum;
    }
  }
  return gradients;
}

/** A map that has the Jacobians at the points. On an affine cell, any one point serves for all. */
export const slopeMap = (mesh: Mesh, cell: number, reference: Float64Array): CellMap =>
  sharedMap(mesh, cell, affineCells(mesh)[cell] ? new Float64Array(mesh.dimension) : reference);

/** One cell's polynomial and its physical gradient. */
export function sampleCell(space: Space, u: Float64Array, { cell, reference }: CellPoints): PointValues {
  const { values, gradients } = evaluatePolynomial(blockAt(space, cell).basis, gatherCell(space, cell, u), reference);
  return { values, gradients: toPhysical(gradients, slopeMap(space.mesh, cell, reference)) };
}

/** Values at some points of the domain. The arrays are reused after the visit. */
export interface Samples extends PointValues {
  readonly points: Float64Array;
  readonly weights: Float64Array;
  /** The active cell behind each point. */
  readonly cells: Int32Array;
}

type Rule = Grid & { readonly weights?: Float64Array };

/** A Gauss rule fine enough for the leading terms of an error. */
export const errorRule = (block: SpaceBlock): Rule =>
  gaussGrid(block.basis.shape, Math.max(dataPoints(block), block.basis.order + 3));

/** Points that reach a cell's corners and sides, where errors peak. They stop just short, since data may be singular there. */
export function cornerRule({ basis }: SpaceBlock): Rule {
  const { centre, simplex } = referenceCell(basis.shape);
  const shrink = 1 - 1e-9;
  const line = gaussLobatto(2 * Math.ceil(basis.order / 2) + 3).points.map((r) => shrink * r);
  if (!simplex) return { line, points: tensorPoints(centre.map(() => line)) };
  const nodes = createBasis(basis.shape, lagrange(Math.min(basis.order + 1, MAX_ORDER[basis.shape])))
    .nodes as Float64Array;
  return { line, points: nodes.map((r) => centre[0] + shrink * (r - centre[0])) };
}

/** Writes the physical gradients in cell c of a batch, from point `start` of `out` on. */
function laneGradients(batch: CellBatch, jets: Float64Array, c: number, out: Float64Array, start: number): void {
  const { width, count, inverses, step } = batch;
  const d = batch.sample.dimension;
  const first = batch.jacobian(c, 0);
  for (let j = 0; j < d; j++) {
    for (let q = 0; q < count; q++) {
      const at = (first + q * step) * d * d + j;
      let sum = jets[q * width + c] * inverses[at];
      if (d > 1) sum += jets[(count + q) * width + c] * inverses[at + d];
      if (d > 2) sum += jets[(2 * count + q) * width + c] * inverses[at + 2 * d];
      out[(start + q) * d + j] = sum;
    }
  }
}

/** Visits u on the cells marked in `chosen`, a batch at a time. Gradients that are not asked for are 0. */
export function sampleCells(
  space: Space,
  u: Float64Array,
  chosen: Uint8Array,
  ruleOf: (block: SpaceBlock) => Rule,
  visit: (samples: Samples) => void,
  withGradients = true,
): void {
  const d = space.mesh.dimension;
  for (const block of space.blocks) {
    withScratch(() => {
      const rule = ruleOf(block);
      const batch = new CellBatch(space.mesh, block, rule.points);
      const { width, count, volumes } = batch;
      const evaluator = createEvaluator(block.basis, rule, width);
      const { jets } = evaluator;
      const room = width * count;
      const [values, weights, cells] = [new Float64Array(room), new Float64Array(room), new Int32Array(room)];
      const [points, gradients] = [new Float64Array(room * d), new Float64Array(room * d)];
      for (let from = 0; from < block.count; from += width) {
        const placed = batch.moveTo(from).sample.points;
        gatherBatch(block, from, u, evaluator);
        evaluator.evaluate(withGradients, true);
        let n = 0;
        for (let c = 0; c < batch.cells; c++) {
          if (!chosen[block.first + from + c]) continue;
          cells.fill(block.first + from + c, n, n + count);
          points.set(placed.subarray(c * count * d, (c + 1) * count * d), n * d);
          for (let q = 0; q < count; q++) values[n + q] = jets[d * room + q * width + c];
          if (rule.weights)
            for (let q = 0; q < count; q++) weights[n + q] = rule.weights[q] * volumes[batch.jacobian(c, q)];
          if (withGradients) laneGradients(batch, jets, c, gradients, n);
          n += count;
        }
        if (n === 0) continue;
        visit({
          points: points.subarray(0, n * d),
          gradients: gradients.subarray(0, n * d),
          values: values.subarray(0, n),
          weights: weights.subarray(0, n),
          cells: cells.subarray(0, n),
        });
      }
    });
  }
}

/** Whether a patch lies in the cell that answers for it, and not in a sliver beyond the active cells. */
export const isWithinActive = (region: Region, patch: Patch): boolean => region.parent(patch.cell) === patch.host.cell;

/** Visits u at quadrature points of the true domain: all of it, or only its part in the active cells. */
export function sampleDomain(
  region: Region,
  space: Space,
  u: Float64Array,
  part: 'all' | 'active',
  visit: (samples: Samples) => void,
): void {
  const { whole, volumes } = region.quadrature();
  sampleCells(space, u, whole, errorRule, visit);
  for (const patch of volumes) {
    if (part === 'active' && !isWithinActive(region, patch)) continue;
    const { points, weights } = patch;
    const { values, gradients } = sampleCell(space, u, patch);
    visit({ values, gradients, points, weights, cells: new Int32Array(weights.length).fill(patch.cell) });
  }
}

/** Quadrature weights that measure the body itself, where the mesh is only its section. */
export function bodyWeights(
  { mesh, density }: Region,
  { points, weights }: Pick<Samples, 'points' | 'weights'>,
): Float64Array {
  return density
    ? valuesOf(density, { dimension: mesh.dimension, points }).map((factor, q) => factor * weights[q])
    : weights;
}
