import { describe, expect, it } from 'vitest';
import {
  circle,
  difference,
  dirichlet,
  ellipse,
  lagrange,
  modal,
  neumann,
  rectangle,
  robin,
  solve,
  sphere,
  wangBall,
} from '../../src/index.js';
import { CUBIC, shippedMesh, slope, unitBox } from '../support.js';

const square = shippedMesh('square.msh');
const disk = circle({ center: [0.5, 0.5], radius: 0.375, name: 'rim' });
const wave = 'cos(5*pi*x)*sin(5*pi*y) + 2*x - y';
const exactRobin = (epsilon) => robin({ epsilon, value: 'exact', flux: 'exact' });
const CONDITIONS = [dirichlet('exact'), neumann('exact'), exactRobin(0.5)];
const MAPPINGS = ['extrapolation', 'mixed', 'interpolation'];
const maxError = async (problem) => (await solve(problem)).errors().max;

describe.each(MAPPINGS)('patch tests under %s', (mapping) => {
  const cubic = (mesh, domain, condition, enforce, element = lagrange(3)) =>
    maxError({
      mesh,
      domain,
      element,
      exact: CUBIC[mesh.dimension],
      reaction: 1,
      boundaries: { '*': condition },
      enforce: { mapping, ...enforce },
    });

  it.each(['nitsche', 'aubin', 'skew'])('hold for the %s form', async (form) => {
    for (const condition of CONDITIONS) expect(await cubic(square, disk, condition, { form })).toBeLessThan(1e-9);
  });

  it('hold for the coefficient variant, on mixed cells and for every basis', async () => {
    expect(await cubic(square, disk, CONDITIONS[2], { robin: 'coefficient' })).toBeLessThan(1e-9);
    expect(await cubic(unitBox('quadrilateral', 9), disk, CONDITIONS[2], {}, wangBall(3))).toBeLessThan(1e-8);
    const mixed = mapping === 'extrapolation' ? square : shippedMesh('mixed.msh');
    expect(await cubic(mixed, disk, CONDITIONS[0], {}, modal(3))).toBeLessThan(1e-8);
  });

  it('hold on an interval', async () => {
    const domain = rectangle({ min: [0.13], max: [0.81] });
    for (const condition of CONDITIONS)
      expect(await cubic(unitBox('interval', 7), domain, condition)).toBeLessThan(1e-11);
  });

  it.each(['tetrahedron', 'hexahedron'])('hold for a ball in %s cells', async (shape) => {
    const domain = sphere({ center: [0.5, 0.51, 0.48], radius: 0.45 });
    const exact = 'x^2 - y*z + x';
    const boundaries = { '*': exactRobin('x < 0.4 ? 0 : x < 0.6 ? 1 : inf') };
    const solution = await solve({
      mesh: unitBox(shape, 5),
      domain,
      element: lagrange(2),
      exact,
      boundaries,
      enforce: { mapping },
    });
    expect(solution.value([0.5, 0.9, 0.5])).toBeCloseTo(0.3, 8);
  });
});

describe("the paper's disk", () => {
  const paper = (order, rim, more) => ({
    mesh: square,
    domain: disk,
    element: lagrange(order),
    exact: wave,
    boundaries: { rim },
    ...more,
  });

  it('is solved to nine digits at order 10, and to ten at order 11, without a warning', async () => {
    const solution = await solve(paper(10, CONDITIONS[0]));
    expect(solution.errors().max).toBeLessThan(1e-9);
    expect(solution.warnings).toEqual([]);
    expect(await maxError(paper(11, CONDITIONS[0]))).toBeLessThan(1e-10);
  });

  it.each([
    [CONDITIONS[0], 3.6],
    [CONDITIONS[1], 2.7],
  ])('converges under a $kind condition', async (rim, least) => {
    const counts = [12, 17, 24, 34, 48];
    const errors = [];
    for (const cells of counts)
      errors.push((await solve(paper(3, rim, { mesh: unitBox('triangle', cells), reaction: 1 }))).errors().l2);
    expect(
      slope(
        counts.map((n) => 1 / n),
        errors,
      ),
    ).toBeGreaterThan(least);
  });

  it('is solved under extrapolation at order 9 too, with a warning', async () => {
    const solution = await solve(paper(9, CONDITIONS[0], { enforce: { mapping: 'extrapolation', form: 'nitsche' } }));
    expect(solution.warnings.join()).toMatch(/ill-conditioned.*"interpolation"/);
    expect((await solution.system.conditioning()).conditionNumber).toBeGreaterThan(1e13);
  });

  it('tells the consistent Robin forms from the inconsistent one', async () => {
    // Adding −1 to the value and +1 to the flux leaves u + ∂ₙu as it was.
    const rim = robin({ epsilon: 1, value: 'x*y - 1', flux: 'y*nx + x*ny + 1' });
    const run = (variant) => solve(paper(3, rim, { exact: 'x*y', enforce: { form: 'nitsche', robin: variant } }));
    for (const variant of ['full', 'coefficient']) expect((await run(variant)).errors().max).toBeLessThan(1e-10);
    const wrong = await run('inconsistent');
    expect(wrong.errors().max).toBeGreaterThan(1e-3);
    expect(wrong.warnings.join()).toMatch(/inconsistent/);
  });
});

