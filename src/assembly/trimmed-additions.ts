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

/** The rows and the columns of a column-major square that are not all zero. */
function support(matrix: Float64Array, n: number): number[][] {
  const used = [new Uint8Array(n), new Uint8Array(n)];
  const [rows, columns] = used;
  for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) if (matrix[j * n + i] !== 0) rows[i] = columns[j] = 1;
  return used.map((flags) => [...flags.keys()].filter((i) => flags[i]));
}

export function trimAdditions({ space, additions }: Operator, { blocks, chunks }: Layout): TrimmedAdditions {
  const places: number[] = [];
  const [placeStarts, valueStarts] = [new Float64Array(chunks.length + 1), new Float64Array(chunks.length + 1)];
  const writers: ((values: Float64Array) => void)[] = [];
  let total = 0;
  chunks.forEach(({ block, from, to }, index) => {
    const { basis, first, count, signs } = space.blocks[block];
    const [n, { width }, slots] = [basis.size, blocks[block], batchRows(basis)];
    for (let c = from * width; additions.size > 0 && c < Math.min(count, to * width); c++) {
      const matrix = additions.get(first + c)?.values;
      if (!matrix) continue;
      const [rows, columns] = support(matrix, n);
      places.push(rows.length, columns.length);
      for (const i of [...rows, ...columns]) places.push((c - (c % width)) * n + slots[i] * width + (c % width));
      let at = total;
      total += rows.length * columns.length;
      writers.push((values) => {
        for (const i of rows) {
          for (const j of columns) values[at++] = matrix[j * n + i] * (signs ? signs[c * n + i] * signs[c * n + j] : 1);
        }
      });
    }
    [placeStarts[index + 1], valueStarts[index + 1]] = [places.length, total];
  });
  const values = sharedFloat64(total);
  for (const write of writers) write(values);
  return { places: shared(Int32Array.from(places)), values, placeStarts, valueStarts };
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
