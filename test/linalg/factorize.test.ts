import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError, SolveError } from '../../src/errors.js';
import { analyse, factorize, multiply } from '../../src/linalg/index.js';
import { denseOf, largestDifference, randomVector, times } from './fixtures.js';
import { gridMatrix } from './grids.js';

const triangles = true;
const corner = ([x, y]) => (x + y < 0.4 ? 0.2 : 0);

async function expectSolves(matrix, tolerance = 1e-10) {
  const factors = await factorize(matrix);
  const exact = randomVector(matrix.size);
  for (const transposed of [false, true]) {
    const b = multiply(matrix, exact, transposed);
    const kept = b.slice();
    expect(largestDifference(factors.solve(b, transposed), exact)).toBeLessThan(tolerance);
    expect(largestDifference(b, kept)).toBe(0);
  }
  return factors.stats;
}

function fromElements(size, elements, dimension = 1) {
  const offsets = (length) => elements.reduce((all, element) => [...all, all.at(-1) + length(element)], [0]);
  return {
    size,
    starts: Int32Array.from(offsets(({ indices }) => indices.length)),
    indices: Int32Array.from(elements.flatMap(({ indices }) => indices)),
    values: Float64Array.from(elements.flatMap(({ values }) => values)),
    valueStarts: Float64Array.from(offsets(({ values }) => values.length)),
    symmetric: Uint8Array.from(elements, ({ symmetric }) => +symmetric),
    entityStarts: Int32Array.from({ length: size + 1 }, (_, i) => i),
    centres: randomVector(elements.length * dimension),
    dimension,
  };
}

