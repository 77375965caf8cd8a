// Figures 16 and 17: the Dirichlet problem under h-refinement, on meshes whose rim runs along the circle.
import { dirichlet, lagrange, solve, study } from 'lobatto';
import { atLeast, between } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, lastRatesOf, median, tablesOf, where } from '../series.js';
import { alignedDisk, DIRICHLET_FORMS, exactIn, variant } from './setting.js';

const METHODS = ['CBM', 'SBM-e', 'SBM-ei', 'SBM-i'] as const;

const IRREGULAR =
  "The penalty 2/h is below the bound that keeps Nitsche's form stable, and on single meshes its error and κ jump far off the line. So the median over the orders is tested, where Aubin's form passes at every order.";

export default async function (context: Context): Promise<Outcome> {
  const orders = context.quick ? [2] : [1, 2, 3, 4, 5];
  const runs = complete(
    await study({
      vary: { form: DIRICHLET_FORMS, method: METHODS, order: orders, n: context.quick ? [16, 32] : [8, 16, 32] },
      solve: async ({ form, method, order, n }) =>
        solve({
          ...(await alignedDisk(context, method, n)),
          element: lagrange(order),
          exact: exactIn(1),
          boundaries: { '*': dirichlet('exact') },
          enforce: variant(method, form),
        }),
      report: ['conditionNumber'],
      onRun: context.onRun,
    }),
  );
  const claims = Object.keys(DIRICHLET_FORMS).flatMap((form) =>
    METHODS.flatMap((method) => {
      const own = where(runs, { form, method });
      // The coarsest mesh has three cells to a wavelength, so the rates are those between the two finest.
      const beyondOrder = lastRatesOf(own, 'errors.l1').map((rate, k) => rate - orders[k]);
      const growth = lastRatesOf(own, 'conditionNumber').map((rate) => -rate);
      const tested = (rates: number[]): number | number[] => (form === 'Aubin' ? rates : median(rates));
      return [
        atLeast(`${form}, ${method}: L¹ rate − P`, '1', tested(beyondOrder), 0.6),
        between(`${form}, ${method}: r in κ ~ 1/hʳ`, 'about 2', tested(growth), 1.7, 2.3),
      ].map((claim) => (form === 'Aubin' ? claim : { ...claim, differs: IRREGULAR }));
    }),
  );
  const paths = ['errors.l1', 'conditionNumber'];
  return { claims, tables: tablesOf('aligned', runs, paths), figures: figuresOf('aligned', runs, paths, 'h') };
}
