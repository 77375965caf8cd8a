import { gemm } from './gemm';
import { axpy, bytes, entry, madd, scale } from './vector';

/** Factorises the first k columns of an m-row block, one at a time. */
function factorColumns(a: usize, lda: usize, m: i32, k: i32): bool {
  for (let j = 0; j < k; j++) {
    const diagonal = entry(a, lda, j, j);
    for (let p = 0; p < j; p++) axpy(m - j, -load<f64>(entry(a, lda, j, p)), entry(a, lda, j, p), diagonal);
    const pivot = load<f64>(diagonal);
    if (!(pivot > 0 && pivot < Infinity)) return false;
    const root = sqrt(pivot);
    store<f64>(diagonal, root);
    scale(m - j - 1, 1 / root, diagonal + 8);
  }
  return true;
}

/** X ← X·L⁻ᵀ in one pass, for a 4×4 triangle L and an even number of rows. */
// prettier-ignore
function solveFourColumns(l: usize, lda: usize, x: usize, rows: i32): void {
  const l1 = l + lda, l2 = l1 + lda, l3 = l2 + lda;
  const d0 = f64x2.splat(1 / load<f64>(l)), d1 = f64x2.splat(1 / load<f64>(l1, 8));
  const d2 = f64x2.splat(1 / load<f64>(l2, 16)), d3 = f64x2.splat(1 / load<f64>(l3, 24));
  const l10 = f64x2.splat(-load<f64>(l, 8)), l20 = f64x2.splat(-load<f64>(l, 16)), l30 = f64x2.splat(-load<f64>(l, 24));
  const l21 = f64x2.splat(-load<f64>(l1, 16)), l31 = f64x2.splat(-load<f64>(l1, 24));
  const l32 = f64x2.splat(-load<f64>(l2, 24));
  for (; rows > 0; rows -= 2, x += 16) {
    const x0 = f64x2.mul(d0, v128.load(x));
    const x1 = f64x2.mul(d1, madd(l10, x0, v128.load(x + lda)));
    const x2 = f64x2.mul(d2, madd(l21, x1, madd(l20, x0, v128.load(x + 2 * lda))));
    const x3 = f64x2.mul(d3, madd(l32, x2, madd(l31, x1, madd(l30, x0, v128.load(x + 3 * lda)))));
    v128.store(x, x0);
    v128.store(x + lda, x1);
    v128.store(x + 2 * lda, x2);
    v128.store(x + 3 * lda, x3);
  }
}

/** Subtracts the share of the first k columns of an m-row block from its columns from … to − 1. */
export function updateCholesky(a: usize, lda: usize, m: i32, k: i32, from: i32, to: i32): void {
  const l = a + bytes(from);
  gemm(m - from, to - from, k, -1, l, lda, false, l, lda, true, true, entry(a, lda, from, from), lda, true);
}

/** Factorises the first k columns of an m-row block by halves, which leaves nearly all the work to gemm. */
export function factorCholesky(a: usize, lda: usize, m: i32, k: i32): bool {
  if (k < 4) return factorColumns(a, lda, m, k);
  if (k === 4) {
    const top = 4 + (m & 1);
    if (!factorColumns(a, lda, top, 4)) return false;
    solveFourColumns(a, lda, a + bytes(top), m - top);
    return true;
  }
  const half = ((k + 7) >> 3) << 2;
  if (!factorCholesky(a, lda, m, half)) return false;
  updateCholesky(a, lda, m, half, half, k);
  return factorCholesky(entry(a, lda, half, half), lda, m - half, k - half);
}

export function eliminateCholesky(front: usize, n: i32, k: i32): bool {
  if (!factorCholesky(front, bytes(n), n, k)) return false;
  updateCholesky(front, bytes(n), n, k, k, n);
  return true;
}
