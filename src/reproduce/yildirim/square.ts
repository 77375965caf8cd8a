// −Δu = f on the square |x|, |y| ≤ 1 with u = 0 around it, along one of its axes of symmetry.
import { dirichlet, lagrange, rectangle, solve } from 'lobatto';
import { agrees, atMost, between } from '../claims.js';
import type { Outcome } from '../experiment.js';

/** The distances 0.9, 0.8, … 0 from the centre. */
const PLACES = Array.from({ length: 10 }, (_, k) => (9 - k) / 10);
const TERMS = [1, 2, 3, 4, 6, 10];

export interface Published {
  readonly source: number;
  /** The axis that the table runs along. */
  readonly axis: 0 | 1;
  /** The columns: the homotopy series from the data on x = 0, the one from y = 0, and boundary elements. */
  readonly columns: readonly [readonly number[], readonly number[], readonly number[]];
}

/** Y₀ + … of equation (3.7) for f = 1, to so many terms. Their signs alternate, as in (3.8). */
function homotopy(x: number, y: number, terms: number): number {
  let term = ((-16 / Math.PI ** 3) * Math.cosh((Math.PI * y) / 2)) / Math.cosh(Math.PI / 2);
  let sum = 0.5 + term - (terms > 1 ? (x * x) / 2 : 0);
  for (let k = 1; k < terms; k++) sum += term *= -(((Math.PI * x) / 2) ** 2) / (2 * k * (2 * k - 1));
  return sum;
}

/** The true solution for f = 1, by separation of variables. The homotopy series sums to its first term. */
function separated(x: number, y: number): number {
  let sum = (1 - x * x) / 2;
  for (let n = 1; n < 400; n += 2) {
    const k = (n * Math.PI) / 2;
    sum -= (2 * Math.sin(k) * Math.cos(k * x) * Math.cosh(k * y)) / (k ** 3 * Math.cosh(k));
  }
  return sum;
}

export async function reproduceTable({ source, axis, columns }: Published): Promise<Outcome> {
  const solution = await solve({
    method: 'boundary-element',
    domain: rectangle({ min: [-1, -1], max: [1, 1] }),
    mesh: { size: 0.25 },
    element: lagrange(8),
    source,
    boundaries: { '*': dirichlet(0) },
  });
  const points = PLACES.map((t) => (axis === 0 ? [t, 0] : [0, t]));
  const ours = points.map((point) => solution.value(point) ?? NaN);
  const truth = points.map(([x, y]) => source * separated(x, y));
  const sums = [
    points.map(([x, y]) => source * homotopy(x, y, 12)),
    points.map(([x, y]) => source * homotopy(y, x, 12)),
  ];
  const miss = (values: readonly number[]): number =>
    Math.max(...values.map((value, k) => Math.abs(value - truth[k]))) / source;
  const along = { name: 'xy'[axis], format: 'general' } as const;
  const general = (name: string): { name: string; format: 'general' } => ({ name, format: 'general' });
  return {
    claims: [
      agrees('The homotopy series from x = 0', columns[0], sums[0], 1e-7, 9),
      agrees('The homotopy series from y = 0', columns[1], sums[1], 1e-7, 9),
      agrees('Boundary elements', columns[2], ours, 0.01, 6),
      atMost('Error of our boundary elements, for f = 1', 'not in the paper', miss(ours), 1e-10),
      {
        ...between('Error of the two homotopy series, for f = 1', 'they are exact', sums.map(miss), 1e-4, 0.02),
        differs: 'Each sums to the first term of the true Fourier series, and misses the condition on two sides.',
      },
    ],
    tables: [
      {
        name: 'potentials',
        title: `The potential for ρ/ε₀ = ${source}`,
        columns: [
          along,
          ...['series from x = 0', 'series from y = 0', 'published BEM', 'our BEM', 'true'].map(general),
        ],
        rows: PLACES.map((t, k) => [t, sums[0][k], sums[1][k], columns[2][k], ours[k], truth[k]]),
      },
      {
        name: 'series',
        title: 'The homotopy series along the table, term by term',
        columns: [along, ...TERMS.map((n) => general(n === 1 ? '1 term' : `${n} terms`)), general('true')],
        rows: PLACES.map((t, k) => [t, ...TERMS.map((n) => source * homotopy(t, 0, n)), truth[k]]),
      },
    ],
  };
}
