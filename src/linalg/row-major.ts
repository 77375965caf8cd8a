// Dense algebra on ordinary row-major arrays, for set-up work that is not worth managing kernel memory for.
import { SolveError } from '../errors.js';
import { eliminateLU, gemm } from './dense.js';
import { scratch, withScratch } from './scratch.js';

/** A copy of an array in kernel memory, valid until the enclosing `withScratch` returns. */
export function inScratch(values: ArrayLike<number>): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}

/** A B, where A has `inner` columns and B has `inner` rows. */
export function product(a: Float64Array, b: Float64Array, inner: number): Float64Array {
  const [rows, columns] = [a.length / inner, b.length / inner];
  if (rows === 0 || columns === 0) return new Float64Array(0);
  return withScratch(() => {
    const c = scratch(rows * columns);
    gemm(columns, rows, inner, 1, inScratch(b), columns, false, inScratch(a), inner, false, 0, c, columns);
    return c.slice();
  });
}

export function transpose(a: Float64Array, columns: number): Float64Array {
  const rows = a.length / columns;
  const result = new Float64Array(a.length);
  for (let i = 0; i < rows; i++) for (let j = 0; j < columns; j++) result[j * rows + i] = a[i * columns + j];
  return result;
}

/** A⁻¹, as the Schur complement of A in [A, I; −I, 0]. */
export function inverse(a: Float64Array, n: number): Float64Array {
  return withScratch(() => {
    const front = scratch(4 * n * n).fill(0);
    for (let j = 0; j < n; j++) {
      front.set(a.subarray(j * n, (j + 1) * n), 2 * n * j);
      front[2 * n * j + n + j] = -1;
      front[2 * n * (n + j) + j] = 1;
    }
    eliminateLU(front, 2 * n, n, new Int32Array(n));
    const result = new Float64Array(n * n);
    for (let j = 0; j < n; j++) result.set(front.subarray(2 * n * (n + j) + n, 2 * n * (n + j + 1)), j * n);
    if (!result.every(Number.isFinite)) throw new SolveError('A dense matrix is singular.');
    return result;
  });
}
