import { combination, sequence, weighing } from '../linalg/batch.js';
import { contract, gemm } from '../linalg/dense.js';
import { inScratch } from '../linalg/row-major.js';
import { scratch } from '../linalg/scratch.js';
import type { Basis } from '../reference/basis.js';
import type { LineBasis } from '../reference/line-bases.js';
import { gaussGrid } from './cell-batch.js';
import { type CellFactors, couplings, factorStart } from './cell-factors.js';
import { jetTable, lineTables } from './evaluator.js';

/** Integrates the weighted factors, held as [term][point], into a column-major matrix whose rows are test functions. */
type Integrator = (matrix: Float64Array) => void;

/** Bᵀ (G B) as one matrix product, B being the table of the basis. */
function tableIntegrator(basis: Basis, factors: CellFactors, weighted: Float64Array): Integrator {
  const n = basis.size;
  const { points, weights } = gaussGrid(basis.shape, factors.gaussPoints);
  const count = weights.length;
  const pairs = couplings(factors);
  const rows = count * (1 + Math.max(...pairs.map(([a, b]) => Math.max(a, b))));
  // The kernel that scales the rows takes four entries at a time.
  const width = 4 * Math.ceil(n / 4);
  const [table, scaled, ones] = [scratch(rows * width).fill(0), scratch(rows * width).fill(0), scratch(width).fill(1)];
  const jets = jetTable(basis, points);
  for (let row = 0; row < rows; row++) table.set(jets.subarray(row * n, (row + 1) * n), row * width);
  const slot = (array: Float64Array, k: number): Float64Array => array.subarray(k * count * width);
  const scale = sequence(
    pairs.map(([a, b, t], k) => {
      const isFirst = pairs.findIndex(([test]) => test === a) === k;
      return weighing(
        weighted.subarray(t * count, (t + 1) * count),
        width,
        ones,
        0,
        slot(table, b),
        slot(scaled, a),
        !isFirst,
      );
    }),
  );
  return (matrix) => {
    scale();
    gemm(n, n, rows, 1, table, width, false, scaled, width, true, 0, matrix, n);
  };
}

/** Sum factorisation: each axis in turn trades its Gauss points for the pairs (i, j) of one-dimensional functions. */
function tensorIntegrator(
  basis: Basis,
  lines: readonly LineBasis[],
  factors: CellFactors,
  weighted: Float64Array,
): Integrator {
  const { line } = gaussGrid(basis.shape, factors.gaussPoints);
  const [n, d, m] = [basis.size, lines.length, line.length];
  let inner = 1;
  const axes = lines.map((factor, k) => {
    const size = factor.order + 1;
    const { values, slopes } = lineTables(factor, line);
    const products = (test: Float64Array, trial: Float64Array): Float64Array =>
      new Float64Array(size * size * m).map((_, at) => {
        const [pair, q] = [Math.floor(at / m), at % m];
        return test[q * size + (pair % size)] * trial[q * size + Math.floor(pair / size)];
      });
    const matrices = [values, slopes].map((test) => [values, slopes].map((trial) => inScratch(products(test, trial))));
    const axis = {
      size,
      matrices,
      inner,
      outer: m ** (d - 1 - k),
      out: scratch(m ** (d - 1 - k) * inner * size * size),
    };
    inner *= size * size;
    return axis;
  });
  const rowStarts = Int32Array.from(basis.lattice, (point) => point.reduce((sum, i, k) => sum + i * axes[k].inner, 0));
  const columnStarts = Int32Array.from(basis.lattice, (point) =>
    point.reduce((sum, j, k) => sum + j * axes[k].size * axes[k].inner, 0),
  );
  const pairs = couplings(factors);
  const paired = axes[d - 1].out;
  return (matrix) => {
    pairs.forEach(([a, b, t], index) => {
      axes.forEach(({ size, matrices, out, outer, inner }, k) => {
        const input = k === 0 ? weighted.subarray(t * m ** d, (t + 1) * m ** d) : axes[k - 1].out;
        const products = matrices[Number(a === k)][Number(b === k)];
        contract(products, size * size, m, input, out, outer, inner, k === d - 1 && index > 0);
      });
    });
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) matrix[j * n + i] = paired[columnStarts[j] + rowStarts[i]];
  };
}

/** Past this many functions a tensor cell's reference matrices outgrow the cache, and sum factorisation is faster. */
const MOST_FOR_REFERENCE_MATRICES = 400;

/**
 * Returns a function that sets `matrix` to that of a block's cell. Where the factors are constant in the cell, the matrix
 * is a combination of reference matrices that are integrated once. Call it inside `withScratch`.
 */
export function cellMatrixWriter(basis: Basis, factors: CellFactors, matrix: Float64Array): (cell: number) => void {
  const { terms, stored, width, values } = factors;
  const { weights } = gaussGrid(basis.shape, factors.gaussPoints);
  const [entries, count] = [basis.size ** 2, weights.length];
  const weighted = scratch(terms.length * count);
  const integrate = basis.factors
    ? tensorIntegrator(basis, basis.factors, factors, weighted)
    : tableIntegrator(basis, factors, weighted);
  const step = stored > 1 ? 1 : 0;
  const useReferences = !basis.factors || basis.size <= MOST_FOR_REFERENCE_MATRICES;
  const references = scratch(useReferences ? terms.length * entries : 0);
  const constants = scratch(terms.length);
  const combine = useReferences && combination(constants, references, matrix);
  let referencesReady = false;

  const readConstants = (start: number): boolean => {
    for (let t = 0; t < terms.length; t++) {
      const at = start + t * stored * width;
      constants[t] = values[at];
      for (let q = 1; q < stored; q++) if (values[at + q * width] !== values[at]) return false;
    }
    return true;
  };

  return (cell) => {
    const start = factorStart(factors, cell);
    if (combine && readConstants(start)) {
      for (let t = 0; !referencesReady && t < terms.length; t++) {
        weighted.fill(0).set(weights, t * count);
        integrate(references.subarray(t * entries, (t + 1) * entries));
      }
      referencesReady = true;
      combine();
      return;
    }
    for (let t = 0; t < terms.length; t++) {
      for (let q = 0; q < count; q++)
        weighted[t * count + q] = weights[q] * values[start + (t * stored + q * step) * width];
    }
    integrate(matrix);
  };
}
