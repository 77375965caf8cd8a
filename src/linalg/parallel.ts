function sharedBuffer(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === 'undefined' ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

/** Zeros that other threads can see, where the platform has shared memory. */
export function sharedFloat64(length: number): Float64Array {
  return new Float64Array(sharedBuffer(8 * length));
}

/** As `sharedFloat64`, for integers. */
export function sharedInt32(length: number): Int32Array {
  return new Int32Array(sharedBuffer(4 * length));
}
