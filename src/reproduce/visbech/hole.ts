// Figure 11: a square with a hole. One Robin form gives Dirichlet data outside and Neumann data inside, by ε alone.
import { circle, difference, lagrange, rectangle, refine, robin, solve, study } from 'lobatto';
import { atLeast, atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratios, tablesOf, valuesOf, where } from '../series.js';
import { exactIn, RADIUS, ROBIN_FORMS, variant } from './setting.js';

export default async function (context: Context): Promise<Outcome> {
  const coarse = await context.mesh('square-2-coarse.msh');
  const domain = difference([
    rectangle({ min: [0.25, 0.25], max: [1.75, 1.75], name: 'edge' }),
    circle({ center: [1, 1], radius: RADIUS, name: 'hole' }),
  ]);
  const [edge, hole] = [1e-10, 1e10].map((epsilon) => robin({ epsilon, value: 'exact', flux: 'exact' }));
  const [sizes, orders] = context.quick
    ? [[4], [2, 10]]
    : [
        [4, 8, 16],
        [2, 4, 6, 8, 10],
      ];
  const runs = complete(
    await study({
      vary: { form: ROBIN_FORMS, method: ['SBM-e', 'SBM-i'], n: sizes, order: orders },
      solve: ({ form, method, n, order }) =>
        solve({
          mesh: refine(coarse, Math.log2(n / 4)),
          domain,
          element: lagrange(order),
          exact: exactIn(2),
          boundaries: { edge, hole },
          enforce: variant(method, form),
          solver: { kind: 'direct' },
        }),
      onRun: context.onRun,
    }),
  );
  const errors = (labels: Record<string, string | number>): number[] => valuesOf(where(runs, labels), 'errors.l1');
  const [shifted, extrapolated] = ['SBM-i', 'SBM-e'].map((method) => errors({ method, order: 10 }));
  const [aubin, nitsche] = ['Aubin', 'Nitsche'].map((form) => errors({ form, method: 'SBM-i' }));
  const gaps = ratios(aubin, nitsche).map((ratio) => Math.abs(Math.log(ratio)));
  const typicalGap = Math.exp(gaps.reduce((sum, gap) => sum + gap) / gaps.length);
  return {
    claims: [
      atLeast(
        'SBM-i: L¹ error at P = 2 / at P = 10',
        'spectral',
        ratios(errors({ method: 'SBM-i', order: 2 }), shifted),
        1e4,
      ),
      atLeast('P = 10: L¹ error of SBM-e / SBM-i', 'SBM-e is ruined', ratios(extrapolated, shifted), 100),
      atMost('SBM-i: mean factor between Aubin and Nitsche', 'similar', typicalGap, 10),
    ],
    tables: tablesOf('hole', runs, ['errors.l1']),
    figures: figuresOf('hole', runs, ['errors.l1'], 'p'),
  };
}
