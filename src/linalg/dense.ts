// Dense kernels on column-major matrices. Every Float64Array here is a view from `scratch`, or a subarray of one.
import { kernelInstance } from './kernels/instance.js';
import { address, reserve, scratchInt32, withScratch } from './scratch.js';

function matrixAddress(view: Float64Array, rows: number, columns: number, stride: number): number {
  return address(view, rows > 0 && columns > 0 ? (columns - 1) * stride + rows : 0);
}

/** C = alpha·op(A)·op(B) + beta·C, where op(A) is m×k, op(B) is k×n, and beta is 0 or 1. */
// prettier-ignore
export function gemm(
  m: number, n: number, k: number, alpha: number,
  a: Float64Array, lda: number, transposeA: boolean,
  b: Float64Array, ldb: number, transposeB: boolean,
  beta: number, c: Float64Array, ldc: number,
): void {
  if (beta !== 0 && beta !== 1) throw new RangeError(`gemm takes a beta of 0 or 1, not ${beta}.`);
  kernelInstance().kernels.gemm(
    m, n, k, alpha,
    matrixAddress(a, transposeA ? k : m, transposeA ? m : k, lda), 8 * lda, +transposeA,
    matrixAddress(b, transposeB ? n : k, transposeB ? k : n, ldb), 8 * ldb, +transposeB,
    beta, matrixAddress(c, m, n, ldc), 8 * ldc, 0,
  );
}

/**
 * Applies a row-major matrix along the middle axis of a three-way array. Input and output must not overlap.
 * output[(o·rows + r)·inner + j] (+)= Σ_c matrix[r·columns + c] · input[(o·columns + c)·inner + j]
 */
// prettier-ignore
export function contract(
  matrix: Float64Array, rows: number, columns: number, input: Float64Array, output: Float64Array,
  outer: number, inner: number, accumulate: boolean,
): void {
  kernelInstance().kernels.contract(
    address(matrix, rows * columns), rows, columns,
    address(input, outer * columns * inner), address(output, outer * rows * inner), outer, inner, +accumulate,
  );
}

/**
 * Eliminates the first k unknowns of a symmetric n×n front in place, and leaves the Schur complement in the trailing
 * block. Only the lower triangle is read; the upper one is spoilt. Returns false, with the whole front spoilt, if a
 * pivot is not positive.
 */
export function eliminateCholesky(front: Float64Array, n: number, k: number): boolean {
  return kernelInstance().kernels.eliminateCholesky(address(front, n * n), n, k) !== 0;
}

/**
 * Eliminates the first k unknowns of an n×n front in place, and leaves the Schur complement in the trailing block.
 * Step j swaps row j with row `pivots[j]` < k, chosen relative to the size of each row; `pivots` is any Int32Array.
 * Returns false if a pivot was exactly zero (or NaN). It is then replaced by round-off, and the elimination goes on.
 */
export function eliminateLU(front: Float64Array, n: number, k: number, pivots: Int32Array): boolean {
  const { kernels } = kernelInstance();
  const start = address(front, n * n);
  return withScratch(() => {
    const rowSizes = reserve(8 * k);
    const swaps = scratchInt32(k);
    kernels.weighRows(start, n, k, rowSizes);
    kernels.beginLU(start, n, k, swaps.byteOffset, rowSizes, 0);
    const raised = kernels.factorLU(0, k);
    kernels.updateLU(0, k, k, n);
    pivots.set(swaps);
    return raised === 0;
  });
}
