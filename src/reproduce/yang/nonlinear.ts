// Example 2: W = α|p|⁴ under a roughly sinusoidal top surface. Table 1's errors halve as the cells double in number.
import { circle, type ElectrostaticSolution, lagrange, path, solveElectrostatics } from 'lobatto';
import { atLeast, atMost, matches } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';
import { electrode, QUARTIC } from './block.js';

const WAVE = 'M -1 1 C -0.64 1 -0.36 0.7 0 0.7 C 0.36 0.7 0.64 1 1 1';

const BODY = path({ data: `${WAVE} L 1 0 L -1 0 Z` });

const solve = (isOpen: boolean, size: number, order: number): Promise<ElectrostaticSolution> =>
  solveElectrostatics({
    mesh: { size },
    domain: isOpen ? undefined : BODY,
    element: lagrange(order),
    conductors: { top: { shape: path({ data: WAVE }), voltage: 1 }, bottom: { shape: electrode(0), voltage: -1 } },
    materials: { block: { shape: BODY, energy: QUARTIC } },
  });

/** Points spread over the dielectric. */
const POINTS = Float64Array.from({ length: 4000 }, (_, at) => {
  const k = Math.floor(at / 2) + 0.5;
  return at % 2 ? (0.7 * k) / 2000 : 2 * ((0.618034 * k) % 1) - 1;
});

/** Sizes and orders. The linear triangles halve twice from the size `first`. */
const runsFrom = (first: number): number[][] => [...[1, 2, 4].map((n) => [first / n, 1]), [0.4, 2], [0.4, 4]];

/** Size, order, unknowns, Newton steps, and the errors in L1 and L2. */
async function converge(isOpen: boolean, reference: ElectrostaticSolution, runs: number[][]): Promise<number[][]> {
  const truth = reference.evaluate(POINTS).values;
  const rows = [];
  for (const [size, order] of runs) {
    const { evaluate, dofs, solver } = await solve(isOpen, size, order);
    const errors = evaluate(POINTS).values.map((value, q) => Math.abs(value - truth[q]));
    const mean = (power: number): number =>
      (errors.reduce((sum, e) => sum + e ** power, 0) / errors.length) ** (1 / power);
    rows.push([size, order, dofs, solver.newton?.iterations ?? NaN, mean(1), mean(2)]);
  }
  return rows;
}

const ratesOf = (rows: number[][]): number[] => [4, 5].map((norm) => Math.log2(rows[0][norm] / rows[2][norm]) / 2);

export default async function ({ quick }: Context): Promise<Outcome> {
  const [runs, finest] = quick ? [runsFrom(0.4), 5] : [runsFrom(0.2), 7];
  const reference = await solve(true, 0.4, finest);
  const open = await converge(true, reference, runs);
  const closed = await converge(false, await solve(false, 0.4, finest), runs);
  // A round rod polarises uniformly, with E + p/(2ε₀) = E₀. So E = 1 V/m and p = 4ε₀ · 1 V/m in E₀ = 3 V/m.
  const rod = await solveElectrostatics({
    mesh: { size: 0.7 },
    element: lagrange(8),
    materials: { rod: { shape: circle({ center: [0, 0], radius: 1 }), energy: QUARTIC } },
    appliedField: [3, 0],
  });
  return {
    claims: [
      atLeast('Order in L1 and L2 of linear triangles, with insulating sides', '2', ratesOf(closed), 1.8),
      {
        ...atLeast('The same in open space', '2', ratesOf(open), 0.85),
        differs:
          'In open space the field at the edges of our thin electrodes is singular, which holds linear triangles to first order. The paper does not give its electrodes.',
      },
      atMost(
        'L2 error there at order 4, over that of the finest linear triangles',
        'not in the paper',
        open[4][5] / open[2][5],
        0.5,
      ),
      atMost(
        'Newton steps',
        'a gradient flow',
        [...open, ...closed].map((row) => row[3]),
        15,
      ),
      matches(
        'Field in a round rod in a uniform field, against the closed form',
        1,
        rod.field([0.2, 0.3])?.[0] ?? NaN,
        1e-7,
        9,
      ),
    ],
    tables: [
      {
        name: 'convergence',
        title: 'Mean errors of the potential in the dielectric, in V, against a higher order',
        columns: [
          { name: 'sides', format: 'text' },
          { name: 'size', format: 'general' },
          ...['order', 'unknowns', 'Newton steps'].map((name) => ({ name, format: 'count' }) as const),
          ...['L1', 'L2'].map((name) => ({ name, format: 'scientific' }) as const),
        ],
        rows: [...open.map((row) => ['open', ...row]), ...closed.map((row) => ['insulating', ...row])],
      },
    ],
    pictures: picturesOf(reference),
  };
}
