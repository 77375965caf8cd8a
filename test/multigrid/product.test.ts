import { describe, expect, it } from 'vitest';
import { operatorDiagonal } from '../../src/assembly/diagonal.js';
import { applyOperator, productOf } from '../../src/assembly/operator.js';
import { wholeMatrix } from '../../src/assembly/whole-matrix.js';
import { box, robin } from '../../src/index.js';
import { runHere } from '../../src/linalg/loops.js';
import { multiply } from '../../src/linalg/sparse.js';
import { maxNorm } from '../../src/linalg/vector.js';
import { discretize, regionOf } from '../../src/poisson/discretization.js';
import { resolveProblem } from '../../src/problem/resolve.js';
import { BASES, largestGap, seeded, shuffled, unitBox } from '../support.js';

async function operatorOf(problem) {
  const whole = { source: 1, boundaries: { '*': robin({ epsilon: 0.1, value: 0 }) }, ...problem };
  return (await discretize(whole, resolveProblem(whole), regionOf(whole, whole.mesh, Infinity))).operator;
}

function expectAgreement(operator) {
  const matrix = wholeMatrix(operator);
  const x = Float64Array.from({ length: matrix.size }, seeded(1));
  const tolerance = 1e-12 * maxNorm(matrix.values);
  for (const transposed of [false, true]) {
    expect(largestGap(applyOperator(operator, x, transposed), multiply(matrix, x, transposed))).toBeLessThan(tolerance);
  }
  const rough = runHere(productOf(operator).roughly(operator.factors).multiply(x, false));
  expect(largestGap(rough, multiply(matrix, x))).toBeLessThan(tolerance);
  const diagonal = x.map((_, row) => matrix.values[matrix.columns.indexOf(row, matrix.rowStarts[row])]);
  expect(largestGap(operatorDiagonal(operator), diagonal)).toBeLessThan(tolerance);
}

describe('matrix-free products and diagonals agree with the assembled matrix', () => {
  it.each(BASES)('on $shape cells in the $basis basis', async ({ shape, basis }) => {
    const mesh = shuffled(unitBox(shape, { interval: 300, triangle: 12, quadrilateral: 17 }[shape] ?? 3), 5);
    const element = { basis, order: 3 };
    for (const data of [{}, { reaction: 2 }, { diffusion: '1 + x', enforce: { form: 'skew' } }]) {
      expectAgreement(await operatorOf({ mesh, element, ...data }));
    }
  });

  it('for an order on each axis, and for advection', async () => {
    const mesh = box({ min: [0, 0, 0], max: [1, 2, 3], cells: 2 });
    const element = { basis: 'lagrange', order: [1, 7, 2] };
    expectAgreement(await operatorOf({ mesh, element }));
    expectAgreement(await operatorOf({ mesh, element, integrands: { cell: (u, v) => u.gradient[1] * v.value } }));
  });
});
