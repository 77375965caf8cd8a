// A stack allocator over the kernels' memory. Each thread has its own.
import { kernelInstance, MAX_PAGES, PAGE_BYTES, pagesFor } from './kernels/instance.js';

/** Each growth brings a new buffer object over the same bytes, and views of the older ones stay valid. */
const buffers = new WeakSet<ArrayBufferLike>();
let buffer: ArrayBufferLike | undefined;
let capacity = 0;
let top = 0;
let depth = 0;

/** Runs synchronous work, and then frees all the scratch that it took. */
export function withScratch<T>(work: () => T): T {
  const mark = top;
  depth++;
  try {
    return work();
  } finally {
    depth--;
    top = mark;
  }
}

function grow(bytes: number): ArrayBufferLike {
  const { memory } = kernelInstance();
  const pages = memory.buffer.byteLength / PAGE_BYTES;
  const needed = pagesFor(bytes);
  if (needed > pages) memory.grow(Math.min(MAX_PAGES - 1, Math.max(needed, 2 * pages)) - pages);
  buffer = memory.buffer;
  buffers.add(buffer);
  capacity = buffer.byteLength;
  return buffer;
}

/** Takes bytes until the enclosing `withScratch` returns, and gives their address. */
export function reserve(bytes: number): number {
  if (depth === 0) throw new Error('Scratch can be taken only inside withScratch.');
  if (!(bytes >= 0)) throw new RangeError(`Scratch cannot have ${bytes} bytes.`);
  const start = top || kernelInstance().kernels.packingBytes();
  const end = start + Math.ceil(bytes / 16) * 16;
  if (end > capacity) grow(end);
  top = end;
  return start;
}

/** A view of kernel memory: not zeroed, 16-byte aligned, and valid until the enclosing `withScratch` returns. */
export function scratch(length: number): Float64Array {
  const start = reserve(8 * length);
  return new Float64Array(buffer as ArrayBufferLike, start, length);
}

/** As `scratch`, for integers. */
export function scratchInt32(length: number): Int32Array {
  const start = reserve(4 * length);
  return new Int32Array(buffer as ArrayBufferLike, start, length);
}

/** The address of a scratch view, of which a kernel is about to touch `length` entries. */
export function address(view: Float64Array | Int32Array, length: number): number {
  const owner = view.buffer;
  if (owner !== buffer && !buffers.has(owner)) throw new TypeError('Kernels work only on arrays from scratch().');
  if (!(length <= view.length)) throw new RangeError(`A kernel needs ${length} entries but got ${view.length}.`);
  return view.byteOffset;
}
