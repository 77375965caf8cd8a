import { contract, gemm } from '../linalg/dense.js';
import { inScratch } from '../linalg/row-major.js';
import { scratch } from '../linalg/scratch.js';
import type { Basis } from '../reference/basis.js';
import type { LineBasis } from '../reference/line-bases.js';
import { gaussGrid } from './cell-batch.js';
import { type CellFactors, couplings, factorStart } from './cell-factors.js';
import { jetTable, lineTables } from './evaluator.js';

/** Integrates weighted factors, given as [term][point], into a column-major matrix whose rows are test functions. */
type Integrator = (weighted: Float64Array, matrix: Float64Array) => void;

/** Bᵀ (G B) as one matrix product, B being the table of the basis. */
function tableIntegrator(basis: Basis, factors: CellFactors): Integrator {
  const n = basis.size;
  const { points, weights } = gaussGrid(basis.shape, factors.gaussPoints);
  const count = weights.length;
  const pairs = couplings(factors);
  const rows = count * (1 + Math.max(...pairs.map(([a, b]) => Math.max(a, b))));
  const table = inScratch(jetTable(basis, points).subarray(0, rows * n));
  const scaled = scratch(rows * n);
  return (weighted, matrix) => {
    scaled.fill(0);
    for (const [a, b, t] of pairs) {
      for (let q = 0, to = a * count * n, from = b * count * n; q < count; q++) {
        const factor = weighted[t * count + q];
        for (let i = 0; i < n; i++) scaled[to++] += factor * table[from++];
      }
    }
    gemm(n, n, rows, 1, table, n, false, scaled, n, true, 0, matrix, n);
  };
}

/** Sum factorisation: each axis in turn trades its Gauss points for the pairs (i, j) of one-dimensional functions. */
function tensorIntegrator(basis: Basis, lines: readonly LineBasis[], factors: CellFactors): Integrator {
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
  return (weighted, matrix) => {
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
 * Returns a function that writes the matrix of a block's cell. Where the factors are constant in the cell, the matrix
 * is a combination of reference matrices that are integrated once. Call it inside `withScratch`.
 */
export function cellMatrixWriter(basis: Basis, factors: CellFactors): (cell: number, matrix: Float64Array) => void {
  const { terms, stored, width, values } = factors;
  const { weights } = gaussGrid(basis.shape, factors.gaussPoints);
  const [entries, count] = [basis.size ** 2, weights.length];
  const integrate = basis.factors ? tensorIntegrator(basis, basis.factors, factors) : tableIntegrator(basis, factors);
  const weighted = scratch(terms.length * count);
  const step = stored > 1 ? 1 : 0;
  const useReferences = !basis.factors || basis.size <= MOST_FOR_REFERENCE_MATRICES;
  const references = scratch(useReferences ? terms.length * entries : 0);
  const constants = scratch(terms.length);
  let referencesReady = false;

  const readConstants = (start: number): boolean => {
    for (let t = 0; t < terms.length; t++) {
      const at = start + t * stored * width;
      constants[t] = values[at];
      for (let q = 1; q < stored; q++) if (values[at + q * width] !== values[at]) return false;
    }
    return true;
  };

  return (cell, matrix) => {
    const start = factorStart(factors, cell);
    if (useReferences && readConstants(start)) {
      for (let t = 0; !referencesReady && t < terms.length; t++) {
        weighted.fill(0).set(weights, t * count);
        integrate(weighted, references.subarray(t * entries, (t + 1) * entries));
      }
      referencesReady = true;
      contract(constants, 1, terms.length, references, matrix, 1, entries, false);
      return;
    }
    for (let t = 0; t < terms.length; t++) {
      for (let q = 0; q < count; q++)
        weighted[t * count + q] = weights[q] * values[start + (t * stored + q * step) * width];
    }
    integrate(weighted, matrix);
  };
}
