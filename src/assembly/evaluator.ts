import { contraction, sequence, type Step, tensorProduct } from '../linalg/batch.js';
import { contract, gemm } from '../linalg/dense.js';
import { inScratch, transpose } from '../linalg/row-major.js';
import { scratch } from '../linalg/scratch.js';
import { perObject } from '../memo.js';
import type { Basis } from '../reference/basis.js';
import { tensorSlots } from '../reference/evaluate.js';
import type { LineBasis } from '../reference/line-bases.js';
import type { SpaceBlock } from './space.js';

/** Reference points at which a whole batch of cells is evaluated. On a tensor cell they form a grid. */
export interface Grid {
  readonly points: Float64Array;
  /** The grid's coordinates along every axis. There must be more of them than the order. */
  readonly line: Float64Array;
}

/**
 * Goes between coefficients and values at points, for `width` cells at once. In all arrays the cell is the fastest
 * index, so that the kernels' vector lanes run across cells. It lives in kernel memory: make it inside `withScratch`.
 */
export interface Evaluator {
  readonly coefficients: Float64Array;
  /** Slots 0 … d − 1 hold the reference derivatives and slot d the values, each as [point][cell]. */
  readonly jets: Float64Array;
  /** The row of `coefficients` that belongs to each function of the basis. */
  readonly rows: Int32Array;
  /** Fills the jets from the coefficients. A part that is not asked for is left undefined. */
  evaluate(gradients: boolean, values: boolean): void;
  /** The transpose: tests the chosen parts of the jets against every function. The jets are destroyed. */
  integrate(gradients: boolean, values: boolean): void;
}

/** The row that each function of a basis has in a batch's coefficients. */
export const batchRows = perObject((basis: Basis) =>
  basis.factors ? tensorSlots(basis) : Int32Array.from(basis.lattice.keys()),
);

/** Cells in a batch: enough to fill the vector registers, few enough for the batch to stay in cache. */
export const batchWidth = ({ size }: Basis): number => (size <= 20 ? 64 : size <= 100 ? 32 : size <= 400 ? 16 : 8);

const tables = perObject((basis: Basis) =>
  perObject((points: Float64Array): Float64Array => {
    const { values, gradients } = basis.tabulate(points);
    const [n, d] = [basis.size, basis.orders.length];
    const stacked = new Float64Array(values.length * (d + 1));
    for (let row = 0; row < points.length; row++) {
      stacked.set(gradients.subarray(row * n, (row + 1) * n), (row % d) * values.length + Math.floor(row / d) * n);
    }
    stacked.set(values, d * values.length);
    return stacked;
  }),
);

/** The basis as a row-major matrix with one row for each slot of the jets and each point. */
export const jetTable = (basis: Basis, points: Float64Array): Float64Array => tables(basis)(points);

/** An evaluator for any table in the form of `jetTable`. */
export function tableEvaluator(basis: Basis, jetRows: Float64Array, width: number): Evaluator {
  const [n, d] = [basis.size, basis.orders.length];
  const count = jetRows.length / (n * (d + 1));
  const table = inScratch(jetRows);
  const [coefficients, jets] = [scratch(n * width), scratch((d + 1) * count * width)];
  const [valueTable, valueJets] = [table.subarray(d * count * n), jets.subarray(d * count * width)];
  const test = (rows: Float64Array, length: number, from: Float64Array, add: boolean): void =>
    gemm(width, n, length, 1, from, width, false, rows, n, true, Number(add), coefficients, width);
  return {
    coefficients,
    jets,
    rows: batchRows(basis),
    evaluate(gradients, values) {
      if (gradients) contract(table, d * count, n, coefficients, jets, 1, width, false);
      if (values) contract(valueTable, count, n, coefficients, valueJets, 1, width, false);
    },
    integrate(gradients, values) {
      if (gradients) test(table, d * count, jets, false);
      if (values) test(valueTable, count, valueJets, gradients);
    },
  };
}

/** The values and the slopes of a one-dimensional basis, each a row-major matrix with one row for each point. */
export function lineTables(factor: LineBasis, line: Float64Array): { values: Float64Array; slopes: Float64Array } {
  const n = factor.order + 1;
  const [values, slopes] = [new Float64Array(line.length * n), new Float64Array(line.length * n)];
  line.forEach((r, q) => factor.evaluate(r, values.subarray(q * n), slopes.subarray(q * n)));
  return { values, slopes };
}

