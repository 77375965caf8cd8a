// The potential and gradient that a unit density at each node of a panel makes at a target, however near that is.
import type { Quadrature } from '../reference/quadrature.js';
import { kernel } from './kernel.js';
import { type Panel, unitGauss } from './panel.js';
import { stripMoments } from './strip.js';

/** A point, as an origin and an offset from it. If it is a node, also its panel and its parameter there. */
export interface Target {
  readonly x: number;
  readonly y: number;
  readonly dx: number;
  readonly dy: number;
  readonly panel: Panel | undefined;
  readonly s: number;
}

/** An interval is integrated whole once the target is this many of its half lengths from its middle. */
const CLEAR = 2.5;
/** Beyond this many half lengths the closed forms lose more digits than quadrature does. */
const STRIP_REACH = 200;

/** For the interval that ends at a logarithm: with t = w⁸, the integrand has seven derivatives. */
function logarithmicRule(): Quadrature {
  const { points, weights } = unitGauss(20);
  return { points: points.map((w) => w ** 8), weights: weights.map((weight, q) => 8 * weight * points[q] ** 7) };
}

export class Influence {
  /** G, ∂G/∂x and ∂G/∂y for each node, from the last call of `of`. */
  readonly weights: Float64Array;
  private readonly image: Float64Array;
  /** The same for each Legendre polynomial. */
  private readonly moments: Float64Array;
  /** Gauss rules by their number of points. The last does for any interval that is clear. */
  private readonly rules: Quadrature[];
  private readonly singular = logarithmicRule();
  /** n Gauss points miss by ρ^−2n, for ρ about twice the distance in half lengths. This is the ln ρ²ⁿ aimed at. */
  private readonly aim: number;
  /** The distance, in half lengths, from which a panel's own nodes are enough. */
  private readonly far: number;
  private readonly step = new Float64Array(2);
  private readonly term = new Float64Array(3);
  // The integral in hand: the target lies `gap` from the panel's point at the parameter `foot`, and its abscissa is `x`.
  private readonly gap = new Float64Array(2);
  private foot = 0.5;
  private x = 0.5;
  private wanted = 0;

  constructor(
    private readonly order: number,
    private readonly ground?: number,
  ) {
    [this.weights, this.image, this.moments] = [0, 0, 0].map(() => new Float64Array(3 * (order + 2)));
    this.rules = Array.from({ length: Math.max(11 + Math.ceil(order / 2), order + 3) }, (_, n) => unitGauss(n || 1));
    this.aim = Math.min(14, 7 + order) * Math.LN10;
    this.far = Math.max(CLEAR, Math.cosh(this.aim / (1.5 * order + 2)));
  }

  /** Fills `weights`, with the image under the ground if there is one. On the panel, gradients are right only along the normal, as principal values. */
  of(panel: Panel, target: Target, wanted: number): Float64Array {
    const { weights, image, ground } = this;
    const { origin } = panel;
    const x = target.x - origin[0] + target.dx;
    this.x = target.x + target.dx;
    this.wanted = wanted;
    this.direct(panel, x, target.y - origin[1] + target.dy, target.panel === panel ? target.s : -1, weights);
    if (ground === undefined) return weights;
    this.direct(panel, x, ground - target.y + (ground - origin[1]) - target.dy, -1, image);
    for (let at = 0; at <= 3 * this.order; at += 3) {
      weights[at] -= image[at];
      weights[at + 1] -= image[at + 1];
      weights[at + 2] += image[at + 2];
    }
    return weights;
  }

