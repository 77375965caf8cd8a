// Recursive LU with scaled partial pivoting: candidates are compared as |entry| / (size of its row), so that the
// choice does not depend on how the equations are scaled.
import { gemm } from './gemm';
import { axpy, bytes, clear, entry, scale } from './vector';

const SQRT_EPSILON: f64 = 1.5e-8;

// The elimination under way.
let front: usize = 0;
let lda: usize = 0;
let height: i32 = 0;
let candidates: i32 = 0;
let pivots: usize = 0;
let sizes: usize = 0;
let guarded = false;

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
export function swapRows(from: i32, to: i32, left: i32, right: i32): void {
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

/**
 * The least magnitude allowed for pivot j. Rows past the candidates cannot be swapped in, so a pivot far smaller than
 * their entries is raised, as in Li and Demmel, "Making Sparse Gaussian Elimination Scalable by Static Pivoting".
 * Where the whole column is small the matrix is only ill-conditioned, and the pivot stands.
 */
function leastPivot(j: i32, magnitude: f64, size: f64): f64 {
  let largest: f64 = 0;
  if (guarded && magnitude < 1e-4 * size) {
    for (let i = candidates; i < height; i++) {
      largest = max(largest, abs(load<f64>(entry(front, lda, i, j))) / load<f64>(sizes + bytes(i)));
    }
  }
  if (largest > 0) return SQRT_EPSILON * min(largest, 1) * size;
  return magnitude > 0 ? 0 : size > 0 ? f64.EPSILON * size : 1;
}

function factorColumns(left: i32, right: i32): i32 {
  let raised = 0;
  for (let j = left; j < right; j++) {
    const row = choosePivot(j);
    store<i32>(pivots + 4 * j, row);
    swapRows(j, j + 1, left, right);
    swap(sizes + bytes(j), sizes + bytes(row));
    const diagonal = entry(front, lda, j, j);
    const pivot = load<f64>(diagonal);
    const least = leastPivot(j, abs(pivot), load<f64>(sizes + bytes(j)));
    if (!(abs(pivot) >= least)) {
      store<f64>(diagonal, copysign(least, pivot));
      raised++;
    }
    scale(height - j - 1, 1 / load<f64>(diagonal), diagonal + 8);
    for (let column = j + 1; column < right; column++) {
      const top = entry(front, lda, j, column);
      axpy(height - j - 1, -load<f64>(top), diagonal + 8, top + 8);
    }
  }
  return raised;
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

/** Carries the finished columns left … right − 1 over to the columns from … to − 1. */
export function updateLU(left: i32, right: i32, from: i32, to: i32): void {
  const l = entry(front, lda, right, left);
  const u = entry(front, lda, left, from);
  const rest = entry(front, lda, right, from);
  swapRows(left, right, from, to);
  solveUnitLower(right - left, to - from, entry(front, lda, left, left), u);
  gemm(height - right, to - from, right - left, -1, l, lda, false, u, lda, false, true, rest, lda, false);
}

/** Factorises the columns left … right − 1, and returns the number of pivots that it had to raise. */
export function factorLU(left: i32, right: i32): i32 {
  if (right - left <= 4) return factorColumns(left, right);
  const middle = left + (((right - left + 7) >> 3) << 2);
  let raised = factorLU(left, middle);
  updateLU(left, middle, middle, right);
  raised += factorLU(middle, right);
  swapRows(middle, right, left, middle);
  return raised;
}

/**
 * Names the front that the other functions work on. `rowSizes` is permuted along with the rows. With `guard` it has
 * an entry for all n rows, and pivots are raised where they would spoil the Schur complement.
 */
export function beginLU(a: usize, n: i32, k: i32, rowSwaps: usize, rowSizes: usize, guard: bool): void {
  front = a;
  lda = bytes(n);
  height = n;
  candidates = k;
  pivots = rowSwaps;
  sizes = rowSizes;
  guarded = guard;
}
