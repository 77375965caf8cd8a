import { describe, expect, test } from 'vitest';
import { InputError, SolveError } from '../../src/errors.js';
import { solveAnnulus } from '../../src/fourier/solve.js';
import { circle } from '../../src/geometry/index.js';
import { mapCell } from '../../src/mesh/cell-map.js';
import { cellCount } from '../../src/mesh/mesh.js';
import { boundarySides } from '../../src/mesh/topology.js';
import { dirichlet, neumann, robin } from '../../src/problem/conditions.js';
import { lagrange, modal, wangBall } from '../../src/reference/element.js';

const ring = (modes, cells = 4) => ({ inner: 1, outer: 2, cells, modes });
const mixed = (epsilon) => robin({ epsilon, value: 'exact', flux: 'exact' });
const WAVES = '1 + r^2 + exp(r)*cos(theta) + sin(3*r)*sin(3*theta)';
const solve = (changes, control = {}) =>
  solveAnnulus(
    { mesh: ring(9), element: modal(10), exact: WAVES, boundaries: { '*': dirichlet('exact') }, ...changes },
    control,
  );

async function expectExact(changes, tolerance = 1e-11) {
  const solution = await solve(changes);
  expect(solution.errors().max).toBeLessThan(tolerance);
  expect(solution.warnings).toEqual([]);
  expect(solution.solver.backwardError).toBeLessThan(1e-12);
  return solution;
}

describe('coefficients that depend on r alone', () => {
  test.each([lagrange(10), modal(10), wangBall(10), modal([12, 10, 11, 13])])('with %j', async (element) => {
    const solution = await expectExact({ element, diffusion: '1 + r^2', reaction: 'r' });
    expect(solution.solver.kind).toBe('fourier');
    expect(solution.errors().h1).toBeLessThan(1e-10);
  });

  test.each([7, 8, 15, 64, 100])('with %i modes', async (modes) => {
    expect((await expectExact({ mesh: ring(modes) })).dofs).toBe(41 * modes);
  });

  test('the highest cosine of an even count, and a single mode, are solved for', async () => {
    await expectExact({ mesh: ring(6), exact: 'r^2*cos(3*theta)' });
    await expectExact({ mesh: ring(1), exact: 'log(r)' });
  });

  test.each([0, 1e-300, 1e-12, 0.3, 1e12, Infinity])('a Robin condition with ε = %d', async (epsilon) => {
    const solution = await expectExact({ boundaries: { inner: mixed(epsilon), outer: mixed(2) } });
    expect(solution.fluxes().inner).toBeCloseTo(-4 * Math.PI, 10);
    expect(solution.fluxes().outer).toBeCloseTo(16 * Math.PI, 10);
  });

  test('a negative reaction, past the first resonances', () => expectExact({ reaction: -50 }));

  test('a coaxial line in micrometres has the capacitance of its two layers in series', async () => {
    const solution = await solveAnnulus({
      mesh: { inner: 1e-6, outer: 3e-6, cells: 8, modes: 4 },
      element: lagrange(10),
      diffusion: 'r < 2e-6 ? 4*eps0 : eps0',
      boundaries: { inner: dirichlet(1), outer: dirichlet(0) },
    });
    const capacitance = (2 * Math.PI * 8.8541878e-12) / (Math.log(2) / 4 + Math.log(1.5));
    expect(solution.fluxes().inner / capacitance).toBeCloseTo(1, 7);
    expect(solution.fluxes().outer / solution.fluxes().inner).toBeCloseTo(-1, 12);
    expect(solution.warnings).toEqual([]);
  });

  test('a circle left out has zero flux', () =>
    expectExact({ exact: '(r + 1/r)*cos(theta)', boundaries: { outer: dirichlet('exact') } }));
});

describe('coefficients that depend on θ', () => {
  test.each([
    { diffusion: 'exp(x*y/2)', mesh: ring(40) },
    { diffusion: '2 + cos(9*theta)', element: lagrange(10) },
    { reaction: '5 + 4*x', mesh: ring(8), boundaries: { '*': neumann('exact') } },
    { reaction: '-30 + 5*x' },
    { diffusion: '3 + y', boundaries: { '*': neumann('exact') } },
    { boundaries: { '*': mixed('1 + sin(theta)') } },
    { diffusion: '3 + x', boundaries: { inner: mixed((x) => (x > 0 ? 0 : Infinity)), outer: neumann('exact') } },
  ])('%j', async (changes) => {
    const solution = await expectExact(changes, 1e-10);
    expect(solution.solver.kind).toBe('fourier-cg');
  });

  test('the iterations do not grow with the resolution', async () => {
    const counts = [];
    for (const mesh of [ring(32, 2), ring(128, 16)]) {
      counts.push((await solve({ mesh, element: modal(4), diffusion: '2 + sin(theta)' })).solver.iterations);
    }
    expect(counts[1]).toBeLessThanOrEqual(counts[0] + 5);
    expect(counts[1]).toBeLessThan(35);
  });

  test.each([lagrange(2), modal(2)])('fluxes balance the source on a coarse mesh, with %j', async (element) => {
    const boundaries = { inner: robin({ epsilon: 'sin(theta)^2' }), outer: dirichlet('x') };
    const solution = await solve({ mesh: ring(12, 1), element, source: 1, diffusion: '3 + y', boundaries });
    expect(solution.fluxes().inner + solution.fluxes().outer).toBeCloseTo(-3 * Math.PI, 11);
  });

  test('an iteration that does not converge fails', async () => {
    await expect(solve({ diffusion: 'exp(x)', solver: { maxIterations: 2 } })).rejects.toThrow(SolveError);
  });
});

