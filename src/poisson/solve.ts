import { type OnGrid, type OnPanels, type Problem, type SolveControl, withElement } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { validateProblem } from '../problem/validate.js';
import { memoryLimit } from './memory.js';
import { solveOnce } from './prepare.js';

/** Solves −∇·(κ∇u) + αu = f. It rejects with an `InputError` for bad input, and a `SolveError` if the solve fails. */
export async function solve(
  given: Problem | OnGrid<Problem> | OnPanels,
  control: SolveControl = {},
): Promise<Solution> {
  if (given?.method === 'boundary-element') return (await import('./panels.js')).solveOnPanels(given, control);
  const problem = withElement<Problem>(given);
  validateProblem(problem);
  if (problem.method === 'finite-difference')
    return (await import('../fd/solve.js')).solveOnGrid(problem, { ...control, memoryLimit: memoryLimit(control) });
  if ('modes' in problem.mesh) return (await import('../fourier/solve.js')).solveAnnulus(problem, control);
  return solveOnce(problem, control);
}
