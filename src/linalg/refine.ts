import { gmres, type LinearMap } from './krylov.js';
import { addScaled, maxNorm, residualOf } from './vector.js';

/** A matrix with an approximate inverse. */
export interface RefinableSystem {
  readonly apply: LinearMap;
  /** An approximate inverse, such as a factorisation's `solve`. */
  readonly solve: LinearMap;
  /** About ‖A‖∞. */
  readonly norm: number;
}

/** A solution after iterative refinement. */
export interface RefinedSolution {
  readonly x: Float64Array;
  /** ‖b − Ax‖∞ / (‖A‖∞‖x‖∞ + ‖b‖∞). Check it: a solution is returned however large it stays. */
  readonly backwardError: number;
  /** The solves after the first. */
  readonly steps: number;
}

const ROUND_OFF = 16 * Number.EPSILON;
/** A backward error above this is more than the rounding of the residual itself can explain. */
const SUSPECT = 1e-13;
const MAX_CORRECTIONS = 10;
const GMRES = { tolerance: 1e-10, maxIterations: 40 };

/** Solves Ax = b by iterative refinement and then, if that stalls short of round-off, by preconditioned GMRES. */
export function refine(system: RefinableSystem, b: Float64Array): RefinedSolution {
  const apply: LinearMap = (x) => system.apply(x);
  const solve: LinearMap = (r) => system.solve(r);
  const scale = maxNorm(b);
  const assess = (x: Float64Array): { x: Float64Array; r: Float64Array; error: number } => {
    const r = residualOf(apply, x, b);
    const size = maxNorm(r);
    return { x, r, error: size === 0 ? 0 : size / (system.norm * maxNorm(x) + scale) };
  };
  let best = assess(solve(b).slice());
  let steps = 0;

  const improve = (target: number, correct: LinearMap): void => {
    for (let count = 0; count < MAX_CORRECTIONS && best.error > target; count++) {
      const next = assess(addScaled(best.x.slice(), 1, correct(best.r)));
      const halved = next.error < best.error / 2;
      if (next.error < best.error) best = next;
      if (!halved) return;
    }
  };
  improve(ROUND_OFF, (r) => {
    steps++;
    return solve(r);
  });
  improve(SUSPECT, (r) => gmres(apply, r, { ...GMRES, precondition: solve, onIteration: () => steps++ }).x);
  return { x: best.x, backwardError: Number.isNaN(best.error) ? Infinity : best.error, steps };
}
