// Coarse spaces below order 1, after Vaněk, Mandel and Brezina, "Algebraic multigrid by smoothed aggregation for second
// and fourth order elliptic problems".
import type { SparseMatrix } from '../linalg/sparse.js';
import { RowBuilder, type Rows } from './sparse-rows.js';

/** A coupling is strong if it has this share of the strongest at either end. In stretched bricks the weak reach 1/4. */
const STRONG = 0.3;
/** ω = 4/(3ρ). The spectral radius ρ of D⁻¹F is at most 2, since F's couplings are all negative, and mostly less. */
const OMEGA = 0.8;

export function diagonalOf({ size, rowStarts, columns, values }: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) if (columns[at] === row) diagonal[row] += values[at];
  }
  return diagonal;
}

/** For each entry, −Aᵢⱼ/√(Aᵢᵢ Aⱼⱼ) if that is strong, and else 0. */
function strengthsOf(matrix: SparseMatrix, diagonal: Float64Array): Float32Array {
  const { size, rowStarts, columns, values } = matrix;
  const scales = diagonal.map((entry) => 1 / Math.sqrt(Math.abs(entry)));
  const [strengths, strongest] = [new Float32Array(values.length), new Float32Array(size)];
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (columns[at] !== row) strengths[at] = -values[at] * scales[row] * scales[columns[at]];
      if (strengths[at] > strongest[row]) strongest[row] = strengths[at];
    }
  }
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (!(strengths[at] >= STRONG * Math.min(strongest[row], strongest[columns[at]]))) strengths[at] = 0;
    }
  }
  return strengths;
}

/** The aggregate of each unknown. One that is fixed, or that has no strong coupling, is in none and gets −1. */
function aggregate(
  { size, rowStarts, columns }: SparseMatrix,
  strengths: Float32Array,
  fixed?: Uint8Array,
): Int32Array {
  const roots = new Int32Array(size).fill(-1);
  const isLink = (at: number): boolean => strengths[at] > 0 && !fixed?.[columns[at]];
  for (let row = 0, count = 0; row < size; row++) {
    let [free, linked] = [roots[row] < 0 && !fixed?.[row], false];
    for (let at = rowStarts[row]; free && at < rowStarts[row + 1]; at++) {
      if (isLink(at)) [free, linked] = [roots[columns[at]] < 0, true];
    }
    if (!free || !linked) continue;
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) if (isLink(at)) roots[columns[at]] = count;
    roots[row] = count++;
  }
  // What is left over joins the aggregate to which it is most strongly coupled.
  return roots.map((root, row) => {
    if (root >= 0 || fixed?.[row]) return root;
    for (let at = rowStarts[row], best = 0; at < rowStarts[row + 1]; at++) {
      if (strengths[at] > best && roots[columns[at]] >= 0) [best, root] = [strengths[at], roots[columns[at]]];
    }
    return root;
  });
}

/**
 * P = (I − ω D⁻¹F) T, where T is 1 on each aggregate and F is A with its weak couplings moved onto the diagonal D.
 * Rows whose `inverseDiagonal` is 0 are not smoothed.
 */
export function smoothedAggregates(matrix: SparseMatrix, inverseDiagonal: Float64Array, fixed?: Uint8Array): Rows {
  const { size, rowStarts, columns, values } = matrix;
  const strengths = strengthsOf(matrix, diagonalOf(matrix));
  const aggregates = aggregate(matrix, strengths, fixed);
  const builder = new RowBuilder(size, 1 + aggregates.reduce((a, b) => Math.max(a, b), -1));
  for (let row = 0; row < size; row++) {
    let [kept, strong] = [0, 0];
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
      if (strengths[at] > 0) strong -= values[at];
      else kept += values[at];
    }
    const gain = inverseDiagonal[row] > 0 && strong > 0 ? OMEGA / Math.max(kept, strong) : 0;
    if (aggregates[row] >= 0) builder.add(aggregates[row], gain > 0 ? 1 - OMEGA : 1);
    for (let at = rowStarts[row]; gain > 0 && at < rowStarts[row + 1]; at++) {
      if (strengths[at] > 0 && aggregates[columns[at]] >= 0) builder.add(aggregates[columns[at]], -gain * values[at]);
    }
    builder.endRow();
  }
  return builder.result();
}
