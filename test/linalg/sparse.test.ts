import { describe, expect, it } from 'vitest';
import { SolveError } from '../../src/errors.js';
import { factorizeSparse, fromTriplets, multiply, toSparse } from '../../src/linalg/index.js';
import { denseOf, largestDifference, randomVector, times } from './fixtures.js';
import { gridMatrix } from './grids.js';

const fromEntries = (size, entries) =>
  fromTriplets(size, ...[0, 1, 2].map((part) => entries.map((entry) => entry[part])));
const range = (count) => Array.from({ length: count }, (_, i) => i);
// prettier-ignore
const both = (i, j, value) => [[i, j, value], [j, i, value]];

/** Darcy flow on a staggered k × k grid: a flux on each edge, a pressure in each cell, and a zero block. */
function saddlePoint(k) {
  const edges = 2 * k * (k + 1);
  const divergence = range(k * k).flatMap((cell) => {
    const [x, y] = [cell % k, Math.floor(cell / k)];
    const lower = [y * (k + 1) + x, edges / 2 + x * (k + 1) + y];
    return lower.flatMap((edge) => [...both(edges + cell, edge, -1), ...both(edges + cell, edge + 1, 1)]);
  });
  return fromEntries(edges + k * k, [...range(edges).map((i) => [i, i, 1e-3]), ...divergence]);
}

function scrambled(size) {
  const noise = randomVector(6 * size);
  const scattered = range(3 * size).map((t) => [t % size, Math.floor(Math.abs(noise[t]) * size), noise[3 * size + t]]);
  return fromEntries(size, [...scattered, ...range(size).map((i) => [i, (7 * i + 3) % size, 1])]);
}

describe('sparse matrices', () => {
  it('sums repeated triplets and sorts columns', () => {
    const { rowStarts, columns, values } = fromTriplets(3, [2, 0, 2, 2], [1, 2, 0, 1], [1, 2, 3, 4]);
    expect([[...rowStarts], [...columns], [...values]]).toEqual([
      [0, 1, 1, 3],
      [2, 0, 1],
      [2, 3, 5],
    ]);
  });

  it('sums elements', () => {
    const matrix = gridMatrix([4, 3], 3, { skew: ([x]) => +(x > 0.5) });
    const x = randomVector(matrix.size);
    const dense = denseOf(matrix);
    expect(largestDifference(multiply(toSparse(matrix), x), times(dense, x))).toBeLessThan(1e-13);
    expect(largestDifference(multiply(toSparse(matrix), x, true), times(dense.transpose(), x))).toBeLessThan(1e-13);
  });

  it('names what is wrong with its input', async () => {
    expect(() => fromTriplets(2, [2], [0], [1])).toThrow(/\(2, 0\) lies outside/);
    expect(() => fromTriplets(2, [0], [0], [NaN])).toThrow(/not a finite/);
    expect(() => fromTriplets(2, [0], [0, 1], [1])).toThrow(/2 columns/);
    await expect(factorizeSparse({ ...fromTriplets(2, [0], [0], [1]), size: 3 })).rejects.toThrow(/rowStarts/);
  });
});

describe('factorizeSparse', () => {
  it.each([
    ['a definite matrix', () => toSparse(gridMatrix([40, 40], 2)), 'cholesky'],
    ['an unsymmetric matrix', () => toSparse(gridMatrix([30, 30], 1, { skew: () => 3 })), 'lu'],
    [
      'a diagonal matrix',
      () =>
        fromEntries(
          500,
          range(500).map((i) => [i, i, 10 ** (i / 5)]),
        ),
      'cholesky',
    ],
    [
      'a cyclic shift',
      () =>
        fromEntries(
          500,
          range(500).map((i) => [i, (i + 1) % 500, -1]),
        ),
      'lu',
    ],
    [
      'an arrow',
      () =>
        fromEntries(
          900,
          range(900).flatMap((i) => [[i, i, i ? 2 : 900], ...both(0, i, 1)]),
        ),
      'cholesky',
    ],
    ['a saddle point', () => saddlePoint(25), undefined],
    ['a random pattern', () => scrambled(600), undefined],
    ['nothing', () => fromEntries(0, []), 'cholesky'],
  ])('solves %s', async (_, build, kind) => {
    const matrix = build();
    const factors = await factorizeSparse(matrix);
    const exact = randomVector(matrix.size);
    for (const transposed of [false, true]) {
      expect(largestDifference(factors.solve(multiply(matrix, exact, transposed), transposed), exact)).toBeLessThan(
        1e-8,
      );
    }
    if (kind) expect(factors.stats.kind).toBe(kind);
  });

  it('refuses systems that have no solution', async () => {
    await expect(factorizeSparse(fromTriplets(2, [0, 1], [0, 0], [1, 1]))).rejects.toThrow(/singular/);
    const floating = await factorizeSparse(toSparse(gridMatrix([15, 15], 1, { free: true })));
    expect(() => floating.solve(new Float64Array(256).fill(1))).toThrow(SolveError);
  });
});
