// NumPy's .npz: a ZIP archive of .npy files, each a text header and then the array's bytes.
import { zipSync } from 'fflate';
import { InputError } from '../errors.js';

/** Numbers in row-major order. Without a shape they are a vector. */
export interface ShapedArray {
  readonly data: Float64Array | Int32Array;
  readonly shape?: readonly number[];
}

/** The arrays of an .npz file, by name. */
export type NamedArrays = Readonly<Record<string, ShapedArray>>;

/** A ZIP archive without 64-bit extensions ends at 4 GiB, and a typed array of some engines at 2. */
const MAX_BYTES = 2 ** 31 - 2 ** 20;
const MAGIC = [0x93, ...new TextEncoder().encode('NUMPY'), 1, 0];
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function formatNpy(name: string, { data, shape = [data.length] }: ShapedArray): Uint8Array {
  if (!(data instanceof Float64Array || data instanceof Int32Array)) {
    throw new InputError('Expected a Float64Array or an Int32Array.', { key: [name, 'data'] });
  }
  if (shape.reduce((a, b) => a * b, 1) !== data.length) {
    throw new InputError(`${data.length} numbers do not fill the shape ${shape.join(' × ')}.`, { key: [name] });
  }
  const type = (IS_LITTLE_ENDIAN ? '<' : '>') + (data instanceof Int32Array ? 'i4' : 'f8');
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((n) => `${n},`).join(' ')})}`;
  // The numbers start at a multiple of 64 bytes.
  const start = 64 * Math.ceil((MAGIC.length + 3 + fields.length) / 64);
  const length = start - MAGIC.length - 2;
  const bytes = new Uint8Array(start + data.byteLength);
  bytes.set([...MAGIC, length & 255, length >> 8, ...new TextEncoder().encode(`${fields.padEnd(length - 1)}\n`)]);
  bytes.set(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), start);
  return bytes;
}

/** Arrays as a file for `numpy.load`. The same arrays always give the same bytes. */
export function formatNpz(arrays: NamedArrays): Uint8Array {
  const entries = Object.entries(arrays);
  if (entries.reduce((sum, [, { data }]) => sum + data?.byteLength, 0) > MAX_BYTES) {
    throw new InputError('The arrays pass the limit of 2 GiB for an .npz file.');
  }
  const files = Object.fromEntries(entries.map(([name, array]) => [`${name}.npy`, formatNpy(name, array)]));
  return zipSync(files, { level: 0, mtime: new Date(2000, 0, 1) });
}
