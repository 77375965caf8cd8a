// One polynomial at scattered points. Nested sums cost a few operations a coefficient, and need no table.
import { inverse, product } from '../linalg/row-major.js';
import { perObject } from '../memo.js';
import type { Basis } from './basis.js';
import { interpolationNodes, vandermonde } from './convert.js';
import type { LineBasis } from './line-bases.js';
import { nestedSum } from './orthonormal.js';

/** Where each function of a tensor basis stands when they are listed with the first axis changing fastest. */
export const tensorSlots = perObject(({ lattice, orders }: Basis) =>
  Int32Array.from(lattice, (point) => point.reduceRight((slot, i, k) => slot * (orders[k] + 1) + i, 0)),
);

/** The nested sum of a simplex's basis, and the row-major matrix that gives its coefficients. */
const nestedForm = perObject((basis: Basis) => {
  const n = basis.size;
  const fromValues = inverse(vandermonde(basis), n);
  const toModes = basis.nodes ? fromValues : product(fromValues, basis.tabulate(interpolationNodes(basis)).values, n);
  const { modes, scales, add } = nestedSum(basis.shape, basis.order);
  const matrix = new Float64Array(n * n);
  for (let k = 0; k < n; k++) for (let j = 0; j < n; j++) matrix[k * n + j] = scales[k] * toModes[modes[k] * n + j];
  return { matrix, add };
});

function multiply(matrix: Float64Array, x: Float64Array, out: Float64Array): void {
  for (let i = 0, at = 0; i < out.length; i++) {
    let sum = 0;
    for (let j = 0; j < x.length; j++) sum += matrix[at++] * x[j];
    out[i] = sum;
  }
}

/** Room for the values and slopes of a tensor basis's factors, along three axes whatever its dimension. */
const lineRoom = perObject((factors: readonly LineBasis[]) => {
  const along = [0, 1, 2].map((k) => new Float64Array(k < factors.length ? factors[k].order + 1 : 1).fill(1));
  return { along, slopes: along.map((line) => new Float64Array(line.length)) };
});

function sumProducts(
  factors: readonly LineBasis[],
  c: Float64Array,
  points: Float64Array,
  values: Float64Array,
  gradients: Float64Array,
): void {
  const d = factors.length;
  const { along, slopes } = lineRoom(factors);
  const [u, v, w] = along;
  const [du, dv, dw] = slopes;
  for (let q = 0; q < values.length; q++) {
    for (let k = 0; k < d; k++) factors[k].evaluate(points[q * d + k], along[k], slopes[k]);
    for (let k = 0, at = 0; k < w.length; k++) {
      for (let j = 0; j < v.length; j++) {
        let sum = 0;
        let slope = 0;
        for (let i = 0; i < u.length; i++, at++) {
          sum += c[at] * u[i];
          slope += c[at] * du[i];
        }
        values[q] += sum * v[j] * w[k];
        gradients[q * d] += slope * v[j] * w[k];
        if (d > 1) gradients[q * d + 1] += sum * dv[j] * w[k];
        if (d > 2) gradients[q * d + 2] += sum * v[j] * dw[k];
      }
    }
  }
}

/** Adds a polynomial's values at some reference points to `values`, and its reference gradients to `gradients`. */
export type Polynomial = (points: Float64Array, values: Float64Array, gradients: Float64Array) => void;

/** Σ cᵢφᵢ, ready for many evaluations. */
export function polynomialOf(basis: Basis, coefficients: Float64Array): Polynomial {
  const { size, factors } = basis;
  const arranged = new Float64Array(size);
  if (factors) {
    tensorSlots(basis).forEach((slot, i) => (arranged[slot] = coefficients[i]));
    return (points, values, gradients) => sumProducts(factors, arranged, points, values, gradients);
  }
  const { matrix, add } = nestedForm(basis);
  multiply(matrix, coefficients, arranged);
  return (points, values, gradients) => add(arranged, points, values, gradients);
}

/** Σ cᵢφᵢ and its reference gradient at any reference points. */
export function evaluatePolynomial(
  basis: Basis,
  coefficients: Float64Array,
  points: Float64Array,
): { values: Float64Array; gradients: Float64Array } {
  const values = new Float64Array(points.length / basis.orders.length);
  const gradients = new Float64Array(points.length);
  polynomialOf(basis, coefficients)(points, values, gradients);
  return { values, gradients };
}