describe('Neumann conditions alone', () => {
  const unknown = (source) => ({ exact: undefined, source, boundaries: { outer: neumann(-3) } });

  test.each([lagrange(10), modal(10), wangBall(10)])('take the mean of the exact solution, with %j', (element) =>
    expectExact({ element, boundaries: { '*': neumann('exact') } }),
  );

  test('have a mean of zero otherwise', async () => {
    const mean = (8 * Math.log(2)) / 3 - 1 - 2.5;
    expect((await solve(unknown(4))).errors(`2*log(r) - r^2 - (${mean})`).max).toBeLessThan(1e-12);
  });

  test('are checked for compatibility', async () => {
    expect((await solve(unknown(4.001))).warnings.join()).toMatch(/compatible/);
    await expect(solve(unknown(5))).rejects.toThrow(/compatible/);
  });

  test('fail if the reaction is too small to fix the mean', async () => {
    await expect(solve({ ...unknown(5), reaction: 1e-20 })).rejects.toThrow(SolveError);
  });
});

describe('too few modes', () => {
  test.each([
    { exact: 'r*cos(12*theta)' },
    { exact: undefined, source: 'sin(6*theta)', boundaries: { '*': dirichlet(0) } },
    { exact: undefined, boundaries: { inner: dirichlet('y > 0 ? 1 : 0') } },
    { exact: undefined, source: 1, diffusion: '2 + cos(8*theta)', boundaries: { '*': dirichlet(0) } },
  ])('give a warning for %j', async (changes) => {
    expect((await solve({ mesh: ring(12), ...changes })).warnings.join()).toMatch(/Raise "modes"/);
  });

  test('show in the errors, although the solution is right at the angles of the solve', async () => {
    expect((await solve({ mesh: ring(12), exact: 'r*cos(12*theta)' })).errors().max).toBeGreaterThan(1);
  });
});

describe('the solution', async () => {
  const exact = (x, y) => x ** 3 * y - y * y + x;
  const solution = await solve({ exact: 'x^3*y - y^2 + x', diffusion: 2 });

  test('has Cartesian values and gradients inside, and none outside', () => {
    for (const [x, y] of [
      [1, 0],
      [-1.2, 0.7],
      [0.3, -1.9],
      [0, 2],
    ]) {
      expect(solution.value([x, y])).toBeCloseTo(exact(x, y), 12);
      expect(solution.gradient([x, y])![0]).toBeCloseTo(3 * x * x * y + 1, 11);
      expect(solution.gradient([x, y])![1]).toBeCloseTo(x ** 3 - 2 * y, 11);
    }
    for (const point of [
      [0, 0],
      [0.5, 0.5],
      [2, 0.01],
    ])
      expect(solution.value(point)).toBeNull();
    expect(solution.evaluate(Float64Array.of(2, 0.3), true).values[0]).toBeCloseTo(exact(2, 0.3), 10);
  });

  test('has error norms that are integrals over the ring', () => {
    const { l1, l2, h1, max } = solution.errors('x^3*y - y^2 + x + r');
    expect(solution.measure()).toBeCloseTo(3 * Math.PI, 13);
    expect(l1).toBeCloseTo((14 * Math.PI) / 3, 11);
    expect(l2 ** 2).toBeCloseTo(7.5 * Math.PI, 11);
    expect(h1 ** 2).toBeCloseTo(3 * Math.PI, 11);
    expect(max).toBeCloseTo(2, 11);
  });

  test('serves as data and as a reference for another problem', async () => {
    const boundaries = { inner: dirichlet(solution.trace), outer: neumann(solution.flux) };
    const mesh = { inner: 1.2, outer: 1.7, cells: 2, modes: 11 };
    const part = await solve({ mesh, exact: undefined, diffusion: 2, source: '4 - 12*x*y', boundaries });
    expect(part.errors(solution).max).toBeLessThan(1e-11);
  });

  test('lies on a closed mesh of curved cells', () => {
    const { mesh, sample } = solution.piecewise;
    expect(boundarySides(mesh)).toHaveLength(cellCount(mesh) / 2);
    const reference = Float64Array.of(0.3, -0.6, -1, 0.9, 0.3, 1);
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const { points } = mapCell(mesh, cell, reference);
      sample(cell, reference).values.forEach((value, q) => {
        expect(value).toBeCloseTo(exact(points[2 * q], points[2 * q + 1]), 10);
      });
    }
  });
});

test.each([
  [{ boundaries: { outter: dirichlet(0) } }, /Did you mean "outer"/],
  [{ domain: circle({ center: [0, 0], radius: 1.5 }) }, /^domain/],
  [
    {
      diffusion: [
        [1, 0],
        [0, 2],
      ],
    },
    /scalar/,
  ],
  [{ diffusion: 'x' }, /positive/],
  [{ enforce: { form: 'nitsche' } }, /^enforce.form/],
  [{ diffusion: '3 + x', solver: { kind: 'direct' } }, /^solver.kind/],
  [{ element: modal([2, 3]) }, /each of the 4 radial cells/],
  [{ mesh: { ...ring(8), inner: 0 } }, /^mesh.inner/],
  [{ mesh: ring(1e6, 1e6) }, /memory/],
])('%j is refused', async (changes, message) => {
  await expect(solve(changes)).rejects.toThrow(InputError);
  await expect(solve(changes)).rejects.toThrow(message);
});

test('a solve can be aborted', async () => {
  const controller = new AbortController();
  const control = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(solve({}, control)).rejects.toThrow(/abort/);
});
