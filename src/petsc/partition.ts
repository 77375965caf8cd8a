// Gives each rank a compact piece of the mesh, by recursive coordinate bisection of the cells.
import type { ElementPattern } from '../linalg/element-matrix.js';
import { groupByKey } from '../linalg/ordering/incidence.js';

/** A numbering of the unknowns in which rank r owns `rowStarts[r]` … `rowStarts[r + 1] - 1`. */
export interface Partition {
  /** The row of each unknown. */
  readonly rows: Int32Array;
  /** The unknown of each row. */
  readonly unknowns: Int32Array;
  readonly rowStarts: readonly number[];
}

/** Sorts cells, in place, along the longest side of the box around them, to within one bin. */
function sortAlongLongest({ centres, dimension }: ElementPattern, cells: Int32Array): void {
  let [axis, from, longest] = [0, 0, 0];
  for (let k = 0; k < dimension; k++) {
    let [low, high] = [Infinity, -Infinity];
    for (const cell of cells) {
      low = Math.min(low, centres[cell * dimension + k]);
      high = Math.max(high, centres[cell * dimension + k]);
    }
    if (high - low > longest) [axis, from, longest] = [k, low, high - low];
  }
  if (longest === 0) return;
  const bins = cells.map((cell) => ((centres[cell * dimension + axis] - from) / longest) * cells.length);
  cells.set(groupByKey(bins, cells.length + 1).items.map((at) => cells[at]));
}

/** Unknowns are numbered as the cells of each piece meet them. One on a cut belongs to the lower rank. */
export function partition(pattern: ElementPattern, ranks: number): Partition {
  const { size, starts, indices } = pattern;
  const rows = new Int32Array(size).fill(-1);
  const unknowns = new Int32Array(size);
  const rowStarts = [0];
  let count = 0;

  function share(cells: Int32Array, among: number): void {
    if (among > 1) {
      const lower = among >> 1;
      const cut = Math.round((cells.length * lower) / among);
      sortAlongLongest(pattern, cells);
      share(cells.subarray(0, cut), lower);
      share(cells.subarray(cut), among - lower);
      return;
    }
    for (const cell of cells) {
      for (let at = starts[cell]; at < starts[cell + 1]; at++) {
        if (indices[at] < 0 || rows[indices[at]] >= 0) continue;
        rows[indices[at]] = count;
        unknowns[count++] = indices[at];
      }
    }
    rowStarts.push(count);
  }

  share(
    new Int32Array(starts.length - 1).map((_, cell) => cell),
    ranks,
  );
  return { rows, unknowns, rowStarts };
}
