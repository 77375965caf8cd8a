import { InputError } from '../errors.js';
import { type ElementMatrix, forEachTerm, multiplyElements } from './element-matrix.js';
import { coversRange, groupByKey } from './ordering/incidence.js';

/** A square matrix in compressed rows: row i has the entries `rowStarts[i]` … `rowStarts[i + 1] - 1`. */
export interface SparseMatrix {
  readonly size: number;
  readonly rowStarts: Int32Array;
  readonly columns: Int32Array;
  readonly values: Float64Array;
}

function checkSize(size: number): void {
  if (!Number.isInteger(size) || size < 0) throw new InputError(`A matrix's size must be a whole number, not ${size}.`);
}

function checkEntry(size: number, row: number, column: number, value: number): void {
  if (!(
    Number.isInteger(row) &&
    Number.isInteger(column) &&
    Math.min(row, column) >= 0 &&
    Math.max(row, column) < size
  )) {
    throw new InputError(`Entry (${row}, ${column}) lies outside a matrix of size ${size}. Indices count from 0.`);
  }
  if (!Number.isFinite(value)) throw new InputError(`Entry (${row}, ${column}) is ${value}, not a finite number.`);
}

/** Throws an InputError unless the arrays make a matrix. Columns may be unsorted or repeated. */
export function checkSparse({ size, rowStarts, columns, values }: SparseMatrix): void {
  checkSize(size);
  if (columns.length !== values.length)
    throw new InputError(`There are ${columns.length} columns for ${values.length} values.`);
  if (rowStarts.length !== size + 1 || !coversRange(rowStarts, values.length)) {
    throw new InputError(`rowStarts must hold ${size + 1} numbers that rise from 0 to ${values.length}.`);
  }
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) checkEntry(size, row, columns[at], values[at]);
  }
}

/** The matrix with `values[t]` at (`rows[t]`, `columns[t]`). Repeated entries are summed, and columns are sorted. */
export function fromTriplets(
  size: number,
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  values: ArrayLike<number>,
): SparseMatrix {
  checkSize(size);
  if (rows.length !== values.length || columns.length !== values.length) {
    throw new InputError(`There are ${rows.length} rows and ${columns.length} columns for ${values.length} values.`);
  }
  for (let t = 0; t < values.length; t++) checkEntry(size, rows[t], columns[t], values[t]);
  const byColumn = groupByKey(new Int32Array(columns), size).items;
  const byRow = groupByKey(
    byColumn.map((t) => rows[t]),
    size,
  );
  const rowStarts = new Int32Array(size + 1);
  const kept = new Int32Array(values.length);
  const sums = new Float64Array(values.length);
  let count = 0;
  for (let row = 0; row < size; row++) {
    for (let at = byRow.starts[row]; at < byRow.starts[row + 1]; at++) {
      const t = byColumn[byRow.items[at]];
      if (count === rowStarts[row] || kept[count - 1] !== columns[t]) kept[count++] = columns[t];
      sums[count - 1] += values[t];
    }
    rowStarts[row + 1] = count;
  }
  return { size, rowStarts, columns: kept.slice(0, count), values: sums.slice(0, count) };
}

/** Sums the elements, with both triangles stored. */
export function toSparse(matrix: ElementMatrix): SparseMatrix {
  let count = 0;
  forEachTerm(matrix, () => count++);
  const [rows, columns, values] = [new Int32Array(count), new Int32Array(count), new Float64Array(count)];
  count = 0;
  forEachTerm(matrix, (row, column, value) => {
    rows[count] = row;
    columns[count] = column;
    values[count++] = value;
  });
  return fromTriplets(matrix.size, rows, columns, values);
}

/** A·x, or Aᵀ·x, as a new array. */
export function multiply(matrix: SparseMatrix | ElementMatrix, x: Float64Array, transposed = false): Float64Array {
  if (x.length !== matrix.size) throw new InputError(`The vector has ${x.length} entries, not ${matrix.size}.`);
  if (!('rowStarts' in matrix)) return multiplyElements(matrix, x, transposed);
  const { size, rowStarts, columns, values } = matrix;
  const y = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    if (transposed) {
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) y[columns[at]] += values[at] * x[row];
    } else {
      let sum = 0;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) sum += values[at] * x[columns[at]];
      y[row] = sum;
    }
  }
  return y;
}
