// Table 1: a polynomial potential of degree 4 on the unit square.
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { figuresOf, valuesOf, where } from '../series.js';
import { column, comparison, maximumOrder, type Published, solveExample } from './example.js';

const PUBLISHED: Published = {
  2: {
    h1: [9.0724e-2, 2.3051e-2, 5.782e-3, 1.4466e-3],
    l2: [6.637e-3, 8.772e-4, 1.1114e-4, 1.3939e-5],
    max: [1.8781e-2, 2.7679e-3, 3.7231e-4, 4.8213e-5],
  },
  3: {
    h1: [8.742e-3, 1.0819e-3, 1.349e-4, 1.6851e-5],
    l2: [4.4484e-4, 2.8234e-5, 1.7729e-6, 1.1095e-7],
    max: [9.3447e-4, 6.0437e-5, 3.8055e-6, 2.3824e-7],
  },
  4: {
    h1: [4.8551e-14, 3.8719e-14, 3.6472e-14],
    l2: [2.3925e-15, 1.202e-15, 7.2171e-16],
    max: [1.8728e-14, 9.1016e-15, 4.3307e-15],
  },
};

export default async function (context: Context): Promise<Outcome> {
  const exact = 'x*(2 - 5*x^3 + 3*x^2)*(y^2 - y)';
  const runs = await solveExample({ exact, dimension: 2, degrees: [2, 3, 4], cells: [2, 4, 8, 16] }, context);
  return {
    claims: [
      ...[2, 3].flatMap((k) => [
        column(runs, PUBLISHED, k, 'h1'),
        column(runs, PUBLISHED, k, 'l2'),
        maximumOrder(runs, PUBLISHED, k),
      ]),
      atMost(
        'k = 4: H¹ error is round-off',
        '3.6e-14 to 4.9e-14',
        valuesOf(where(runs, { degree: 4 }), 'errors.h1'),
        1e-13,
      ),
    ],
    tables: [comparison(runs, PUBLISHED)],
    figures: figuresOf('table-1', runs, ['errors.h1', 'errors.l2'], 'h'),
  };
}
