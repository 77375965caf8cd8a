import { condense, condensedBytes, type CondensedSystem, type Skeleton, skeletonOf } from '../assembly/condense.js';
import { applyOperator } from '../assembly/operator.js';
import { SolveError } from '../errors.js';
import { analyse, type Analysis } from '../linalg/analyse.js';
import { type Factorization, factorize } from '../linalg/factorize.js';
import { currentThreads, type LoopOptions, ONE_THREAD } from '../linalg/parallel.js';
import { refine } from '../linalg/refine.js';
import { addScaled, maxNorm, residualOf } from '../linalg/vector.js';
import type { SolveControl } from '../problem/problem.js';
import type { SolverReport } from '../problem/solution.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import { type Discretization, withoutFixed } from './discretization.js';
import { checkMemory, memoryLimit } from './memory.js';

export interface LinearSolution {
  readonly x: Float64Array;
  readonly report: SolverReport;
  /** A vector about as large as the error that rounding has left in x. */
  readonly noise?: Float64Array;
}

/** Solves with a discretisation's operator, for any number of right-hand sides. */
export interface LinearSolver {
  solve(b: Float64Array): Promise<LinearSolution>;
}

/** A backward error below this is what a stable solve leaves. */
const STABLE = 1e-14;
/** One above this, after refinement, means that the solve failed. */
const FAILED = 1e-9;
/** Cell work of fewer operations than this is over before a thread has started. */
const LEAST_PARALLEL_FLOPS = 4e8;

/** The ordering of a discretisation's skeleton, and what solving it directly would cost. */
export interface DirectPlan {
  readonly skeleton: Skeleton;
  readonly analysis: Analysis;
  readonly cellFlops: number;
  readonly bytes: number;
}

export function planDirect({ operator, fixed }: Discretization): DirectPlan {
  const { space } = operator;
  const cellFlops = space.blocks.reduce((sum, { basis, count }) => sum + count * (basis.size ** 3 + 1000), 0);
  if (cellFlops > LEAST_PARALLEL_FLOPS) currentThreads().warm();
  const skeleton = skeletonOf(operator, fixed);
  const analysis = analyse(skeleton);
  return {
    skeleton,
    analysis,
    cellFlops,
    bytes: condensedBytes(space, skeleton) + analysis.peakBytes + 64 * space.size,
  };
}

/** Static condensation, a sparse factorisation of what is left, and iterative refinement on the whole system. */
export class DirectSolver implements LinearSolver {
  private constructor(
    private readonly discretization: Discretization,
    readonly condensed: CondensedSystem,
    readonly factors: Factorization,
  ) {}

  static async create(
    discretization: Discretization,
    plan: DirectPlan,
    control: SolveControl,
    watch?: Stopwatch,
  ): Promise<DirectSolver> {
    checkMemory(plan.bytes, memoryLimit(control));
    const phase = (name: string): LoopOptions => ({
      signal: control.signal,
      onProgress: (done) => control.onProgress?.(name, done),
    });
    const threads = plan.cellFlops > LEAST_PARALLEL_FLOPS ? currentThreads() : ONE_THREAD;
    const condensed = await condense(discretization.operator, plan.skeleton, { ...phase('condense'), threads });
    watch?.lap('condense');
    const factors = await factorize(condensed.matrix, { ...phase('factor'), analysis: plan.analysis });
    watch?.lap('factor');
    return new DirectSolver(discretization, condensed, factors);
  }

  /** A⁻¹b or A⁻ᵀb by the factors alone. */
  substitute(b: Float64Array, transposed = false): Float64Array {
    return this.condensed.solve(b, (reduced) => this.factors.solve(reduced, transposed), transposed);
  }

  async solve(b: Float64Array): Promise<LinearSolution> {
    const { operator, fixed } = this.discretization;
    const apply = (x: Float64Array): Float64Array => withoutFixed(applyOperator(operator, x), fixed);
    const norm = 2 * this.condensed.scale;
    let x = this.substitute(b);
    let residual = residualOf(apply, x, b);
    let backwardError = maxNorm(residual) && maxNorm(residual) / (norm * maxNorm(x) + maxNorm(b));
    let steps = 0;
    if (!(backwardError < STABLE)) {
      ({ x, backwardError, steps } = refine({ apply, solve: (r) => this.substitute(r), norm }, b));
      residual = residualOf(apply, x, b);
    }
    if (!(backwardError < FAILED)) {
      throw new SolveError(
        `The linear system could not be solved: its backward error stays at ${backwardError.toPrecision(2)}. The problem is singular, or nearly so.`,
      );
    }
    // The residual is now rounding noise, so the correction for it shows how much the problem magnifies such noise.
    const noise = this.substitute(residual);
    if (maxNorm(noise) < 1e-3 * maxNorm(x)) addScaled(x, 1, noise);
    const roundOff = maxNorm(noise) && maxNorm(noise) / maxNorm(x);
    return { x, noise, report: { kind: 'direct', iterations: steps + 1, backwardError, roundOff } };
  }
}
