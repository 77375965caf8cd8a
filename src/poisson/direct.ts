import { condense, type CondensedSystem } from '../assembly/condense.js';
import { applyOperator } from '../assembly/operator.js';
import type { Space } from '../assembly/space.js';
import { SolveError } from '../errors.js';
import { type Factorization, factorize } from '../linalg/factorize.js';
import { currentThreads, type LoopOptions, ONE_THREAD, type Threads } from '../linalg/parallel.js';
import { refine } from '../linalg/refine.js';
import { addScaled, maxNorm, residualOf } from '../linalg/vector.js';
import { checkpoint } from '../problem/progress.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import { cellFlops, directCost, directPlan, fitsDirectly, guessDirectCost } from './direct-cost.js';
import { withoutFixed } from './discretization.js';
import type { LinearSolution, LinearSolver, SolverSetUp } from './linear-solver.js';
import { checkMemory } from './memory.js';

/** A backward error below this is what a stable solve leaves. */
const STABLE = 1e-14;
/** One above this, after refinement, means that the solve failed. */
const FAILED = 1e-9;
/** Cell work of fewer operations than this is over before a thread has started. */
const LEAST_PARALLEL_FLOPS = 4e8;
/** A guess at the memory needed is not wrong by this factor. */
const HOPELESS = 30;

/** The threads for condensing a space's cells. Their start is under way when this returns. */
export function warmForDirect(space: Space): Threads {
  const threads = cellFlops(space) > LEAST_PARALLEL_FLOPS ? currentThreads() : ONE_THREAD;
  threads.warm();
  return threads;
}

/** Static condensation, a sparse factorisation of what is left, and iterative refinement on the whole system. */
export class DirectSolver implements LinearSolver {
  private constructor(
    private readonly setUp: SolverSetUp,
    readonly condensed: CondensedSystem,
    readonly factors: Factorization,
  ) {}

  static async create(setUp: SolverSetUp, watch?: Stopwatch): Promise<DirectSolver> {
    const { discretization, control, solves } = setUp;
    const { operator } = discretization;
    const threads = warmForDirect(operator.space);
    // Even the ordering is large for a problem far beyond the memory.
    const guess = guessDirectCost(operator, solves).bytes;
    if (guess > HOPELESS * control.memoryLimit) checkMemory(guess, control.memoryLimit);
    if (!fitsDirectly(discretization, control.memoryLimit)) checkMemory(directCost(discretization, solves).bytes, control.memoryLimit);
    const plan = directPlan(discretization);
    watch?.lap('order');
    const phase = (name: string): LoopOptions => ({
      signal: control.signal,
      onProgress: (done) => control.onProgress?.(name, done),
    });
    // Neither the load nor the ordering can be shared out, so the workers condense cells while this thread makes them.
    const meanwhile = (): void => {
      setUp.firstLoad?.();
      watch?.lap('assemble');
      plan.analysis();
      watch?.lap('order');
    };
    const condensed = await condense(operator, plan.skeleton, { ...phase('condense'), threads, meanwhile });
    watch?.lap('condense');
    const factors = await factorize(condensed.matrix, { ...phase('factor'), analysis: plan.analysis(), memoryLimit: control.memoryLimit });
    watch?.lap('factor');
    return new DirectSolver(setUp, condensed, factors);
  }

  /** A⁻¹b or A⁻ᵀb by the factors alone. */
  substitute(b: Float64Array, transposed = false): Float64Array {
    return this.condensed.solve(b, (reduced) => this.factors.solve(reduced, transposed), transposed);
  }

  async solve(b: Float64Array, watch?: Stopwatch): Promise<LinearSolution> {
    await checkpoint(this.setUp.control, 'substitute', 0);
    const { operator, fixed } = this.setUp.discretization;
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
    watch?.lap('substitute');
    return { x, noise, report: { kind: 'direct', iterations: steps + 1, backwardError, roundOff } };
  }
}

const made = new WeakMap<SolverSetUp, Promise<DirectSolver>>();

/** The factors are made once, for whoever asks first: a solve, a fallback from multigrid, or a condition number. */
export function directSolver(setUp: SolverSetUp, watch?: Stopwatch): Promise<DirectSolver> {
  if (!made.has(setUp)) made.set(setUp, DirectSolver.create(setUp, watch));
  return made.get(setUp) as Promise<DirectSolver>;
}
