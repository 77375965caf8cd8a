// A Gaussian of 1 C and σ = 100 m at a height of 1 km, in a cylinder of radius 1 km and height 2 km.
import { box, type Condition, dirichlet, EPS0, lagrange, open, type Solution, solveElectrostatics } from 'lobatto';
import { agrees, atMost, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';

const SIGMA = 100;
const PEAK = Math.sqrt(2 / Math.PI) / (4 * Math.PI * EPS0 * SIGMA);

// The paper's (12) has 40,000 for 2σ².
const problemOf = (
  cells: number,
  sides: Condition,
): Pick<Parameters<typeof solveElectrostatics>[0], 'coordinates' | 'mesh' | 'chargeDensity' | 'boundaries'> => ({
  coordinates: 'axisymmetric',
  mesh: box({ min: [0, 0], max: [1000, 2000], cells: [cells, 2 * cells] }),
  chargeDensity: (r, z) =>
    Math.exp(-(r * r + (z - 1000) ** 2) / (2 * SIGMA ** 2)) / ((2 * Math.PI) ** 1.5 * SIGMA ** 3),
  boundaries: { '*': sides },
});

/** With the paper's solver and tolerances. */
const relax = (cells: number, sides: Condition): Promise<Solution> =>
  solveElectrostatics({
    ...problemOf(cells, sides),
    method: 'finite-difference',
    solver: { kind: 'sor', tolerance: 1e-6, absoluteTolerance: 0.01 },
  });

const peakError = (solution: Solution): number => Math.abs((solution.value([0, 1000]) ?? NaN) / PEAK - 1);

/** The worst over points on the three sides, where the potential is that of a point charge. */
function sideError(solution: Solution): number {
  const points = Array.from({ length: 21 }, (_, k) => [
    [50 * k, 0],
    [1000, 100 * k],
    [50 * k, 2000],
  ]).flat();
  return Math.max(
    ...points.map(([r, z]) =>
      Math.abs((solution.value([r, z]) ?? NaN) * 4 * Math.PI * EPS0 * Math.hypot(r, z - 1000) - 1),
    ),
  );
}

export default async function ({ quick }: Context): Promise<Outcome> {
  const cells = quick ? 50 : 100;
  const grounded = await relax(cells, dirichlet(0));
  const integral = await relax(cells, open('green'));
  const finer = await relax(2 * cells, open('green'));
  const spectral = await solveElectrostatics({ ...problemOf(10, open('green')), element: lagrange(10) });
  const runs = {
    [`grounded sides, h = ${1000 / cells} m`]: grounded,
    [`integral, h = ${1000 / cells} m`]: integral,
    [`integral, h = ${500 / cells} m`]: finer,
    'integral, 10 × 20 cells of order 10': spectral,
  };
  return {
    claims: [
      between('Grounded sides: error at the peak, in %', 'about 12', 100 * peakError(grounded), 10.5, 13),
      atMost('The integral: error at the peak, in %', 'under 0.5', 100 * peakError(integral), 0.5),
      atMost('The integral: error on the sides, in %', 'under 3', 100 * sideError(integral), 3),
      {
        ...between('Gain at the peak from halving h', 'about 3', peakError(integral) / peakError(finer), 3.5, 4.5),
        differs: 'Our sum for the sides is of second order, like the stencil, so the gain is 4.',
      },
      agrees('The optimal factor ω', 1.95, integral.solver.omega ?? NaN, quick ? 0.03 : 0.01),
      atMost('Spectral elements: relative error at the peak', 'not in the paper', peakError(spectral), 1e-8),
    ],
    tables: [
      {
        name: 'gaussian',
        title: 'Relative errors of the potential',
        columns: [
          { name: 'run', format: 'text' },
          { name: 'unknowns', format: 'count' },
          { name: 'sweeps', format: 'count' },
          { name: 'at the peak', format: 'scientific' },
          { name: 'on the sides', format: 'scientific' },
        ],
        rows: Object.entries(runs).map(([name, run]) => [
          name,
          run.dofs,
          run.solver.history?.length ?? null,
          peakError(run),
          sideError(run),
        ]),
      },
    ],
  };
}
