import { type Field, type Sample, valuesOf } from '../problem/field.js';
import type { AngularGrid } from './angular-grid.js';
import { addFromRings, cellRows, toRings, unity } from './radial-space.js';
import type { CellTerms, Totals } from './volume-form.js';

/** u + ε κ∂ₙu = value + ε · flux. */
export interface CircleData {
  readonly epsilon: Field;
  readonly value: Field;
  readonly flux: Field;
}

/** A circle's points with their outward normals. `sign` is −1 for the inner circle and 1 for the outer. */
export function circleSample(grid: AngularGrid, radius: number, sign: number): Sample {
  return { ...grid.rings([radius]), normals: grid.rings([sign]).points };
}

/**
 * The condition on one circle. With q = κ∂ₙu and the mismatch m = (u − value + ε (q − flux)) / (ε + γ), the form is
 * ∮ (m − q) v − γ m κ∂ₙv. Where ε is the same all round, γ = 0: the plain Robin term, or for ε = 0 a strong
 * condition. Where ε varies it may reach 0, and γ > 0 makes the form Nitsche's.
 */
export class Circle {
  /** The row of coefficients that is u on the circle. */
  readonly row: number;
  /** The mean of r / (ε + γ): `Infinity` for a strong condition and 0 for a Neumann one. */
  readonly transfer: number;
  /** Of the flux datum. */
  readonly totals: Totals;
  /** The series of u, under a strong condition. */
  readonly held?: Float64Array;
  readonly nitsche: boolean;
  private readonly radius: number;
  /** ∂ₙ of each function of the cell beside the circle. */
  private readonly slopes: Float64Array;
  // At each point of the grid: ε, γ, κ (left at 0 where γ is) and the data.
  private readonly epsilon: Float64Array;
  private readonly gamma: Float64Array;
  private readonly kappa: Float64Array;
  private readonly value: Float64Array;
  private readonly flux: Float64Array;

  /** `diffusion` is given if ε varies. */
  constructor(
    data: CircleData,
    sign: number,
    private readonly beside: CellTerms,
    private readonly grid: AngularGrid,
    diffusion?: Field,
  ) {
    const { cell, stretch } = beside;
    this.nitsche = diffusion !== undefined;
    this.radius = sign < 0 ? cell.from : cell.to;
    this.row = cell.first + (sign < 0 ? 0 : cell.basis.order);
    this.slopes = cell.basis.tabulate(Float64Array.of(sign)).gradients.map((slope) => sign * stretch * slope);
    const sample = circleSample(grid, this.radius, sign);
    [this.epsilon, this.value, this.flux] = [data.epsilon, data.value, data.flux].map((datum) =>
      valuesOf(datum, sample),
    );
    this.kappa = diffusion ? valuesOf(diffusion, sample) : new Float64Array(grid.count);
    this.gamma = this.kappa.map((kappa, j) => (diffusion ? this.traceBound(j) / kappa / kappa : 0));
    const mean = (values: Float64Array): number => (this.radius * values.reduce((a, b) => a + b)) / grid.count;
    this.totals = { signed: mean(this.flux), absolute: mean(this.flux.map(Math.abs)) };
    const strong = !diffusion && this.epsilon[0] * beside.diffusion.means[0] * stretch < Number.EPSILON;
    this.transfer = strong ? Infinity : mean(this.epsilon.map((epsilon, j) => 1 / (epsilon + this.gamma[j])));
    if (strong) this.held = grid.analyse(this.value);
  }

  /** Adds the form to `out`: linear in u, or with the data as well. */
  addForm(u: Float64Array, out: Float64Array, withData: boolean): void {
    if (this.held) return;
    const { grid, row, epsilon, gamma, kappa, value, flux, radius, beside } = this;
    const { width } = grid;
    const data = withData ? 1 : 0;
    const [ofValue, ofSlope] = [u.subarray(row * width, (row + 1) * width), this.normalSlope(u)].map((series) =>
      grid.synthesise(series),
    );
    for (let j = 0; j < grid.count; j++) {
      const weight = 1 / (epsilon[j] + gamma[j]);
      const share = epsilon[j] === Infinity ? 1 : epsilon[j] * weight;
      const excess = weight * (ofValue[j] - data * value[j]) - share * data * flux[j];
      const q = kappa[j] * ofSlope[j];
      ofValue[j] = radius * (excess - gamma[j] * weight * q);
      ofSlope[j] = -radius * gamma[j] * kappa[j] * (excess + share * q);
    }
    grid.analyse(ofValue).forEach((term, m) => (out[row * width + m] += term));
    addFromRings(this.slopes, grid.analyse(ofSlope), width, cellRows(beside.cell, out, width));
  }

  /**
   * ∮ κ∂ₙu / 2π. `residual` is the volume form less the source, which gives the flux without cancellation however small
   * ε is. Nitsche's form conserves q − m instead, which is what it gives when tested with 1.
   */
  meanFlux(u: Float64Array, residual: Float64Array): number {
    const { width } = this.grid;
    if (!this.nitsche) return this.transfer === 0 ? this.totals.signed : residual[this.row * width];
    const form = new Float64Array(u.length);
    this.addForm(u, form, true);
    const rows = cellRows(this.beside.cell, form, width);
    return -unity(this.beside.cell).reduce((sum, coefficient, i) => sum + coefficient * rows[i * width], 0);
  }

  private normalSlope(u: Float64Array): Float64Array {
    return toRings(this.slopes, cellRows(this.beside.cell, u, this.grid.width), this.grid.width);
  }

  /** γκ² at angle j. By u′(end)² ≤ (P²/h) ∫ u′² dr, it leaves the form definite with a margin of two at each end. */
  private traceBound(j: number): number {
    const { cell, radii, diffusion } = this.beside;
    const along = radii.map((r, q) => r * (diffusion.values?.[q * this.grid.count + j] ?? diffusion.means[q]));
    return (Math.min(...along) * (cell.to - cell.from)) / (4 * this.radius * cell.basis.order ** 2);
  }
}
