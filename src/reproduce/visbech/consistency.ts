// Figure 8: the Robin data are split as (u − δ) + ε(∂ₙu + δ/ε), which leaves their sum as it is. A consistent form
// does not notice. The inconsistent one is left with δ(n̄·n − 1). Here ε = δ = 1.
import { lagrange, robin, solve, study } from 'lobatto';
import { atLeast, between } from '../claims.js';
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

const SECOND_ORDER =
  'On an aligned mesh the angle between n̄ and n is O(h), so n̄·n − 1 is O(h²). The paper calls these levels first order.';

export default async function (context: Context): Promise<Outcome> {
  const sizes = context.quick ? [4, 8] : [4, 8, 16, 32];
  const orders = context.quick ? [8, 10] : [2, 4, 6, 8, 10];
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
    const at = (path: string, labels: Record<string, string | number>): number[] =>
      valuesOf(where(runs, { form, ...labels }), path);
    const fall = (robin: string): number[] =>
      ratios(at('truncation', { robin, n: 8, order: 8 }), at('truncation', { robin, n: 8, order: 10 }));
    const [consistent, inconsistent] = ['consistent', 'inconsistent'].map((robin) =>
      at('errors.l1', { robin, n: sizes[sizes.length - 1], order: 10 }),
    );
    const stalled = where(runs, { form, robin: 'inconsistent', order: 10 });
    return [
      atLeast(`${form}, consistent: ‖Au − b‖₁ at P = 8 / at P = 10`, 'exponential', fall('consistent'), 30),
      between(`${form}, inconsistent: the same`, 'stalls', fall('inconsistent'), 0.3, 2),
      {
        ...between(`${form}, inconsistent: h-rate of its level`, '1', ratesOf(stalled, 'truncation'), 1.7, 2.4),
        differs: SECOND_ORDER,
      },
      atLeast(
        `${form}: finest L¹ error, inconsistent / consistent`,
        'far larger',
        ratios(inconsistent, consistent),
        1e4,
      ),
    ];
  });
  const paths = ['truncation', 'errors.l1'];
  return { claims, tables: tablesOf('consistency', runs, paths), figures: figuresOf('consistency', runs, paths, 'p') };
}
