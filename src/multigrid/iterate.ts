// When to stop. Each round solves for the true residual of those before it, and so both mends and measures their error.
import { SolveError } from '../errors.js';
import { sharedFloat64 } from '../linalg/parallel.js';
import { addScaled, maxNorm } from '../linalg/vector.js';
import type { SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import { residual } from './cycle.js';
import type { Krylov, Preconditioned } from './krylov.js';

export interface Iteration extends Preconditioned {
  readonly method: Krylov;
  /** The error to reach, relative to the largest entry of the solution. */
  readonly tolerance: number;
  readonly maxIterations: number;
  /** It gives up early if, at the rate so far, it would need more iterations than this. */
  readonly patience: number;
  /** How much larger than z the error may be for reasons that the rate of convergence does not show. */
  readonly hidden: number;
  /** The least reduction of z that the method can show in one round. */
  readonly floor: number;
}

export interface Iterated {
  readonly x: Float64Array;
  readonly iterations: number;
  /** ‖b − A x‖∞. */
  readonly residual: number;
  /** About the error in x, relative to its largest entry. */
  readonly error: number;
  /** A vector about as large as the error, if rounding has kept that above the tolerance. */
  readonly noise?: Float64Array;
}

/** The iteration did not reach its tolerance. */
export class NotConverged extends SolveError {}

/** An error below this is round-off, and not worth another round. */
const ROUND_OFF = 1e-13;
/** A later round needs only the leading digits of its correction. */
const LEADING_DIGITS = 1e-3;
/** The iterations after which the rate so far is a fair guide. */
const SETTLED = 12;

/** The condition number of B A that would explain a reduction in so many steps, by the bound for conjugate gradients. */
const conditionFrom = (steps: number, reduction: number): number =>
  1 + ((2 * steps) / Math.max(1, -Math.log(reduction))) ** 2;

export async function iterate(iteration: Iteration, b: Float64Array, control: SolveControl): Promise<Iterated> {
  const { apply, precondition, method, tolerance, maxIterations, patience, hidden } = iteration;
  const [x, r] = [sharedFloat64(b.length), sharedFloat64(b.length)];
  let [iterations, size, condition, error, progress] = [0, 0, 1, 1, 0];
  let [lastStart, lastChange] = [Infinity, Infinity];
  let finished = false;
  let noise: Float64Array | undefined;
  const fail = (what: string): NotConverged =>
    new NotConverged(
      `Multigrid ${what} after ${iterations} iteration${iterations === 1 ? '' : 's'}, with an estimated relative error of ${Math.min(1, error).toExponential(0)}.`,
    );

  for (;;) {
    r.set(iterations === 0 ? b : await residual(apply, b, x));
    const left = maxNorm(r);
    if (left === 0) return { x, iterations, residual: 0, error: 0 };
    if (noise) return { x, iterations, residual: left, error: lastChange / size, noise };
    const z = await precondition(r);
    const start = maxNorm(z);
    if (size > 0) error = (start * Math.max(condition, hidden)) / size;
    if (finished && Math.min(error, lastChange / size) <= Math.max(tolerance, ROUND_OFF)) {
      return { x, iterations, residual: left, error: Math.min(start * condition, lastChange) / size };
    }
    if (!(start < Infinity) || (!finished && !(start < 0.99 * lastStart))) throw fail('stalled');

    const later = size > 0;
    let steps = 0;
    finished = false;
    const e = await method(iteration, r, z, async (now, correction) => {
      [iterations, steps] = [iterations + 1, steps + 1];
      const shown = conditionFrom(steps, now / start);
      const bound = now * Math.max(condition, shown, hidden);
      error = bound / Math.max(size, correction);
      finished =
        error <= tolerance || (later && bound <= LEADING_DIGITS * correction) || now <= iteration.floor * start;
      if (finished) condition = Math.max(condition, shown);
      const done = Math.log(now / Math.max(size, correction)) / Math.log((tolerance * now) / bound);
      await checkpoint(control, 'iterate', (progress = Math.min(1, Math.max(progress, done || 0))));
      if (finished) return false;
      if (iterations >= maxIterations) throw fail('had not converged');
      if (iterations >= SETTLED && iterations > patience * progress) throw fail('was converging too slowly');
      return true;
    });
    addScaled(x, 1, e);
    [size, lastStart] = [maxNorm(x), start];
    if (!finished) continue;
    const change = maxNorm(e);
    // Corrections that no longer shrink are rounding noise, as the problem magnifies it.
    if (change > lastChange / 4 && change > tolerance * size) noise = e;
    [lastStart, lastChange] = [Infinity, change];
  }
}
