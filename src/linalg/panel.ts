// A panel holds the factors from eliminating k of a front's n unknowns, in ordinary storage.
// Cholesky: the k columns of L, each from its diagonal down.
// LU: the first k columns whole (U₁₁ and the unit lower L), then the k × (n − k) block U₁₂.
import { kernelInstance } from './kernels/instance.js';
import { scratch } from './scratch.js';

/** Columns this long are copied one by one. Shorter ones are first gathered by a kernel. */
const LONG_COLUMN = 256;
/** About how many entries pass between a store and kernel memory at a time. */
const STAGED_ENTRIES = 16384;
/** About how many a kernel sweeps at a time. It is a small part of the window, so that little is copied twice. */
const SWEPT_ENTRIES = 2048;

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

/**
 * Copies the panels of eliminated fronts to a store, one after another from an offset on. Small ones are gathered in
 * kernel memory, and arrive by `flush` at the latest. Make it inside `withScratch`.
 */
export class PanelWriter {
  private readonly kernels = kernelInstance().kernels;
  private readonly gathered = scratch(LONG_COLUMN ** 2 + STAGED_ENTRIES);
  private length = 0;

  constructor(
    private readonly store: Float64Array,
    private offset: number,
  ) {}

  /** The front is a scratch view whose columns lie `stride` apart. It is left as it is. */
  append(front: Float64Array, stride: number, n: number, k: number, symmetric: boolean): void {
    if (n >= LONG_COLUMN) {
      this.flush();
      storeColumns(front, stride, n, k, symmetric, this.store, this.offset, 0, n);
      this.offset += panelLength(n, k, symmetric);
      return;
    }
    this.kernels.packPanel(front.byteOffset, 8 * stride, n, k, +symmetric, this.gathered.byteOffset + 8 * this.length);
    this.length += panelLength(n, k, symmetric);
    if (this.length >= STAGED_ENTRIES) this.flush();
  }

  flush(): void {
    this.store.set(this.gathered.subarray(0, this.length), this.offset);
    this.offset += this.length;
    this.length = 0;
  }
}

function swap(x: Float64Array, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}

/**
 * Triangular solves with the panels of a store, or with their transposes, for fronts of up to `rows` rows. The store
 * passes through a window of kernel memory, so take them first to last going forward, and last to first going backward.
 * Make it inside `withScratch`.
 */
export class PanelSweeper {
  /** The local right-hand side, which the sweeps change in place. */
  readonly x: Float64Array;
  private readonly kernels = kernelInstance().kernels;
  private readonly window: Float64Array;
  private readonly xAddress: number;
  private readonly windowAddress: number;
  /** The part of the store that is in the window. */
  private start = 0;
  private end = 0;

  constructor(
    private readonly store: Float64Array,
    rows: number,
    private readonly transposed: boolean,
  ) {
    this.x = scratch(rows);
    this.window = scratch(STAGED_ENTRIES + rows);
    [this.xAddress, this.windowAddress] = [this.x.byteOffset, this.window.byteOffset];
  }

  /** Leaves the condensed right-hand side in x[k..n), and in x[0..k) what `backward` needs. No pivots means Cholesky. */
  forward(offset: number, n: number, k: number, pivots: Int32Array | undefined, pivotOffset: number): void {
    if (pivots && !this.transposed) for (let j = 0; j < k; j++) swap(this.x, j, pivots[pivotOffset + j]);
    this.sweep(Math.trunc(offset), n, k, !pivots, true, !pivots || !this.transposed);
  }

  /** Completes the solution in x[0..k), given there what `forward` left, and in x[k..n) the rest of the solution. */
  backward(offset: number, n: number, k: number, pivots: Int32Array | undefined, pivotOffset: number): void {
    this.sweep(Math.trunc(offset), n, k, !pivots, false, !pivots || this.transposed);
    if (pivots && this.transposed) for (let j = k - 1; j >= 0; j--) swap(this.x, j, pivots[pivotOffset + j]);
  }

  /** Brings the entries from … to − 1 into the window, with what will be needed next, and gives their address. */
  private stage(from: number, to: number, forward: boolean): number {
    const { store, window } = this;
    if (from < this.start || to > this.end) {
      this.start = forward ? from : Math.max(0, Math.min(from, to - STAGED_ENTRIES));
      this.end = forward ? Math.min(store.length, Math.max(to, from + STAGED_ENTRIES)) : to;
      window.set(store.subarray(this.start, this.end));
    }
    return this.windowAddress + 8 * (from - this.start);
  }

  private sweep(offset: number, n: number, k: number, symmetric: boolean, forward: boolean, lower: boolean): void {
    const { kernels, xAddress: x } = this;
    const columns = lower || k === 0 ? k : n;
    const width = Math.ceil(SWEPT_ENTRIES / n);
    for (let done = 0; done < columns; done += width) {
      const from = forward ? done : Math.max(0, columns - done - width);
      const to = forward ? Math.min(columns, done + width) : columns - done;
      const first = columnStart(n, k, symmetric, from);
      const length = columnStart(n, k, symmetric, to) - first;
      const start = this.stage(offset + first, offset + first + length, forward);
      if (lower && forward) kernels.forwardLower(start, n, +symmetric, from, to, x);
      else if (lower) kernels.backwardLower(start + 8 * length, n, +symmetric, from, to, x);
      else if (forward) kernels.forwardUpper(start, n, k, from, to, x);
      else kernels.backwardUpper(start + 8 * length, n, k, from, to, x);
    }
  }
}
