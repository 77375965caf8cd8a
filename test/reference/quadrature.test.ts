import { describe, expect, it } from 'vitest';
import { cellQuadrature, gauss, gaussLobatto, jacobi, referenceCell } from '../../src/reference/index.js';
import { cellLattice } from '../../src/reference/lattice.js';
import { SHAPES } from '../support.js';

const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));

describe('Jacobi polynomials', () => {
  it('match their closed forms', () => {
    const x = 0.37;
    expect(jacobi(3, 0, 0, x).value).toBeCloseTo((5 * x ** 3 - 3 * x) / 2, 15);
    expect(jacobi(3, 0, 0, x).derivative).toBeCloseTo((15 * x * x - 3) / 2, 14);
    expect(jacobi(2, 1, 1, x).value).toBeCloseTo((15 * x * x - 3) / 4, 15);
    expect(jacobi(6, 3, 1, 1).value).toBeCloseTo(84, 11);
  });
});

describe('rules on an interval', () => {
  it('have the tabulated points', () => {
    expect(gauss(3).points[2]).toBeCloseTo(Math.sqrt(3 / 5), 15);
    expect(gaussLobatto(5).points[3]).toBeCloseTo(Math.sqrt(3 / 7), 15);
    expect(gaussLobatto(5).weights[3]).toBeCloseTo(49 / 90, 15);
  });

  it.each([2, 7, 30, 101])('with %i points reach their degree', (n) => {
    const moment = ({ points, weights }, k) => weights.reduce((sum, w, q) => sum + w * points[q] ** k, 0);
    expect(moment(gauss(n), 2 * n - 2)).toBeCloseTo(2 / (2 * n - 1), 13);
    expect(moment(gaussLobatto(n), 2 * n - 4)).toBeCloseTo(2 / (2 * n - 3), 13);
  });

  it('refuse a count that makes no rule', () => {
    expect(() => gauss(0)).toThrow(/whole number/);
    expect(() => gaussLobatto(1)).toThrow(/whole number/);
  });
});

it.each(SHAPES)('the rule on a %s integrates every monomial up to its degree', (shape) => {
  const { dimension: d, simplex } = referenceCell(shape);
  const { points, weights } = cellQuadrature(shape, 4);
  for (const powers of cellLattice(shape, 7)) {
    const sum = weights.reduce(
      (total, w, q) => total + powers.reduce((term, p, k) => (term * ((points[q * d + k] + 1) / 2) ** p) / 2, w),
      0,
    );
    const exact = simplex
      ? powers.reduce((product, p) => product * factorial(p), 1) / factorial(powers.reduce((a, b) => a + b, d))
      : powers.reduce((product, p) => product / (p + 1), 1);
    expect(sum / exact).toBeCloseTo(1, 13);
  }
});
