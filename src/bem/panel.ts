import { lerp } from '../geometry/curve.js';
import { inverse } from '../linalg/row-major.js';
import { memoize } from '../memo.js';
import { jacobi } from '../reference/jacobi.js';
import { gauss, type Quadrature } from '../reference/quadrature.js';
import type { Border } from './borders.js';
import type { Piece } from './divide.js';

/** A curve that turns as little as a panel is a polynomial of this degree, to round-off. */
const CURVE_DEGREE = 13;

/** The Gauss rule on [0, 1]. */
export const unitGauss = memoize((n: number): Quadrature => {
  const { points, weights } = gauss(n);
  return { points: points.map((x) => (x + 1) / 2), weights: weights.map((w) => w / 2) };
});

/** The Lagrange polynomials ℓⱼ on [0, 1] at `points`, whose integrals are `weights`. */
export interface PanelBasis extends Quadrature {
  /** Whether its nodes are the two ends, which neighbours share, and not Gauss points. */
  readonly continuous: boolean;
  /** ℓⱼ(s) = Σₖ legendre[k n + j] Pₖ(2s − 1). */
  readonly legendre: Float64Array;
}

export const panelBasis = memoize((order: number, continuous: boolean): PanelBasis => {
  const rule = continuous
    ? { points: Float64Array.of(0, 1), weights: Float64Array.of(0.5, 0.5) }
    : unitGauss(order + 1);
  const table = [...rule.points].flatMap((s) => [...rule.points.keys()].map((k) => jacobi(k, 0, 0, 2 * s - 1).value));
  return { ...rule, continuous, legendre: inverse(Float64Array.from(table), order + 1) };
});

/** The monomial coefficients of the polynomial with these values at these points (Björck and Pereyra), in place. */
function interpolate(points: Float64Array, values: Float64Array): Float64Array {
  const n = points.length;
  for (let k = 1; k < n; k++)
    for (let i = n - 1; i >= k; i--) values[i] = (values[i] - values[i - 1]) / (points[i] - points[i - k]);
  for (let k = n - 2; k >= 0; k--) for (let i = k; i < n - 1; i++) values[i] -= points[k] * values[i + 1];
  return values;
}

/** For each axis, the c in x(u) − x(0) = Σ cₖuᵏ⁺¹. They come from the derivative, which a short piece keeps all digits of. */
function coefficientsOf({ border: { curve }, t0, t1 }: Piece): Float64Array[] {
  const [start, end] = [curve.point(t0), curve.point(t1)];
  if (curve.straight) return start.map((x, axis) => Float64Array.of(end[axis] - x));
  const { points } = unitGauss(CURVE_DEGREE);
  const slopes = Array.from(points, (u) => curve.derivative(lerp(t0, t1, u)));
  return start.map((x, axis) => {
    const values = points.map((_, i) => (t1 - t0) * slopes[i][axis]);
    const c = interpolate(points, values).map((slope, k) => slope / (k + 1));
    c[0] += end[axis] - x - c.reduce((sum, term) => sum + term);
    return c;
  });
}

/**
 * A piece of a border over 0 ≤ s ≤ 1, on which the density times |dx/ds| is a polynomial. Positions are offsets from its
 * origin, so that nodes deep in a corner stay distinct.
 */
export class Panel {
  readonly border: Border;
  readonly power: number;
  readonly origin: readonly number[];
  readonly length: number;
  /** The offset of its middle. */
  readonly centre = new Float64Array(2);
  /** At each node: the offset, the unit normal towards the border's left, and |dx/ds|. */
  readonly offsets: Float64Array;
  readonly normals: Float64Array;
  readonly speeds: Float64Array;
  /** The length, or the area of revolution, that each node stands for. */
  readonly measures: Float64Array;
  /** The number of the unknown at each node. */
  readonly unknowns: Int32Array;
  private readonly cx: Float64Array;
  private readonly cy: Float64Array;
  private readonly sense: number;

  constructor(
    readonly piece: Piece,
    readonly basis: PanelBasis,
    readonly revolved: boolean,
  ) {
    const { border, t0, t1, power } = piece;
    this.border = border;
    this.power = power;
    this.origin = border.curve.point(t0);
    this.sense = Math.sign(t1 - t0);
    [this.cx, this.cy] = coefficientsOf(piece);
    const n = basis.points.length;
    this.offsets = new Float64Array(2 * n);
    this.normals = new Float64Array(2 * n);
    this.unknowns = new Int32Array(n);
    const step = new Float64Array(2);
    this.speeds = basis.points.map((s, j) => {
      this.chord(0, s, step);
      this.offsets.set(step, 2 * j);
      const speed = this.normal(s, step);
      this.normals.set(step, 2 * j);
      return speed;
    });
    this.chord(0, 1, step);
    this.length = Math.hypot(step[0], step[1]);
    this.chord(0, 0.5 ** (1 / power), this.centre);
    this.measures = this.speeds.map((speed, j) => {
      // ∫ℓⱼ r ds takes r at a Gauss node, and a third of the way from an end.
      const r = basis.continuous ? (step[0] * (1 + j)) / 3 : this.offsets[2 * j];
      return basis.weights[j] * speed * (revolved ? 2 * Math.PI * (this.origin[0] + r) : 1);
    });
  }

  /** Writes (x(v) − x(u)) / (v − u), without the cancellation, for the parameter u = s^power. */
  private slope(u: number, v: number, out: Float64Array): void {
    const { cx, cy } = this;
    let hx = 0;
    let hy = 0;
    let x = 0;
    let y = 0;
    for (let k = cx.length - 1; k >= 0; k--) {
      hx = hx * u + cx[k];
      hy = hy * u + cy[k];
      x = x * v + hx;
      y = y * v + hy;
    }
    out[0] = x;
    out[1] = y;
  }

  /** Writes x(s + t) − x(s), to full relative precision however small t is. */
  chord(s: number, t: number, out: Float64Array): void {
    let u = s;
    let step = t;
    for (let k = 1; k < this.power; k++) {
      step = step * (s + t) + u * t;
      u *= s;
    }
    this.slope(u, u + step, out);
    out[0] *= step;
    out[1] *= step;
  }

  /** Writes the unit normal towards the border's left, and returns |dx/ds|. */
  normal(s: number, out: Float64Array): number {
    const u = s ** this.power;
    this.slope(u, u, out);
    const [dx, dy] = out;
    const speed = Math.hypot(dx, dy);
    out[0] = (-this.sense * dy) / speed;
    out[1] = (this.sense * dx) / speed;
    return speed * this.power * s ** (this.power - 1);
  }

  /** The parameter of the point nearest to an offset from the origin. It writes the vector from there to the offset. */
  foot(x: number, y: number, out: Float64Array): number {
    let u = 0.5;
    for (let count = 0, last = -1; count < 12 && Math.abs(u - last) > 1e-13 * u; count++) {
      this.slope(0, u, out);
      const gapX = x - u * out[0];
      const gapY = y - u * out[1];
      this.slope(u, u, out);
      last = u;
      u = Math.min(Math.max(u + (gapX * out[0] + gapY * out[1]) / (out[0] ** 2 + out[1] ** 2) || 0, 0), 1);
    }
    const s = this.power === 1 ? u : u ** (1 / this.power);
    this.chord(0, s, out);
    out[0] = x - out[0];
    out[1] = y - out[1];
    return s;
  }
}
