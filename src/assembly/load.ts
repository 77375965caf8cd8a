import { withScratch } from '../linalg/scratch.js';
import type { Field } from '../problem/field.js';
import { CellBatch, dataPoints, gaussGrid } from './cell-batch.js';
import { createEvaluator, scatterBatch } from './evaluator.js';
import type { Space } from './space.js';

/** Turns values, given cell by cell, into their shares of the integral, point by point. */
function weigh(batch: CellBatch, weights: Float64Array, values: Float64Array, shares: Float64Array): void {
  const { cells, count, width, volumes, step } = batch;
  for (let c = 0, from = 0; c < cells; c++) {
    for (let q = 0, to = c, at = batch.jacobian(c, 0); q < count; q++, to += width, at += step) {
      shares[to] = weights[q] * volumes[at] * values[from++];
    }
  }
}

/** ∫ f v over the cells, for every function v of the space. */
export function assembleLoad(space: Space, source: Field): Float64Array {
  const load = new Float64Array(space.size);
  if (source.constant === 0) return load;
  for (const block of space.blocks) {
    withScratch(() => {
      const grid = gaussGrid(block.basis.shape, dataPoints(block));
      const batch = new CellBatch(space.mesh, block, grid.points);
      const { width, count } = batch;
      const evaluator = createEvaluator(block.basis, grid, width);
      const tested = evaluator.jets.subarray(space.mesh.dimension * count * width).fill(0);
      const f = new Float64Array(width * count);
      for (let from = 0; from < block.count; from += width) {
        const { cells, sample } = batch.moveTo(from);
        source.evaluate(sample, f.subarray(0, cells * count));
        weigh(batch, grid.weights, f, tested);
        evaluator.integrate(false, true);
        scatterBatch(block, from, evaluator, load);
      }
    });
  }
  return load;
}
