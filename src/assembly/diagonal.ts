import { type AxisMatrix, tensorProduct } from '../linalg/batch.js';
import { scratch, withScratch } from '../linalg/scratch.js';
import type { Basis } from '../reference/basis.js';
import { gauss } from '../reference/quadrature.js';
import { gaussGrid } from './cell-batch.js';
import type { CellFactors } from './cell-factors.js';
import { batchRows, jetTable, lineTables } from './evaluator.js';
import type { Operator } from './operator.js';
import { blockAt, type SpaceBlock } from './space.js';

/** The matrix w_q test_i(q) trial_i(q) with a row for each function i. For constant factors its columns are summed. */
function squares(test: Float64Array, trial: Float64Array, weights: Float64Array, constant: boolean): AxisMatrix {
  const [n, columns] = [test.length / weights.length, constant ? 1 : weights.length];
  const values = new Float64Array(n * columns);
  weights.forEach((weight, q) => {
    for (let i = 0; i < n; i++) values[i * columns + (q % columns)] += weight * test[q * n + i] * trial[q * n + i];
  });
  return { values, columns };
}

/** The matrices, one for each axis of a tensor cell, that take the entry (a, b) of G to its share of the diagonal. */
function termMatrices(basis: Basis, { gaussPoints, stored }: CellFactors, a: number, b: number): AxisMatrix[] {
  if (basis.factors) {
    const { points, weights } = gauss(gaussPoints);
    return basis.factors.map((factor, k) => {
      const { values, slopes } = lineTables(factor, points);
      return squares(a === k ? slopes : values, b === k ? slopes : values, weights, stored === 1);
    });
  }
  const { points, weights } = gaussGrid(basis.shape, gaussPoints);
  const each = weights.length * basis.size;
  const slot = (k: number): Float64Array => jetTable(basis, points).subarray(k * each, (k + 1) * each);
  return [squares(slot(a), slot(b), weights, stored === 1)];
}

function addBlock({ basis, count, dofs }: SpaceBlock, factors: CellFactors, diagonal: Float64Array): void {
  const { terms, stored, width, values, symmetric } = factors;
  const [n, rows] = [basis.size, batchRows(basis)];
  const stages = Array.from({ length: (basis.factors?.length ?? 1) + 1 }, () => scratch(Math.max(n, stored) * width));
  const [part, sum] = [stages[stages.length - 1], new Float64Array(n * width)];
  const steps = terms.map(([a, b]) => tensorProduct(termMatrices(basis, factors, a, b), stages, width).forward);
  for (let from = 0, at = 0; from < count; from += width) {
    sum.fill(0);
    for (let t = 0; t < terms.length; t++, at += stored * width) {
      stages[0].set(values.subarray(at, at + stored * width));
      steps[t]();
      const copies = symmetric && terms[t][0] !== terms[t][1] ? 2 : 1;
      for (let k = 0; k < sum.length; k++) sum[k] += copies * part[k];
    }
    for (let c = 0; c < width && from + c < count; c++) {
      for (let i = 0; i < n; i++) diagonal[dofs[(from + c) * n + i]] += sum[rows[i] * width + c];
    }
  }
}

/** The diagonal of an operator's matrix, at about the cost of one product. */
export function operatorDiagonal({ space, factors, additions, couplings = [] }: Operator): Float64Array {
  const diagonal = new Float64Array(space.size);
  space.blocks.forEach((block, b) => withScratch(() => addBlock(block, factors[b], diagonal)));
  for (const [cell, { values }] of additions) {
    const { basis, first, dofs } = blockAt(space, cell);
    for (let i = 0, n = basis.size; i < n; i++) diagonal[dofs[(cell - first) * n + i]] += values[i * n + i];
  }
  for (const { dofs, values } of couplings) dofs.forEach((dof, i) => (diagonal[dof] += values[i * dofs.length + i]));
  return diagonal;
}
