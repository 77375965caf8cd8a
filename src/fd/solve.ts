import type { Problem, SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import type { Solution } from '../problem/solution.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { boxEquations } from './box-equations.js';
import { schemeOf } from './scheme.js';
import { gridSolution } from './solution.js';

export async function solveOnGrid(problem: Problem, control: SolveControl): Promise<Solution> {
  const watch = new Stopwatch();
  await checkpoint(control, 'assemble', 0);
  const box = boxEquations(problem, [], control.memoryLimit);
  watch.lap('assemble');
  const scheme = await schemeOf(box, control);
  watch.lap('factorize');
  const state = await scheme.solve([], true);
  watch.lap('iterate');
  return gridSolution(box, state, watch.seconds());
}
