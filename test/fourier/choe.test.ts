// The annulus problems of Choe, "Solving the Poisson Partial Differential Equation using Spectral Polynomial Methods".
import { describe, expect, test } from 'vitest';
import { solveAnnulus } from '../../src/fourier/solve.js';
import { dirichlet, neumann } from '../../src/problem/conditions.js';
import { modal } from '../../src/reference/element.js';

const SINE = { inner: 1, outer: 2, diffusion: 'r', exact: 'sin(2*pi*(r-1) - pi)*cos(theta)' };
// The polynomial of degree 9 that rises from 0 to 1 with four derivatives zero at both ends.
const STEP = {
  inner: 0.1,
  outer: 1.1,
  diffusion: 'exp(-(r-1)^2)',
  exact: 'r^5*(126 - 420*r + 540*r^2 - 315*r^3 + 70*r^4)*cos(theta)',
};

async function maxError({ inner, outer, ...data }, cells, order) {
  const solution = await solveAnnulus({
    mesh: { inner, outer, cells, modes: 12 },
    element: modal(order),
    boundaries: { inner: dirichlet('exact'), outer: neumann('exact') },
    ...data,
  });
  expect(solution.warnings).toEqual([]);
  return solution.errors().max;
}

describe.each([
  { table: 3, problem: SINE, floors: [1.9385e-12, 3.4611e-13] },
  { table: 4, problem: STEP, floors: [9.0616e-13, 9.4747e-13] },
])('table $table', ({ problem, floors }) => {
  test.each([5, 6])('the maximum error of order %i falls with slope P + 1', async (order) => {
    const slope = Math.log2((await maxError(problem, 10, order)) / (await maxError(problem, 20, order)));
    expect(Math.abs(slope - order - 1)).toBeLessThan(0.3);
  });

  test('high orders reach the published floors on elements of size 0.2 and 0.1', async () => {
    for (const order of [13, 16, 20]) {
      expect(await maxError(problem, 5, order)).toBeLessThan(floors[0]);
      expect(await maxError(problem, 10, order)).toBeLessThan(floors[1]);
    }
  });
});
