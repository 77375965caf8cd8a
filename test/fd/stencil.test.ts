import { describe, expect, test } from 'vitest';
import { explicitDiffusion } from '../../src/fd/index.js';
import {
  annulus,
  box,
  circle,
  dirichlet,
  lagrange,
  neumann,
  open,
  prepare,
  refine,
  robin,
  solve,
} from '../../src/index.js';
import { shippedMesh, slope, unitBox } from '../support.js';

const onGrid = (problem) => solve({ method: 'finite-difference', ...problem });
const square = (cells) => unitBox('quadrilateral', cells);
const held = { '*': dirichlet('exact') };
const mixed = { xmax: robin({ epsilon: 0.3, value: 'exact', flux: 'exact' }), ymin: neumann('exact'), ...held };

describe('the stencil', () => {
  test.each([
    ['a line', { mesh: unitBox('interval', 5), exact: 'x^2 - x', boundaries: { xmin: neumann('exact'), ...held } }],
    ['uneven spacings', { mesh: box({ min: [-1, 2], max: [2, 3], cells: [5, 7] }), exact: 'x^2 + x*y - 2*y^2' }],
    ['a refined box of triangles', { mesh: refine(unitBox('triangle', 2), 1), exact: 'x^2 + 3*x*y', reaction: 2 }],
    [
      'a diagonal tensor',
      {
        mesh: square(4),
        exact: 'x^2 + y^2',
        diffusion: [
          [2, 0],
          [0, 5],
        ],
      },
    ],
    ['the axis', { mesh: square(5), coordinates: 'axisymmetric', exact: 'r^2 + z^2 + z' }],
    ['a cube', { mesh: unitBox('hexahedron', 4), exact: 'x*z + y^2 - x^2' }],
    ['a large cube', { mesh: unitBox('hexahedron', 17), exact: 'x*z + y^2 - z^2' }],
    ['a negative reaction', { mesh: square(6), exact: 'x^2 + y', reaction: -40 }],
    ['fluxes alone', { mesh: square(5), exact: 'x*y + 7', boundaries: { '*': neumann('exact') } }],
  ])('is exact for a quadratic: %s', async (_, problem) => {
    const errors = (await onGrid({ boundaries: mixed, ...problem })).errors();
    expect(Math.max(errors.max, errors.h1)).toBeLessThan(1e-7);
  });

  test.each([
    ['cartesian', 'exp(x) * sin(2*y + 1)', '1 + x*y', mixed],
    ['axisymmetric', 'cos(2*r) * exp(z)', '1 + r^2*z', mixed],
    ['cartesian', 'exp(x) * sin(2*y + 1)', 1, { '*': neumann('exact') }],
  ])('is of second order in u, ∇u and the fluxes: %s %s', async (coordinates, exact, diffusion, boundaries) => {
    const problem = { coordinates, exact, diffusion, boundaries };
    const flux = (await solve({ ...problem, mesh: square(2), element: lagrange(10) })).fluxes().ymax;
    const runs = await Promise.all([16, 32, 64].map((n) => onGrid({ ...problem, mesh: square(n) })));
    const rate = (of) => slope([4, 2, 1], runs.map(of));
    for (const norm of ['l2', 'h1']) expect(rate((run) => run.errors()[norm])).toBeGreaterThan(1.85);
    expect(rate((run) => Math.abs(run.fluxes().ymax - flux))).toBeGreaterThan(1.85);
  });

  test('keeps a jump in κ and in the source along a grid line, in the field too', async () => {
    const [diffusion, source] = ['x < 0.5 ? 1 : 10', 'x < 0.5 ? 0 : 2'];
    const found = await onGrid({ mesh: square(8), diffusion, source, boundaries: { xmin: dirichlet(0) } });
    expect(found.value([1, 0.3])).toBeCloseTo(0.525, 8);
    expect(found.gradient([0.49, 0.3])[0]).toBeCloseTo(1, 7);
    expect(found.fluxes().xmin).toBeCloseTo(-1, 8);
    expect(found.value([1.01, 0.3])).toBeNull();
  });

  test('survives a contrast of 1e13, and fails aloud where rounding leaves nothing', async () => {
    const boundaries = { xmin: dirichlet(0), xmax: dirichlet(1) };
    const found = await onGrid({ mesh: square(20), diffusion: 'abs(x - 0.5) < 0.2 ? 1e13 : 1', boundaries });
    expect(found.value([0.5, 0.5])).toBeCloseTo(0.5, 9);
    await expect(onGrid({ mesh: square(20), source: 1, reaction: 1e-13 })).rejects.toThrow(/singular/);
  });

  test('gives its matrix, with the known condition number', async () => {
    const { system } = await onGrid({ mesh: square(10), exact: 'x^3', boundaries: held });
    expect((await system.conditioning()).conditionNumber * Math.tan(Math.PI / 20) ** 2).toBeCloseTo(1, 4);
    expect(system.assemble().matrix.size).toBe(81);
    expect(system.truncation()).toBeLessThan(1e-9);
  });

  test.each([
    [{ mesh: shippedMesh('square.msh') }, /even grid/],
    [{ mesh: annulus({ inner: 1, outer: 2, cells: 2, modes: 4 }) }, /even grid/],
    [{ domain: circle({ center: [0.5, 0.5], radius: 0.3 }) }, /no "domain"/],
    [
      {
        diffusion: [
          [2, 1],
          [1, 2],
        ],
      },
      /diagonal/,
    ],
    [{ source: '1/x' }, /source.*finite/],
    [{ source: 1, boundaries: {} }, /not compatible/],
    [{ boundaries: { xmn: dirichlet(0) } }, /Did you mean "xmin"/],
    [{ pointSources: [{ at: [2, 0], strength: 1 }] }, /outside/],
    [{ solver: { kind: 'multigrid' } }, /no "multigrid"/],
    [{ solver: { kind: 'jacobi', omega: 1.5 } }, /omega.*sor/],
    [{ method: undefined, element: lagrange(2), solver: { kind: 'sor' } }, /Only "method: finite-difference"/],
  ])('refuses what it cannot do: %#', async (change, message) => {
    await expect(onGrid({ mesh: square(4), boundaries: { '*': dirichlet(0) }, ...change })).rejects.toThrow(message);
  });

  test('is not taken for finite elements by prepare', async () => {
    await expect(prepare({ method: 'finite-difference', mesh: square(2), element: lagrange(1) })).rejects.toThrow(
      /solve/,
    );
  });
});

