// Boisvert, Pozo and Remington, "The Matrix Market Exchange Formats: Initial Design".
import { InputError } from '../errors.js';
import { checkSparse, type SparseMatrix } from '../linalg/sparse.js';

/** Text is encoded in pieces of about this length, since the whole may be too long for a string. */
const PIECE = 2 ** 16;

function* linesOf(data: SparseMatrix | Float64Array): Generator<string> {
  if (data instanceof Float64Array) {
    yield `%%MatrixMarket matrix array real general\n${data.length} 1`;
    for (const value of data) yield `${value}`;
    return;
  }
  const { size, rowStarts, columns, values } = data;
  yield `%%MatrixMarket matrix coordinate real general\n${size} ${size} ${values.length}`;
  for (let row = 0; row < size; row++) {
    for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) yield `${row + 1} ${columns[at] + 1} ${values[at]}`;
  }
}

/** A sparse matrix, or a vector as one dense column, as a Matrix Market file. Every number reads back exactly. */
export function formatMatrixMarket(data: SparseMatrix | Float64Array): Uint8Array {
  if (!(data instanceof Float64Array)) checkSparse(data);
  else if (!data.every(Number.isFinite)) throw new InputError('The vector has an entry that is not a finite number.');
  const encoder = new TextEncoder();
  const pieces: Uint8Array[] = [];
  let text = '';
  for (const line of linesOf(data)) {
    text += `${line}\n`;
    if (text.length < PIECE) continue;
    pieces.push(encoder.encode(text));
    text = '';
  }
  pieces.push(encoder.encode(text));
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    bytes.set(piece, at);
    at += piece.length;
  }
  return bytes;
}
