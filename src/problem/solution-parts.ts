// What every method's Solution is built from.
import { InputError, formatPoint } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { type Field, type Sample, valuesOf } from './field.js';
import type { Exact, Problem } from './problem.js';
import { resolveExact, type ResolvedExact } from './resolve.js';
import type { Errors, PointValues, Solution } from './solution.js';

/** κᵀn at each point, so that the flux κ∇u·n is its dot product with ∇u. */
export function conormals(diffusion: readonly Field[], sample: Sample & { normals: Float64Array }): Float64Array {
  const { dimension: d, points, normals, cellOf } = sample;
  const entries = diffusion.map((field) => valuesOf(field, { dimension: d, points, cellOf }));
  return normals.map((n, at) => {
    const q = Math.floor(at / d);
    if (entries.length === 1) return entries[0][q] * n;
    let sum = 0;
    for (let i = 0; i < d; i++) sum += entries[i * d + (at % d)][q] * normals[q * d + i];
    return sum;
  });
}

/** The dot product of vector q of one interleaved array with vector q of another. */
export function dotAt(a: Float64Array, b: Float64Array, q: number, dimension: number): number {
  let sum = 0;
  for (let k = q * dimension; k < (q + 1) * dimension; k++) sum += a[k] * b[k];
  return sum;
}

type PointQueries = Pick<Solution, 'evaluate' | 'value' | 'gradient' | 'trace' | 'flux'>;

/** All of a solution's answers at points, from its batch evaluation. */
export function pointQueries(d: number, evaluate: Solution['evaluate'], diffusion: readonly Field[]): PointQueries {
  const at = (point: Vector): PointValues | null => {
    if (point?.length !== d || !Array.from(point).every(Number.isFinite)) {
      throw new InputError(
        `A point needs ${d} finite coordinate${d > 1 ? 's' : ''}, but got [${Array.from(point ?? [])}].`,
      );
    }
    const found = evaluate(Float64Array.from(point));
    return Number.isNaN(found.values[0]) ? null : found;
  };
  return {
    evaluate(points, beyond) {
      if (points.length % d !== 0) throw new InputError(`Expected ${d} coordinates for each point.`);
      return evaluate(points instanceof Float64Array ? points : Float64Array.from(points), beyond);
    },
    value: (point) => at(point)?.values[0] ?? null,
    gradient(point) {
      const found = at(point);
      return found && Array.from(found.gradients);
    },
    trace: { evaluate: ({ points }, out) => out.set(evaluate(points, true).values) },
    flux: {
      evaluate({ points, normals }, out) {
        if (!normals) throw new InputError("A solution's flux can be data only on a boundary.");
        const { gradients } = evaluate(points, true);
        const along = conormals(diffusion, { dimension: d, points, normals });
        for (let q = 0; q < out.length; q++) out[q] = dotAt(gradients, along, q, d);
      },
    },
  };
}

/** What errors are measured against, at a batch of points. */
export type Truth = (
  points: Float64Array,
  withGradients: boolean,
) => { values: Float64Array; gradients?: Float64Array };

/** The argument of `Solution.errors`, or the problem's own exact solution, as a function of points. */
export function truthOf(
  reference: Exact | Solution | undefined,
  problem: Problem,
  own: ResolvedExact | undefined,
  d: number,
): Truth {
  if (typeof reference === 'object' && 'piecewise' in reference) {
    return (points) => {
      const found = reference.evaluate(points, true);
      const missing = found.values.findIndex(Number.isNaN);
      if (missing < 0) return found;
      const place = formatPoint(points.subarray(missing * d, (missing + 1) * d));
      throw new InputError(`The solution to compare with does not reach the point ${place}.`);
    };
  }
  const exact = reference === undefined ? own : resolveExact(reference, problem);
  if (!exact) throw new InputError('There is nothing to measure errors against. Give the problem an exact solution.');
  return (points, withGradients) => {
    const sample = { dimension: d, points };
    const values = valuesOf(exact.value, sample);
    if (!withGradients || !exact.gradient) return { values };
    const gradients = new Float64Array(points.length);
    for (let k = 0; k < d; k++) {
      const slopes = valuesOf(exact.gradient[k], sample);
      for (let q = 0; q < slopes.length; q++) gradients[q * d + k] = slopes[q];
    }
    return { values, gradients };
  };
}

