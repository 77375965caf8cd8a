// What every front goes through, whether one thread eliminates it or several do.
import type { ElementMatrix } from '../element-matrix.js';
import type { Kernels } from '../kernels/instance.js';
import { borderCount, type FrontTree, pivotCount } from '../ordering/front-tree.js';
import { columnStart } from '../panel.js';
import { offsetAt } from '../vector.js';
import type { Layout, Wave } from './plan.js';

/** The factors, as the substitutions read them. */
export interface Factors {
  readonly tree: FrontTree;
  readonly layout: Layout;
  readonly waves: readonly Wave[];
  readonly store: Float64Array;
  /** By rank, the row swaps within each LU front. */
  readonly pivots: Int32Array;
}

/** All that the threads share. */
export interface Elimination extends Omit<Factors, 'waves'> {
  readonly matrix: Pick<ElementMatrix, 'starts' | 'indices' | 'values' | 'valueStarts' | 'symmetric'>;
  /** By unknown, what LU measures its pivots against. Empty if no front uses LU. */
  readonly rowSizes: Float64Array;
  /** Counters, at the places named below. */
  readonly events: Int32Array;
}

/** Set once Cholesky has met a pivot that is not positive. */
export const NOT_DEFINITE = 0;
export const RAISED_PIVOTS = 1;

/** The columns of a child's update matrix that are brought into kernel memory at a time. */
export const STAGED_COLUMNS = 32;

/** Kernel memory for the work on fronts of up to n rows. */
export interface Workspace {
  readonly kernels: Kernels;
  /** 2n integers. */
  readonly places: Int32Array;
  /** `STAGED_COLUMNS` · n doubles. */
  readonly staging: Float64Array;
}

/** Sets `rowOf[rank]` to the row in front f of each of its unknowns. */
export function numberRows({ pivotStarts, borders }: FrontTree, f: number, rowOf: Int32Array): void {
  let row = 0;
  for (let rank = pivotStarts[f]; rank < pivotStarts[f + 1]; rank++) rowOf[rank] = row++;
  for (let at = borders.starts[f]; at < borders.starts[f + 1]; at++) rowOf[borders.items[at]] = row++;
}

/** Lists the rows of its parent that a child's update matrix goes to. */
export function placeChild({ borders }: FrontTree, child: number, rowOf: Int32Array, places: Int32Array): void {
  const start = borders.starts[child];
  for (let at = start; at < borders.starts[child + 1]; at++) places[at - start] = rowOf[borders.items[at]];
}

/** Lists the sizes of the rows of front f. */
export function gatherRowSizes({ tree, rowSizes }: Elimination, f: number, sizes: Float64Array): void {
  const { order, pivotStarts, borders } = tree;
  let row = 0;
  for (let rank = pivotStarts[f]; rank < pivotStarts[f + 1]; rank++) sizes[row++] = rowSizes[order[rank]];
  for (let at = borders.starts[f]; at < borders.starts[f + 1]; at++) sizes[row++] = rowSizes[order[borders.items[at]]];
}

/** Adds its own elements to front f. `rows` has room for the largest element. */
export function addElements(
  state: Elimination,
  f: number,
  front: Float64Array,
  rowOf: Int32Array,
  rows: Int32Array,
): void {
  const { starts, indices, values, valueStarts, symmetric } = state.matrix;
  const { elements, ranks } = state.tree;
  const n = pivotCount(state.tree, f) + borderCount(state.tree, f);
  const lower = state.layout.symmetric[f] === 1;
  for (let item = elements.starts[f]; item < elements.starts[f + 1]; item++) {
    const e = elements.items[item];
    const first = starts[e];
    const m = starts[e + 1] - first;
    for (let i = 0; i < m; i++) rows[i] = indices[first + i] < 0 ? -1 : rowOf[ranks[indices[first + i]]];
    for (let j = 0, at = offsetAt(valueStarts, e); j < m; j++, at += m) {
      const column = rows[j];
      if (column < 0) continue;
      if (!symmetric[e]) {
        for (let i = 0; i < m; i++) if (rows[i] >= 0) front[rows[i] + column * n] += values[at + i];
        continue;
      }
      front[column + column * n] += values[at + j];
      for (let i = j + 1; i < m; i++) {
        const row = rows[i];
        if (row < 0) continue;
        if (row >= column || !lower) front[row + column * n] += values[at + i];
        if (row <= column || !lower) front[column + row * n] += values[at + i];
      }
    }
  }
}

/** Adds the columns from … to − 1 of the update that a child left in the wave before. Its `places` are set. */
// prettier-ignore
export function addIncoming(
  { tree, layout, store }: Elimination, { kernels, places, staging }: Workspace,
  f: number, front: number, child: number, from: number, to: number,
): void {
  const n = pivotCount(tree, f) + borderCount(tree, f);
  const m = borderCount(tree, child);
  const symmetric = layout.symmetric[child];
  const mirror = symmetric - layout.symmetric[f];
  const startOf = (j: number): number => layout.updateStarts[child] + columnStart(m, m, symmetric === 1, j);
  for (let j = from; j < to; j += STAGED_COLUMNS) {
    const end = Math.min(to, j + STAGED_COLUMNS);
    staging.set(store.subarray(startOf(j), startOf(end)));
    kernels.extendAdd(front, n, mirror, staging.byteOffset, m, symmetric, places.byteOffset, j, end);
  }
}

/** The number of indices in the largest element of the fronts first … last. */
export function largestElement({ matrix, tree }: Elimination, first: number, last: number): number {
  const { starts, items } = tree.elements;
  let largest = 0;
  for (let at = starts[first]; at < starts[last + 1]; at++) {
    largest = Math.max(largest, matrix.starts[items[at] + 1] - matrix.starts[items[at]]);
  }
  return largest;
}
