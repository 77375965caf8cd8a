// Recursive LU with scaled partial pivoting: candidates are compared as |entry| / (size of its row), so that the
// choice does not depend on how the equations are scaled.
import { gemm } from './gemm';
import { axpy, bytes, clear, entry, scale } from './vector';

// The elimination under way.
let front: usize = 0;
let lda: usize = 0;
let height: i32 = 0;
let candidates: i32 = 0;
let pivots: usize = 0;
let sizes: usize = 0;
let floor: f64 = 0;
let replaced: i32 = 0;

/** Writes the largest magnitude in each of the first k rows of a front. */
export function weighRows(a: usize, n: i32, k: i32, rowSizes: usize): void {
  clear(k, rowSizes);
  for (let j = 0; j < n; j++, a += bytes(n)) {
    let i: usize = 0;
    for (; i + 8 < bytes(k); i += 16) {
      v128.store(rowSizes + i, f64x2.pmax(v128.load(rowSizes + i), f64x2.abs(v128.load(a + i))));
    }
    if (k & 1) store<f64>(rowSizes + i, max(load<f64>(rowSizes + i), abs(load<f64>(a + i))));
  }
}

function swap(x: usize, y: usize): void {
  const held = load<f64>(x);
  store<f64>(x, load<f64>(y));
  store<f64>(y, held);
}

/** Applies the row swaps from … to − 1 to the columns left … right − 1. */
function swapRows(from: i32, to: i32, left: i32, right: i32): void {
  while (from < to && load<i32>(pivots + 4 * from) === from) from++;
  if (from === to) return;
  for (let j = left; j < right; j++) {
    for (let i = from; i < to; i++) {
      const other = load<i32>(pivots + 4 * i);
      if (other !== i) swap(entry(front, lda, i, j), entry(front, lda, other, j));
    }
  }
}

function choosePivot(j: i32): i32 {
  let best = j;
  let largest: f64 = 0;
  for (let i = j; i < candidates; i++) {
    const magnitude = abs(load<f64>(entry(front, lda, i, j)));
    const size = load<f64>(sizes + bytes(i));
    if (magnitude > largest * size) {
      best = i;
      largest = magnitude / size;
    }
  }
  return best;
}

function factorColumns(left: i32, right: i32): void {
  for (let j = left; j < right; j++) {
    const row = choosePivot(j);
    store<i32>(pivots + 4 * j, row);
    swapRows(j, j + 1, left, right);
    swap(sizes + bytes(j), sizes + bytes(row));
    const diagonal = entry(front, lda, j, j);
    const size = load<f64>(sizes + bytes(j));
    if (!(abs(load<f64>(diagonal)) > floor * size)) {
      store<f64>(diagonal, size > 0 ? copysign(max(floor, f64.EPSILON) * size, load<f64>(diagonal)) : 1);
      replaced++;
    }
    scale(height - j - 1, 1 / load<f64>(diagonal), diagonal + 8);
    for (let column = j + 1; column < right; column++) {
      const top = entry(front, lda, j, column);
      axpy(height - j - 1, -load<f64>(top), diagonal + 8, top + 8);
    }
  }
}

/** B ← L⁻¹·B for a k×k unit lower triangle and n columns. */
function solveUnitLower(k: i32, n: i32, l: usize, b: usize): void {
  if (k > 4) {
    const half = ((k + 7) >> 3) << 2;
    solveUnitLower(half, n, l, b);
    gemm(k - half, n, half, -1, l + bytes(half), lda, false, b, lda, false, true, b + bytes(half), lda, false);
    solveUnitLower(k - half, n, entry(l, lda, half, half), b + bytes(half));
    return;
  }
  for (; k > 1 && n > 0; n--, b += lda) {
    const x0 = load<f64>(b);
    const x1 = load<f64>(b, 8) - load<f64>(l, 8) * x0;
    store<f64>(b, x1, 8);
    if (k === 2) continue;
    const x2 = load<f64>(b, 16) - load<f64>(l, 16) * x0 - load<f64>(l + lda, 16) * x1;
    store<f64>(b, x2, 16);
    if (k === 3) continue;
    const sum = load<f64>(l, 24) * x0 + load<f64>(l + lda, 24) * x1 + load<f64>(l + 2 * lda, 24) * x2;
    store<f64>(b, load<f64>(b, 24) - sum, 24);
  }
}

/** Carries the finished columns left … middle − 1 over to the columns middle … right − 1. */
function update(left: i32, middle: i32, right: i32): void {
  const l = entry(front, lda, middle, left);
  const u = entry(front, lda, left, middle);
  const rest = entry(front, lda, middle, middle);
  swapRows(left, middle, middle, right);
  solveUnitLower(middle - left, right - middle, entry(front, lda, left, left), u);
  gemm(height - middle, right - middle, middle - left, -1, l, lda, false, u, lda, false, true, rest, lda, false);
}

function factorPanel(left: i32, right: i32): void {
  if (right - left <= 4) {
    factorColumns(left, right);
    return;
  }
  const middle = left + (((right - left + 7) >> 3) << 2);
  factorPanel(left, middle);
  update(left, middle, right);
  factorPanel(middle, right);
  swapRows(middle, right, left, middle);
}

/**
 * Eliminates k unknowns. `rowSizes` is permuted along with the rows. A pivot of at most `pivotFloor` times its row's
 * size is raised to that, or to round-off if that is more. Returns the number raised.
 */
export function eliminateLU(a: usize, n: i32, k: i32, rowSwaps: usize, rowSizes: usize, pivotFloor: f64): i32 {
  front = a;
  lda = bytes(n);
  height = n;
  candidates = k;
  pivots = rowSwaps;
  sizes = rowSizes;
  floor = pivotFloor;
  replaced = 0;
  factorPanel(0, k);
  update(0, k, n);
  return replaced;
}