/** The matrix that takes a polynomial's values at the points to its slopes there, by the barycentric formula. */
function differentiation(line: Float64Array): Float64Array {
  const m = line.length;
  const products = line.map((x, i) => line.reduce((product, y, j) => (i === j ? product : product * (x - y)), 1));
  const matrix = new Float64Array(m * m);
  for (let i = 0; i < m; i++) {
    for (let j = 0; j < m; j++) {
      if (i === j) continue;
      matrix[i * m + j] = products[i] / (products[j] * (line[i] - line[j]));
      matrix[i * m + i] -= matrix[i * m + j];
    }
  }
  return matrix;
}

/** Sum factorisation: interpolate to the grid one axis at a time, then differentiate along its lines. */
function tensorEvaluator(basis: Basis, factors: readonly LineBasis[], { line }: Grid, width: number): Evaluator {
  const [d, m] = [factors.length, line.length];
  const length = m ** d * width;
  const [coefficients, jets] = [scratch(basis.size * width), scratch((d + 1) * length)];
  const slots = Array.from({ length: d + 1 }, (_, slot) => jets.subarray(slot * length, (slot + 1) * length));
  // The derivative slots are free while interpolating, so they hold the stages between.
  const tables = factors.map((factor) => ({ values: lineTables(factor, line).values, columns: factor.order + 1 }));
  const { forward, backward } = tensorProduct(tables, [coefficients, ...slots.slice(1)], width);
  const slope = inScratch(differentiation(line));
  const slopeTests = inScratch(transpose(slope, m));
  const along = (matrix: Float64Array, k: number, from: number, to: number, add: boolean): Step =>
    contraction(matrix, m, m, slots[from], slots[to], m ** (d - 1 - k), m ** k * width, add);
  const slopes = sequence(factors.map((_, k) => along(slope, k, d, k, false)));
  const [alone, withValues] = [false, true].map((add) =>
    sequence(factors.map((_, k) => along(slopeTests, k, k, d, add || k > 0))),
  );
  return {
    coefficients,
    jets,
    rows: batchRows(basis),
    evaluate(gradients) {
      forward();
      if (gradients) slopes();
    },
    integrate(gradients, values) {
      if (gradients) (values ? withValues : alone)();
      backward();
    },
  };
}

export function createEvaluator(basis: Basis, grid: Grid, width: number): Evaluator {
  if (basis.factors) return tensorEvaluator(basis, basis.factors, grid, width);
  return tableEvaluator(basis, jetTable(basis, grid.points), width);
}

type Numbering = Pick<SpaceBlock, 'dofs' | 'signs' | 'count'>;

/** Loads the coefficients of the block's cells from `from` on. Lanes past the last cell get zeros. */
export function gatherBatch(
  { dofs, signs, count }: Numbering,
  from: number,
  vector: Float64Array,
  evaluator: Evaluator,
): void {
  const { coefficients, rows } = evaluator;
  const n = rows.length;
  const width = coefficients.length / n;
  if (count - from < width) coefficients.fill(0);
  for (let c = 0, at = from * n; c < width && from + c < count; c++) {
    if (signs) for (let i = 0; i < n; i++, at++) coefficients[rows[i] * width + c] = signs[at] * vector[dofs[at]];
    else for (let i = 0; i < n; i++, at++) coefficients[rows[i] * width + c] = vector[dofs[at]];
  }
}

/** Adds the coefficients of a batch to a global vector. */
export function scatterBatch(
  { dofs, signs, count }: Numbering,
  from: number,
  evaluator: Evaluator,
  vector: Float64Array,
): void {
  const { coefficients, rows } = evaluator;
  const n = rows.length;
  const width = coefficients.length / n;
  for (let c = 0, at = from * n; c < width && from + c < count; c++) {
    if (signs) for (let i = 0; i < n; i++, at++) vector[dofs[at]] += signs[at] * coefficients[rows[i] * width + c];
    else for (let i = 0; i < n; i++, at++) vector[dofs[at]] += coefficients[rows[i] * width + c];
  }
}
