// A panel holds the factors from eliminating k of a front's n unknowns, in ordinary storage.
// Cholesky: the k columns of L, each from its diagonal down.
// LU: the first k columns whole (U₁₁ and the unit lower L), then the k × (n − k) block U₁₂.
import { kernelInstance } from './kernels/instance.js';
import { address, scratch, withScratch } from './scratch.js';

/** Columns this long are copied one by one. Shorter ones are first gathered by a kernel. */
const LONG_COLUMN = 256;

export function panelLength(n: number, k: number, symmetric: boolean): number {
  return symmetric ? k * n - (k * (k - 1)) / 2 : k * (2 * n - k);
}

/** Where column j of a panel begins. */
export function columnStart(n: number, k: number, symmetric: boolean, j: number): number {
  if (symmetric) return panelLength(n, j, true);
  return j < k ? j * n : (n + j - k) * k;
}

/** Copies the columns from … to − 1 of a panel out of a front whose columns lie `stride` apart. */
// prettier-ignore
export function storeColumns(
  front: Float64Array, stride: number, n: number, k: number, symmetric: boolean,
  store: Float64Array, offset: number, from: number, to: number,
): void {
  const end = Math.min(to, symmetric ? k : n);
  for (let j = from; j < end; j++) {
    const column = front.subarray(j * stride + (symmetric ? j : 0), j * stride + (j < k ? n : k));
    store.set(column, offset + columnStart(n, k, symmetric, j));
  }
}

/** Copies the factors of an eliminated front to `store`, from `offset` on. The front is left as it is. */
// prettier-ignore
export function storePanel(
  front: Float64Array, n: number, k: number, symmetric: boolean, store: Float64Array, offset: number,
): void {
  if (n >= LONG_COLUMN) {
    storeColumns(front, n, n, k, symmetric, store, offset, 0, n);
    return;
  }
  withScratch(() => {
    const panel = scratch(panelLength(n, k, symmetric));
    kernelInstance().kernels.packPanel(address(front, n * n), 8 * n, n, k, +symmetric, panel.byteOffset);
    store.set(panel, offset);
  });
}

/** x[i] −= factor · store[column + i] for from ≤ i < to. */
function subtract(
  store: Float64Array,
  column: number,
  factor: number,
  x: Float64Array,
  from: number,
  to: number,
): void {
  for (let i = from; i < to; i++) x[i] -= factor * store[column + i];
}

/** Σ store[column + i] · x[i] for from ≤ i < to. */
function dot(store: Float64Array, column: number, x: Float64Array, from: number, to: number): number {
  let sum = 0;
  for (let i = from; i < to; i++) sum += store[column + i] * x[i];
  return sum;
}

function swap(x: Float64Array, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}

// The Cholesky sweeps take three columns at a time, which saves most of the passes over x. L(i, j) is store[column + i].

function forwardCholesky(store: Float64Array, column: number, n: number, k: number, x: Float64Array): void {
  let j = 0;
  for (; j + 2 < k; j += 3) {
    const second = column + n - j - 1;
    const third = second + n - j - 2;
    const x0 = (x[j] /= store[column + j]);
    const x1 = (x[j + 1] = (x[j + 1] - x0 * store[column + j + 1]) / store[second + j + 1]);
    const x2 = (x[j + 2] = (x[j + 2] - x0 * store[column + j + 2] - x1 * store[second + j + 2]) / store[third + j + 2]);
    for (let i = j + 3; i < n; i++) x[i] -= x0 * store[column + i] + x1 * store[second + i] + x2 * store[third + i];
    column = third + n - j - 3;
  }
  for (; j < k; column += n - ++j) subtract(store, column, (x[j] /= store[column + j]), x, j + 1, n);
}

function backwardCholesky(store: Float64Array, offset: number, n: number, k: number, x: Float64Array): void {
  let j = k - 1;
  let column = offset + panelLength(n, k, true) - n;
  for (; j > 1; j -= 3) {
    const second = column - (n - j);
    const third = second - (n - j + 1);
    let x0 = x[j];
    let x1 = x[j - 1];
    let x2 = x[j - 2];
    for (let i = j + 1; i < n; i++) {
      const known = x[i];
      x0 -= store[column + i] * known;
      x1 -= store[second + i] * known;
      x2 -= store[third + i] * known;
    }
    x[j] = x0 /= store[column + j];
    x[j - 1] = x1 = (x1 - x0 * store[second + j]) / store[second + j - 1];
    x[j - 2] = (x2 - x0 * store[third + j] - x1 * store[third + j - 1]) / store[third + j - 2];
    column = third - (n - j + 2);
  }
  for (; j >= 0; column -= n - j--) x[j] = (x[j] - dot(store, column, x, j + 1, n)) / store[column + j];
}

/**
 * The forward sweep for the front, or for its transpose, on a local right-hand side x. It leaves the condensed
 * right-hand side in x[k..n), and in x[0..k) what `backwardPanel` needs. No pivots means Cholesky.
 */
// prettier-ignore
export function forwardPanel(
  store: Float64Array, offset: number, n: number, k: number,
  pivots: Int32Array | undefined, pivotOffset: number, x: Float64Array, transposed: boolean,
): void {
  if (!pivots) {
    forwardCholesky(store, offset, n, k, x);
  } else if (transposed) {
    for (let j = 0; j < k; j++) x[j] = (x[j] - dot(store, offset + j * n, x, 0, j)) / store[offset + j * n + j];
    for (let j = k; j < n; j++) x[j] -= dot(store, offset + (n + j - k) * k, x, 0, k);
  } else {
    for (let j = 0; j < k; j++) swap(x, j, pivots[pivotOffset + j]);
    for (let j = 0; j < k; j++) subtract(store, offset + j * n, x[j], x, j + 1, n);
  }
}

/** Completes the solution in x[0..k), given there what `forwardPanel` left, and in x[k..n) the rest of the solution. */
// prettier-ignore
export function backwardPanel(
  store: Float64Array, offset: number, n: number, k: number,
  pivots: Int32Array | undefined, pivotOffset: number, x: Float64Array, transposed: boolean,
): void {
  if (!pivots) {
    backwardCholesky(store, offset, n, k, x);
  } else if (transposed) {
    for (let j = k - 1; j >= 0; j--) x[j] -= dot(store, offset + j * n, x, j + 1, n);
    for (let j = k - 1; j >= 0; j--) swap(x, j, pivots[pivotOffset + j]);
  } else {
    for (let j = k; j < n; j++) subtract(store, offset + (n + j - k) * k, x[j], x, 0, k);
    for (let j = k - 1; j >= 0; j--) subtract(store, offset + j * n, (x[j] /= store[offset + j * n + j]), x, 0, j);
  }
}
