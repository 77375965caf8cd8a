// Figure 9: the consistent Robin forms under h-refinement, for three values of ε. The paper does not say how its
// circle lies in the meshes, so SBM-i is run both on aligned ones and on ones that take no account of it.
import { circle, lagrange, refine, robin, solve, study } from 'lobatto';
import { atLeast, figure } from '../claims.js';
import type { Claim, Context, Outcome } from '../experiment.js';
import { complete, figuresOf, median, ratesOf, tablesOf, where } from '../series.js';
import { alignedDisk, exactIn, RADIUS, ROBIN_FORMS, variant } from './setting.js';

/** For each order, three meshes of size 1/n. */
const SIZES: Record<number, number[]> = { 2: [8, 16, 32], 6: [4, 8, 16], 10: [4, 8, 16] };

const SCATTER =
  'Without alignment, placement moves the error of this variant by factors of 100 (see the random disks). Over three meshes the rates of orders 6 and 10 scatter far more than "slightly".';

export default async function (context: Context): Promise<Outcome> {
  const coarse = await context.mesh('square-2-coarse.msh');
  const domain = circle({ center: [0.5, 0.5], radius: RADIUS });
  const orders = context.quick ? [2, 6] : [2, 6, 10];
  const epsilons = context.quick ? [0.1] : [0.1, 1, 10];
  const runs = complete(
    await study({
      vary: {
        form: ROBIN_FORMS,
        epsilon: epsilons,
        method: ['CBM', 'SBM-i aligned', 'SBM-i unaligned'],
        order: orders,
        level: [0, 1, 2],
      },
      async solve({ form, epsilon, method, order, level }) {
        const n = SIZES[order][level];
        const kind = method === 'CBM' ? 'CBM' : 'SBM-i';
        return solve({
          ...(method !== 'SBM-i unaligned'
            ? await alignedDisk(context, kind, n)
            : { mesh: refine(coarse, Math.log2(n / 4)), domain }),
          element: lagrange(order),
          exact: exactIn(1),
          boundaries: { '*': robin({ epsilon, value: 'exact', flux: 'exact' }) },
          enforce: variant(kind, form),
        });
      },
      onRun: context.onRun,
    }),
  );
  const rates = (form: string, method: string, against: (rate: number, order: number) => number): number[] =>
    orders.flatMap((order) =>
      ratesOf(where(runs, { form, method, order }), 'errors.l1').map((rate) => against(rate, order)),
    );
  const beyondOrder = (form: string, method: string, published: string, low: number): Claim => {
    const all = rates(form, method, (rate, P) => rate - P);
    const claim = atLeast(`${form}, ${method}: median L¹ rate − P`, published, median(all), low);
    return { ...claim, ours: `${claim.ours} (least ${figure(Math.min(...all))})` };
  };
  return {
    claims: Object.keys(ROBIN_FORMS).flatMap((form) => [
      beyondOrder(form, 'CBM', '1', 0.7),
      beyondOrder(form, 'SBM-i aligned', '1 to 0 as ε grows', 0),
      {
        ...atLeast(
          `${form}, SBM-i unaligned: L¹ rate / P`,
          'at least 1',
          rates(form, 'SBM-i unaligned', (rate, P) => rate / P),
          0.5,
        ),
        differs: SCATTER,
      },
    ]),
    tables: tablesOf('robin', runs, ['errors.l1']),
    figures: Object.keys(ROBIN_FORMS).flatMap((form) =>
      figuresOf(`robin-${form.toLowerCase()}`, where(runs, { form }), ['errors.l1'], 'h'),
    ),
  };
}
