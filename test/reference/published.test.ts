import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import {
  cellQuadrature,
  createBasis,
  lagrange,
  modal,
  tabulateOrthonormal,
  vandermonde,
  wangBall,
} from '../../src/reference/index.js';
import { equispacedPoints } from '../../src/reference/lattice.js';
import { largestGap, SHAPES } from '../support.js';

function gram(rows, weights) {
  const table = Matrix.from1DArray(weights.length, rows.length / weights.length, Array.from(rows));
  return table.transpose().mmul(table.clone().mulColumnVector(Array.from(weights)));
}

function lebesgue(basis, points) {
  const { values } = basis.tabulate(points);
  let largest = 0;
  for (let at = 0; at < values.length; at += basis.size) {
    largest = Math.max(
      largest,
      values.subarray(at, at + basis.size).reduce((sum, value) => sum + Math.abs(value), 0),
    );
  }
  return largest;
}

it.each(SHAPES)('the orthonormal polynomials of a %s are orthonormal', (shape) => {
  const { points, weights } = cellQuadrature(shape, 5);
  const mass = gram(tabulateOrthonormal(shape, 4, points).values, weights);
  expect(mass.sub(Matrix.eye(mass.rows)).abs().max()).toBeLessThan(1e-13);
});

describe('warp-and-blend nodes', () => {
  // Warburton, "An explicit construction of interpolation nodes on the simplex".
  it.each([
    ['triangle', 3, 2.11, 150],
    ['triangle', 6, 3.7, 150],
    ['triangle', 10, 6.67, 100],
    ['triangle', 15, 17.65, 120],
    ['tetrahedron', 4, 4.07, 40],
    ['tetrahedron', 7, 9.21, 35],
  ])('on a %s of order %i have the Lebesgue constant %f', (shape, order, published, samples) => {
    const ratio = lebesgue(createBasis(shape, lagrange(order)), equispacedPoints(shape, samples)) / published;
    expect(ratio).toBeGreaterThan(0.97);
    expect(ratio).toBeLessThan(1.005);
  });

  it.each([
    ['triangle', 20],
    ['tetrahedron', 10],
  ])('on a %s of order %i give cardinal functions', (shape, order) => {
    const basis = createBasis(shape, lagrange(order));
    expect(largestGap(basis.tabulate(basis.nodes).values, Matrix.eye(basis.size).to1DArray())).toBeLessThan(1e-12);
  });

  it('give a well-conditioned Vandermonde matrix', () => {
    const matrix = Matrix.from1DArray(66, 66, Array.from(vandermonde(createBasis('triangle', lagrange(10)))));
    expect(new SingularValueDecomposition(matrix).condition).toBeLessThan(25);
  });
});

it('the triangle is smooth across the line s = 1, where collapsed coordinates divide by zero', () => {
  const basis = createBasis('triangle', lagrange(4));
  const [on, near] = [1, 1 + 1e-9].map((s) => basis.tabulate(Float64Array.of(-0.7, s)));
  expect(largestGap(on.values, near.values)).toBeLessThan(1e-7);
  expect(largestGap(on.gradients, near.gradients)).toBeLessThan(1e-6);
});

it.each([
  [4, 5.6e2],
  [8, 3.9e6],
  [12, 3.0e10],
])('the Wang-Ball mass matrix of degree %i has condition %f', (order, condition) => {
  const { points, weights } = cellQuadrature('interval', order + 1);
  const mass = gram(createBasis('interval', wangBall(order)).tabulate(points).values, weights);
  expect(new SingularValueDecomposition(mass).condition / condition).toBeCloseTo(1, 1);
});

it('the bubbles of the modal interval have a diagonal stiffness', () => {
  const { points, weights } = cellQuadrature('interval', 9);
  const stiffness = gram(createBasis('interval', modal(9)).tabulate(points).gradients, weights).subMatrix(1, 8, 1, 8);
  expect(stiffness.sub(Matrix.diag(stiffness.diag())).abs().max()).toBeLessThan(1e-14);
});

it('the modal triangle is hierarchical', () => {
  const [low, high] = [3, 6].map(
    (order) => createBasis('triangle', modal(order)).tabulate(Float64Array.of(-0.31, 0.12)).values,
  );
  for (const value of low) expect(high).toContain(value);
});

it('a basis that does not exist is refused with the alternatives', () => {
  expect(() => createBasis('triangle', wangBall(2))).toThrow(/"lagrange" or "modal"/);
  expect(() => createBasis('hexahedron', lagrange(40))).toThrow(/from 1 to 14/);
  expect(() => createBasis('quadrilateral', lagrange([2, 3, 4]))).toThrow(/each of the 2 axes/);
});
