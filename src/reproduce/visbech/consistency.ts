// Figure 8: the Robin data are split as (u − δ) + ε(∂ₙu + δ/ε), which leaves their sum as it is. A consistent form
// does not notice. The inconsistent one is left with δ(n̄·n − 1). Here ε = δ = 1.
import { lagrange, robin, solve, study } from 'lobatto';
import { atMost, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratesOf, ratios, tablesOf, valuesOf, where } from '../series.js';
import { alignedDisk, exactIn, ROBIN_FORMS, variant } from './setting.js';

const { cos, sin, PI } = Math;
const k = 5 * PI;

const PERTURBED = robin({
  epsilon: 1,
  value: `${exactIn(1)} - 1`,
  flux: (x, y, _, nx, ny) => (2 - k * sin(k * x) * sin(k * y)) * nx + (k * cos(k * x) * cos(k * y) - 1) * ny + 1,
});

export default async function (context: Context): Promise<Outcome> {
  const [sizes, orders] = context.quick
    ? [
        [8, 16],
        [8, 10],
      ]
    : [
        [4, 8, 16, 32],
        [2, 4, 6, 8, 10],
      ];
  const runs = complete(
    await study({
      vary: { form: ROBIN_FORMS, robin: { consistent: 'full', inconsistent: 'inconsistent' }, n: sizes, order: orders },
      solve: async ({ form, robin, n, order }) =>
        solve({
          ...(await alignedDisk(context, 'SBM-i', n)),
          element: lagrange(order),
          exact: exactIn(1),
          boundaries: { '*': PERTURBED },
          enforce: variant('SBM-i', { ...form, robin }),
        }),
      report: ['truncation'],
      onRun: context.onRun,
    }),
  );
  const claims = Object.keys(ROBIN_FORMS).flatMap((form) => {
    const residual = (robin: string, order: number): number[] =>
      valuesOf(where(runs, { form, robin, order, n: 16 }), 'truncation');
    const stalled = where(runs, { form, robin: 'inconsistent', order: 10 });
    return [
      atMost(`${form}, consistent: ‖Au − b‖₁ at P = 10, h = 1/16`, 'to round-off', residual('consistent', 10), 1e-8),
      between(
        `${form}, inconsistent: the same at P = 10 / at P = 8`,
        'stalls',
        ratios(residual('inconsistent', 10), residual('inconsistent', 8)),
        0.5,
        2,
      ),
      between(`${form}, inconsistent: h-rate of that level`, '1', ratesOf(stalled, 'truncation'), 0.7, 1.3),
    ];
  });
  const paths = ['truncation', 'errors.l1'];
  return { claims, tables: tablesOf('consistency', runs, paths), figures: figuresOf('consistency', runs, paths, 'p') };
}
