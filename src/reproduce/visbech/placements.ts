// Disks with random centres in one mesh, as in Figure 5, and the spread of what they give.
import { circle, type Condition, type Enforcement, lagrange, type Mesh, type Solution, solve } from 'lobatto';
import { median } from '../series.js';
import { exactIn, RADIUS } from './setting.js';

const { cos, sin, PI } = Math;

/** Centres uniform in [0.55, 1.45]², which keeps every cut cell in the mesh. The generator is Park and Miller's. */
export function randomCentres(count: number, seed: number): number[][] {
  let state = seed;
  const next = (): number => 0.55 + (0.9 * (state = (state * 48271) % 2147483647)) / 2147483647;
  return Array.from({ length: count }, () => [next(), next()]);
}

/** A reaction of 1 fixes the constant of the Neumann problem. */
export const solveDisk = (
  mesh: Mesh,
  center: number[],
  order: number,
  rim: Condition,
  enforce: Enforcement,
): Promise<Solution> =>
  solve({
    mesh,
    domain: circle({ center, radius: RADIUS }),
    element: lagrange(order),
    reaction: rim.kind === 'neumann' ? 1 : 0,
    exact: exactIn(2),
    boundaries: { '*': rim },
    enforce,
  });

/** Rings of points, by their share of the radius and their count. They crowd at the rim, where the error peaks. */
const PROBES = [
  [1, 360],
  [0.97, 180],
  [0.92, 120],
  [0.8, 80],
  [0.6, 50],
  [0.3, 20],
].flatMap(([share, count]) =>
  Array.from({ length: count }, (_, k) => [cos, sin].map((f) => share * RADIUS * f((2 * PI * k) / count))),
);

/**
 * The largest error at the same points of the whole disk for every variant. `errors()` covers only the active cells,
 * which would favour a variant that drops some.
 */
export function maxError(solution: Solution, [a, b]: readonly number[]): number {
  const points = Float64Array.from(PROBES.flatMap(([x, y]) => [a + x, b + y]));
  const exact = new Float64Array(PROBES.length);
  solution.exact?.evaluate({ dimension: 2, points }, exact);
  return Math.max(...solution.evaluate(points, true).values.map((value, q) => Math.abs(value - exact[q])));
}

export interface Spread {
  readonly median: number;
  readonly worst: number;
  readonly variance: number;
}

export function spreadOf(values: readonly number[]): Spread {
  const n = values.length;
  const mean = values.reduce((sum, value) => sum + value) / n;
  return {
    median: median(values),
    worst: Math.max(...values),
    variance: values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (n - 1),
  };
}
