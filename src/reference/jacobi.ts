/**
 * The homogeneous Jacobi polynomials Qₙ(x, t) = tⁿ Pₙ^(α,β)(x/t) of degree 0 … `degree`, with their derivatives by x
 * and by t. The recurrence never divides by t, so collapsed coordinates can be evaluated on their singular line.
 */
export class JacobiFamily {
  readonly value: Float64Array;
  readonly byX: Float64Array;
  readonly byT: Float64Array;
  /** (a, b, c) for each n, in Qₙ = (a x + b t) Qₙ₋₁ − c t² Qₙ₋₂. */
  private readonly recurrence: Float64Array;

  constructor(degree: number, alpha: number, beta: number) {
    [this.value, this.byX, this.byT] = [0, 1, 2].map(() => new Float64Array(Math.max(degree, 0) + 1));
    this.value[0] = 1;
    this.recurrence = new Float64Array(3 * this.value.length);
    for (let n = 1; n <= degree; n++) {
      const s = 2 * n + alpha + beta;
      const divisor = 2 * n * (n + alpha + beta) * (s - 2);
      const terms =
        n === 1
          ? [s / 2, (alpha - beta) / 2, 0]
          : [
              ((s - 1) * s * (s - 2)) / divisor,
              ((s - 1) * (alpha * alpha - beta * beta)) / divisor,
              (2 * (n + alpha - 1) * (n + beta - 1) * s) / divisor,
            ];
      this.recurrence.set(terms, 3 * n);
    }
  }

  /** Fills `value`, `byX` and `byT`. */
  at(x: number, t = 1): this {
    const { value, byX, byT, recurrence } = this;
    for (let n = 1; n < value.length; n++) {
      const a = recurrence[3 * n];
      const b = recurrence[3 * n + 1];
      const c = recurrence[3 * n + 2];
      const linear = a * x + b * t;
      const m = n > 1 ? n - 2 : 0;
      value[n] = linear * value[n - 1] - c * t * t * value[m];
      byX[n] = a * value[n - 1] + linear * byX[n - 1] - c * t * t * byX[m];
      byT[n] = b * value[n - 1] + linear * byT[n - 1] - c * t * (2 * value[m] + t * byT[m]);
    }
    return this;
  }

  /** Writes Σ cₙ Pₙ(x) and its derivative to `out`, by Clenshaw's recurrence. The cₙ begin at `start`. */
  sum(c: Float64Array, start: number, x: number, out: Float64Array): void {
    const { recurrence } = this;
    const degree = this.value.length - 1;
    let value = c[start + degree];
    let slope = 0;
    let owedValue = 0;
    let owedSlope = 0;
    for (let n = degree; n > 0; n--) {
      const linear = recurrence[3 * n] * x + recurrence[3 * n + 1];
      const nextValue = c[start + n - 1] - owedValue + linear * value;
      const nextSlope = recurrence[3 * n] * value - owedSlope + linear * slope;
      owedValue = recurrence[3 * n + 2] * value;
      owedSlope = recurrence[3 * n + 2] * slope;
      value = nextValue;
      slope = nextSlope;
    }
    out[0] = value;
    out[1] = slope;
  }
}

/** The Jacobi polynomial Pₙ^(α,β) and its derivative at x, in the classical scaling Pₙ(1) = C(n + α, n). */
export function jacobi(n: number, alpha: number, beta: number, x: number): { value: number; derivative: number } {
  const family = new JacobiFamily(n, alpha, beta).at(x);
  return { value: family.value[n], derivative: family.byX[n] };
}

/** The zeros of Pₙ^(α,β) in rising order, by Newton's method with the zeros already found divided out. */
export function jacobiZeros(n: number, alpha: number, beta: number): Float64Array {
  const family = new JacobiFamily(n, alpha, beta);
  const zeros = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    let x = -Math.cos((Math.PI * (2 * k + 1)) / (2 * n));
    if (k > 0) x = (x + zeros[k - 1]) / 2;
    for (let iteration = 0; iteration < 100; iteration++) {
      let poles = 0;
      for (let j = 0; j < k; j++) poles += 1 / (x - zeros[j]);
      family.at(x);
      const step = family.value[n] / (family.byX[n] - poles * family.value[n]);
      x -= step;
      if (Math.abs(step) < 1e-15) break;
    }
    zeros[k] = x;
  }
  return alpha === beta ? zeros.map((x, k) => (x - zeros[n - 1 - k]) / 2) : zeros;
}
