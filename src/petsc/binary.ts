// PETSc's binary format, with 32-bit indices and real doubles, all big-endian. A matrix is its class, rows, columns and
// count of entries; each row's length; every column; every value. A vector is its class, its length and its values.
import type { ElementMatrix } from '../linalg/element-matrix.js';
import type { Partition } from './partition.js';
import { RowSummer } from './rows.js';

const MATRIX_CLASS = 1211216;
const VECTOR_CLASS = 1211214;
const MAX_INT32 = 2 ** 31 - 1;

/** Bytes, and their place in a file. */
export interface Chunk {
  readonly position: number;
  readonly bytes: Uint8Array;
}

const chunkOf = (position: number, { buffer }: DataView, length = buffer.byteLength): Chunk => ({
  position,
  bytes: new Uint8Array(buffer, 0, length),
});

/** The file of `factor` times a matrix, about `entries` at a time. Each chunk is overwritten by a later one. */
export function* matrixChunks(
  matrix: ElementMatrix,
  partition: Partition,
  factor: number,
  entries = 2 ** 19,
): Generator<Chunk> {
  const { size } = matrix;
  const summer = new RowSummer(matrix, partition);
  const head = new DataView(new ArrayBuffer(16 + 4 * size));
  let [total, longest] = [0, 0];
  for (let row = 0; row < size; row++) {
    const length = summer.select(row);
    head.setInt32(16 + 4 * row, length);
    total += length;
    longest = Math.max(longest, length);
  }
  // The driver counts the entries from the rows' lengths, so their total may outgrow its field.
  [MATRIX_CLASS, size, size, Math.min(total, MAX_INT32)].forEach((value, k) => head.setInt32(4 * k, value));
  yield chunkOf(0, head);

  const [columns, values] = [4, 8].map((width) => new DataView(new ArrayBuffer(width * (entries + longest))));
  for (let row = 0, written = 0; row < size;) {
    let held = 0;
    for (; row < size && held < entries; row++) {
      const length = summer.select(row);
      summer.sum();
      for (let k = 0; k < length; k++, held++) {
        columns.setInt32(4 * held, summer.columns[k]);
        values.setFloat64(8 * held, factor * summer.values[k]);
      }
    }
    yield chunkOf(head.byteLength + 4 * written, columns, 4 * held);
    yield chunkOf(head.byteLength + 4 * total + 8 * written, values, 8 * held);
    written += held;
  }
}

/** The file of `factor` times a vector. */
export function vectorChunk(vector: Float64Array, { unknowns }: Partition, factor: number): Chunk {
  const view = new DataView(new ArrayBuffer(8 + 8 * vector.length));
  view.setInt32(0, VECTOR_CLASS);
  view.setInt32(4, vector.length);
  for (let row = 0; row < vector.length; row++) view.setFloat64(8 + 8 * row, factor * vector[unknowns[row]]);
  return chunkOf(0, view);
}

/** `factor` times the vector whose bare values, row by row, are these bytes. */
export function readValues(bytes: Uint8Array, { unknowns }: Partition, factor: number): Float64Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const vector = new Float64Array(unknowns.length);
  for (let row = 0; row < vector.length; row++) vector[unknowns[row]] = factor * view.getFloat64(8 * row);
  return vector;
}
