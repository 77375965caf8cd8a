import { describe, expect, it } from 'vitest';
import {
  assembleMatrix,
  assembleVector,
  createSpace,
  evaluateField,
  interpolateField,
} from '../../src/assembly/index.js';
import { dirichlet, lagrange, neumann, solve, circle } from '../../src/index.js';
import { multiply } from '../../src/linalg/sparse.js';
import { BASES, shuffled, unitBox } from '../support.js';

const dot = (a, b) => Array.from(a).reduce((sum, x, i) => sum + x * b[i], 0);

describe.each(BASES)('forms with the $basis basis on a $shape', ({ shape, basis }) => {
  const space = createSpace(shuffled(unitBox(shape, 2), 5), { basis, order: 3 });
  const [u, v] = [(x) => x ** 3, (x) => x * x].map((f) => interpolateField(space, f));

  it('count each shared unknown once', () => expect(space.size).toBe(7 ** space.mesh.dimension));

  it('integrate an unsymmetric form', () => {
    // ∫ x (x³)′ x² + (x³)′ (x²)′ = 1/2 + 3/2
    const matrix = assembleMatrix(space, (u, v, x) => x[0] * u.gradient[0] * v.value + dot(u.gradient, v.gradient));
    expect(dot(v, multiply(matrix, u))).toBeCloseTo(2, 11);
  });

  it('integrate a load', () =>
    expect(
      dot(
        u,
        assembleVector(space, (x) => x),
      ),
    ).toBeCloseTo(1 / 5, 12));

  it('evaluate a field', () => {
    const point = [0.3, 0.6, 0.9].slice(0, space.mesh.dimension);
    expect(evaluateField(space, u, point).gradient[0]).toBeCloseTo(0.27, 11);
    expect(
      evaluateField(
        space,
        u,
        point.map((x) => x + 1),
      ),
    ).toBeNull();
  });
});

describe("a caller's integrands", () => {
  const exact = 'x^2*y + y';

  it.each([undefined, circle({ center: [0.5, 0.5], radius: 0.37 })])('add advection', async (domain) => {
    const solution = await solve({
      mesh: unitBox('triangle', 6),
      domain,
      element: lagrange(3),
      exact,
      source: (x, y) => -2 * y + 3 * 2 * x * y - x * (x * x + 1),
      integrands: { cell: (u, v, x) => (3 * u.gradient[0] - x[0] * u.gradient[1]) * v.value },
      boundaries: { '*': dirichlet('exact') },
    });
    expect(solution.errors().max).toBeLessThan(1e-11);
  });

  it('add a boundary term', async () => {
    // ∂ₙu + 2u = q on x = 1.
    const solution = await solve({
      mesh: unitBox('quadrilateral', 2),
      element: lagrange(2),
      exact,
      source: '-2*y',
      integrands: { boundary: (u, v, { names }) => (names.includes('xmax') ? 2 * u.value * v.value : 0) },
      boundaries: { xmax: neumann('6*y'), '*': neumann('exact') },
    });
    expect(solution.errors().max).toBeLessThan(1e-12);
  });

  it('are refused where they are not finite', async () => {
    const problem = { mesh: unitBox('interval', 2), element: lagrange(1), integrands: { cell: () => NaN } };
    await expect(solve(problem)).rejects.toThrow(/integrands\.cell: The integrand is NaN at/);
  });
});