/** The largest |a − b|, or NaN if any is. */
function largestGap(a: Float64Array, b: Float64Array): number {
  let most = 0;
  for (let q = 0; q < a.length; q++) {
    const gap = Math.abs(a[q] - b[q]);
    if (gap > most || Number.isNaN(gap)) most = gap;
  }
  return most;
}

/** Accumulates the norms of an error, a batch of points at a time. */
export class ErrorSums {
  private l1 = 0;
  private l2 = 0;
  private h1 = 0;
  private max = 0;

  constructor(private readonly truth: Truth) {}

  /** Without weights, the points count towards the maximum alone. */
  add(points: Float64Array, { values, gradients }: PointValues, weights?: Float64Array): void {
    const exact = this.truth(points, weights !== undefined);
    const d = points.length / values.length;
    this.max = Math.max(this.max, largestGap(values, exact.values));
    if (!weights) return;
    let l1 = 0;
    let l2 = 0;
    let h1 = exact.gradients ? 0 : NaN;
    for (let q = 0; q < values.length; q++) {
      const error = Math.abs(values[q] - exact.values[q]);
      l1 += weights[q] * error;
      l2 += weights[q] * error * error;
      if (!exact.gradients) continue;
      for (let k = q * d; k < (q + 1) * d; k++) {
        const gap = gradients[k] - exact.gradients[k];
        h1 += weights[q] * (gap * gap);
      }
    }
    this.l1 += l1;
    this.l2 += l2;
    this.h1 += h1;
  }

  result(): Errors {
    return { l1: this.l1, l2: Math.sqrt(this.l2), h1: Math.sqrt(this.h1), max: this.max };
  }
}

/**
 * With no reaction and only fluxes on its boundary, a part of the domain needs ∫f + ∮q = 0. `net` is that sum and
 * `gross` is ∫|f| + ∮|q|. A mismatch that a coarse mesh could explain gives a warning, and a larger one is refused.
 */
export function checkCompatible(net: number, gross: number, where = '', isOpen = false): string[] {
  const mismatch = Math.abs(net) / gross;
  if (!(mismatch > 1e-6)) return [];
  const finding = `the source and the boundary flux${where} sum to ${net.toPrecision(4)}, not to 0`;
  if (mismatch < 1e-2) {
    const share = mismatch.toPrecision(2);
    return [
      `The Neumann data are not quite compatible: ${finding} (${share} of their size). The source was shifted by a constant to match.`,
    ];
  }
  if (isOpen) {
    throw new InputError(
      `In the open plane, or in a pipe with insulating walls, a net source makes u grow without bound, and ${finding}. Balance them, or give some boundary a value.`,
      { key: ['boundaries'] },
    );
  }
  throw new InputError(
    `The Neumann data are not compatible, so there is no solution: ${finding}. Balance them, or add a reaction term or a Dirichlet or Robin condition.`,
    { key: ['boundaries'] },
  );
}

/** Wall time by phase, with `solve` the total. */
export class Stopwatch {
  private readonly phases: Record<string, number> = {};
  private last = performance.now();

  /** Charges the time since the last lap to a phase. */
  lap(phase: string): void {
    const now = performance.now();
    this.phases[phase] = (this.phases[phase] ?? 0) + (now - this.last) / 1000;
    this.last = now;
  }

  /** Goes on after a pause that is charged to no phase. */
  resume(): this {
    this.last = performance.now();
    return this;
  }

  seconds(): Record<string, number> {
    return { ...this.phases, solve: Object.values(this.phases).reduce((a, b) => a + b, 0) };
  }
}
