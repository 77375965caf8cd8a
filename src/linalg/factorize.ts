// The sparse direct solver: supernodal multifrontal Cholesky and LU over a nested dissection.
import { InputError, SolveError } from '../errors.js';
import { analyse, type Analysis } from './analyse.js';
import { type ElementMatrix, rowSizes } from './element-matrix.js';
import { type Loops, runHere } from './loops.js';
import { eliminate } from './multifrontal/eliminate.js';
import type { Factors } from './multifrontal/front.js';
import { peakBytes, type Plan, planFactorization } from './multifrontal/plan.js';
import { smallestPivot } from './multifrontal/smallest-pivot.js';
import { substitute } from './multifrontal/substitute.js';
import { currentThreads, type LoopOptions, ONE_THREAD } from './parallel.js';
import { maxNorm } from './vector.js';

/** Control over a factorisation. */
export interface FactorizeOptions extends LoopOptions {
  /** Bytes. A factorisation that would need more is refused before it allocates. */
  readonly memoryLimit?: number;
  /** From `analyse`, for a matrix with the same indices. */
  readonly analysis?: Analysis;
}

/** What a factorisation cost, and how sound its pivots were. */
export interface FactorizationStats {
  readonly kind: 'cholesky' | 'lu' | 'mixed';
  readonly flops: number;
  /** The memory that the factors keep. */
  readonly bytes: number;
  /** The least ratio of a pivot to the first size of its row. Near round-off, the matrix may well be singular. */
  readonly smallestPivot: number;
  /** Pivots that were zero or too small to use, and were raised. If any were, solutions need `refine` and its check. */
  readonly perturbedPivots: number;
}

/** The factors of a matrix, for any number of solves. */
export interface Factorization {
  /** A⁻¹b, or A⁻ᵀb, as a new array. It is not refined. */
  solve(b: Float64Array, transposed?: boolean): Float64Array;
  readonly stats: FactorizationStats;
}

/** Less work than this, in flops, is over before a worker has started. */
const LEAST_PARALLEL_COST = 5e8;

function isSame(a: ArrayLike<number>, b: ArrayLike<number> = []): boolean {
  if (a === b) return true;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

function checkValues({ starts, values, valueStarts, symmetric }: ElementMatrix): void {
  for (let e = 0; e + 1 < starts.length; e++) {
    const m = starts[e + 1] - starts[e];
    if (!(valueStarts[e] >= 0 && valueStarts[e] + m * m <= values.length && e < symmetric.length)) {
      throw new InputError(`Element ${e} needs ${m * m} values from valueStarts[${e}] on, and a flag in symmetric.`);
    }
  }
}

function checkedRowSizes(matrix: ElementMatrix): Float64Array {
  const sizes = rowSizes(matrix);
  const row = sizes.findIndex((size) => !(size > 0 && size < Infinity));
  if (row < 0) return sizes;
  if (sizes[row] === 0) throw new SolveError(`The matrix is singular: row ${row} is all zero.`);
  throw new SolveError(`Row ${row} of the matrix holds a value that is not finite.`);
}

function checkMemory(needed: number, limit = Infinity): void {
  if (needed <= limit) return;
  const [need, have] = [needed, limit].map((bytes) => `${Number((bytes / 1e9).toPrecision(3))} GB`);
  throw new InputError(
    `The factorisation needs ${need}, past the limit of ${have}. Use a coarser mesh or a lower order.`,
  );
}

function kindOf({ layout }: Plan): FactorizationStats['kind'] {
  return !layout.symmetric.includes(0) ? 'cholesky' : layout.symmetric.includes(1) ? 'mixed' : 'lu';
}

/** Replaces x by A⁻¹x or A⁻ᵀx. */
export function* solveInPlace(factors: Factors, x: Float64Array, transposed: boolean): Loops<void> {
  const size = factors.tree.order.length;
  if (x.length !== size) throw new InputError(`The right-hand side has ${x.length} entries, not ${size}.`);
  if (!(maxNorm(x) < Infinity)) throw new SolveError('The right-hand side holds a value that is not finite.');
  yield* substitute(factors, x, transposed);
  if (!(maxNorm(x) < Infinity)) throw new SolveError('The solution overflowed: the matrix is singular, or nearly so.');
}

/** Kept apart from `factorize`, so that the result holds on to the factors and not to the matrix. */
export function solverOf(factors: Factors): Factorization['solve'] {
  return (b, transposed = false) => {
    const x = new Float64Array(b);
    runHere(solveInPlace(factors, x, transposed));
    return x;
  };
}

/**
 * Factorises a matrix: by Cholesky wherever a subtree has only symmetric elements, and by pivoted LU elsewhere. If the
 * symmetric part proves not to be definite, it starts again with LU throughout, and progress starts again too.
 */
export async function factorize(matrix: ElementMatrix, options: FactorizeOptions = {}): Promise<Factorization> {
  checkValues(matrix);
  const { factors, plan, sizes, raisedPivots } = await computeFactors(matrix, options);
  const stats = {
    kind: kindOf(plan),
    flops: plan.flops,
    bytes: factors.store.byteLength,
    smallestPivot: smallestPivot(matrix, factors, sizes),
    perturbedPivots: raisedPivots,
  };
  return { stats, solve: solverOf(factors) };
}

/** As `factorize`, for a matrix that is known to be well formed, and without statistics. */
export async function computeFactors(
  matrix: ElementMatrix,
  options: FactorizeOptions,
): Promise<{ factors: Factors; plan: Plan; sizes: Float64Array; raisedPivots: number }> {
  options.signal?.throwIfAborted();
  const { pattern, tree } = (options.analysis ?? analyse(matrix)).internals;
  if (
    pattern.size !== matrix.size ||
    !isSame(matrix.starts, pattern.starts) ||
    !isSame(matrix.indices, pattern.indices)
  ) {
    throw new InputError('The analysis is of a matrix with other indices. Analyse this one, or leave the option out.');
  }
  for (let definite = true; ; definite = false) {
    const plan = planFactorization(tree, matrix.symmetric, definite);

    const threads = options.threads ?? (plan.cost < LEAST_PARALLEL_COST ? ONE_THREAD : currentThreads());
    checkMemory(peakBytes(plan, threads.count), options.memoryLimit);
    threads.warm();
    const sizes = kindOf(plan) === 'cholesky' ? new Float64Array() : checkedRowSizes(matrix);
    const result = await eliminate(matrix, tree, plan, sizes, { ...options, threads });
    if (!result) continue;
    options.onProgress?.(1);
    return { ...result, plan, sizes };
  }
}
