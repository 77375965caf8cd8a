import type { Problem, SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { validateProblem } from '../problem/validate.js';
import { prepareFor } from './prepare.js';

/** Solves −∇·(κ∇u) + αu = f. It rejects with an `InputError` for bad input, and a `SolveError` if the solve fails. */
export async function solve(problem: Problem, control: SolveControl = {}): Promise<Solution> {
  validateProblem(problem);
  if ('modes' in problem.mesh) return (await import('../fourier/solve.js')).solveAnnulus(problem, control);
  return (await prepareFor(1, problem, control)).solve();
}
