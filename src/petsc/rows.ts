import type { ElementMatrix } from '../linalg/element-matrix.js';
import { type Lists, transposeLists } from '../linalg/ordering/incidence.js';
import { offsetAt } from '../linalg/vector.js';
import type { Partition } from './partition.js';

/** Sums the rows of an element matrix one at a time, in a partition's numbering, so that it is never held twice. */
export class RowSummer {
  /** The rising columns of the current row, and its values, each up to the row's length. */
  readonly columns: Int32Array;
  readonly values: Float64Array;
  private readonly elements: Lists;
  /** Where a column was last put in `columns`. */
  private readonly places: Int32Array;
  private length = 0;
  private unknown = -1;

  constructor(
    private readonly matrix: ElementMatrix,
    private readonly partition: Partition,
  ) {
    this.elements = transposeLists({ starts: matrix.starts, items: matrix.indices }, matrix.size);
    this.columns = new Int32Array(matrix.size);
    this.values = new Float64Array(matrix.size);
    this.places = new Int32Array(matrix.size);
  }

  private inSameElements(a: number, b: number): boolean {
    const { starts, items } = this.elements;
    const count = starts[a + 1] - starts[a];
    if (starts[b + 1] - starts[b] !== count) return false;
    for (let k = 0; k < count; k++) if (items[starts[a] + k] !== items[starts[b] + k]) return false;
    return true;
  }

  /** Makes a row the current one, finds its columns, and returns their number. */
  select(row: number): number {
    const { columns, places, elements } = this;
    const { starts, indices } = this.matrix;
    const previous = this.unknown;
    const unknown = (this.unknown = this.partition.unknowns[row]);
    if (previous >= 0 && this.inSameElements(previous, unknown)) return this.length;
    let length = 0;
    for (let k = elements.starts[unknown]; k < elements.starts[unknown + 1]; k++) {
      const e = elements.items[k];
      for (let at = starts[e]; at < starts[e + 1]; at++) {
        if (indices[at] < 0) continue;
        const column = this.partition.rows[indices[at]];
        if (places[column] < length && columns[places[column]] === column) continue;
        places[column] = length;
        columns[length++] = column;
      }
    }
    columns.subarray(0, length).sort();
    for (let k = 0; k < length; k++) places[columns[k]] = k;
    return (this.length = length);
  }

  /** Fills `values` for the current row. */
  sum(): void {
    const { unknown, places, elements, values: sums } = this;
    const { starts, indices, values, valueStarts, symmetric } = this.matrix;
    const { rows } = this.partition;
    sums.fill(0, 0, this.length);
    for (let k = elements.starts[unknown], i = -1; k < elements.starts[unknown + 1]; k++) {
      const e = elements.items[k];
      const first = starts[e];
      const m = starts[e + 1] - first;
      const offset = offsetAt(valueStarts, e);
      // An element that holds the unknown twice is listed twice.
      const isAgain = k > elements.starts[unknown] && elements.items[k - 1] === e;
      i = indices.indexOf(unknown, first + (isAgain ? i + 1 : 0)) - first;
      for (let j = 0; j < m; j++) {
        if (indices[first + j] < 0) continue;
        sums[places[rows[indices[first + j]]]] += values[offset + (symmetric[e] && j > i ? i * m + j : j * m + i)];
      }
    }
  }
}
