import { type Curve, pair, segment, stretch } from './curve.js';
import { bracketedRoot } from './roots.js';
import type { Vector } from './shape.js';
import { along, minus, separation } from './vector.js';

export type PlaneFunction = (point: Vector) => number;

const DEGREE = 20;
const COSINES = Float64Array.from({ length: 2 * DEGREE }, (_, k) => Math.cos((Math.PI * k) / DEGREE));

/** Σ cₖ Tₖ(x), by Clenshaw's recurrence. */
function chebyshev(c: readonly number[], x: number): number {
  let [next, last] = [0, 0];
  for (let k = c.length - 1; k > 0; k--) {
    const term = c[k] + 2 * x * next - last;
    last = next;
    next = term;
  }
  return c[0] + x * next - last;
}

/** The coefficients of the derivative: c′ₖ₋₁ = c′ₖ₊₁ + 2k cₖ. */
function differentiate(c: readonly number[]): number[] {
  const d = Array<number>(c.length + 1).fill(0);
  for (let k = c.length - 1; k > 0; k--) d[k - 1] = d[k + 1] + 2 * k * c[k];
  return d.with(0, d[0] / 2);
}

/** The zero of a falling function that is met first from `guess`, with steps that double from `step` up to `reach`. */
function zeroNear(g: (v: number) => number, guess: number, step: number, reach: number): number | undefined {
  let [v, value] = [guess, g(guess)];
  for (; value !== 0 && step < reach; step *= 2) {
    const next = guess + Math.sign(value) * step;
    const nextValue = g(next);
    if (nextValue === 0) return next;
    // The shift by 1 makes the root finder's relative tolerance an absolute one.
    if (nextValue < 0 !== value < 0) return bracketedRoot((w) => g(w - 1), v + 1, next + 1, value, nextValue) - 1;
    [v, value] = [next, nextValue];
  }
  return value === 0 ? v : undefined;
}

/**
 * The zero set of f from a to b, with f < 0 on its left, as a Chebyshev series for its height over the chord.
 * Undefined unless it is a flat graph there that the series resolves to within `noise`.
 */
export function zeroGraph(f: PlaneFunction, a: number[], b: number[], noise: number): Curve | undefined {
  const chord = minus(b, a);
  const normal = [-chord[1], chord[0]];
  const heights = [0];
  for (let j = 1; j < DEGREE; j++) {
    const t = (1 - COSINES[j]) / 2;
    const base = along(a, t, chord);
    const room = Math.min(t, 1 - t);
    const guess = j === 1 ? 0 : (heights[j - 1] * t * (1 - t) * 4) / (1 - COSINES[j - 1] ** 2);
    const height = zeroNear((v) => f(along(base, v, normal)), guess, room / 1024, room + noise / separation(a, b));
    if (height === undefined) return undefined;
    heights.push(height);
  }
  const c = Array.from({ length: DEGREE + 1 }, (_, k) => {
    const sum = heights.reduce((total, height, j) => total + height * COSINES[(j * k) % (2 * DEGREE)], 0);
    return ((k % DEGREE === 0 ? 1 : 2) * sum) / DEGREE;
  });
  const isNoise = (value: number): boolean => Math.abs(value) * separation(a, b) <= noise;
  if (heights.every(isNoise)) return segment(a, b);
  // What bends over so short a chord is a kink, which a series would round off.
  if (isNoise(1e-5) || !c.slice(-4).every((value) => isNoise(4 * value))) return undefined;
  const slopes = differentiate(c);
  const graph: Curve = {
    straight: false,
    point(t, out) {
      const v = chebyshev(c, 1 - 2 * t);
      return pair(a[0] + (t * chord[0] + v * normal[0]), a[1] + (t * chord[1] + v * normal[1]), out);
    },
    derivative(t, out) {
      const slope = -2 * chebyshev(slopes, 1 - 2 * t);
      return pair(chord[0] + slope * normal[0], chord[1] + slope * normal[1], out);
    },
  };
  return stretch(graph, 0, 1, a, b);
}
