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
