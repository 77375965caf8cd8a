// The direct solver for any square matrix in compressed rows, with no mesh behind it.
import { InputError, SolveError } from '../errors.js';
import { type ElementMatrix, rowSizes } from './element-matrix.js';
import { type Factorization, factorize, type FactorizeOptions } from './factorize.js';
import { matchRows } from './matching.js';
import { sharedFloat64 } from './parallel.js';
import { refine } from './refine.js';
import { checkSparse, fromTriplets, multiply, type SparseMatrix } from './sparse.js';
import { maxNorm, norm, residualOf } from './vector.js';

const ACCEPTED_BACKWARD_ERROR = 1e-11;
/** A singular system with no solution gives a huge x of tiny backward error, which leaves much of b unexplained. */
const ACCEPTED_RESIDUAL = 1e-3;
const SCALING_SWEEPS = 20;

function rowOfEachEntry({ size, rowStarts, values }: SparseMatrix): Int32Array {
  const rows = new Int32Array(values.length);
  for (let row = 0; row < size; row++) rows.fill(row, rowStarts[row], rowStarts[row + 1]);
  return rows;
}

/**
 * Scales rows and columns in place until the largest entry of each is near 1, as in Ruiz, "A Scaling Algorithm to
 * Equilibrate Both Rows and Columns Norms in Matrices". Powers of two round nothing, and symmetry is kept.
 */
function equilibrate({ size, columns, values }: SparseMatrix, rows: Int32Array): Float64Array[] {
  const scales = [0, 1].map(() => new Float64Array(size).fill(1));
  for (let sweep = 0; sweep < SCALING_SWEEPS; sweep++) {
    const steps = [rows, columns].map((lines) => {
      const largest = new Float64Array(size);
      for (let at = 0; at < values.length; at++)
        largest[lines[at]] = Math.max(largest[lines[at]], Math.abs(values[at]));
      return largest.map((entry) => (entry > 0 ? 2 ** -Math.round(Math.log2(entry) / 2) : 1));
    });
    if (steps.every((factors) => factors.every((factor) => factor === 1))) break;
    for (let at = 0; at < values.length; at++) values[at] = values[at] * steps[0][rows[at]] * steps[1][columns[at]];
    steps.forEach((factors, side) => factors.forEach((factor, i) => (scales[side][i] *= factor)));
  }
  return scales;
}

/** One 2×2 element for each pair of coupled unknowns, and one for each diagonal entry, its second index unused. */
function toElements({ size, columns, values }: SparseMatrix, rows: Int32Array): ElementMatrix {
  const low = rows.map((row, at) => Math.min(row, columns[at]));
  const high = rows.map((row, at) => Math.max(row, columns[at]));
  const below = fromTriplets(
    size,
    low,
    high,
    values.map((value, at) => (rows[at] > columns[at] ? value : 0)),
  );
  const above = fromTriplets(
    size,
    low,
    high,
    values.map((value, at) => (rows[at] > columns[at] ? 0 : value)),
  );
  const firsts = rowOfEachEntry(above);
  const count = firsts.length;
  const matrix = {
    size,
    starts: new Int32Array(count + 1).map((_, e) => 2 * e),
    indices: new Int32Array(2 * count),
    values: sharedFloat64(4 * count),
    valueStarts: new Float64Array(count).map((_, e) => 4 * e),
    symmetric: new Uint8Array(count),
    entityStarts: new Int32Array(size + 1).map((_, i) => i),
    centres: new Float64Array(),
    dimension: 0,
  };
  for (let e = 0; e < count; e++) {
    const isDiagonal = firsts[e] === above.columns[e];
    const [lower, upper] = [below.values[e], above.values[e]];
    matrix.indices[2 * e] = firsts[e];
    matrix.indices[2 * e + 1] = isDiagonal ? -1 : above.columns[e];
    matrix.values[4 * e + 1] = lower;
    matrix.values[4 * e + (isDiagonal ? 0 : 2)] = upper;
    // Entries are at most about 1, and an asymmetry of round-off is one that refinement removes.
    matrix.symmetric[e] = +(isDiagonal || Math.abs(lower - upper) <= 4 * Number.EPSILON);
  }
  return matrix;
}

/**
 * Factorises any square sparse matrix, which it first scales and permutes for a large diagonal. Its `solve` refines
 * each solution, and throws a SolveError rather than return one that does not satisfy the equations.
 */
export async function factorizeSparse(
  matrix: SparseMatrix,
  options: Omit<FactorizeOptions, 'analysis'> = {},
): Promise<Factorization> {
  checkSparse(matrix);
  const { size } = matrix;
  const balanced = fromTriplets(size, rowOfEachEntry(matrix), matrix.columns, matrix.values);
  const rows = rowOfEachEntry(balanced);
  const [rowScales, columnScales] = equilibrate(balanced, rows);
  const rowAt = matchRows(balanced);
  const positions = new Int32Array(size);
  rowAt.forEach((row, position) => (positions[row] = position));
  const elements = toElements(
    balanced,
    rows.map((row) => positions[row]),
  );
  const bound = maxNorm(rowSizes(elements));
  const factors = await factorize(elements, options);

  function solveBalanced(b: Float64Array, transposed: boolean): Float64Array {
    const apply = (x: Float64Array): Float64Array => multiply(balanced, x, transposed);
    const solve = (r: Float64Array): Float64Array => {
      if (!transposed) return factors.solve(r.map((_, position) => r[rowAt[position]]));
      const permuted = factors.solve(r, true);
      return permuted.map((_, row) => permuted[positions[row]]);
    };
    const { x, backwardError } = refine({ apply, solve, norm: bound }, b);
    if (backwardError <= ACCEPTED_BACKWARD_ERROR && norm(residualOf(apply, x, b)) <= ACCEPTED_RESIDUAL * norm(b))
      return x;
    throw new SolveError(
      'No solution satisfies the equations: the matrix is singular to working precision, or needs pivots from ' +
        `outside their fronts (backward error ${backwardError.toExponential(1)}).`,
    );
  }

  return {
    stats: factors.stats,
    solve(b, transposed = false) {
      if (b.length !== size) throw new InputError(`The right-hand side has ${b.length} entries, not ${size}.`);
      const [before, after] = transposed ? [columnScales, rowScales] : [rowScales, columnScales];
      return solveBalanced(
        before.map((scale, i) => scale * b[i]),
        transposed,
      ).map((value, i) => after[i] * value);
    },
  };
}
