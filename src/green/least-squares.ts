import { product, transpose } from '../linalg/row-major.js';
import { addScaled, dot } from '../linalg/vector.js';

/** A function of which less than this share is left, once those before it are taken out, adds only noise. */
const DEPENDENT = 1e-7;

/**
 * The matrix that turns data at some points into the coefficients of their weighted least-squares fit by `count`
 * functions. `table` has a row for each point, and the result a row for each function. A function that depends on
 * those before it gets the coefficient 0.
 */
export function leastSquaresFit(table: Float64Array, count: number, weights?: Float64Array): Float64Array {
  const points = table.length / count;
  const roots = weights?.map(Math.sqrt) ?? new Float64Array(points).fill(1);
  // Gram-Schmidt, twice over, makes the rows of Q = C Aᵀ orthonormal, and the fit is then Cᵀ Q.
  const [orthonormal, combinations] = [transpose(table, count), new Float64Array(count * count)];
  const rowOf = (matrix: Float64Array, i: number): Float64Array =>
    matrix.subarray((i * matrix.length) / count, ((i + 1) * matrix.length) / count);
  for (let i = 0; i < count; i++) {
    const [row, combination] = [rowOf(orthonormal, i), rowOf(combinations, i)];
    for (let q = 0; q < points; q++) row[q] *= roots[q];
    combination[i] = 1;
    const before = Math.sqrt(dot(row, row));
    for (let step = 0; step < 2 * i; step++) {
      const overlap = dot(row, rowOf(orthonormal, step % i));
      addScaled(row, -overlap, rowOf(orthonormal, step % i));
      addScaled(combination, -overlap, rowOf(combinations, step % i));
    }
    const after = Math.sqrt(dot(row, row));
    const scale = after > DEPENDENT * before ? 1 / after : 0;
    for (const vector of [row, combination]) for (let k = 0; k < vector.length; k++) vector[k] *= scale;
  }
  return product(transpose(combinations, count), orthonormal, count).map((entry, at) => entry * roots[at % points]);
}
