import type { Errors, Solution } from '../problem/solution.js';
import type { PlannedRun } from './design.js';
import type { SolutionResult } from './result.js';

/** One row of a study: the whole result of a solve with its settings, or the cause of its failure. */
export interface Run extends PlannedRun, Partial<SolutionResult> {
  /** The norms of the solution itself, against which round-off is judged. */
  readonly norms?: Errors;
  /** The finer run against which `errors` were measured, in place of an exact solution. */
  readonly reference?: Pick<SolutionResult, 'order' | 'dofs' | 'meshSize'>;
  readonly failure?: string;
}

export const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

async function compared(solution: Solution, finer: () => Promise<Solution>): Promise<Partial<Run>> {
  try {
    const reference = await finer();
    const { order, dofs, meshSize } = reference;
    const size = { order, dofs, meshSize };
    // The distance from itself, or from a coarser run, is no estimate of a run's error.
    if (dofs <= solution.dofs) {
      return { reference: size, warnings: ['No errors are given, since the reference run is no finer than this one.'] };
    }
    const warnings = reference.warnings.filter((warning) => !solution.warnings.includes(warning));
    return {
      errors: solution.errors(reference),
      reference: size,
      warnings: warnings.map((warning) => `In the reference run: ${warning}`),
    };
  } catch (error) {
    return { warnings: [`No errors are given, since the reference run failed: ${causeOf(error)}`] };
  }
}

/** The row for a solved run. Given a finer run, its errors are measured against that. */
export async function completeRun(
  planned: PlannedRun,
  { solution, result }: { readonly solution: Solution; readonly result: SolutionResult },
  finer?: () => Promise<Solution>,
): Promise<Run> {
  const comparison: Partial<Run> = finer ? { errors: undefined, ...(await compared(solution, finer)) } : {};
  const warnings = [...result.warnings, ...(comparison.warnings ?? [])];
  const run = { ...planned, ...result, ...comparison, warnings };
  if (!run.errors) return run;
  return { ...run, norms: solution.errors({ value: 0, gradient: Array(solution.dimension).fill(0) }) };
}
