/** Below this the Taylor series of erf is used, and above it the trapezoidal sum for erfc. */
const SWITCH = 0.5;

/** erf x = Σ cₙ x²ⁿ⁺¹, with cₙ = (2/√π) (−1)ⁿ / (n! (2n + 1)). */
const TAYLOR = new Float64Array(14);
for (let n = 0, term = 2 / Math.sqrt(Math.PI); n < TAYLOR.length; term /= -++n) TAYLOR[n] = term / (2 * n + 1);

/** The trapezoidal rule's error is exp(−π²/h²) = 7e-18. */
const STEP = 0.5;
const GAUSSIAN = Float64Array.from({ length: 14 }, (_, n) => Math.exp(-((n * STEP) ** 2)));

export function erf(x: number): number {
  if (Math.abs(x) >= SWITCH) return Math.sign(x) * (1 - erfc(Math.abs(x)));
  let sum = 0;
  for (let n = TAYLOR.length - 1; n >= 0; n--) sum = sum * x * x + TAYLOR[n];
  return x * sum;
}

/** erfc x = (x/π) exp(−x²) ∫ exp(−t²) / (t² + x²) dt, by the trapezoidal rule with a term for the poles t = ±ix. */
export function erfc(x: number): number {
  if (x < SWITCH) return 1 - erf(x);
  if (x > 28) return 0;
  let sum = 0;
  for (let n = GAUSSIAN.length - 1; n > 0; n--) sum += GAUSSIAN[n] / (n * n * STEP * STEP + x * x);
  // The square of `head` is exact, so the exponential does not magnify the rounding of x².
  const head = Math.fround(x);
  const decay = Math.exp(-head * head) * Math.exp((head - x) * (head + x));
  const poles = x < Math.PI / STEP ? 2 / Math.expm1((2 * Math.PI * x) / STEP) : 0;
  return (STEP / Math.PI) * (2 * x * sum + 1 / x) * decay - poles;
}
