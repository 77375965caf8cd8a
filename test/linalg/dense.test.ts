import fc from 'fast-check';
import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { contract, eliminateCholesky, eliminateLU, gemm } from '../../src/linalg/dense.js';
import { panelLength, PanelSweeper, PanelWriter } from '../../src/linalg/panel.js';
import { scratch, withScratch } from '../../src/linalg/scratch.js';
import { misaligned, largestDifference, randomVector } from './fixtures.js';

function checkGemm(m, n, k, transposeA, transposeB, accumulate) {
  const [lda, ldb, ldc] = [(transposeA ? k : m) + 1, transposeB ? n : k, m + 3];
  withScratch(() => {
    const a = misaligned(randomVector(lda * (transposeA ? m : k), 1));
    const b = misaligned(randomVector(ldb * (transposeB ? k : n), 2));
    const expected = randomVector(ldc * n, 3);
    const c = misaligned(expected);
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < m; i++) {
        let sum = 0;
        for (let p = 0; p < k; p++) {
          sum += a[transposeA ? p + i * lda : i + p * lda] * b[transposeB ? j + p * ldb : p + j * ldb];
        }
        expected[i + j * ldc] = -0.5 * sum + (accumulate ? c[i + j * ldc] : 0);
        if (!accumulate) c[i + j * ldc] = NaN;
      }
    }
    gemm(m, n, k, -0.5, a, lda, transposeA, b, ldb, transposeB, +accumulate, c, ldc);
    expect(largestDifference(c, expected)).toBeLessThan(1e-12);
  });
}

describe('products', () => {
  it('gemm matches the triple loop at every edge of a tile', () => {
    const [size, flag] = [fc.nat(14), fc.boolean()];
    fc.assert(fc.property(size, size, size, flag, flag, flag, checkGemm), { seed: 1, numRuns: 600 });
  });

  it.each([0, 1, 2, 3])('gemm matches the triple loop across cache blocks, transposes %i', (flags) => {
    checkGemm(199, 37, 301, flags > 1, flags % 2 === 1, false);
    checkGemm(99, 1031, 45, flags > 1, flags % 2 === 1, true);
  });

  it('contract follows its formula', () => {
    const [size, lines] = [fc.integer({ min: 1, max: 21 }), fc.constantFrom(1, 2, 3, 4, 5, 7, 25, 333)];
    const check = (rows, columns, outer, inner, accumulate) =>
      withScratch(() => {
        const matrix = misaligned(randomVector(rows * columns, 1));
        const input = misaligned(randomVector(outer * columns * inner, 2));
        const output = misaligned(randomVector(outer * rows * inner, 3));
        const expected = output.map((old, at) => {
          const [j, r, o] = [at % inner, Math.floor(at / inner) % rows, Math.floor(at / inner / rows)];
          let sum = accumulate ? old : 0;
          for (let c = 0; c < columns; c++) sum += matrix[r * columns + c] * input[(o * columns + c) * inner + j];
          return sum;
        });
        contract(matrix, rows, columns, input, output, outer, inner, accumulate);
        expect(largestDifference(output, expected)).toBeLessThan(1e-13);
      });
    fc.assert(fc.property(size, size, fc.nat(6), lines, fc.boolean(), check), { seed: 2, numRuns: 300 });
  });
});

describe('scratch', () => {
  it('refuses foreign and short arrays, and use outside a scope', () => {
    expect(() => eliminateCholesky(new Float64Array(4), 2, 1)).toThrow(/scratch/);
    expect(() => withScratch(() => eliminateCholesky(scratch(3), 2, 1))).toThrow(/4 entries/);
    expect(() => scratch(1)).toThrow(/withScratch/);
    expect(() => withScratch(() => scratch(2 ** 29))).toThrow(/4 GiB/);
  });

  it('keeps views through growth, and works past 2 GiB', () => {
    withScratch(() => {
      const low = misaligned([3]);
      scratch(2 ** 28);
      const high = misaligned([5, 0]);
      gemm(1, 1, 1, 1, low, 1, false, high, 1, false, 0, high.subarray(1), 1);
      expect(high[1]).toBe(15);
    });
  });
});

/** Solves by elimination of k unknowns, a reference solve of the Schur complement, and back-substitution. */
function solveByPanel(values, n, k, symmetric, b, transposed) {
  return withScratch(() => {
    const front = misaligned(values.map((value, at) => (symmetric && at % n < Math.floor(at / n) ? NaN : value)));
    const pivots = symmetric ? undefined : new Int32Array(k + 2);
    expect(pivots ? eliminateLU(front, n, k, pivots.subarray(2)) : eliminateCholesky(front, n, k)).toBe(true);
    const store = new Float64Array(5 + panelLength(n, k, symmetric));
    const writer = new PanelWriter(store, 5);
    writer.append(front, n, n, k, symmetric);
    writer.flush();
    const sweeper = new PanelSweeper(store, n, transposed);
    const { x } = sweeper;
    x.set(b);
    sweeper.forward(5, n, k, pivots, 2);
    if (k < n) {
      const at = (i, j) => ((symmetric ? i < j : transposed) ? front[j + i * n] : front[i + j * n]);
      const rest = Array.from({ length: n - k }, (_, i) => k + i);
      const schur = new Matrix(rest.map((i) => rest.map((j) => at(i, j))));
      x.set(solve(schur, Matrix.columnVector([...x.subarray(k)])).to1DArray(), k);
    }
    sweeper.backward(5, n, k, pivots, 2);
    return new Float64Array(x);
  });
}

describe('elimination', () => {
  // prettier-ignore
  const shapes = [[1, 1], [3, 0], [4, 4], [5, 4], [9, 5], [15, 3], [45, 21], [125, 27], [130, 130], [400, 290]];

  it.each(shapes)('recovers a known solution with n = %i, k = %i', (n, k) => {
    const exact = randomVector(n, 5);
    const general = randomVector(n * n, 4);
    const mirror = (at) => Math.floor(at / n) + (at % n) * n;
    const definite = general.map((value, at) => value + general[mirror(at)] + (at === mirror(at) ? 2 * n + 2 : 0));
    for (const [symmetric, transposed] of [
      [true, false],
      [false, false],
      [false, true],
    ]) {
      const a = symmetric ? definite : general;
      const b = exact.map((_, i) => exact.reduce((sum, x, j) => sum + x * a[transposed ? j + i * n : i + j * n], 0));
      const x = solveByPanel(a, n, k, symmetric, b, transposed);
      expect(largestDifference(x, exact)).toBeLessThan(symmetric ? 1e-13 : 1e-8);
    }
  });

  it('chooses pivots whatever the scale of the rows', () => {
    const x = solveByPanel(Float64Array.of(10, 1, 1e20, 1), 2, 2, false, Float64Array.of(1e20, 2), false);
    expect(largestDifference(x, [1, 1])).toBeLessThan(1e-15);
  });

  it('reports pivots that it cannot use', () => {
    withScratch(() => {
      expect(eliminateCholesky(misaligned([1, 2, 2, 1]), 2, 2)).toBe(false);
      const singular = misaligned([1, 2, 2, 4]);
      expect(eliminateLU(singular, 2, 2, new Int32Array(2))).toBe(false);
      expect(singular.every(Number.isFinite)).toBe(true);
    });
  });
});
