// Golub and Kahan, "Calculating the Singular Values and Pseudo-Inverse of a Matrix". The largest singular value of the
// bidiagonal matrix converges to that of the operator even as orthogonality is lost, so no vectors are kept.
import { SolveError } from '../errors.js';
import { addScaled, norm, scaled } from './vector.js';

type TransposableMap = (x: Float64Array, transposed: boolean) => Float64Array;

/** A square matrix, given by its products and its solves. */
export interface InvertibleOperator {
  readonly size: number;
  readonly apply: TransposableMap;
  readonly solve: TransposableMap;
}

const TOLERANCE = 2e-6;
const LEAST_STEPS = 12;
const MAX_STEPS = 3000;

/** The 2-norm of a bidiagonal matrix, given its entries in zigzag order, by bisection on a Sturm sequence. */
function bidiagonalNorm(entries: number[]): number {
  const scale = entries.reduce((a, b) => Math.max(a, b), 0);
  let [low, high] = [1, 2];
  while (scale > 0 && high - low > 1e-14) {
    // σ bounds the norm just if σI − T is definite, where T is tridiagonal with these entries beside a zero diagonal.
    const sigma = (low + high) / 2;
    let pivot = sigma;
    for (let i = 0; i < entries.length && pivot > 0; i++) pivot = sigma - (entries[i] / scale) ** 2 / pivot;
    if (pivot > 0) high = sigma;
    else low = sigma;
  }
  return scale * low;
}

function seededStart(size: number): Float64Array {
  const start = new Float64Array(size);
  for (let i = 0, seed = 20240229; i < size; i++) start[i] = (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  return scaled(1 / norm(start), start);
}

function largestSingularValue(size: number, map: TransposableMap): number {
  let previous: Float64Array = new Float64Array(size);
  let current = seededStart(size);
  const entries: number[] = [];
  const estimates: number[] = [];
  for (let step = 0; step < MAX_STEPS; step++) {
    for (const transposed of [false, true]) {
      const next = addScaled(scaled(-(entries.at(-1) ?? 0), previous), 1, map(current, transposed));
      const length = norm(next);
      if (!(length < Infinity)) throw new SolveError('The singular values could not be found: a product overflowed.');
      entries.push(length);
      if (length <= Number.EPSILON * entries[0]) return bidiagonalNorm(entries);
      [previous, current] = [current, scaled(1 / length, next)];
    }
    // In a dense cluster the error falls as 1/step², and is then about the gain over the last third of the steps.
    const estimate = (estimates[step] = bidiagonalNorm(entries));
    if (step >= LEAST_STEPS && estimate - estimates[Math.floor((2 * step) / 3)] <= TOLERANCE * estimate) break;
  }
  return estimates[estimates.length - 1];
}

/** The largest and smallest singular values, each to about 1e-5 of itself. Their ratio is the condition number. */
export function extremeSingularValues(operator: InvertibleOperator): { largest: number; smallest: number } {
  const { size } = operator;
  if (size === 0) return { largest: 1, smallest: 1 };
  return {
    largest: largestSingularValue(size, (x, transposed) => operator.apply(x, transposed)),
    smallest: 1 / largestSingularValue(size, (x, transposed) => operator.solve(x, transposed)),
  };
}
