// A panel holds the factors from eliminating k of a front's n unknowns, in ordinary storage.
// Cholesky: the k columns of L, each from its diagonal down.
// LU: the first k columns whole (U₁₁ and the unit lower L), then the k × (n − k) block U₁₂.
import { kernelInstance } from './kernels/instance.js';
import { address, scratch, withScratch } from './scratch.js';

/** Columns this long are copied one by one. Shorter ones are first gathered by a kernel. */
const LONG_COLUMN = 256;
/** About how much of a panel a sweep brings into kernel memory at a time. */
const STAGED_ENTRIES = 4096;

/** The packing buffers of the matrix product, which are free between products. */
let staging: Float64Array | undefined;

export function panelLength(n: number, k: number, symmetric: boolean): number {
  return symmetric ? Math.trunc((k * (2 * n - k + 1)) / 2) : k * (2 * n - k);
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

/** Copies `count` entries. A short loop is quicker than making the view that `set` needs. */
function copy(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  if (count > 96) target.set(source.subarray(from, from + count), to);
  else for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

function swap(x: Float64Array, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}

/** One triangular solve. The panel passes through kernel memory a few columns at a time, and x lies before them. */
// prettier-ignore
function sweep(
  store: Float64Array, offset: number, n: number, k: number, symmetric: boolean,
  x: Float64Array, forward: boolean, lower: boolean,
): void {
  if (k === 0) return;
  const { kernels, memory } = kernelInstance();
  staging ??= new Float64Array(memory.buffer, 0, kernels.packingBytes() / 8);
  copy(x, 0, staging, 0, n);
  const columns = lower ? k : n;
  const width = Math.ceil(STAGED_ENTRIES / n);
  for (let done = 0; done < columns; done += width) {
    const from = forward ? done : Math.max(0, columns - done - width);
    const to = forward ? Math.min(columns, done + width) : columns - done;
    const start = columnStart(n, k, symmetric, from);
    const length = columnStart(n, k, symmetric, to) - start;
    copy(store, Math.trunc(offset) + start, staging, n, length);
    if (lower && forward) kernels.forwardLower(8 * n, n, +symmetric, from, to, 0);
    else if (lower) kernels.backwardLower(8 * (n + length), n, +symmetric, from, to, 0);
    else if (forward) kernels.forwardUpper(8 * n, n, k, from, to, 0);
    else kernels.backwardUpper(8 * (n + length), n, k, from, to, 0);
  }
  copy(staging, 0, x, 0, forward ? n : k);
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
  if (pivots && !transposed) for (let j = 0; j < k; j++) swap(x, j, pivots[pivotOffset + j]);
  sweep(store, offset, n, k, !pivots, x, true, !pivots || !transposed);
}

/** Completes the solution in x[0..k), given there what `forwardPanel` left, and in x[k..n) the rest of the solution. */
// prettier-ignore
export function backwardPanel(
  store: Float64Array, offset: number, n: number, k: number,
  pivots: Int32Array | undefined, pivotOffset: number, x: Float64Array, transposed: boolean,
): void {
  sweep(store, offset, n, k, !pivots, x, false, !pivots || transposed);
  if (pivots && transposed) for (let j = k - 1; j >= 0; j--) swap(x, j, pivots[pivotOffset + j]);
}
