// Large arrays that one solve hands on to the next. The first touch of a page of fresh memory can cost more than all
// the arithmetic done in it, and the garbage collector frees an array too late for the next solve to get its pages.
import { sharedFloat64 } from './parallel.js';

/** A shorter array is not worth keeping. */
const LEAST_LENGTH = 2 ** 14;
/** An array serves a request of no less than its length over this. */
const MOST_WASTE = 1.5;
/** Pages cost nothing until they are touched, so a new array has room for a slightly larger problem. */
const HEADROOM = 1.1;
const MOST_KEPT_BYTES = 1e9;
const KEPT_MILLISECONDS = 2000;

let spares: ArrayBufferLike[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

/** An array that other threads can see. It is not zeroed. */
export function borrow(length: number): Float64Array {
  if (length < LEAST_LENGTH) return sharedFloat64(length);
  const at = spares.findIndex(({ byteLength }) => byteLength >= 8 * length);
  if (at >= 0 && spares[at].byteLength <= MOST_WASTE * 8 * length) {
    return new Float64Array(spares.splice(at, 1)[0], 0, length);
  }
  // Nothing is large enough: the problems have grown, and what is kept would only add to their peak.
  if (at < 0 && 8 * length > MOST_KEPT_BYTES / 10) spares = [];
  return sharedFloat64(Math.ceil(HEADROOM * length)).subarray(0, length);
}

/** Takes back arrays from `borrow`, which must not be used again. Unless they are soon borrowed, they are freed. */
export function giveBack(...arrays: Float64Array[]): void {
  const kept = arrays.filter(({ length }) => length >= LEAST_LENGTH).map(({ buffer }) => buffer);
  if (kept.length === 0) return;
  spares = [...new Set([...spares, ...kept])].sort((a, b) => a.byteLength - b.byteLength);
  while (spares.reduce((sum, { byteLength }) => sum + byteLength, 0) > MOST_KEPT_BYTES) spares.pop();
  clearTimeout(timer);
  timer = setTimeout(() => (spares = []), KEPT_MILLISECONDS);
  // In a browser the timer is a number.
  timer.unref?.();
}

/** A borrowed copy. */
export function borrowCopy(array: Float64Array): Float64Array {
  const copy = borrow(array.length);
  copy.set(array);
  return copy;
}