describe('results on the true domain', () => {
  it('give the torsion, flux and area of an ellipse', async () => {
    const [a, b] = [0.4, 0.25];
    const domain = ellipse({ center: [0.5, 0.5], radii: [a, b], name: 'rim' });
    const solution = await solve({
      mesh: square,
      domain,
      element: lagrange(2),
      source: 2,
      boundaries: { rim: dirichlet(0) },
    });
    expect(solution.value([0.5, 0.5])).toBeCloseTo((a * a * b * b) / (a * a + b * b), 12);
    expect(solution.value([0.5, 0.75])).toBeCloseTo(0, 12);
    expect(solution.value([0.5, 0.7501])).toBeNull();
    expect(solution.fluxes().rim).toBeCloseTo(-2 * Math.PI * a * b, 11);
    expect(solution.measure()).toBeCloseTo(Math.PI * a * b, 12);
  });

  it('give the flux of a coaxial line as accurately as its potential', async () => {
    const domain = difference([
      circle({ center: [0.5, 0.5], radius: 0.45, name: 'shield' }),
      circle({ center: [0.5, 0.5], radius: 0.2, name: 'core' }),
    ]);
    const exact = 'log(0.45/hypot(x - 0.5, y - 0.5))/log(2.25)';
    const solution = await solve({
      mesh: square,
      domain,
      element: lagrange(6),
      exact,
      source: 0,
      boundaries: { core: dirichlet(1), shield: dirichlet(0) },
    });
    const { core, shield } = solution.fluxes();
    const flux = (2 * Math.PI) / Math.log(2.25);
    expect(solution.errors().max).toBeLessThan(2e-6);
    for (const found of [core, -shield]) expect(Math.abs(found / flux - 1)).toBeLessThan(solution.errors().max);
  });

  it('give the volume and the flux of a ball', async () => {
    const domain = sphere({ center: [0.5, 0.5, 0.5], radius: 0.4, name: 'skin' });
    const solution = await solve({
      mesh: unitBox('hexahedron', 5),
      domain,
      element: lagrange(2),
      source: 6,
      boundaries: { skin: dirichlet(0) },
    });
    const volume = (4 / 3) * Math.PI * 0.4 ** 3;
    expect(solution.value([0.5, 0.5, 0.5])).toBeCloseTo(0.16, 10);
    expect(solution.measure() / volume).toBeCloseTo(1, 6);
    expect(solution.fluxes().skin / volume).toBeCloseTo(-6, 5);
  });
});

it('a point of a sliver takes its value from the cell across an edge, not from one across a corner', async () => {
  const center = [0.86146, 1.24324];
  const solution = await solve({
    mesh: shippedMesh('square-2.msh'),
    domain: circle({ center, radius: 0.375 }),
    element: lagrange(10),
    exact: 'cos(2.5*pi*x)*sin(2.5*pi*y)',
    boundaries: { '*': dirichlet('exact') },
  });
  for (let angle = 4.7; angle < 4.95; angle += 0.005) {
    const [x, y] = [center[0] + 0.3749 * Math.cos(angle), center[1] + 0.3749 * Math.sin(angle)];
    const exact = Math.cos(2.5 * Math.PI * x) * Math.sin(2.5 * Math.PI * y);
    expect(Math.abs(solution.value([x, y]) - exact)).toBeLessThan(1e-9);
  }
});
