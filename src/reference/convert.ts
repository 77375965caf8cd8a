import { InputError } from '../errors.js';
import { inverse, product } from '../linalg/row-major.js';
import { perObject } from '../memo.js';
import type { Basis } from './basis.js';
import { createBasis, lagrange } from './element.js';
import { tabulateOrthonormal } from './orthonormal.js';

/** The Lagrange nodes of the space that a basis spans: its own, if it has any. */
export const interpolationNodes = (basis: Basis): Float64Array =>
  basis.nodes ?? (createBasis(basis.shape, lagrange(basis.orders)).nodes as Float64Array);

/** The row-major matrix that turns values at `interpolationNodes` into coefficients. */
export const interpolationMatrix = perObject((basis: Basis) =>
  inverse(basis.tabulate(interpolationNodes(basis)).values, basis.size),
);

/**
 * The coefficients in `to` of the polynomial that has the given coefficients in `from`: modal to nodal, say. If `to`
 * has the lower order, the polynomial is interpolated at its Lagrange nodes.
 */
export function convertCoefficients(from: Basis, to: Basis, coefficients: ArrayLike<number>): Float64Array {
  if (from.shape !== to.shape) throw new InputError(`Cannot convert from a ${from.shape} to a ${to.shape}.`);
  if (coefficients.length !== from.size) {
    throw new InputError(`The basis has ${from.size} functions, but ${coefficients.length} coefficients were given.`);
  }
  const values = product(from.tabulate(interpolationNodes(to)).values, Float64Array.from(coefficients), from.size);
  return to.nodes ? values : product(interpolationMatrix(to), values, to.size);
}

/** The generalised Vandermonde matrix, row-major: entry (i, j) is orthonormal polynomial j at Lagrange node i. */
export function vandermonde(basis: Basis): Float64Array {
  if (basis.orders.some((order) => order !== basis.order)) {
    throw new InputError('A Vandermonde matrix needs the same order along every axis.');
  }
  return tabulateOrthonormal(basis.shape, basis.order, interpolationNodes(basis)).values;
}
