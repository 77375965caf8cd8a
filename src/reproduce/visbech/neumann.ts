// Figure 7: the Neumann problem under p-refinement on an aligned mesh, without and with the symmetrising term.
import { lagrange, neumann, solve, study } from 'lobatto';
import { atLeast, atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { complete, figuresOf, ratios, tablesOf, valuesOf, where } from '../series.js';
import { alignedDisk, exactIn, variant } from './setting.js';

/** (48), and the same with −γ(∂ₙu − q, ∂ₙv). Section 7.2 prints 1/γ for that γ, against its own (22). */
const FORMULATIONS = {
  1: { form: 'aubin', robin: 'coefficient', test: 'surrogate' },
  2: { form: 'nitsche', robin: 'coefficient', test: 'surrogate' },
} as const;
const METHODS = ['SBM-e', 'SBM-i'] as const;

export default async function (context: Context): Promise<Outcome> {
  const runs = complete(
    await study({
      vary: {
        method: METHODS,
        formulation: FORMULATIONS,
        order: context.quick ? [2, 10] : [1, 2, 3, 4, 5, 6, 7, 8, 9, 10],
      },
      solve: async ({ method, formulation, order }) =>
        solve({
          ...(await alignedDisk(context, method, 16)),
          element: lagrange(order),
          reaction: 1,
          exact: exactIn(1),
          boundaries: { '*': neumann('exact') },
          enforce: variant(method, formulation),
        }),
      report: ['conditionNumber', 'truncation'],
      onRun: context.onRun,
    }),
  );
  const atTen = (path: string, labels: Record<string, string | number>): number[] =>
    valuesOf(where(runs, { ...labels, order: 10 }), path);
  const over = (path: string, key: string, above: string | number, below: string | number): number[] =>
    ratios(atTen(path, { [key]: above }), atTen(path, { [key]: below }));
  const fall = (path: string): number[] => ratios(valuesOf(where(runs, { order: 2 }), path), atTen(path, {}));
  const ruined = { method: 'SBM-e', formulation: 2 };
  const paths = ['errors.l1', 'truncation', 'conditionNumber'];
  return {
    claims: [
      atLeast('All four: ‖Au − b‖₁ at P = 2 / at P = 10', 'spectral', fall('truncation'), 1e4),
      atLeast('SBM-e, formulation 2: κ at P = 10', 'ruins the rate', atTen('conditionNumber', ruined), 1e14),
      atMost('SBM-i: L¹ error at P = 10', 'spectral', atTen('errors.l1', { method: 'SBM-i' }), 1e-9),
      atLeast('P = 10: L¹ error of SBM-e / SBM-i', 'larger', over('errors.l1', 'method', 'SBM-e', 'SBM-i'), 10),
      atLeast('P = 10: κ of SBM-e / SBM-i', 'orders larger', over('conditionNumber', 'method', 'SBM-e', 'SBM-i'), 100),
      atLeast('P = 10: κ of formulation 2 / 1', 'larger', over('conditionNumber', 'formulation', 2, 1), 1),
    ],
    tables: tablesOf('neumann', runs, paths),
    figures: figuresOf('neumann', runs, paths, 'p'),
  };
}
