import { formatPoint, InputError, type KeyPath } from '../errors.js';

/** A batch of points at which data are wanted. */
export interface Sample {
  readonly dimension: number;
  /** Coordinates, interleaved. */
  readonly points: Float64Array;
  /** Outward unit normals, for points of a boundary. */
  readonly normals?: Float64Array;
  /** The cell of the problem's mesh that each point belongs to, where that is known. */
  readonly cellOf?: (point: number) => number;
}

/** A function of position that is evaluated a batch at a time. */
export interface Field {
  /** Its value, if that is the same everywhere. */
  readonly constant?: number;
  /** Writes one value for each point. */
  evaluate(sample: Sample, out: Float64Array): void;
}

/** A function of the coordinates and, on a boundary, of the outward normal. Missing coordinates are 0. */
export type PointFunction = (x: number, y: number, z: number, nx: number, ny: number, nz: number) => number;

/** A number, a function, a field, or the text of a formula. In a boundary condition, also the word `'exact'`. */
export type Datum = number | string | PointFunction | Field;

export const constantField = (constant: number): Field => ({ constant, evaluate: (_, out) => void out.fill(constant) });

export function functionField(f: PointFunction): Field {
  return {
    evaluate({ dimension: d, points: p, normals: n }, out) {
      for (let q = 0, at = 0; q < out.length; q++, at += d) {
        const y = d > 1 ? p[at + 1] : 0;
        const z = d > 2 ? p[at + 2] : 0;
        out[q] = n ? f(p[at], y, z, n[at], d > 1 ? n[at + 1] : 0, d > 2 ? n[at + 2] : 0) : f(p[at], y, z, 0, 0, 0);
      }
    },
  };
}

/** The values of a field at a sample, in a new array. */
export function valuesOf(field: Field, sample: Sample): Float64Array {
  const out = new Float64Array(sample.points.length / sample.dimension);
  field.evaluate(sample, out);
  return out;
}

export const productField = (first: Field, second: Field): Field => ({
  evaluate(sample, out) {
    first.evaluate(sample, out);
    const factors = valuesOf(second, sample);
    for (let q = 0; q < out.length; q++) out[q] *= factors[q];
  },
});

/** Which values a datum may take, both ends included, and the words for that. */
export class Range {
  constructor(
    readonly expected: string,
    private readonly least: number,
    private readonly greatest: number,
  ) {}

  readonly holds = (value: number): boolean =>
    typeof value === 'number' && value >= this.least && value <= this.greatest;

  /** The index of the first value out of range, from `from` on, or −1. */
  firstOutside(values: Float64Array, from = 0): number {
    const { least, greatest } = this;
    for (let q = from; q < values.length; q++) if (!(values[q] >= least && values[q] <= greatest)) return q;
    return -1;
  }
}

export const FINITE = new Range('finite', -Number.MAX_VALUE, Number.MAX_VALUE);
export const POSITIVE = new Range('positive and finite', Number.MIN_VALUE, Number.MAX_VALUE);
export const NOT_NEGATIVE = new Range('zero or more', 0, Infinity);

/** The same field, which refuses a value out of range with a message that names its key and the point. */
export function checked(field: Field, key: KeyPath, range: Range = FINITE): Field {
  const refuse = (found: string): InputError =>
    new InputError(`The value must be ${range.expected}, but is ${found}.`, { key });
  if (field.constant !== undefined) {
    if (!range.holds(field.constant)) throw refuse(`${field.constant}`);
    return field;
  }
  return {
    evaluate(sample, out) {
      field.evaluate(sample, out);
      const q = range.firstOutside(out);
      if (q < 0) return;
      const point = sample.points.subarray(q * sample.dimension, (q + 1) * sample.dimension);
      throw refuse(`${out[q]} at ${formatPoint(point)}`);
    },
  };
}
