import { offsetAt } from './vector.js';

/** A square sparse matrix held as a sum of small dense ones, as finite elements produce it. */
export interface ElementMatrix {
  /** Rows, and columns, of the sum. */
  readonly size: number;
  /** Element e couples the unknowns `indices[starts[e]]` … `indices[starts[e + 1] - 1]`. */
  readonly starts: Int32Array;
  /** An index of -1 leaves that row and column of the element out of the sum. */
  readonly indices: Int32Array;
  /** Element e is a column-major square that begins at `values[valueStarts[e]]`. */
  readonly values: Float64Array;
  readonly valueStarts: Float64Array;
  /** 1 for an element that is symmetric. Only its lower triangle is then read. */
  readonly symmetric: Uint8Array;
  /**
   * Runs of unknowns that lie in just the same elements, such as those of one mesh edge: run k is
   * `entityStarts[k]` … `entityStarts[k + 1] - 1`. Ordering and symbolic work are done on these runs.
   */
  readonly entityStarts: Int32Array;
  /** A point for each element, `dimension` numbers apiece, which guides the nested dissection. */
  readonly centres: Float64Array;
  readonly dimension: number;
}

/** All that the ordering needs of a matrix. Elements count as symmetric unless `symmetric` says otherwise. */
export type ElementPattern = Omit<ElementMatrix, 'values' | 'valueStarts' | 'symmetric'> &
  Partial<Pick<ElementMatrix, 'symmetric'>>;

/** Calls `visit` with each term of the sum. Several may fall on one entry. */
export function forEachTerm(matrix: ElementMatrix, visit: (row: number, column: number, value: number) => void): void {
  const { starts, indices, values, valueStarts, symmetric } = matrix;
  for (let e = 0; e + 1 < starts.length; e++) {
    const first = starts[e];
    const m = starts[e + 1] - first;
    for (let j = 0, at = offsetAt(valueStarts, e); j < m; j++, at += m) {
      const column = indices[first + j];
      if (column < 0) continue;
      for (let i = symmetric[e] ? j : 0; i < m; i++) {
        const row = indices[first + i];
        if (row < 0) continue;
        visit(row, column, values[at + i]);
        if (symmetric[e] && i > j) visit(column, row, values[at + i]);
      }
    }
  }
}

/** For each row, the summed magnitudes of its terms. The largest is at least the infinity norm, and seldom far more. */
export function rowSizes(matrix: ElementMatrix): Float64Array {
  const { starts, indices, values, valueStarts, symmetric } = matrix;
  const sizes = new Float64Array(matrix.size);
  for (let e = 0; e + 1 < starts.length; e++) {
    const first = starts[e];
    const m = starts[e + 1] - first;
    const lower = symmetric[e] !== 0;
    for (let j = 0, at = offsetAt(valueStarts, e); j < m; j++, at += m) {
      const column = indices[first + j];
      if (column < 0) continue;
      let mirrored = 0;
      for (let i = lower ? j : 0; i < m; i++) {
        const row = indices[first + i];
        if (row < 0) continue;
        const magnitude = Math.abs(values[at + i]);
        sizes[row] += magnitude;
        if (i > j) mirrored += magnitude;
      }
      if (lower) sizes[column] += mirrored;
    }
  }
  return sizes;
}

/** The product with a vector, or the transpose's product. */
export function multiplyElements(matrix: ElementMatrix, x: Float64Array, transposed: boolean): Float64Array {
  const { starts, indices, values, valueStarts, symmetric } = matrix;
  const y = new Float64Array(matrix.size);
  for (let e = 0; e + 1 < starts.length; e++) {
    const first = starts[e];
    const m = starts[e + 1] - first;
    const lower = symmetric[e] !== 0;
    for (let j = 0, at = offsetAt(valueStarts, e); j < m; j++, at += m) {
      const column = indices[first + j];
      if (column < 0) continue;
      // A stored column acts as a column of the product's matrix, as a row of it, or as both.
      const factor = lower || !transposed ? x[column] : 0;
      let sum = lower ? values[at + j] * factor : 0;
      for (let i = lower ? j + 1 : 0; i < m; i++) {
        const row = indices[first + i];
        if (row < 0) continue;
        y[row] += values[at + i] * factor;
        sum += values[at + i] * x[row];
      }
      if (lower || transposed) y[column] += sum;
    }
  }
  return y;
}
