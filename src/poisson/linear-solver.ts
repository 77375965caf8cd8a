import type { SolveControl, SolverOptions } from '../problem/problem.js';
import type { SolverReport } from '../problem/solution.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import type { Discretization } from './discretization.js';

export interface LinearSolution {
  readonly x: Float64Array;
  readonly report: SolverReport;
  /** A vector about as large as the error that rounding has left in x. */
  readonly noise?: Float64Array;
  readonly warnings?: readonly string[];
}

/** Solves with a discretisation's operator, for any number of right-hand sides. It charges its time to the watch. */
export interface LinearSolver {
  solve(b: Float64Array, watch?: Stopwatch): Promise<LinearSolution>;
  /** Hands its memory on to the next solver, after its last solve. */
  release?(): void;
}

/** What a solver is made from. */
export interface SolverSetUp {
  readonly discretization: Discretization;
  readonly options: SolverOptions;
  /** Its memory limit was read before the discretisation took its part. */
  readonly control: SolveControl & { readonly memoryLimit: number };
  /** The right-hand sides to expect. */
  readonly solves: number;
  /** Makes the first of them, once. A solver calls it early, so that bad data are refused before its own long work. */
  readonly firstLoad?: () => unknown;
}
