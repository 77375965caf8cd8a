// The three tensor bases span one space, so their errors agree. The paper does not report what sets them apart.
import { box, dirichlet, lagrange, modal, solve, study, wangBall } from 'lobatto';
import { agrees, atLeast, atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratios, tablesOf, valuesOf, where } from '../series.js';

export default async function ({ onRun }: Context): Promise<Outcome> {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: 2 });
  const exact = '(1 - cos(2*pi*x))*sin(2*pi*y)';
  const runs = complete(
    await study({
      vary: { basis: { Lagrange: lagrange, modal, 'Wang-Ball': wangBall }, degree: [2, 4, 6, 8, 10] },
      solve: ({ basis, degree }) => solve({ mesh, element: basis(degree), exact, boundaries: { '*': dirichlet(0) } }),
      report: ['conditionNumber', 'scaledConditionNumber'],
      onRun,
    }),
  );
  const errors = (basis: string): number[] => valuesOf(where(runs, { basis }), 'errors.l2');
  const growth = (basis: string): number[] => {
    const conditions = valuesOf(where(runs, { basis }), 'conditionNumber');
    return ratios(conditions.slice(3), conditions.slice(2)).map(Math.sqrt);
  };
  const paths = ['conditionNumber', 'scaledConditionNumber'];
  return {
    claims: [
      ...['modal', 'Wang-Ball'].map((basis) => ({
        ...agrees(`L² error: ${basis} / Lagrange`, [1, 1, 1, 1, 1], ratios(errors(basis), errors('Lagrange')), 1e-4, 6),
        published: 'one space',
      })),
      atMost('Lagrange: growth of κ for each degree past 6', 'not given', growth('Lagrange'), 2),
      atMost('Modal: growth of κ for each degree past 6', 'not given', growth('modal'), 2),
      atLeast('Wang-Ball: growth of κ for each degree past 6', 'not given', growth('Wang-Ball'), 10),
    ],
    tables: tablesOf('bases', runs, ['errors.l2', ...paths]),
    figures: figuresOf('bases', runs, paths, 'p'),
  };
}
