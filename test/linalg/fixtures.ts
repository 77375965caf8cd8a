import { scratch } from '../../src/linalg/scratch.js';

/** A repeatable sequence in (−1, 1). */
export function randomSource(seed = 1) {
  return () => (2 * (seed = (seed * 48271) % 2147483647)) / 2147483647 - 1;
}

export const randomVector = (length, seed = 1) => Float64Array.from({ length }, randomSource(seed * 7919));

/** A copy in kernel memory that is only 8-byte aligned. */
export function inScratch(values) {
  const view = scratch(values.length + 1).subarray(1);
  view.set(values);
  return view;
}

export function largestDifference(x, y) {
  if (x.length !== y.length) return Infinity;
  return x.reduce((largest, value, i) => Math.max(largest, Math.abs(value - y[i])), 0);
}
