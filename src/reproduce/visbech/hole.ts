// Figure 11: a square with a hole. One Robin form gives Dirichlet data outside and Neumann data inside, by ε alone.
import {
  circle,
  difference,
  type Enforcement,
  lagrange,
  rectangle,
  refine,
  robin,
  type Solution,
  solve,
  study,
} from 'lobatto';
import { atLeast, atMost, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratios, tablesOf, valuesOf, where } from '../series.js';
import { exactIn, RADIUS, ROBIN_FORMS, variant } from './setting.js';

const SLIVERS =
  'On our mesh with h = 1/16, round-off ruins SBM-i too at P = 10, with errors of 1e-5 and 1e-2. Leaving out the cells that the domain barely touches mends it.';

export default async function (context: Context): Promise<Outcome> {
  const coarse = await context.mesh('square-2-coarse.msh');
  const domain = difference([
    rectangle({ min: [0.25, 0.25], max: [1.75, 1.75], name: 'edge' }),
    circle({ center: [1, 1], radius: RADIUS, name: 'hole' }),
  ]);
  const [edge, hole] = [1e-10, 1e10].map((epsilon) => robin({ epsilon, value: 'exact', flux: 'exact' }));
  const solveOn = (n: number, order: number, enforce: Enforcement): Promise<Solution> =>
    solve({
      mesh: refine(coarse, Math.log2(n / 4)),
      domain,
      element: lagrange(order),
      exact: exactIn(2),
      boundaries: { edge, hole },
      enforce,
      solver: { kind: 'direct' },
    });
  // The paper also has h = 1/4. On our mesh of that size too few cells lie wholly inside for SBM-e, which is refused.
  const sizes = context.quick ? [8] : [8, 16];
  const orders = context.quick ? [2, 10] : [2, 6, 10];
  const runs = complete(
    await study({
      vary: { form: ROBIN_FORMS, method: ['SBM-e', 'SBM-i'], n: sizes, order: orders },
      solve: ({ form, method, n, order }) => solveOn(n, order, variant(method, form)),
      onRun: context.onRun,
    }),
  );
  const errors = (labels: Record<string, string | number>): number[] =>
    valuesOf(where(runs, { n: 8, ...labels }), 'errors.l1');
  const [shifted, extrapolated] = ['SBM-i', 'SBM-e'].map((method) => errors({ method, order: 10 }));
  const [aubin, nitsche] = ['Aubin', 'Nitsche'].map((form) => errors({ form, method: 'SBM-i' }));
  const finest = sizes[sizes.length - 1];
  const mended = await solveOn(finest, 10, { ...variant('SBM-i', ROBIN_FORMS.Aubin), sliver: 0.1 });
  return {
    claims: [
      atLeast(
        'h = 1/8, SBM-i: L¹ error at P = 2 / at P = 10',
        'spectral',
        ratios(errors({ method: 'SBM-i', order: 2 }), shifted),
        1e4,
      ),
      atLeast('h = 1/8, P = 10: L¹ error of SBM-e / SBM-i', 'SBM-e is ruined', ratios(extrapolated, shifted), 100),
      {
        ...between('h = 1/8, SBM-i: L¹ error of Aubin / Nitsche', 'similar', ratios(aubin, nitsche), 1, 100),
        differs: "Aubin's form, tested on the true boundary as in (79), has the larger error at every order.",
      },
      {
        ...atMost(`h = 1/${finest}, P = 10: L¹ error of SBM-i with sliver 0.1`, 'spectral', mended.errors().l1, 1e-7),
        differs: SLIVERS,
      },
    ],
    tables: tablesOf('hole', runs, ['errors.l1']),
    figures: figuresOf('hole', runs, ['errors.l1'], 'p'),
  };
}
