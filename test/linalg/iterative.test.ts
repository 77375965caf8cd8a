import { SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  conjugateGradients,
  extremeSingularValues,
  factorize,
  gmres,
  multiply,
  refine,
} from '../../src/linalg/index.js';
import { denseOf, largestDifference, randomVector } from './fixtures.js';
import { gridMatrix } from './grids.js';

const diagonal = (entry) => (x) => x.map((value, i) => value * entry(i));

describe.each([
  ['conjugateGradients', conjugateGradients, 0],
  ['gmres', gmres, 0.3],
])('%s', (_, solver, skew) => {
  const matrix = gridMatrix([12, 12], 2, { skew: () => skew });
  const apply = (x) => multiply(matrix, x);
  const exact = randomVector(matrix.size).map((x) => 1e-170 * x);
  const b = apply(exact);

  it('reaches its tolerance at any scale, and counts its steps', () => {
    let seen = 0;
    const result = solver(apply, b, { onIteration: () => seen++ });
    expect(result).toMatchObject({ converged: true, stalled: false, iterations: seen });
    expect(largestDifference(result.x, exact)).toBeLessThan(1e-179);
    expect(solver(apply, b, { guess: result.x }).iterations).toBe(0);
  });

  it('takes as many steps as there are distinct eigenvalues, and one with an exact preconditioner', async () => {
    expect(
      solver(
        diagonal((i) => 1 + (i % 5)),
        b,
      ).iterations,
    ).toBe(5);
    expect(solver(apply, b, { precondition: (await factorize(matrix)).solve }).iterations).toBe(1);
  });

  it('says when it has not converged', () => {
    expect(solver(apply, b, { maxIterations: 3 })).toMatchObject({ converged: false, stalled: false, iterations: 3 });
    expect(solver(apply, b, { tolerance: 1e-20 })).toMatchObject({ converged: false, stalled: true });
    expect(
      solver(
        diagonal(() => NaN),
        b,
      ),
    ).toMatchObject({ converged: false, stalled: true });
  });
});

describe('refine', () => {
  const apply = diagonal((i) => i + 1);
  const exact = randomVector(50);
  const withError = (error) =>
    refine({ apply, solve: diagonal((i) => (1 + error(i)) / (i + 1)), norm: 50 }, apply(exact));

  it('stops at once when the first solve is accurate', () => expect(withError(() => 0).steps).toBe(0));

  it.each([
    ['slightly wrong', () => 1e-5],
    ['so wrong that plain refinement diverges', (i) => (i < 4 ? 3 + i : 0)],
  ])('recovers from factors that are %s', (_, error) => {
    const { x, backwardError } = withError(error);
    expect(backwardError).toBeLessThan(1e-14);
    expect(largestDifference(x, exact)).toBeLessThan(1e-12);
  });

  it('owns up when the factors are useless', () => expect(withError(() => -1).backwardError).toBe(1));
});

describe('extremeSingularValues', () => {
  it.each([
    ['a symmetric matrix', [8, 8], 2, {}],
    ['an unsymmetric matrix', [6, 6], 3, { skew: ([x]) => 4 * x }],
    ['an indefinite matrix', [200], 1, { shift: 0.5 }],
    ['a single unknown', [2], 1, {}],
  ])('matches the dense SVD of %s', async (_, cells, order, options) => {
    const matrix = gridMatrix(cells, order, options);
    const { solve } = await factorize(matrix);
    const found = extremeSingularValues({
      size: matrix.size,
      apply: (x, transposed) => multiply(matrix, x, transposed),
      solve,
    });
    const values = new SingularValueDecomposition(denseOf(matrix)).diagonal;
    expect(Math.abs(found.largest / values[0] - 1)).toBeLessThan(1e-5);
    expect(Math.abs(found.smallest / values.at(-1) - 1)).toBeLessThan(1e-5);
  });

  it('resolves the clustered top of the spectrum of a long second difference', () => {
    const size = 4000;
    const eigenvalue = (i) => 4 * Math.sin((Math.PI * (i + 1)) / (2 * size + 2)) ** 2;
    const found = extremeSingularValues({
      size,
      apply: diagonal(eigenvalue),
      solve: diagonal((i) => 1 / eigenvalue(i)),
    });
    expect(Math.abs(found.largest / eigenvalue(size - 1) - 1)).toBeLessThan(1e-5);
    expect(Math.abs(found.smallest / eigenvalue(0) - 1)).toBeLessThan(1e-5);
  });
});
