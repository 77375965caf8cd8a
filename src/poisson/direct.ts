import { condense, type CondensedSystem } from '../assembly/condense.js';
import { applyOperator, multiplyOperator, productOf } from '../assembly/operator.js';
import type { Space } from '../assembly/space.js';
import { SolveError } from '../errors.js';
import { computeFactors, type Factorization, solveInPlace, solverOf } from '../linalg/factorize.js';
import { type Loops, runHere, runOn } from '../linalg/loops.js';
import type { Factors } from '../linalg/multifrontal/front.js';
import { currentThreads, type LoopOptions, ONE_THREAD, type Threads } from '../linalg/parallel.js';
import { refine } from '../linalg/refine.js';
import { giveBack } from '../linalg/spare.js';
import { addScaled, combine, maxNorm } from '../linalg/vector.js';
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
/** With fewer operations in the cells and fewer unknowns than these, a solve is over before a thread has started. */
const [LEAST_PARALLEL_FLOPS, LEAST_PARALLEL_SIZE] = [4e8, 40_000];
/** A guess at the memory needed is not wrong by this factor. */
const HOPELESS = 30;

/** The threads for a direct solve on a space. Their start is under way when this returns. */
export function warmForDirect(space: Space): Threads {
  const threads =
    cellFlops(space) > LEAST_PARALLEL_FLOPS || space.size > LEAST_PARALLEL_SIZE ? currentThreads() : ONE_THREAD;
  threads.warm();
  return threads;
}

/** Factors of fewer bytes than this are kept for as long as their solution is. */
const SMALL_BYTES = 4e6;

/** Static condensation, a sparse factorisation of what is left, and iterative refinement on the whole system. */
export class DirectSolver implements LinearSolver {
  /** Solves with the condensed matrix, or with its transpose. */
  readonly solveSkeleton: Factorization['solve'];

  private constructor(
    private readonly setUp: SolverSetUp,
    readonly condensed: CondensedSystem,
    private readonly factors: Factors,
    private readonly threads: Threads,
  ) {
    this.solveSkeleton = solverOf(factors);
  }

  static async create(setUp: SolverSetUp, watch?: Stopwatch): Promise<DirectSolver> {
    const { discretization, control, solves } = setUp;
    const { operator } = discretization;
    const { memoryLimit, signal } = control;
    const threads = warmForDirect(operator.space);
    // Even the ordering is large for a problem far beyond the memory.
    const guess = guessDirectCost(operator, solves).bytes;
    if (guess > HOPELESS * memoryLimit) checkMemory(guess, memoryLimit);
    if (!fitsDirectly(discretization, memoryLimit)) checkMemory(directCost(discretization, solves).bytes, memoryLimit);
    const plan = directPlan(discretization);
    const ordered = plan.analysisAside(threads);
    watch?.lap('order');
    const phase = (name: string): LoopOptions => ({ signal, onProgress: (done) => control.onProgress?.(name, done) });
    // Users' functions live on this thread, so it integrates the load while the workers order and condense.
    const meanwhile = (): void => {
      setUp.firstLoad?.();
      productOf(operator);
      watch?.lap('assemble');
    };
    const condensed = await condense(operator, plan.skeleton, { ...phase('condense'), threads, meanwhile });
    watch?.lap('condense');
    const analysis = await ordered();
    watch?.lap('order');
    const { factors } = await computeFactors(condensed.matrix, { ...phase('factor'), analysis, memoryLimit });
    watch?.lap('factor');
    return new DirectSolver(setUp, condensed, factors, threads);
  }

  private *substitution(b: Float64Array, transposed = false): Loops<Float64Array> {
    const [x, reduced] = yield* this.condensed.reduce(b, transposed);
    yield* solveInPlace(this.factors, reduced, transposed);
    return yield* this.condensed.recover(x, reduced, transposed);
  }

  /** A⁻¹b or A⁻ᵀb by the factors alone. */
  substitute(b: Float64Array, transposed = false): Float64Array {
    return runHere(this.substitution(b, transposed));
  }

  /** b − A x, and the backward error that it amounts to. */
  private *assess(x: Float64Array, b: Float64Array): Loops<[Float64Array, number]> {
    const { operator, fixed } = this.setUp.discretization;
    const residual = combine(withoutFixed(yield* multiplyOperator(operator, x), fixed), -1, 1, b);
    const size = maxNorm(residual);
    return [residual, size && size / (2 * this.condensed.scale * maxNorm(x) + maxNorm(b))];
  }

  private *refined(b: Float64Array): Loops<LinearSolution> {
    let x = yield* this.substitution(b);
    let [residual, backwardError] = yield* this.assess(x, b);
    let steps = 0;
    // Pivots come from within each front, which on a shifted boundary often costs a few digits. One step wins them back.
    if (!(backwardError < STABLE)) {
      addScaled(x, 1, yield* this.substitution(residual));
      [residual, backwardError] = yield* this.assess(x, b);
      steps++;
    }
    if (!(backwardError < STABLE)) {
      const { operator, fixed } = this.setUp.discretization;
      const apply = (x: Float64Array): Float64Array => withoutFixed(applyOperator(operator, x), fixed);
      ({ x, steps } = refine({ apply, solve: (r) => this.substitute(r), norm: 2 * this.condensed.scale }, b));
      [residual, backwardError] = yield* this.assess(x, b);
    }
    if (!(backwardError < FAILED)) {
      throw new SolveError(
        `The linear system could not be solved: its backward error stays at ${backwardError.toPrecision(2)}. The problem is singular, or nearly so.`,
      );
    }
    // The residual is now rounding noise, so the correction for it shows how much the problem magnifies such noise.
    const noise = yield* this.substitution(residual);
    const roundOff = maxNorm(noise) && maxNorm(noise) / maxNorm(x);
    if (roundOff < 1e-3) addScaled(x, 1, noise);
    return { x, noise, report: { kind: 'direct', iterations: steps + 1, backwardError, roundOff } };
  }

  async solve(b: Float64Array, watch?: Stopwatch): Promise<LinearSolution> {
    await checkpoint(this.setUp.control, 'substitute', 0);
    const solution = await runOn(this.threads, this.refined(b));
    watch?.lap('substitute');
    return solution;
  }

  release(): void {
    if (this.factors.store.byteLength < SMALL_BYTES) return;
    made.delete(this.setUp);
    this.condensed.release();
    giveBack(this.factors.store);
  }
}

const made = new WeakMap<SolverSetUp, Promise<DirectSolver>>();

/** The factors are made for whoever asks first: a solve, a fallback from multigrid, or a condition number. */
export function directSolver(setUp: SolverSetUp, watch?: Stopwatch): Promise<DirectSolver> {
  if (!made.has(setUp)) made.set(setUp, DirectSolver.create(setUp, watch));
  return made.get(setUp) as Promise<DirectSolver>;
}
