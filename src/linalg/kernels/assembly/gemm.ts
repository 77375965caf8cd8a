// The blocked matrix product of Goto and van de Geijn, "Anatomy of High-Performance Matrix Multiplication".
import { packSlivers } from './pack';
import { strip } from './tile';
import { bytes, clear, entry } from './vector';

const KC = 256;
const MC = 96;
const NC = 1024;
/** An operand that spans no more bytes than this stays in the first-level cache, and is read in place. */
const CACHED: usize = 32768;

let packedA: usize = 0;
let packedB: usize = 8 * MC * KC;

/** The size of the packing buffers, which begin at address 0 unless moved. */
export function packingBytes(): usize {
  return 8 * (MC + NC) * KC;
}

/** Moves the packing buffers, so that several instances can work in one memory. */
export function packAt(start: usize): void {
  packedA = start;
  packedB = start + 8 * MC * KC;
}

/**
 * C (+)= alpha·op(A)·op(B). With `lower`, only entries on or below the diagonal are sure to be computed, and up to
 * three above it in each column are overwritten.
 */
// prettier-ignore
export function gemm(
  m: i32, n: i32, k: i32, alpha: f64, a: usize, lda: usize, transposeA: bool,
  b: usize, ldb: usize, transposeB: bool, add: bool, c: usize, ldc: usize, lower: bool,
): void {
  if (k === 0 && !add) for (let j = 0; j < n; j++) clear(m, entry(c, ldc, 0, j));
  const depth = min(k, KC) as usize;
  const packA = transposeA || (n > 12 && k > 12 && depth * lda > CACHED);
  const packB = m > 12 && (transposeB ? depth * ldb > CACHED : packA && m > MC);
  const aStride: usize = transposeA ? lda : 8, aStep: usize = transposeA ? 8 : lda;
  const bStride: usize = transposeB ? 8 : ldb, bStep: usize = transposeB ? ldb : 8;
  for (let jc = 0; jc < n; jc += NC) {
    const nc = min(NC, n - jc);
    for (let pc = 0; pc < k; pc += KC) {
      const kc = min(KC, k - pc);
      const bBlock = b + (jc as usize) * bStride + (pc as usize) * bStep;
      if (packB) packSlivers(nc, kc, bBlock, bStride, bStep, packedB);
      for (let ic = lower ? jc : 0; ic < m; ic += MC) {
        const mc = min(MC, m - ic);
        const aBlock = a + (ic as usize) * aStride + (pc as usize) * aStep;
        if (packA) packSlivers(mc, kc, aBlock, aStride, aStep, packedA);
        for (let j = 0; j < nc; j += 4) {
          const i = lower ? max(0, jc + j - ic) : 0;
          if (i >= mc) break;
          strip(
            mc - i, min(4, nc - j), kc, alpha,
            packA ? packedA + bytes(i * kc) : aBlock + bytes(i), packA ? 32 : lda, packA ? bytes(4 * kc) : 32,
            packB ? packedB + bytes(j * kc) : bBlock + (j as usize) * bStride, packB ? 32 : bStep, packB ? 8 : bStride,
            add || pc > 0, entry(c, ldc, ic + i, jc + j), ldc,
          );
        }
      }
    }
  }
}

/** output(o, r, j) (+)= Σ matrix(r, c)·input(o, c, j), last index fastest: one product for each o. */
// prettier-ignore
export function contract(
  matrix: usize, rows: i32, columns: i32, input: usize, output: usize, outer: i32, inner: i32, add: bool,
): void {
  const line = bytes(inner), row = bytes(columns);
  if (inner === 1) {
    gemm(rows, outer, columns, 1, matrix, row, true, input, row, false, add, output, bytes(rows), false);
    return;
  }
  for (let o = 0; o < outer; o++, input += line * (columns as usize), output += line * (rows as usize)) {
    if (inner > MC || columns === 0 || line * (columns as usize) > CACHED) {
      gemm(inner, rows, columns, 1, input, line, false, matrix, row, false, add, output, line, false);
      continue;
    }
    for (let r = 0; r < rows; r += 4) {
      const weights = entry(matrix, row, 0, r);
      strip(inner, min(4, rows - r), columns, 1, input, line, 32, weights, 8, row, add, entry(output, line, 0, r), line);
    }
  }
}
