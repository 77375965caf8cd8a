// Throughout the kernels, addresses and strides are in bytes (usize), and counts are in entries (i32).

/** The bytes that `count` doubles take. */
export function bytes(count: i32): usize {
  return (count as usize) << 3;
}

/** The address of entry (i, j) of a column-major matrix. */
export function entry(a: usize, stride: usize, i: i32, j: i32): usize {
  return a + ((i as usize) << 3) + (j as usize) * stride;
}

/** a·b + c. */
export function madd(a: v128, b: v128, c: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, c);
  return f64x2.add(f64x2.mul(a, b), c);
}

/** y += alpha·x. */
export function axpy(count: i32, alpha: f64, x: usize, y: usize): void {
  const factor = f64x2.splat(alpha);
  for (; count > 1; count -= 2, x += 16, y += 16) v128.store(y, madd(factor, v128.load(x), v128.load(y)));
  if (count > 0) store<f64>(y, load<f64>(y) + alpha * load<f64>(x));
}

/** y = Σ weights[t]·xₜ, for `terms` vectors that lie one after another. It takes three of them in each pass. */
// prettier-ignore
export function combine(count: i32, terms: i32, weights: usize, x: usize, y: usize): void {
  const step = bytes(count), end = y + bytes(count & ~1);
  let t = 0;
  if (terms < 3) clear(count, y);
  for (; t + 2 < terms; t += 3, weights += 24, x += 3 * step) {
    const a = v128.load64_splat(weights), b = v128.load64_splat(weights, 8), c = v128.load64_splat(weights, 16);
    let from = x;
    for (let to = y; to < end; to += 16, from += 16) {
      const first = t > 0 ? madd(a, v128.load(from), v128.load(to)) : f64x2.mul(a, v128.load(from));
      v128.store(to, madd(c, v128.load(from + 2 * step), madd(b, v128.load(from + step), first)));
    }
    if (count & 1) {
      const first = (t > 0 ? load<f64>(end) : 0) + load<f64>(weights) * load<f64>(from);
      const second = load<f64>(weights, 8) * load<f64>(from + step);
      store<f64>(end, first + second + load<f64>(weights, 16) * load<f64>(from + 2 * step));
    }
  }
  for (; t < terms; t++, weights += 8, x += step) axpy(count, load<f64>(weights), x, y);
}

/** x *= alpha. */
export function scale(count: i32, alpha: f64, x: usize): void {
  const factor = f64x2.splat(alpha);
  for (; count > 1; count -= 2, x += 16) v128.store(x, f64x2.mul(factor, v128.load(x)));
  if (count > 0) store<f64>(x, alpha * load<f64>(x));
}

/** y = x, also where y lies before x and overlaps it. On shared memory this loop outruns memory.copy. */
export function copy(count: i32, x: usize, y: usize): void {
  for (; count > 1; count -= 2, x += 16, y += 16) v128.store(y, v128.load(x));
  if (count > 0) store<f64>(y, load<f64>(x));
}

export function clear(count: i32, x: usize): void {
  for (; count > 1; count -= 2, x += 16) v128.store(x, f64x2.splat(0));
  if (count > 0) store<f64>(x, 0);
}

export function dot(count: i32, x: usize, y: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (; count > 3; count -= 4, x += 32, y += 32) {
    even = madd(v128.load(x), v128.load(y), even);
    odd = madd(v128.load(x, 16), v128.load(y, 16), odd);
  }
  even = f64x2.add(even, odd);
  let sum = f64x2.extract_lane(even, 0) + f64x2.extract_lane(even, 1);
  for (; count > 0; count--, x += 8, y += 8) sum += load<f64>(x) * load<f64>(y);
  return sum;
}
