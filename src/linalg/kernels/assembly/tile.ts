// Register tiles of C (+)= alpha·A·B. A(i, p) is at a + 8i + p·aStep, and B(p, j) at b + p·bStep + j·bStride.
import { madd } from './vector';

function putPair(c: usize, sum: v128, alpha: v128, add: bool): void {
  v128.store(c, add ? madd(sum, alpha, v128.load(c)) : f64x2.mul(sum, alpha));
}

/** Stores the first 1 to 4 rows of a column of the tile. */
function putColumn(rows: i32, c: usize, low: v128, high: v128, alpha: v128, add: bool): void {
  if (rows > 1) inline.always(putPair(c, low, alpha, add));
  if (rows > 3) inline.always(putPair(c + 16, high, alpha, add));
  if (rows & 1) {
    const last = rows > 1 ? c + 16 : c;
    const product = f64x2.extract_lane(f64x2.mul(rows > 1 ? high : low, alpha), 0);
    store<f64>(last, add ? load<f64>(last) + product : product);
  }
}

/**
 * A tile of 1 to 4 rows and 1 to 4 columns. Callers inline it with constant sizes, which leaves only the sums that
 * they need. An odd last row is loaded alone, so nothing past A is read. `adjacent` promises that bStride is 8.
 */
// prettier-ignore
function tile(
  rows: i32, columns: i32, adjacent: bool, k: i32, alpha: f64, a: usize, aStep: usize,
  b: usize, bStep: usize, bStride: usize, add: bool, c: usize, cStride: usize,
): void {
  const zero = f64x2.splat(0);
  let low0 = zero, low1 = zero, low2 = zero, low3 = zero, high0 = zero, high1 = zero, high2 = zero, high3 = zero;
  const bStride2 = 2 * bStride, bStride3 = 3 * bStride;
  do {
    const low = rows > 1 ? v128.load(a) : v128.load64_zero(a);
    const high = rows > 3 ? v128.load(a, 16) : rows > 2 ? v128.load64_zero(a, 16) : zero;
    let factor = v128.load64_splat(b);
    low0 = madd(low, factor, low0);
    if (rows > 2) high0 = madd(high, factor, high0);
    if (columns > 1) {
      factor = adjacent ? v128.load64_splat(b, 8) : v128.load64_splat(b + bStride);
      low1 = madd(low, factor, low1);
      if (rows > 2) high1 = madd(high, factor, high1);
    }
    if (columns > 2) {
      factor = adjacent ? v128.load64_splat(b, 16) : v128.load64_splat(b + bStride2);
      low2 = madd(low, factor, low2);
      if (rows > 2) high2 = madd(high, factor, high2);
    }
    if (columns > 3) {
      factor = adjacent ? v128.load64_splat(b, 24) : v128.load64_splat(b + bStride3);
      low3 = madd(low, factor, low3);
      if (rows > 2) high3 = madd(high, factor, high3);
    }
    a += aStep;
    b += bStep;
  } while (--k);
  const scale = f64x2.splat(alpha);
  inline.always(putColumn(rows, c, low0, high0, scale, add));
  if (columns > 1) inline.always(putColumn(rows, c + cStride, low1, high1, scale, add));
  if (columns > 2) inline.always(putColumn(rows, c + 2 * cStride, low2, high2, scale, add));
  if (columns > 3) inline.always(putColumn(rows, c + 3 * cStride, low3, high3, scale, add));
}

/** m rows of a fixed number of columns. Each tile of A lies `aTile` bytes after the one above it. */
// prettier-ignore
function tiles(
  m: i32, columns: i32, adjacent: bool, k: i32, alpha: f64, a: usize, aStep: usize, aTile: usize,
  b: usize, bStep: usize, bStride: usize, add: bool, c: usize, cStride: usize,
): void {
  for (; m > 3; m -= 4, a += aTile, c += 32) {
    inline.always(tile(4, columns, adjacent, k, alpha, a, aStep, b, bStep, bStride, add, c, cStride));
  }
  if (m === 3) inline.always(tile(3, columns, adjacent, k, alpha, a, aStep, b, bStep, bStride, add, c, cStride));
  else if (m === 2) inline.always(tile(2, columns, adjacent, k, alpha, a, aStep, b, bStep, bStride, add, c, cStride));
  else if (m === 1) inline.always(tile(1, columns, adjacent, k, alpha, a, aStep, b, bStep, bStride, add, c, cStride));
}

// One function for each case keeps every one small, so that the engine optimises it within a millisecond or two.

// prettier-ignore
function packedStrip(m: i32, k: i32, alpha: f64, a: usize, aTile: usize, b: usize, add: bool, c: usize, cStride: usize): void {
  inline.always(tiles(m, 4, true, k, alpha, a, 32, aTile, b, 32, 8, add, c, cStride));
}

// prettier-ignore
function adjacentStrip(
  m: i32, k: i32, alpha: f64, a: usize, aStep: usize, aTile: usize,
  b: usize, bStep: usize, add: bool, c: usize, cStride: usize,
): void {
  inline.always(tiles(m, 4, true, k, alpha, a, aStep, aTile, b, bStep, 8, add, c, cStride));
}

// prettier-ignore
function stridedStrip(
  m: i32, k: i32, alpha: f64, a: usize, aStep: usize, aTile: usize,
  b: usize, bStride: usize, add: bool, c: usize, cStride: usize,
): void {
  inline.always(tiles(m, 4, false, k, alpha, a, aStep, aTile, b, 8, bStride, add, c, cStride));
}

// prettier-ignore
function narrowStrip(
  m: i32, columns: i32, k: i32, alpha: f64, a: usize, aStep: usize, aTile: usize,
  b: usize, bStep: usize, bStride: usize, add: bool, c: usize, cStride: usize,
): void {
  if (columns === 3) inline.always(tiles(m, 3, false, k, alpha, a, aStep, aTile, b, bStep, bStride, add, c, cStride));
  else if (columns === 2) inline.always(tiles(m, 2, false, k, alpha, a, aStep, aTile, b, bStep, bStride, add, c, cStride));
  else inline.always(tiles(m, 1, false, k, alpha, a, aStep, aTile, b, bStep, bStride, add, c, cStride));
}

/** m rows of 1 to 4 columns of the product, for k ≥ 1. One of bStep and bStride is 8. */
// prettier-ignore
export function strip(
  m: i32, columns: i32, k: i32, alpha: f64, a: usize, aStep: usize, aTile: usize,
  b: usize, bStep: usize, bStride: usize, add: bool, c: usize, cStride: usize,
): void {
  if (columns < 4) narrowStrip(m, columns, k, alpha, a, aStep, aTile, b, bStep, bStride, add, c, cStride);
  else if (bStride !== 8) stridedStrip(m, k, alpha, a, aStep, aTile, b, bStride, add, c, cStride);
  else if (aStep === 32 && bStep === 32) packedStrip(m, k, alpha, a, aTile, b, add, c, cStride);
  else adjacentStrip(m, k, alpha, a, aStep, aTile, b, bStep, add, c, cStride);
}
