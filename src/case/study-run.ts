import type { SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import type { PlannedRun } from '../study/design.js';
import { causeOf, completeRun, type Run } from '../study/run.js';
import type { CaseFiles } from './files.js';
import { runCase, solveCase } from './run.js';
import { type Case, validateCase } from './schema.js';
import { casesOf, type Recipe } from './study.js';
import { ORDER_STEP, orderLimit, withHigherOrder } from './tolerance.js';

/**
 * The default reference: the same case at a higher order, or on a refined mesh if the order is at its limit. Its own
 * error is a small or else a steady share of the run's, so rates stay true down to the finest mesh.
 */
function finerCase(spec: Case, solution: Solution): Case {
  const higher = withHigherOrder(spec, 2);
  if (spec.method !== 'finite-difference' && solution.order + ORDER_STEP <= orderLimit(spec, solution)) return higher;
  return { ...spec, mesh: { ...higher.mesh, refine: (spec.mesh.refine ?? 0) + 1 } };
}

/** A function that gives the row of any run of a case's study. It never rejects, unless the control cancels it. */
export function caseRunner(
  recipe: Recipe,
  files: CaseFiles,
  control?: SolveControl,
): (run: PlannedRun) => Promise<Run> {
  const solveFiner = async (spec: Case): Promise<Solution> => (await solveCase(spec, files, control)).solution;
  // Neighbouring runs often share a named reference, so the last one is kept.
  let last: { id: string; solution: Promise<Solution> } | undefined;
  const named = (data: unknown): Promise<Solution> => {
    const id = JSON.stringify(data);
    if (last?.id !== id) last = { id, solution: solveFiner(validateCase(data)) };
    return last.solution;
  };
  const solveRun = async (planned: PlannedRun): Promise<Run> => {
    const { own, finer } = casesOf(recipe, planned);
    const spec = validateCase(own);
    const solved = await runCase(spec, files, control);
    if (finer) return completeRun(planned, solved, () => named(finer));
    if (spec.exact || recipe.reference === 'none') return completeRun(planned, solved);
    return completeRun(planned, solved, () => solveFiner(finerCase(solved.spec, solved.solution)));
  };
  return async (planned) => {
    const run = await solveRun(planned).catch((error): Run => ({ ...planned, failure: causeOf(error) }));
    control?.signal?.throwIfAborted();
    return run;
  };
}
