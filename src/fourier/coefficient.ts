import { type Field, valuesOf } from '../problem/field.js';
import { AngularGrid } from './angular-grid.js';
import type { Rings } from './radial-space.js';

/** A prime number of angles, so that no symmetry of a coefficient hides its dependence on θ. */
const LEAST_PROBES = 61;

/** Angles at which to look for a dependence on θ: at least as many as the solve has, and not the same ones. */
export const probingGrid = (modes: number): AngularGrid => new AngularGrid(Math.max(LEAST_PROBES, modes + 1), 1);

/** Whether values on rings of `count` points change around some ring by more than round-off. */
export function variesAround(values: Float64Array, count: number): boolean {
  let [largest, change] = [0, 0];
  for (let ring = 0; ring < values.length; ring += count) {
    for (let at = ring; at < ring + count; at++) {
      if (Number.isFinite(values[at])) largest = Math.max(largest, Math.abs(values[at]));
      if (values[at] !== values[ring]) change = Math.max(change, Math.abs(values[at] - values[ring]));
    }
  }
  return change > 1e-13 * largest;
}

export const dependsOnAngle = (field: Field, rings: readonly Rings[], probes: AngularGrid): boolean =>
  field.constant === undefined &&
  rings.some(({ radii }) => variesAround(valuesOf(field, probes.rings(radii)), probes.count));

/** κ or α on the rings of one cell. */
export class Coefficient {
  /** Its mean around each ring. */
  readonly means: Float64Array;
  readonly vanishes: boolean;
  /** Whether it is below zero anywhere. */
  readonly negative: boolean;
  /** Its value at each point of the grid, if it depends on θ. */
  readonly values?: Float64Array;

  constructor(
    field: Field,
    radii: Float64Array,
    private readonly grid: AngularGrid,
    varies: boolean,
  ) {
    if (varies) {
      const values = (this.values = valuesOf(field, grid.rings(radii)));
      const { count } = grid;
      this.means = radii.map((_, q) => values.subarray(q * count, (q + 1) * count).reduce((a, b) => a + b) / count);
    } else {
      const points = new Float64Array(2 * radii.length).map((_, at) => (at % 2 ? 0 : radii[at / 2]));
      this.means = valuesOf(field, { dimension: 2, points });
    }
    this.vanishes = (this.values ?? this.means).every((value) => value === 0);
    this.negative = (this.values ?? this.means).some((value) => value < 0);
  }

  /** Multiplies the series of ring q by the coefficient and by `factors[q]`. `work` has room for values on the grid. */
  multiply(series: Float64Array, factors: Float64Array, work: Float64Array): Float64Array {
    const { grid, values, means } = this;
    if (values) {
      const product = grid.synthesise(series, work.subarray(0, values.length));
      for (let at = 0; at < values.length; at++) product[at] *= values[at];
      grid.analyse(product, series);
    }
    for (let q = 0, at = 0; q < factors.length; q++) {
      const factor = values ? factors[q] : factors[q] * means[q];
      for (let m = 0; m < grid.width; m++) series[at++] *= factor;
    }
    return series;
  }
}
