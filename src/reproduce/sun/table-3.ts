// Table 3: a smooth potential on the unit cube.
import { agrees } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { figuresOf, valuesOf, where } from '../series.js';
import { column, comparison, maximumOrder, type Published, solveExample } from './example.js';

const PUBLISHED: Published = {
  1: {
    h1: [1.1968e-1, 5.8549e-2, 2.9134e-2],
    l2: [7.3591e-3, 1.7776e-3, 4.4041e-4],
    max: [3.5838e-2, 1.0193e-2, 2.5252e-3],
  },
  2: {
    h1: [1.2252e-2, 3.1023e-3, 7.7756e-4],
    l2: [4.5374e-4, 5.9225e-5, 7.4796e-6],
    max: [1.9894e-3, 2.8441e-4, 3.622e-5],
  },
  3: {
    h1: [1.2691e-3, 1.5786e-4, 1.971e-5],
    l2: [2.5996e-5, 1.6533e-6, 1.0388e-7],
    max: [1.6188e-4, 1.0921e-5, 7.1472e-7],
  },
};

const QUADRATURE =
  'The published values are 20% too low, as four Gauss points an axis would make them. The leading error of a cubic is P₄ − P₂, and those points, the roots of P₄, see only √(9/14) of its norm.';

export default async function (context: Context): Promise<Outcome> {
  const exact = 'x*y*z*sin(pi*x)*sin(pi*y)*sin(pi*z)';
  const degrees = [1, 2, 3];
  const cells = context.quick ? [4, 8] : [4, 8, 16];
  const runs = await solveExample({ exact, dimension: 3, degrees, cells }, context);
  const seen = valuesOf(where(runs, { degree: 3 }), 'errors.l2').map((error) => error * Math.sqrt(9 / 14));
  const cubic = agrees('k = 3: L² error × √(9/14)', PUBLISHED[3].l2.slice(0, cells.length), seen, 0.01, 5);
  return {
    claims: degrees.flatMap((k) => [
      column(runs, PUBLISHED, k, 'h1'),
      k < 3 ? column(runs, PUBLISHED, k, 'l2') : { ...cubic, differs: QUADRATURE },
      maximumOrder(runs, PUBLISHED, k),
    ]),
    tables: [comparison(runs, PUBLISHED)],
    figures: figuresOf('table-3', runs, ['errors.h1', 'errors.l2'], 'h'),
  };
}
