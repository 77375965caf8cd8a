// A permutation that puts large entries on the diagonal: a bottleneck matching, as in Duff and Koster, "The Design and
// Use of Algorithms for Permuting Large Entries to the Diagonal of Sparse Matrices", on a coarse scale of thresholds.
import { SolveError } from '../errors.js';
import type { SparseMatrix } from './sparse.js';

const THRESHOLDS = [0.1, 1e-2, 1e-4, 1e-8, 0];

/** The row to put in each position, for an equilibrated matrix. Rows with a large diagonal stay put if they can. */
export function matchRows({ size, rowStarts, columns, values }: SparseMatrix): Int32Array {
  const rowOf = new Int32Array(size).fill(-1);
  const columnOf = new Int32Array(size).fill(-1);
  const cameFrom = new Int32Array(size);
  const seen = new Int32Array(size);
  const queue = new Int32Array(size);
  let stamp = 0;

  /** Matches a row along a shortest augmenting path. Columns that a failed search saw lead nowhere, and stay marked. */
  function augment(start: number, threshold: number): void {
    queue[0] = start;
    for (let head = 0, tail = 1; head < tail; head++) {
      const row = queue[head];
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) {
        let column = columns[at];
        if (seen[column] === stamp || !(Math.abs(values[at]) > threshold)) continue;
        seen[column] = stamp;
        cameFrom[column] = row;
        if (rowOf[column] >= 0) {
          queue[tail++] = rowOf[column];
          continue;
        }
        while (column >= 0) {
          const taker = (rowOf[column] = cameFrom[column]);
          [columnOf[taker], column] = [column, columnOf[taker]];
        }
        stamp++;
        return;
      }
    }
  }

  for (const threshold of THRESHOLDS) {
    for (let row = 0; row < size; row++) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1] && columnOf[row] < 0 && rowOf[row] < 0; at++) {
        if (columns[at] === row && Math.abs(values[at]) > threshold) rowOf[row] = columnOf[row] = row;
      }
    }
    stamp++;
    for (let row = 0; row < size; row++) if (columnOf[row] < 0) augment(row, threshold);
  }
  const row = columnOf.indexOf(-1);
  if (row >= 0) throw new SolveError(`The matrix is singular: its pattern of nonzeros leaves no pivot for row ${row}.`);
  return rowOf;
}
