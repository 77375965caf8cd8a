import { InputError } from '../errors.js';
import { type Field, valuesOf } from '../problem/field.js';
import type { Solution } from '../problem/solution.js';
import { italic, script } from '../chart/svg.js';

/** A field that varies by less than this fraction of its size is drawn as a constant. */
export const FLAT = 1e-11;

/** An error below this fraction of the solution is round-off. */
const ROUND_OFF = 1e-13;

/** A field's values, with NaN at points where it has none, as at a singularity of an exact solution. */
export function finiteValues(field: Field, points: Float64Array, dimension: number): Float64Array {
  try {
    return valuesOf(field, { dimension, points });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (points.length === dimension) return Float64Array.of(NaN);
    const middle = dimension * Math.floor(points.length / dimension / 2);
    const halves = [points.subarray(0, middle), points.subarray(middle)];
    return Float64Array.from(halves.flatMap((half) => Array.from(finiteValues(field, half, dimension))));
  }
}

/** What a picture shows: the solution, or its error. It keeps the range of the values that it has given. */
export class Quantity {
  min = Infinity;
  max = -Infinity;
  private solutionSize = 0;

  constructor(
    readonly solution: Solution,
    readonly isError: boolean,
    private readonly name = italic('u'),
  ) {}

  /** Its name, as markup. */
  get symbol(): string {
    return this.isError ? italic('u') + script('sub', italic('h'), `\u00a0− ${italic('u')}`) : this.name;
  }

  /** Whether the values so far are one constant, to round-off. */
  get flat(): boolean {
    return this.max - this.min <= (this.isError ? 0 : FLAT * this.solutionSize);
  }

  get notes(): string[] {
    if (!this.isError || Math.max(-this.min, this.max) > ROUND_OFF * this.solutionSize) return [];
    return ['The error is at the level of round-off.'];
  }

  protected measure(points: Float64Array): Float64Array {
    return this.solution.evaluate(points).values;
  }

  /** NaN outside the domain. */
  at(points: Float64Array): Float64Array {
    const { solution } = this;
    const d = solution.dimension;
    const values = this.measure(points);
    const inside = Array.from(values.keys()).filter((q) => !Number.isNaN(values[q]));
    for (const q of inside) this.solutionSize = Math.max(this.solutionSize, Math.abs(values[q]));
    if (this.isError && inside.length > 0) {
      const within = new Float64Array(d * inside.length).map(
        (_, at) => points[d * inside[Math.floor(at / d)] + (at % d)],
      );
      const exact = finiteValues(solution.exact as Field, within, d);
      inside.forEach((q, k) => (values[q] = values[q] - exact[k] || 0));
    }
    for (const q of inside) {
      this.min = Math.min(this.min, values[q]);
      this.max = Math.max(this.max, values[q]);
    }
    return values;
  }
}
