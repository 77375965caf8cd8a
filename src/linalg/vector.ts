export function dot(x: Float64Array, y: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * y[i];
  return sum;
}

export const sum = (x: Float64Array): number => x.reduce((a, b) => a + b, 0);

/** The largest magnitude, or NaN if any entry is. */
export function maxNorm(x: Float64Array): number {
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    const magnitude = Math.abs(x[i]);
    if (magnitude > largest) largest = magnitude;
    else if (Number.isNaN(magnitude)) return NaN;
  }
  return largest;
}

/** The Euclidean norm, also where the squares would overflow or underflow. */
export function norm(x: Float64Array): number {
  const squares = dot(x, x);
  if (squares > 1e-280 && squares < Infinity) return Math.sqrt(squares);
  const largest = maxNorm(x);
  if (!(largest > 0 && largest < Infinity)) return largest;
  const unit = x.map((value) => value / largest);
  return largest * Math.sqrt(dot(unit, unit));
}

/** y += alpha·x. Returns y. */
export function addScaled(y: Float64Array, alpha: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] += alpha * x[i];
  return y;
}

/** y = beta·y + alpha·x. Returns y. */
export function combine(y: Float64Array, beta: number, alpha: number, x: Float64Array): Float64Array {
  for (let i = 0; i < y.length; i++) y[i] = beta * y[i] + alpha * x[i];
  return y;
}

/** alpha·x, as a new array. */
export function scaled(alpha: number, x: Float64Array): Float64Array {
  return addScaled(new Float64Array(x.length), alpha, x);
}

/** Copies `count` entries. For a short run this is quicker than making the view that `set` needs. */
export function copyRun(source: Float64Array, from: number, target: Float64Array, to: number, count: number): void {
  for (let i = 0; i < count; i++) target[to + i] = source[from + i];
}

/** As `copyRun`, of the entries that the indices from `from` on name. */
// prettier-ignore
export function pickRun(
  source: Float64Array, indices: Int32Array, from: number, target: Float64Array, to: number, count: number,
): void {
  for (let i = 0; i < count; i++) target[to + i] = source[indices[from + i]];
}

/** out[k] = values[indices[k]] for every index. Returns out. */
export function pickAt(values: Float64Array, indices: Int32Array, out: Float64Array): Float64Array {
  pickRun(values, indices, 0, out, 0, indices.length);
  return out;
}

/** Adds each value to the sum at its index, unless that is −1. */
export function addAt(sums: Float64Array, indices: Int32Array, values: Float64Array): void {
  for (let k = 0; k < values.length; k++) if (indices[k] >= 0) sums[indices[k]] += values[k];
}

/** b − A·x, as a new array. */
export function residualOf(apply: (x: Float64Array) => Float64Array, x: Float64Array, b: Float64Array): Float64Array {
  return addScaled(b.slice(), -1, apply(x));
}

/** An offset kept as a double, in a form that lets the engine index with integers, which is about twice as fast. */
export function offsetAt(offsets: Float64Array, i: number): number {
  return Math.trunc(offsets[i]);
}
