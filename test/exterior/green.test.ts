import { expect, it } from 'vitest';
import { box, circle, dirichlet, lagrange, open, prepare, solve } from '../../src/index.js';
import { shippedMesh, unitBox } from '../support.js';

const boundaries = { '*': open('green') };

it('gives the Gaussian of Salem and Aldabbagh', async () => {
  const solution = await solve({
    coordinates: 'axisymmetric',
    mesh: box({ min: [0, 0], max: [1000, 2000], cells: [10, 20], shape: 'quadrilateral' }),
    element: lagrange(8),
    source: 'exp(-(r^2 + (z-1000)^2)/20000) / ((2*pi)^1.5 * 1e6)',
    boundaries,
  });
  expect(solution.value([0, 1000])! / (Math.sqrt(2 / Math.PI) / (400 * Math.PI))).toBeCloseTo(1, 8);
  expect(Object.values(solution.fluxes()).reduce((a, b) => a + b)).toBeCloseTo(-1, 9);
});

it.each(['triangle', 'quadrilateral'])('integrates a square that is charged up to its edge, in %ss', async (shape) => {
  const solution = await solve({ mesh: unitBox(shape, 4), element: lagrange(8), source: 3, diffusion: 3, boundaries });
  const corner = (x, y) =>
    x * y && x * y * (Math.log(x * x + y * y) - 3) + x * x * Math.atan(y / x) + y * y * Math.atan(x / y);
  const exact = (x, y) => -(corner(x, y) + corner(1 - x, y) + corner(x, 1 - y) + corner(1 - x, 1 - y)) / (4 * Math.PI);
  for (const point of [
    [0.5, 0.5],
    [1, 1],
    [0.25, 0],
  ])
    expect(solution.value(point)).toBeCloseTo(exact(...point), 9);
});

it('integrates a charged disk on curved cells', async () => {
  const solution = await solve({ mesh: shippedMesh('disk.msh'), element: lagrange(6), source: 4, boundaries });
  expect(solution.errors('1 - x^2 - y^2').max).toBeLessThan(1e-7);
});

it('integrates a charged cylinder', async () => {
  const mesh = unitBox('quadrilateral', 4);
  const solution = await solve({ coordinates: 'axisymmetric', mesh, element: lagrange(8), source: 1, boundaries });
  const below = (h) => (h * Math.hypot(h, 1) + Math.asinh(h) - h * h) / 4;
  expect(solution.value([0, 1])).toBeCloseTo(below(1), 10);
  expect(solution.value([0, 0.5])).toBeCloseTo(2 * below(0.5), 9);
});

it.each(['tetrahedron', 'hexahedron'])('integrates a charged cube, in %ss', async (shape) => {
  const solution = await solve({ mesh: unitBox(shape, 2), element: lagrange(4), source: 4 * Math.PI, boundaries });
  const middle = 3 * Math.log(2 + Math.sqrt(3)) - Math.PI / 2;
  expect(solution.value([0, 0, 0])).toBeCloseTo(middle / 2, 5);
  expect(solution.value([0.5, 0.5, 0.5])).toBeCloseTo(middle, 3);
});

it('follows new point sources when prepared', async () => {
  const prepared = await prepare({ mesh: unitBox('quadrilateral', 8), element: lagrange(6), boundaries });
  const solution = await prepared.solve({ pointSources: [{ at: [0.25, 0.5], strength: 2 * Math.PI }] });
  expect(solution.value([0.9, 0.5])).toBeCloseTo(-Math.log(0.65), 7);
  await expect(prepared.solve({ pointSources: [{ at: [0, 0.5], strength: 1 }] })).rejects.toThrow(
    /lies on the "green"/,
  );
});

it('works on an embedded boundary, and warns if the source reaches it', async () => {
  const problem = {
    mesh: unitBox('triangle', 12),
    domain: circle({ center: [0.5, 0.5], radius: 0.45 }),
    element: lagrange(6),
    boundaries,
  };
  const solution = await solve({ ...problem, source: '400 * exp(-200 * ((x - 0.5)^2 + (y - 0.5)^2))' });
  expect(solution.warnings).toEqual([]);
  expect(solution.value([0.9, 0.5])).toBeCloseTo(-Math.log(0.4), 6);
  expect((await solve({ ...problem, source: 1 })).warnings).toEqual([expect.stringMatching(/source reaches/)]);
});

it.each([
  [{ boundaries: { ...boundaries, xmin: dirichlet(0) } }, /boundaries.xmin: .*would miss/],
  [{ boundaries: { xmin: open('green') } }, /would miss/],
  [{ diffusion: 'hypot(x - 0.5, y - 0.5) < 0.2 ? 2 : 1' }, /one scalar coefficient throughout/],
  [{ reaction: 1 }, /reaction must be 0/],
])('refuses what is not free space: %#', (change, message) =>
  expect(solve({ mesh: unitBox('triangle', 4), element: lagrange(2), boundaries, ...change })).rejects.toThrow(message),
);
