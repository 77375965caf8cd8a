import { bytes, copy, entry } from './vector';

/**
 * Copies `count` lines of length k into slivers of four interleaved lines, the order in which a tile reads them.
 * Entry p of line i is at source + i·stride + p·step.
 */
export function packSlivers(count: i32, k: i32, source: usize, stride: usize, step: usize, target: usize): void {
  for (; count > 0; count -= 4, source += 4 * stride) {
    let from = source;
    const end = target + bytes(4 * k);
    if (count > 3 && stride === 8) {
      for (; target < end; target += 32, from += step) {
        v128.store(target, v128.load(from));
        v128.store(target, v128.load(from, 16), 16);
      }
    } else {
      for (; target < end; target += 32, from += step) {
        store<f64>(target, load<f64>(from));
        if (count > 1) store<f64>(target, load<f64>(from + stride), 8);
        if (count > 2) store<f64>(target, load<f64>(from + 2 * stride), 16);
        if (count > 3) store<f64>(target, load<f64>(from + 3 * stride), 24);
      }
    }
  }
}

/** Copies the factors out of an eliminated front, in the layout that panel.ts describes. */
export function packPanel(front: usize, lda: usize, n: i32, k: i32, symmetric: bool, target: usize): void {
  const columns = symmetric ? k : n;
  for (let j = 0; j < columns; j++) {
    const first = symmetric ? j : 0;
    const count = j < k ? n - first : k;
    copy(count, entry(front, lda, first, j), target);
    target += bytes(count);
  }
}
