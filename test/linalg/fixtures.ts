import { Matrix } from 'ml-matrix';
import { scratch } from '../../src/linalg/scratch.js';

/** A repeatable sequence in (−1, 1). */
function randomSource(seed = 1) {
  return () => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1;
}

export const randomVector = (length, seed = 1) => Float64Array.from({ length }, randomSource(seed * 7919));

/** A copy in kernel memory that is only 8-byte aligned. */
export function misaligned(values) {
  const view = scratch(values.length + 1).subarray(1);
  view.set(values);
  return view;
}

export function largestDifference(x, y) {
  if (x.length !== y.length) return Infinity;
  return x.reduce((largest, value, i) => Math.max(largest, Math.abs(value - y[i])), 0);
}

/** An element matrix summed entry by entry, without the code under test. */
export function denseOf({ size, starts, indices, values, valueStarts, symmetric }) {
  const dense = Matrix.zeros(size, size);
  symmetric.forEach((lower, e) => {
    const own = indices.subarray(starts[e], starts[e + 1]);
    own.forEach((row, i) =>
      own.forEach((column, j) => {
        const value = values[valueStarts[e] + (lower && i < j ? j + i * own.length : i + j * own.length)];
        if (row >= 0 && column >= 0) dense.set(row, column, dense.get(row, column) + value);
      }),
    );
  });
  return dense;
}

export const times = (dense, x) => Float64Array.from(dense.mmul(Matrix.columnVector([...x])).to1DArray());
