import { withScratch } from '../linalg/scratch.js';
import type { Field } from '../problem/field.js';
import { CellBatch, dataPoints, gaussGrid } from './cell-batch.js';
import { createEvaluator, scatterBatch } from './evaluator.js';
import type { Space } from './space.js';

/** ∫ f v over the cells, for every function v of the space. */
export function assembleLoad(space: Space, source: Field): Float64Array {
  const load = new Float64Array(space.size);
  if (source.constant === 0) return load;
  for (const block of space.blocks) {
    withScratch(() => {
      const grid = gaussGrid(block.basis.shape, dataPoints(block));
      const batch = new CellBatch(space.mesh, block, grid.points);
      const { width, count, volumes } = batch;
      const evaluator = createEvaluator(block.basis, grid, width);
      const tested = evaluator.jets.subarray(space.mesh.dimension * count * width).fill(0);
      const f = new Float64Array(width * count);
      for (let from = 0; from < block.count; from += width) {
        const { cells, sample } = batch.moveTo(from);
        source.evaluate(sample, f.subarray(0, cells * count));
        for (let c = 0; c < cells; c++) {
          for (let q = 0; q < count; q++)
            tested[q * width + c] = grid.weights[q] * volumes[batch.jacobian(c, q)] * f[c * count + q];
        }
        evaluator.integrate(false, true);
        scatterBatch(block, from, evaluator, load);
      }
    });
  }
  return load;
}
