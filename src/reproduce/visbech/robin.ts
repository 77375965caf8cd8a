// Figure 9: the consistent Robin forms under h-refinement, fitted and in an unstructured mesh, for three values of ε.
import { circle, lagrange, refine, robin, solve, study } from 'lobatto';
import { atLeast } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratesOf, tablesOf, where } from '../series.js';
import { alignedDisk, exactIn, RADIUS, ROBIN_FORMS, variant } from './setting.js';

/** For each order, meshes of size 1/n that resolve the solution and stay above round-off. */
const SIZES: Record<number, number[]> = { 2: [8, 16, 32], 6: [4, 8, 16], 10: [4, 8, 16] };

export default async function (context: Context): Promise<Outcome> {
  const coarse = await context.mesh('square-2-coarse.msh');
  const domain = circle({ center: [0.5, 0.5], radius: RADIUS });
  const orders = context.quick ? [2] : [2, 6, 10];
  const runs = complete(
    await study({
      vary: { form: ROBIN_FORMS, epsilon: [0.1, 1, 10], method: ['CBM', 'SBM-i'], order: orders, level: [0, 1, 2] },
      async solve({ form, epsilon, method, order, level }) {
        const n = SIZES[order][level];
        return solve({
          ...(method === 'CBM'
            ? await alignedDisk(context, method, n)
            : { mesh: refine(coarse, Math.log2(n / 4)), domain }),
          element: lagrange(order),
          exact: exactIn(1),
          boundaries: { '*': robin({ epsilon, value: 'exact', flux: 'exact' }) },
          enforce: variant(method, form),
        });
      },
      onRun: context.onRun,
    }),
  );
  const beyondOrder = (form: string, method: string): number[] =>
    orders.flatMap((order) => ratesOf(where(runs, { form, method, order }), 'errors.l1').map((rate) => rate - order));
  return {
    claims: Object.keys(ROBIN_FORMS).flatMap((form) => [
      atLeast(`${form}, CBM: L¹ rate − P`, '1', beyondOrder(form, 'CBM'), 0.5),
      atLeast(`${form}, SBM-i: L¹ rate − P`, '1 to 0, irregular', beyondOrder(form, 'SBM-i'), -0.5),
    ]),
    tables: tablesOf('robin', runs, ['errors.l1']),
    figures: figuresOf('robin', runs, ['errors.l1'], 'h'),
  };
}
