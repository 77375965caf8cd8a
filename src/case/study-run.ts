import type { SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { MAX_ORDER } from '../reference/element.js';
import type { PlannedRun } from '../study/design.js';
import { causeOf, completeRun, type Run } from '../study/run.js';
import type { CaseFiles } from './files.js';
import { runCase, solveCase } from './run.js';
import { type Case, validateCase } from './schema.js';
import { casesOf, type Recipe } from './study.js';

/** One order more would not do: it gains nothing where the solution is even or odd. */
const ORDER_STEP = 2;

/**
 * The default reference: the same case at a higher order, or on a refined mesh if the order is at its limit. Its own
 * error is a small or else a steady share of the run's, so rates stay true down to the finest mesh.
 */
function finerCase(spec: Case, solution: Solution): Case {
  const { mesh, element } = spec;
  const shapes = 'annulus' in mesh ? (['interval'] as const) : solution.piecewise.mesh.blocks.map(({ shape }) => shape);
  const wider = 'annulus' in mesh ? { ...mesh, annulus: { ...mesh.annulus, modes: 2 * mesh.annulus.modes } } : mesh;
  if (shapes.some((shape) => solution.order + ORDER_STEP > MAX_ORDER[shape])) {
    return { ...spec, mesh: { ...wider, refine: (mesh.refine ?? 0) + 1 } };
  }
  const order = Array.isArray(element.order) ? element.order.map((p) => p + ORDER_STEP) : element.order + ORDER_STEP;
  return { ...spec, mesh: wider, element: { ...element, order } };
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
    return completeRun(planned, solved, () => solveFiner(finerCase(spec, solved.solution)));
  };
  return async (planned) => {
    const run = await solveRun(planned).catch((error): Run => ({ ...planned, failure: causeOf(error) }));
    control?.signal?.throwIfAborted();
    return run;
  };
}