describe('relaxation', () => {
  const problem = { mesh: square(16), source: 1, boundaries: { '*': dirichlet(0) } };
  const relax = (solver, more = {}) => onGrid({ ...problem, solver, ...more });
  const c = Math.cos(Math.PI / 16);

  test.each([
    ['jacobi', c],
    ['gauss-seidel', c * c],
  ])('%s converges at the rate of its theory', async (kind, rate) => {
    const { history, iterations } = (await relax({ kind })).solver;
    expect(history).toHaveLength(iterations);
    expect(history[201] / history[200]).toBeCloseTo(rate, 5);
  });

  test('finds the best factor with Neumann sides too, at any scale', async () => {
    const more = { boundaries: { xmin: dirichlet(0) }, source: 1e-20 };
    const best = await relax({ kind: 'sor' }, more);
    expect(best.value([1, 1]) * 1e20).toBeCloseTo(0.5, 7);
    for (const step of [-0.03, 0.03]) {
      const other = await relax({ kind: 'sor', omega: best.solver.omega + step }, more);
      expect(other.solver.iterations).toBeGreaterThan(best.solver.iterations);
    }
  });

  test('says when it stops too soon, runs out or diverges', async () => {
    expect((await relax({ kind: 'jacobi', tolerance: 1e-3 })).warnings.join()).toMatch(/Lower the tolerances/);
    expect((await relax({ kind: 'sor' }, { source: 0 })).warnings).toEqual([]);
    await expect(relax({ kind: 'jacobi', maxIterations: 5 })).rejects.toThrow(/not converged/);
    await expect(relax({ kind: 'gauss-seidel' }, { reaction: -100 })).rejects.toThrow(/diverges.*kind: auto/);
  });
});

describe('explicit diffusion', () => {
  const heat = explicitDiffusion({ mesh: square(20), diffusion: 2, boundaries: { '*': dirichlet(0) } });

  test('damps a mode as the heat equation does', () => {
    let u = heat.start('sin(pi*x) * sin(pi*y)');
    for (let step = 0; step < 100; step++) u = heat.step(u, 1e-4);
    expect(heat.solution(u).value([0.5, 0.5])).toBeCloseTo(Math.exp(-0.04 * Math.PI ** 2), 3);
  });

  test('refuses a step past h² / 4κ, and open sides', () => {
    expect(heat.stableStep * 3200).toBeCloseTo(1, 12);
    expect(() => heat.step(heat.start(1), 1.001 / 3200)).toThrow(/unstable/);
    expect(() => explicitDiffusion({ mesh: square(4), boundaries: { '*': open('abc1') } })).toThrow(/steady/);
  });

  test('stays bounded at its limit on the axis, and keeps the heat in', () => {
    const rod = explicitDiffusion({ mesh: square(6), coordinates: 'axisymmetric' });
    let u = rod.start('r < 0.01 ? 144 : 0');
    for (let step = 0; step < 1000; step++) u = rod.step(u, rod.stableStep);
    for (const value of u) expect(value).toBeCloseTo(1, 6);
  });
});