describe('factorize', () => {
  it.each([
    ['a chain', [5000], 1, {}, 'cholesky'],
    ['linear triangles', [70, 50], 1, { triangles }, 'cholesky'],
    ['triangles of order 8', [20, 20], 8, { triangles }, 'cholesky'],
    ['a few unsymmetric elements', [24, 24], 6, { triangles, skew: corner }, 'mixed'],
    ['an indefinite matrix', [12, 12], 3, { shift: 0.4 }, 'lu'],
    ['hexahedra with large fronts', [6, 6, 6], 5, {}, 'cholesky'],
    ['unsymmetric large fronts', [6, 6, 6], 5, { skew: (x) => 20 * corner(x) }, 'mixed'],
    ['centres that all coincide', [30, 30], 2, { warp: () => [1, NaN] }, 'cholesky'],
  ])('solves %s', async (_, cells, order, options, kind) => {
    expect((await expectSolves(gridMatrix(cells, order, options), 1e-9)).kind).toBe(kind);
  });

  it('agrees with a dense sum on arbitrary elements, with repeated and unused indices', async () => {
    const element = fc.record({
      indices: fc.array(fc.integer({ min: -1, max: 149 }), { maxLength: 5 }),
      symmetric: fc.boolean(),
    });
    const lists = fc.array(element, { maxLength: 120, size: 'max' });
    const check = async (drawn, dimension, allSymmetric) => {
      const elements = drawn.map(({ indices, symmetric }, e) => {
        return { indices, symmetric: symmetric || allSymmetric, values: [...randomVector(indices.length ** 2, e + 1)] };
      });
      for (let i = 0; i < 150; i++) elements.push({ indices: [i], symmetric: true, values: [30] });
      const matrix = fromElements(150, elements, dimension);
      const exact = randomVector(150);
      const dense = denseOf(matrix);
      expect(largestDifference(multiply(matrix, exact), times(dense, exact))).toBeLessThan(1e-12);
      expect(largestDifference(multiply(matrix, exact, true), times(dense.transpose(), exact))).toBeLessThan(1e-12);
      await expectSolves(matrix);
    };
    await fc.assert(fc.asyncProperty(lists, fc.nat(3), fc.boolean(), check), { seed: 3, numRuns: 60 });
  });

  it('solves matrices of size zero', async () => {
    for (const matrix of [fromElements(0, []), gridMatrix([1, 1], 1)]) {
      expect((await factorize(matrix)).solve(new Float64Array())).toHaveLength(0);
    }
  });

  it('is not troubled by rows scaled over 200 orders of magnitude', async () => {
    const matrix = gridMatrix([14, 14], 3, { skew: () => 0.7 });
    const exact = randomVector(matrix.size);
    const scales = randomVector(matrix.size, 2).map((x) => 10 ** (100 * x));
    const m = matrix.starts[1];
    matrix.values.forEach(
      (_, at) => (matrix.values[at] *= scales[matrix.indices[Math.floor(at / m / m) * m + (at % m)]] ?? 1),
    );
    expect(largestDifference((await factorize(matrix)).solve(multiply(matrix, exact)), exact)).toBeLessThan(1e-10);
  });

  it('flags or refuses singular matrices', async () => {
    expect((await factorize(gridMatrix([20, 20], 2, { free: true }))).stats.smallestPivot).toBeLessThan(1e-11);
    expect((await factorize(gridMatrix([20, 20], 2))).stats.smallestPivot).toBeGreaterThan(0.01);
    const pair = (values, size = 2) => factorize(fromElements(size, [{ indices: [0, 1], values, symmetric: false }]));
    expect((await pair([1, 2, 2, 4])).stats.perturbedPivots).toBe(1);
    await expect(pair([1, 0, 1, 0])).rejects.toThrow(/row 1 is all zero/);
    await expect(pair([1, 0, 0, 1], 300)).rejects.toThrow(/unknown 2/);
    await expect(pair([1, 0, NaN, 1])).rejects.toThrow(SolveError);
  });

  it('refuses malformed input, a foreign analysis and too little memory', async () => {
    const matrix = gridMatrix([8, 8], 3);
    await expect(factorize({ ...matrix, indices: matrix.indices.map((i) => i + 2) })).rejects.toThrow(/outside/);
    await expect(factorize({ ...matrix, values: matrix.values.subarray(1) })).rejects.toThrow(/Element 63/);
    await expect(factorize(matrix, { analysis: analyse(gridMatrix([8, 7], 3)) })).rejects.toThrow(/other indices/);
    const analysis = analyse(matrix);
    await expect(factorize(matrix, { memoryLimit: analysis.peakBytes - 1 })).rejects.toThrow(InputError);
    const { stats, solve } = await factorize(matrix, { analysis, memoryLimit: analysis.peakBytes });
    expect(stats.flops).toBe(analysis.flops);
    expect(() => solve(new Float64Array(3))).toThrow(/3 entries/);
    expect(() => solve(new Float64Array(matrix.size).fill(NaN))).toThrow(/not finite/);
  });

  it('reports rising progress, and can be cancelled', async () => {
    const matrix = gridMatrix([32, 32], 6, { triangles });
    const fractions = [];
    await factorize(matrix, { onProgress: (fraction) => fractions.push(fraction) });
    expect(fractions.length).toBeGreaterThan(5);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
    expect(fractions.at(-1)).toBe(1);
    const controller = new AbortController();
    const onProgress = () => controller.abort(new Error('Enough.'));
    await expect(factorize(matrix, { signal: controller.signal, onProgress })).rejects.toThrow('Enough.');
  });
});

describe('analyse', () => {
  // George's nested dissection of a k × k grid takes 829/84 k³ multiplications, and as many additions.
  const george = (2 * 829 * 128 ** 3) / 84;
  const [cos, sin] = [Math.cos(0.5), Math.sin(0.5)];

  it.each([
    ['uniform', (x) => x, 1.2],
    ['graded', (x) => x.map((t) => 1e-6 * t ** 6), 1.3],
    ['stretched and turned', ([x, y]) => [cos * x - (sin * y) / 1000, sin * x + (cos * y) / 1000], 2.5],
    ['rolled into a thin ring', ([x, y]) => [Math.cos(6 * x), Math.sin(6 * x)].map((t) => t * (1 + y / 1000)), 2.5],
  ])('orders a grid that is %s nearly as well as theory allows', (_, warp, factor) => {
    expect(analyse(gridMatrix([128, 128], 1, { warp })).flops).toBeLessThan(factor * george);
  });

  it('orders a grid from its graph alone', () => {
    expect(analyse({ ...gridMatrix([128, 128], 1, { triangles }), dimension: 0 }).flops).toBeLessThan(1.5 * george);
  });
});
