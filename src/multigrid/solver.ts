import { applyCouplings } from '../assembly/coupling.js';
import { operatorDiagonal } from '../assembly/diagonal.js';
import { productOf } from '../assembly/operator.js';
import { InputError } from '../errors.js';
import { currentThreads, ONE_THREAD } from '../linalg/parallel.js';
import { maxNorm, scaled } from '../linalg/vector.js';
import type { SolveControl, SolverOptions } from '../problem/problem.js';
import type { System } from './coarsen.js';
import { DEFAULT_TOLERANCE, productSeconds } from './cost.js';
import { createPreconditioner } from './hierarchy.js';
import { iterate, type Iterated, type Iteration } from './iterate.js';
import { leftGmres, preconditionedCG } from './krylov.js';
import type { VectorMap } from './level.js';
import { surveyOf } from './survey.js';

const DEFAULT_MAX_ITERATIONS = 1000;
/** With products quicker than this, a whole solve does not repay a worker's start and its warming up. */
const LEAST_THREADED_SECONDS = 5e-3;
/** Up to this roughness the cycle misses nothing. Beyond it, it may underrate some errors by the ratio. */
const HARMLESS_ROUGHNESS = 30;
/** An indefinite problem may be all but singular in a mode that the cycle takes for harmless. */
const HIDDEN_IF_INDEFINITE = 1e6;

export interface MultigridSolution extends Omit<Iterated, 'residual'> {
  /** ‖b − A x‖ / (‖A‖ ‖x‖ + ‖b‖). */
  readonly backwardError: number;
}

/**
 * Builds the levels for a system, and returns its solver, which throws `NotConverged` if it fails or would need more
 * than `patience` iterations. The right-hand side must be 0 at the fixed unknowns.
 */
export async function createMultigrid(
  system: System,
  { tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS }: SolverOptions,
  control: SolveControl,
  patience = Infinity,
): Promise<(b: Float64Array) => Promise<MultigridSolution>> {
  const { operator, fixed } = system;
  if (operator.space.blocks.length > operator.space.mesh.blocks.length) {
    throw new InputError('Multigrid needs one order for all cells. Use "direct".', { key: ['solver', 'kind'] });
  }
  const threads = productSeconds(operator) < LEAST_THREADED_SECONDS ? ONE_THREAD : currentThreads();
  threads.warm();
  const { symmetric, indefinite, roughness } = surveyOf(operator);
  const fixedDofs: number[] = [];
  for (let dof = 0; dof < fixed.length; dof++) if (fixed[dof]) fixedDofs.push(dof);
  const apply: VectorMap = async (x) => {
    const y = applyCouplings(operator.couplings ?? [], x, await productOf(operator).apply(x, threads), false);
    for (const dof of fixedDofs) y[dof] = 0;
    return y;
  };
  const definite = symmetric && !indefinite;
  const iteration: Iteration = {
    apply,
    precondition: await createPreconditioner(system, threads, control),
    method: definite ? preconditionedCG : leftGmres,
    floor: definite ? 1e-24 : 1e-11,
    tolerance: Math.max(tolerance, Number.EPSILON),
    maxIterations,
    patience,
    hidden: Math.max(roughness / HARMLESS_ROUGHNESS, indefinite ? HIDDEN_IF_INDEFINITE : 1),
  };
  const norm = 2 * maxNorm(operatorDiagonal(operator));

  // The levels' vectors serve one solve at a time.
  let queue: Promise<unknown> = Promise.resolve();
  const solve = async (b: Float64Array): Promise<MultigridSolution> => {
    // A power of two brings the products of the iteration into range, and rounds nothing.
    const scale = 2 ** Math.round(Math.log2(maxNorm(b) || 1));
    const { x, noise, iterations, residual, error } = await iterate(iteration, scaled(1 / scale, b), control);
    const backwardError = residual && residual / (norm * maxNorm(x) + maxNorm(b) / scale);
    return { x: scaled(scale, x), noise: noise && scaled(scale, noise), iterations, error, backwardError };
  };
  return (b) => {
    const solution = queue.then(() => solve(b));
    queue = solution.catch(() => undefined);
    return solution;
  };
}
