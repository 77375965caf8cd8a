// The boundary terms in a form for products. Most of their rows are zero, since few functions live on one side.
import { shared, sharedFloat64 } from '../linalg/parallel.js';
import { offsetAt } from '../linalg/vector.js';
import { batchRows } from './evaluator.js';
import type { BlockLayout, Layout } from './layout.js';
import type { Operator } from './operator.js';

export interface TrimmedAdditions {
  /** For each addition: its numbers of rows and of columns, and then the place of each in its block's layout. */
  readonly places: Int32Array;
  /** The entries, by rows, with the functions' signs in them. */
  readonly values: Float64Array;
  /** Where each chunk's additions begin in those two. */
  readonly placeStarts: Float64Array;
  readonly valueStarts: Float64Array;
}

/** One cell's addition, with the rows and the columns of it that are not all zero. */
interface Support {
  readonly matrix: Float64Array;
  readonly n: number;
  readonly rows: number[];
  readonly columns: number[];
  readonly signs?: Int8Array;
}

function supportOf(matrix: Float64Array, n: number, signs?: Int8Array): Support {
  const [usedRows, usedColumns] = [new Uint8Array(n), new Uint8Array(n)];
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) if (matrix[j * n + i] !== 0) usedRows[i] = usedColumns[j] = 1;
  const [rows, columns]: number[][] = [[], []];
  for (let i = 0; i < n; i++) {
    if (usedRows[i]) rows.push(i);
    if (usedColumns[i]) columns.push(i);
  }
  return { matrix, n, rows, columns, signs };
}

/** Writes the entries of a support from `at` on, and returns where they end. */
function writeRows({ matrix, n, rows, columns, signs }: Support, values: Float64Array, at: number): number {
  for (let r = 0; r < rows.length; r++) {
    for (let k = 0, i = rows[r]; k < columns.length; k++) {
      values[at++] = matrix[columns[k] * n + i] * (signs ? signs[i] * signs[columns[k]] : 1);
    }
  }
  return at;
}

export function trimAdditions({ space, additions }: Operator, { blocks, chunks }: Layout): TrimmedAdditions {
  const places: number[] = [];
  const [placeStarts, valueStarts] = [new Float64Array(chunks.length + 1), new Float64Array(chunks.length + 1)];
  const supports: Support[] = [];
  let total = 0;
  chunks.forEach(({ block, from, to }, index) => {
    const { basis, first, count, signs } = space.blocks[block];
    const [n, { width }, slots] = [basis.size, blocks[block], batchRows(basis)];
    for (let c = from * width; additions.size > 0 && c < Math.min(count, to * width); c++) {
      const matrix = additions.get(first + c)?.values;
      if (!matrix) continue;
      const support = supportOf(matrix, n, signs?.subarray(c * n, (c + 1) * n));
      const { rows, columns } = support;
      places.push(rows.length, columns.length);
      for (const i of rows.concat(columns)) places.push((c - (c % width)) * n + slots[i] * width + (c % width));
      total += rows.length * columns.length;
      supports.push(support);
    }
    [placeStarts[index + 1], valueStarts[index + 1]] = [places.length, total];
  });
  const values = sharedFloat64(total);
  supports.reduce((at, support) => writeRows(support, values, at), 0);
  return { places: shared(new Int32Array(places)), values, placeStarts, valueStarts };
}

/** Adds the products with one chunk's additions, or with their transposes, to the sums. */
export function applyAdditions(
  { places, values, placeStarts, valueStarts }: TrimmedAdditions,
  chunk: number,
  { sources, targets }: BlockLayout,
  x: Float64Array,
  sums: Float64Array,
  transposed: boolean,
): void {
  let local = new Float64Array(0);
  for (let place = offsetAt(placeStarts, chunk), at = offsetAt(valueStarts, chunk); place < placeStarts[chunk + 1];) {
    const rows = places[place];
    const columns = places[place + 1];
    const firstRow = place + 2;
    const firstColumn = firstRow + rows;
    if (local.length < columns) local = new Float64Array(columns);
    for (let j = 0; j < columns; j++) local[j] = transposed ? 0 : x[sources[places[firstColumn + j]]];
    for (let i = firstRow; i < firstColumn; i++, at += columns) {
      if (transposed) {
        const factor = x[sources[places[i]]];
        for (let j = 0; j < columns; j++) local[j] += values[at + j] * factor;
      } else {
        let sum = 0;
        for (let j = 0; j < columns; j++) sum += values[at + j] * local[j];
        sums[targets[places[i]]] += sum;
      }
    }
    for (let j = 0; transposed && j < columns; j++) sums[targets[places[firstColumn + j]]] += local[j];
    place = firstColumn + columns;
  }
}
