import { describe, expect, test } from 'vitest';
import { dirichlet, neumann, robin } from '../../src/problem/conditions.js';
import { valuesOf } from '../../src/problem/field.js';
import { formula } from '../../src/problem/formula.js';
import { checkedEquation, resolveProblem } from '../../src/problem/resolve.js';

const mesh = { dimension: 2, points: new Float64Array(), blocks: [], groups: [] };
const ring = { inner: 1, outer: 2, cells: 1, modes: 4 };
const resolve = (more) => resolveProblem({ mesh, element: { basis: 'lagrange', order: 2 }, ...more });
const at = (field, ...point) =>
  valuesOf(field, { dimension: 2, points: Float64Array.from(point), normals: Float64Array.of(0.6, 0.8) })[0];

describe('formula', () => {
  test('knows when it is constant', () => {
    expect(formula('2*a^2', { parameters: { a: 3 } }).constant).toBe(18);
    expect(formula('x').constant).toBeUndefined();
  });

  test('has theta in [0, 2π)', () => {
    const theta = formula('theta', { coordinates: 'polar' });
    expect(at(theta, 0, -1)).toBeCloseTo(1.5 * Math.PI, 14);
    expect(at(theta, 1, -1e-20)).toBeLessThan(2 * Math.PI);
    expect(at(theta.derivative(1), 2, 0)).toBe(0.5);
  });
});

describe('a manufactured solution', () => {
  // u = x²y and κ = [[2, x], [1, 3]] give κ∇u = (4xy + x³, 2xy + 3x²), whose divergence is 4y + 3x² + 2x.
  const diffusion = [
    [2, 'x'],
    [1, 3],
  ];

  test.each([5, () => 5])('gives the source and the boundary data', (reaction) => {
    const boundaries = { rim: robin({ epsilon: 'inf', value: 'exact', flux: 'exact' }) };
    const { equation, boundaries: resolved } = resolve({ exact: 'x^2*y', diffusion, reaction, boundaries });
    const { epsilon, value, flux } = resolved.get('rim')!;
    expect(at(equation.source, 2, 3)).toBe(-28 + 60);
    expect([epsilon.constant, at(value, 2, 3)]).toEqual([Infinity, 12]);
    expect(at(flux, 2, 3)).toBeCloseTo(0.6 * 32 + 0.8 * 24, 12);
  });

  test('may be functions', () => {
    const exact = { value: (x, y) => x * y, gradient: [(_, y) => y, (x) => x] };
    const { boundaries } = resolve({ exact, source: 0, diffusion: () => 2, boundaries: { rim: neumann('exact') } });
    expect(at(boundaries.get('rim')!.flux, 2, 3)).toBeCloseTo(2 * (0.6 * 3 + 0.8 * 2), 14);
  });

  test('is polar on an annulus', () => {
    const { equation } = resolve({ mesh: ring, exact: 'r^3*cos(3*theta) + r^2' });
    expect(at(equation.source, -1.2, -0.7)).toBeCloseTo(-4, 12);
  });
});

describe('diffusion', () => {
  const checked = (diffusion) => checkedEquation(resolve({ diffusion }).equation).diffusion;

  test('shows its symmetry by identity', () => {
    const symmetric = checked([
      [2, 'x*y'],
      ['y * x', 2],
    ]);
    const unsymmetric = checked([
      [2, 'x'],
      ['y', 2],
    ]);
    expect(symmetric[1]).toBe(symmetric[2]);
    expect(unsymmetric[1]).not.toBe(unsymmetric[2]);
    expect(at(symmetric[1], 1, 1.5)).toBe(1.5);
    expect(() => at(symmetric[1], 1, 2.5)).toThrow(/positive definite.*\(1, 2.5\)/);
  });

  test('must be positive, on any scale', () => {
    expect(
      checked([
        [1e-200, 5e-200],
        [-5e-200, 1e-200],
      ])[0].constant,
    ).toBe(1e-200);
    expect(() =>
      checked([
        [1, 2],
        [2, 1],
      ]),
    ).toThrow(/positive definite/);
    expect(() => at(checked('x')[0], -1, 0)).toThrow(/diffusion: .*positive/);
  });
});

test.each([
  [{ source: 'z' }, /^source: .*z.*2D/],
  [{ source: 'nx' }, /^source: .*only boundary data/],
  [{ source: 'r' }, /^source: Unknown name "r"/],
  [{ source: formula('x', { parameters: { x: 1 } }) }, /both a parameter and a variable/],
  [{ source: [1] }, /^source: Expected a number/],
  [{ sorce: 1 }, /^sorce: .*"source"/],
  [{ exact: () => 1 }, /cannot be derived/],
  [{ exact: () => 1, source: 0, boundaries: { a: neumann('exact') } }, /needs the gradient/],
  [{ boundaries: { a: dirichlet('exact') } }, /^boundaries\.a: .*no exact solution/],
  [{ boundaries: { a: 0 } }, /^boundaries\.a: Expected dirichlet/],
  [{ boundaries: dirichlet(0) }, /conditions by name/],
  [{ boundaries: { a: robin({ epsilon: -1 }) } }, /^boundaries\.a\.epsilon: .*zero or more/],
  [{ enforce: { form: 'nitshe' } }, /^enforce\.form: .*"nitsche"/],
  [{ enforce: { sliver: -1 } }, /^enforce\.sliver/],
  [{ solver: { tolerence: 1 } }, /"tolerance"/],
  [{ diffusion: [1, 2] }, /2 × 2 matrix/],
  [{ domain: { dimension: 3, closest() {} } }, /domain is 3D/],
  [{ mesh: Promise.resolve(mesh) }, /await/],
  [{ element: undefined }, /^element: /],
])('refuses %o', (more, message) => expect(() => resolve(more)).toThrow(message));
