import { expect, it } from 'vitest';
import { box, circle, difference, dirichlet, lagrange, open, rectangle, solve } from '../../src/index.js';
import { generateMesh } from '../../src/mesher/generate.js';
import { unitBox } from '../support.js';
import { shell } from './meshes.js';

const matching = (lmax, origin?) => open('harmonic-matching', { lmax, origin });
const cloud = {
  coordinates: 'axisymmetric' as const,
  mesh: box({ min: [0, -1], max: [1, 1], cells: [5, 10], shape: 'quadrilateral' }),
  element: lagrange(8),
  source: '4 * 216 / sqrt(pi) * exp(-36 * (r^2 + z^2))',
};
const cloudError = async (condition) =>
  Math.abs((await solve({ ...cloud, boundaries: { '*': condition } })).value([1, 0])! - 1);

it('abc1 is exact for a monopole at the origin, on any shape of boundary', async () => {
  expect(await cloudError(open('abc1'))).toBeLessThan(1e-9);
  expect(await cloudError(open('abc1', { origin: [0, 0.3] }))).toBeGreaterThan(1e-3);
});

it('harmonic matching converges in lmax about any origin', async () => {
  const errors = await Promise.all([2, 8, 16].map((lmax) => cloudError(matching(lmax, [0, 0.3]))));
  expect(errors[0]).toBeGreaterThan(1e-4);
  expect(errors[1]).toBeLessThan(1e-5);
  expect(errors[2]).toBeLessThan(1e-8);
});

it('harmonic matching finds the far value in the plane', async () => {
  const wire = (name, x) => ({ name, shape: circle({ center: [x, 0], radius: 0.4 }) });
  const holes = [wire('left', -0.5), wire('right', 0.5)];
  const mesh = generateMesh({ domain: rectangle({ min: [-2, -2], max: [2, 2] }), holes, size: 0.6, order: 8 });
  const problem = {
    mesh,
    element: lagrange(8),
    boundaries: { left: dirichlet(1), right: dirichlet(3), '*': matching(12) },
  };
  const solution = await solve(problem);
  expect(solution.warnings).toEqual([]);
  expect(solution.value([2, 0])).toBeCloseTo(2 + Math.log(2.3 / 1.7) / Math.log(2), 8);
  const { warnings } = await solve({ ...problem, boundaries: { ...problem.boundaries, '*': open('abc1') } });
  expect(warnings).toEqual([expect.stringMatching(/net flux/)]);
});

it('harmonic matching passes a quadrupole in space', async () => {
  const solution = await solve({
    mesh: shell(2, 4),
    element: lagrange(4),
    exact: 'x*y / (x^2 + y^2 + z^2)^2.5',
    source: 0,
    boundaries: { inner: dirichlet('exact'), outer: matching(2) },
  });
  expect(solution.value([Math.SQRT2, Math.SQRT2, 0])).toBeCloseTo(1 / 16, 4);
});

it('abc1 passes a dipole through an embedded circle', async () => {
  const ring = (radius, name) => circle({ center: [0.5, 0.5], radius, name });
  const solution = await solve({
    mesh: unitBox('triangle', 14),
    domain: difference([ring(0.45, 'rim'), ring(0.2, 'core')]),
    element: lagrange(6),
    exact: '(x - 0.5) / ((x - 0.5)^2 + (y - 0.5)^2)',
    source: 0,
    boundaries: { core: dirichlet('exact'), rim: open('abc1') },
  });
  expect(solution.errors().max).toBeLessThan(3e-4);
});

it('comes within a per cent at the end of a pipe, and says that it is not exact', async () => {
  const solution = await solve({
    mesh: unitBox('hexahedron', 2),
    element: lagrange(4),
    source: 'y*(1-y)*z*(1-z)',
    boundaries: { xmin: matching(4), xmax: matching(4), '*': dirichlet(0) },
  });
  expect(solution.value([0.5, 0.5, 0.5])! / 2.961072673e-3).toBeCloseTo(1, 2);
  expect(solution.warnings).toEqual([expect.stringMatching(/"waveguide" is exact/)]);
});

it.each([
  [matching(2, [0, 3]), /must face away from the origin/],
  [matching(2, [0.1, 0]), /origin: .*along the axis/],
  [matching(2.5), /lmax: Expected a whole number/],
])('refuses bad options: %#', (condition, message) =>
  expect(solve({ ...cloud, boundaries: { '*': condition } })).rejects.toThrow(message),
);
