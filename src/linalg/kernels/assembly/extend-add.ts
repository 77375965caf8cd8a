import { bytes, clear, entry } from './vector';

/** Zeroes some columns of a front: whole, or from the first row that a symmetric product touches. */
export function clearColumns(front: usize, n: i32, lower: bool, from: i32, to: i32): void {
  for (let j = from; j < to; j++) {
    const first = lower ? max(0, j - 3) : 0;
    clear(n - first, entry(front, bytes(n), first, j));
  }
}

/**
 * Adds the columns from … to − 1 of a child's m×m update matrix, which begin at `update`, to a front. A symmetric
 * update is a packed lower triangle, and `mirror` adds its upper one too. `places` holds the m increasing rows of the
 * front that the update's rows go to, and has room for m more integers.
 */
// prettier-ignore
export function extendAdd(
  front: usize, n: i32, mirror: bool, update: usize, m: i32, symmetric: bool, places: usize, from: i32, to: i32,
): void {
  // The number of consecutive rows from each one on.
  const runs = places + 4 * m;
  for (let i = m - 1, run = 0, next = -1; i >= 0; i--) {
    const place = load<i32>(places + 4 * i);
    run = place + 1 === next ? run + 1 : 1;
    next = place;
    store<i32>(runs + 4 * i, run);
  }
  const lda = bytes(n);
  for (let j = from; j < to; j++) {
    const column = load<i32>(places + 4 * j);
    if (mirror) {
      for (let i = j + 1; i < m; i++) {
        const target = entry(front, lda, column, load<i32>(places + 4 * i));
        store<f64>(target, load<f64>(target) + load<f64>(update + bytes(i - j)));
      }
    }
    for (let i = symmetric ? j : 0; i < m; ) {
      let target = entry(front, lda, load<i32>(places + 4 * i), column);
      let run = load<i32>(runs + 4 * i);
      i += run;
      for (; run > 1; run -= 2, target += 16, update += 16) {
        v128.store(target, f64x2.add(v128.load(target), v128.load(update)));
      }
      if (run > 0) {
        store<f64>(target, load<f64>(target) + load<f64>(update));
        update += 8;
      }
    }
  }
}
