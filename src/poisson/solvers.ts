// Every kind of solver. The iterative ones are loaded only when they are used.
import type { SolverOptions } from '../problem/problem.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import { autoSolver } from './auto.js';
import { directSolver } from './direct.js';
import type { LinearSolver, SolverSetUp } from './linear-solver.js';

type Maker = (setUp: SolverSetUp, watch: Stopwatch) => Promise<LinearSolver>;

const SOLVERS: Partial<Record<NonNullable<SolverOptions['kind']>, Maker>> = {
  auto: autoSolver,
  direct: directSolver,
  multigrid: async (setUp, watch) => (await import('./iterative.js')).multigridSolver(setUp, watch),
  petsc: async (setUp, watch) => (await import('./petsc.js')).petscSolver(setUp, watch),
};

/** `validateProblem` has refused the other kinds. */
export const createSolver: Maker = (setUp, watch) => {
  const { kind = 'auto' } = setUp.options;
  if (kind !== 'auto' && kind !== 'direct') setUp.firstLoad?.();
  return (SOLVERS[kind] as Maker)(setUp, watch);
};
