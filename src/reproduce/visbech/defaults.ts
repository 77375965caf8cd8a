// The search behind our defaults: one setting is changed at a time, on other disks than those of Figures 6 and 18.
import { dirichlet, type Enforcement, neumann, robin } from 'lobatto';
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { maxError, randomCentres, solveDisk, type Spread, spreadOf } from './placements.js';

const CANDIDATES: Record<string, Enforcement> = {
  default: {},
  'sliver 0': { sliver: 0 },
  'sliver 0.05': { sliver: 0.05 },
  'sliver 0.15': { sliver: 0.15 },
  'sliver 0.2': { sliver: 0.2 },
  'penalty 2': { penalty: 2 },
  'penalty 200': { penalty: 200 },
  'form skew': { form: 'skew' },
  'form nitsche': { form: 'nitsche' },
  'test true': { test: 'true' },
};
const CONDITIONS = {
  Dirichlet: dirichlet('exact'),
  Neumann: neumann('exact'),
  Robin: robin({ epsilon: 1, value: 'exact', flux: 'exact' }),
};
const [ORDER, SEED] = [10, 314159265];

export default async function (context: Context): Promise<Outcome> {
  const mesh = await context.mesh('square-2.msh');
  const centres = randomCentres(context.quick ? 2 : 20, SEED);
  const candidates = Object.entries(CANDIDATES).slice(0, context.quick ? 2 : undefined);
  const spreads: Spread[][] = [];
  for (const [index, [, enforce]] of candidates.entries()) {
    spreads.push([]);
    for (const rim of Object.values(CONDITIONS)) {
      const errors = [];
      for (const centre of centres) errors.push(maxError(await solveDisk(mesh, centre, ORDER, rim, enforce), centre));
      spreads[index].push(spreadOf(errors));
    }
    context.onRun?.({ index }, candidates.length);
  }
  const rows = spreads.map((row) => row.flatMap(({ median, worst }) => [median, worst]));
  const scores = rows.map((row) =>
    row.reduce((product, error, k) => product * (error / rows[0][k]) ** (1 / row.length), 1),
  );
  const columns = Object.keys(CONDITIONS).flatMap((of) =>
    ['median', 'worst'].map((statistic) => ({ name: `${of} ${statistic}`, format: 'scientific' }) as const),
  );
  return {
    claims: [
      atMost(
        'Gain of the best candidate over the default, in the mean',
        'not given',
        1 / Math.min(...scores.slice(1)),
        2,
      ),
    ],
    tables: [
      {
        name: 'defaults',
        title: `Max error at order ${ORDER} over ${centres.length} disks, and its geometric mean relative to the default`,
        columns: [{ name: 'change', format: 'text' }, ...columns, { name: 'mean', format: 'rough' }],
        rows: rows.map((row, k) => [candidates[k][0], ...row, scores[k]]),
      },
    ],
  };
}
