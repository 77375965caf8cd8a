// Table 2: a trigonometric potential on the unit square.
import { between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { figuresOf, valuesOf } from '../series.js';
import { column, comparison, maximumOrder, type Published, solveExample } from './example.js';

const PUBLISHED: Published = {
  2: {
    h1: [5.651e-1, 1.4369e-1, 3.6064e-2],
    l2: [2.0923e-2, 2.7434e-3, 3.4693e-4],
    max: [4.8958e-2, 7.3925e-3, 9.6095e-4],
  },
  4: {
    h1: [7.4321e-3, 4.7188e-4, 2.9609e-5],
    l2: [1.4848e-4, 4.7429e-6, 1.4904e-7],
    max: [4.1581e-4, 1.3958e-5, 4.3972e-7],
  },
  6: {
    h1: [3.868e-5, 6.1219e-7, 9.6111e-9],
    l2: [5.3072e-7, 4.2109e-9, 3.3859e-11],
    max: [1.4694e-6, 1.251e-8, 1.0441e-10],
  },
};

const MISPRINT =
  'The printed potential ends in sin 2πx, with mixed conditions. The table and the printed charge belong to (1 − cos 2πx) sin 2πy with zero Dirichlet data, which every row here uses.';
const LAST_ENTRY =
  'The published 3.3859e-11 is 2.6% above ours. Its order drops from 6.98 to 6.96, as round-off would make it, where ours goes on towards 7.';

export default async function (context: Context): Promise<Outcome> {
  const exact = '(1 - cos(2*pi*x))*sin(2*pi*y)';
  const degrees = [2, 4, 6];
  const runs = await solveExample({ exact, dimension: 2, degrees, cells: [4, 8, 16] }, context);
  const aboveRoundOff = runs.slice(0, -1);
  const [before, last] = valuesOf(runs.slice(-2), 'errors.l2');
  const claims = degrees.flatMap((k) => [
    column(runs, PUBLISHED, k, 'h1'),
    column(aboveRoundOff, PUBLISHED, k, 'l2'),
    maximumOrder(runs, PUBLISHED, k),
  ]);
  return {
    claims: [
      { ...claims[0], differs: MISPRINT },
      ...claims.slice(1),
      {
        ...between('k = 6: last order of the L² error', '6.9584', Math.log2(before / last), 6.98, 7.02),
        differs: LAST_ENTRY,
      },
    ],
    tables: [comparison(runs, PUBLISHED)],
    figures: figuresOf('table-2', runs, ['errors.h1', 'errors.l2'], 'h'),
  };
}
