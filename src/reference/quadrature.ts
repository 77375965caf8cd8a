import { InputError } from '../errors.js';
import { memoize } from '../memo.js';
import { type CellShape, FACET_SHAPES, referenceCell } from './cell.js';
import { jacobi, jacobiZeros } from './jacobi.js';

/** Points, with their coordinates interleaved, and weights. Rules are shared between callers: do not write to them. */
export interface Quadrature {
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

function checkCount(count: number, least: number): void {
  if (!Number.isInteger(count) || count < least || count > 1000) {
    throw new InputError(`This rule needs a whole number of points from ${least} to 1000, not ${count}.`);
  }
}

/** The Gauss rule on [−1, 1] for the weight (1 − x)^α, exact to degree 2n − 1. */
const gaussJacobi = memoize((n: number, alpha: number): Quadrature => {
  checkCount(n, 1);
  const points = jacobiZeros(n, alpha, 0);
  const weights = points.map((x) => 2 ** (alpha + 1) / ((1 - x) * (1 + x) * jacobi(n, alpha, 0, x).derivative ** 2));
  return { points, weights };
});

/** The n-point Gauss-Legendre rule on [−1, 1], exact to degree 2n − 1. */
export const gauss = (n: number): Quadrature => gaussJacobi(n, 0);

/** The n-point Gauss-Lobatto rule on [−1, 1], which has both ends and is exact to degree 2n − 3. */
export const gaussLobatto = memoize((n: number): Quadrature => {
  checkCount(n, 2);
  const points = Float64Array.of(-1, ...jacobiZeros(n - 2, 1, 1), 1);
  return { points, weights: points.map((x) => 2 / (n * (n - 1) * jacobi(n - 1, 0, 0, x).value ** 2)) };
});

/** Every combination of the given coordinates, the first axis changing fastest. */
export function tensorPoints(axes: readonly Float64Array[]): Float64Array {
  const d = axes.length;
  const count = axes.reduce((product, axis) => product * axis.length, 1);
  const points = new Float64Array(count * d);
  for (let q = 0; q < count; q++) {
    for (let k = 0, rest = q; k < d; rest = Math.floor(rest / axes[k++].length)) {
      points[q * d + k] = axes[k][rest % axes[k].length];
    }
  }
  return points;
}

/**
 * A rule of nᵈ points inside a reference cell, with positive weights. It is exact to degree 2n − 1: in each variable
 * on a tensor cell, and in all together on a simplex, where it is the Gauss-Jacobi rule in collapsed coordinates.
 */
export const cellQuadrature = memoize((shape: CellShape, n: number): Quadrature => {
  const { dimension: d, simplex } = referenceCell(shape);
  const rules = Array.from({ length: d }, (_, k) => gaussJacobi(n, simplex ? k : 0));
  const points = tensorPoints(rules.map((rule) => rule.points));
  const factors = tensorPoints(rules.map((rule) => rule.weights));
  const weights = new Float64Array(n ** d).fill(1);
  for (let q = 0; q < weights.length; q++) {
    for (let k = d - 1, room = 1; k >= 0; k--) {
      weights[q] *= factors[q * d + k] / (simplex ? 2 ** k : 1);
      if (!simplex) continue;
      const a = points[q * d + k];
      points[q * d + k] = (1 + a) * room - 1;
      room *= (1 - a) / 2;
    }
  }
  return { points, weights };
});

/** The rule of `cellQuadrature` on the reference shape of a cell's facets. */
export function facetQuadrature(shape: CellShape, n: number): Quadrature {
  const facetShape = FACET_SHAPES[shape];
  return facetShape ? cellQuadrature(facetShape, n) : { points: new Float64Array(0), weights: Float64Array.of(1) };
}
