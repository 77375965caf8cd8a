import { lazy } from '../memo.js';
import type { PointValues } from '../problem/solution.js';
import type { LineBasis } from '../reference/line-bases.js';
import { waveNumber } from './angular-grid.js';
import type { RadialCell, RadialSpace } from './radial-space.js';

/** u(r, θ) = Σ uᵢₘ φᵢ(r) ψₘ(θ), at any point but the origin. Beyond a circle, the cell beside it continues. */
export class SeriesField {
  readonly width: number;
  private readonly basisValues: Float64Array;
  private readonly basisSlopes: Float64Array;
  // The series of u and ∂u/∂r on the ring last asked for, up to the last term above round-off.
  private readonly ring: Float64Array;
  private readonly ringSlope: Float64Array;
  private readonly terms = lazy(() => 2 * this.bandwidth(Number.EPSILON) + 1);
  private radius = NaN;

  constructor(
    readonly space: RadialSpace,
    readonly coefficients: Float64Array,
  ) {
    this.width = coefficients.length / space.size;
    this.basisValues = new Float64Array(space.order + 1);
    this.basisSlopes = new Float64Array(space.order + 1);
    this.ring = new Float64Array(this.width);
    this.ringSlope = new Float64Array(this.width);
  }

  /** The highest wave number with a coefficient above this fraction of the largest. */
  bandwidth(fraction: number): number {
    const { coefficients, width } = this;
    const sizes = new Float64Array(width);
    for (let row = 0; row < coefficients.length; row += width) {
      for (let m = 0; m < width; m++) sizes[m] = Math.max(sizes[m], Math.abs(coefficients[row + m]));
    }
    const least = fraction * sizes.reduce((a, b) => Math.max(a, b));
    return waveNumber(sizes.findLastIndex((size) => size > least));
  }

  /** NaN outside the annulus, unless `beyond` is set. */
  evaluate(points: Float64Array, beyond = false): PointValues {
    const { inner, outer, cells } = this.space;
    const result = { values: new Float64Array(points.length / 2), gradients: new Float64Array(points.length) };
    const slack = Math.max(1e-10 * (outer - inner), 8 * Number.EPSILON * outer);
    this.radius = NaN;
    for (let q = 0; q < result.values.length; q++) {
      const radius = Math.hypot(points[2 * q], points[2 * q + 1]);
      if (radius > 0 && radius < Infinity && (beyond || (radius >= inner - slack && radius <= outer + slack))) {
        const index = Math.floor((cells.length * (radius - inner)) / (outer - inner));
        if (radius !== this.radius) this.moveTo(cells[Math.max(0, Math.min(cells.length - 1, index))], radius);
        this.sum(points[2 * q] / radius, points[2 * q + 1] / radius, result, q);
      } else {
        result.values[q] = result.gradients[2 * q] = result.gradients[2 * q + 1] = NaN;
      }
    }
    return result;
  }

  /** Takes the series on one ring from one cell, for `sum`. */
  moveTo({ basis, first, from, to }: RadialCell, radius: number): void {
    const { coefficients, width, ring, ringSlope, basisValues, basisSlopes } = this;
    const terms = this.terms();
    (basis.factors as LineBasis[])[0].evaluate((2 * (radius - from)) / (to - from) - 1, basisValues, basisSlopes);
    ring.fill(0, 0, terms);
    ringSlope.fill(0, 0, terms);
    for (let i = 0, row = first * width; i < basis.size; i++, row += width) {
      const value = basisValues[i];
      const slope = (2 * basisSlopes[i]) / (to - from);
      for (let m = 0; m < terms; m++) {
        ring[m] += value * coefficients[row + m];
        ringSlope[m] += slope * coefficients[row + m];
      }
    }
    this.radius = radius;
  }

  /** Writes point q of `out`: the value and the Cartesian gradient on the current ring, in the direction (cos, sin). */
  sum(cos: number, sin: number, out: PointValues, q: number): void {
    const { ring, ringSlope } = this;
    let value = ring[0];
    let radial = ringSlope[0];
    let angular = 0;
    for (let k = 1, terms = this.terms(), c = Math.SQRT2, s = 0; 2 * k < terms; k++) {
      const turned = c * cos - s * sin;
      s = s * cos + c * sin;
      c = turned;
      value += c * ring[2 * k - 1] + s * ring[2 * k];
      radial += c * ringSlope[2 * k - 1] + s * ringSlope[2 * k];
      angular += k * (c * ring[2 * k] - s * ring[2 * k - 1]);
    }
    out.values[q] = value;
    out.gradients[2 * q] = cos * radial - (sin * angular) / this.radius;
    out.gradients[2 * q + 1] = sin * radial + (cos * angular) / this.radius;
  }
}