  /** For a target at the offset (x, y), which is the panel's own point s unless that is negative. */
  private direct(panel: Panel, x: number, y: number, s: number, out: Float64Array): void {
    const { centre, length, power, basis, offsets, measures, speeds, revolved } = panel;
    const n = this.order + 1;
    let distance = (2 * Math.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2)) / length;
    if (power > 1) distance = 2 * (Math.max(distance - 1, 0) / 2) ** (1 / power) - 1;
    if (distance >= this.far && !basis.continuous) {
      for (let j = 0; j < n; j++)
        kernel(revolved, this.x, x - offsets[2 * j], y - offsets[2 * j + 1], measures[j], this.wanted, out, 3 * j);
      return;
    }
    const { moments } = this;
    this.integrate(panel, x, y, s, distance);
    for (let j = 0; j < n; j++) {
      let value = 0;
      let alongX = 0;
      let alongY = 0;
      for (let k = 0; k < n; k++) {
        const share = basis.legendre[k * n + j];
        value += share * moments[3 * k];
        alongX += share * moments[3 * k + 1];
        alongY += share * moments[3 * k + 2];
      }
      out[3 * j] = speeds[j] * value;
      out[3 * j + 1] = speeds[j] * alongX;
      out[3 * j + 2] = speeds[j] * alongY;
    }
  }

  private integrate(panel: Panel, x: number, y: number, s: number, distance: number): void {
    const { order, gap, step, moments, rules } = this;
    if (order < 2 && panel.border.curve.straight && !panel.revolved && distance < STRIP_REACH) {
      panel.chord(0, 1, step);
      return stripMoments(step[0], step[1], x, y, s >= 0, moments);
    }
    moments.fill(0);
    if (distance >= CLEAR) {
      const count = Math.max(order + 1, Math.ceil((this.aim / Math.log(1.5 * distance) + order) / 2));
      this.foot = 0;
      gap[0] = x;
      gap[1] = y;
      return this.add(panel, 0, 1, rules[Math.min(count, rules.length - 1)]);
    }
    const foot = (this.foot = s < 0 ? panel.foot(x, y, gap) : s);
    // Next to the singularity, the last interval must be short beside the polynomials, the corner and the axis.
    let last = 0;
    if (s >= 0 || Math.abs(gap[0]) + Math.abs(gap[1]) < 1e-14 * panel.length * foot ** panel.power + Number.MIN_VALUE) {
      gap.fill(0);
      last = Math.min(1 / (order + 1), foot || 1, 1 - foot || 1) / 4;
    }
    if (foot > 0) this.bisect(panel, 0, -foot, last);
    if (foot < 1) this.bisect(panel, 0, 1 - foot, last);
  }

  /** Adds the interval from foot + a to foot + b, of which a is nearer to the target. */
  private bisect(panel: Panel, a: number, b: number, last: number): void {
    const { gap, step, foot } = this;
    const width = Math.abs(b - a);
    if (a === 0 && width <= last) return this.add(panel, 0, b, this.singular);
    const middle = (a + b) / 2;
    panel.chord(foot, middle, step);
    const speed = panel.power === 1 ? 1 : panel.power * (foot + Math.max(a, b)) ** (panel.power - 1);
    const reach = (CLEAR / 2) * panel.length * speed * width;
    if ((gap[0] - step[0]) ** 2 + (gap[1] - step[1]) ** 2 >= reach * reach || width < 1e-18)
      return this.add(panel, a, b, this.rules[this.rules.length - 1]);
    this.bisect(panel, a, middle, last);
    this.bisect(panel, middle, b, last);
  }

  private add(panel: Panel, a: number, b: number, { points, weights }: Quadrature): void {
    const { gap, step, term, moments, foot, order, x, wanted } = this;
    for (let q = 0; q < points.length; q++) {
      const t = a + (b - a) * points[q];
      panel.chord(foot, t, step);
      const dx = gap[0] - step[0];
      const weight = weights[q] * Math.abs(b - a) * (panel.revolved ? 2 * Math.PI * (x - dx) : 1);
      kernel(panel.revolved, x, dx, gap[1] - step[1], weight, wanted, term, 0);
      const z = 2 * (foot + t) - 1;
      for (let k = 0, before = 0, legendre = 1; k <= order; k++) {
        moments[3 * k] += legendre * term[0];
        moments[3 * k + 1] += legendre * term[1];
        moments[3 * k + 2] += legendre * term[2];
        const next = z * legendre + (k / (k + 1)) * (z * legendre - before);
        before = legendre;
        legendre = next;
      }
    }
  }
}
