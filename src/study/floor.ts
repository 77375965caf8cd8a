// Round-off is told from other stalls by its size: an inconsistent method stalls too, but far above it.
import { type Combination, median, valueOf } from './groups.js';
import { type Norm, NORMS } from './quantities.js';

/** An error within this many roundings of the solution is round-off, whatever its neighbours do. */
const CERTAIN = 20;
/** The solver's estimate of round-off is one random draw of it, and may fall short by this factor. */
const SAFETY = 30;

interface Levels {
  readonly certain: number;
  /** The most that round-off could explain. */
  readonly possible: number;
}

function levelsOf(point: Combination, norm: Norm): Levels {
  const [p, h, dofs, d] = ['order', 'meshSize', 'dofs', 'dimension'].map((path) => valueOf(point, path));
  // A rounding of u, differentiated, grows by the inverse of the spacing of the nodes.
  const size = valueOf(point, `norms.${norm}`) + (norm === 'h1' ? (valueOf(point, 'norms.l2') * p) / h : 0);
  const rounding = Number.EPSILON * size;
  // A fitted solve magnifies it by at most about the condition number, p (p/h)² in units of the domain. A shifted one
  // can do so far more at high order, which the solver's own estimate shows.
  const measured = SAFETY * size * (valueOf(point, 'solver.roundOff') || 0);
  return { certain: CERTAIN * rounding, possible: Math.max(rounding * (1000 + p * dofs ** (2 / d)), measured) };
}

/**
 * The floor starts where the error is small enough for round-off, has all but stopped falling, and never falls far
 * again. It takes in the earlier errors that are hardly larger.
 */
function findFloor(errors: readonly number[], steps: readonly number[], levels: readonly Levels[]): boolean[] {
  const slopes = errors.map((error, k) => Math.log(errors[k - 1] / error) / (steps[k] - steps[k - 1]));
  const isPossible = (k: number): boolean => errors[k] <= levels[k].possible;
  const stalled = errors.map((error, k) => error > errors[k - 1] / 2 || slopes[k] < median(slopes.slice(1, k)) / 4);
  const isLast = (k: number): boolean => errors.slice(k).every((later) => later >= errors[k] / 10);
  // A plateau that began where round-off could not explain it is the method's own.
  const isPlateau = (k: number): boolean =>
    errors
      .slice(0, k)
      .some((other, j) => stalled[j] && !isPossible(j) && other < 3 * errors[k] && errors[k] < 3 * other);
  const start = stalled.findIndex((isStalled, k) => isStalled && isPossible(k) && isLast(k) && !isPlateau(k));

  const floor = errors.map((error, k) => error <= levels[k].certain);
  if (start < 0) return floor;
  // Round-off grows along a series, at times past the estimate.
  for (let k = start; k < errors.length; k++) floor[k] ||= errors[k] < 100 * levels[k].possible;
  const level = Math.min(errors[start - 1], errors[start]);
  for (let k = start - 1; k >= 0 && isPossible(k) && errors[k] < 3 * level; k--) floor[k] = true;
  return floor;
}

/**
 * Which values of a series, coarsest first, lie on the round-off floor. Only errors and the truncation residual can.
 * `steps` are the abscissae in which convergence is a straight line: −log h, or p.
 */
export function floorOf(points: readonly Combination[], steps: readonly number[], quantity: string): boolean[] {
  const values = points.map((point) => valueOf(point, quantity));
  const norm = NORMS.find((name) => quantity === `errors.${name}`);
  if (norm)
    return findFloor(
      values,
      steps,
      points.map((point) => levelsOf(point, norm)),
    );
  if (quantity !== 'truncation') return values.map(() => false);
  // The residual has the matrix's units, which a row does not tell. It can be round-off where the error is.
  const levels = floorOf(points, steps, 'errors.l2').map((isFloor) => ({
    certain: 0,
    possible: isFloor ? Infinity : 0,
  }));
  return findFloor(values, steps, levels);
}
