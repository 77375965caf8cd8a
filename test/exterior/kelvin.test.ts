import { describe, expect, it } from 'vitest';
import {
  circle,
  difference,
  dirichlet,
  lagrange,
  modal,
  neumann,
  open,
  prepare,
  rectangle,
  solve,
  wangBall,
} from '../../src/index.js';
import { generateMesh } from '../../src/mesher/generate.js';
import { shippedMesh, unitBox } from '../support.js';
import { sector, shell } from './meshes.js';

const kelvin = open('kelvin');
const gap = (found, expected) => Math.abs(found / expected - 1);
const round = (name, x, y, radius) => ({ name, shape: circle({ center: [x, y], radius }) });
const disk = (center, radius, holes, more = {}) =>
  generateMesh({ domain: circle({ center, radius, name: 'rim' }), size: 0.6, order: 8, holes, ...more });

describe('in the plane', () => {
  it("solves Dorny's two cylinders, with the far value as an unknown", async () => {
    const solution = await solve({
      mesh: disk([0.3, 0.2], 3.5, [round('left', -1.25, 0, 1), round('right', 1.25, 0, 1)]),
      element: lagrange(8),
      exact: '2 + log(((x + 0.75)^2 + y^2) / ((x - 0.75)^2 + y^2)) / log(4)',
      source: 0,
      boundaries: { left: dirichlet(1), right: dirichlet(3), rim: kelvin },
    });
    expect(solution.warnings).toEqual([]);
    expect(solution.errors().max).toBeLessThan(1e-5);
    expect(gap(solution.measure(), Math.PI * (3.5 ** 2 - 2))).toBeLessThan(1e-11);
    expect(gap(solution.fluxes().right, (2 * Math.PI) / Math.log(2))).toBeLessThan(1e-9);
    expect(solution.fluxes().rim).toBeCloseTo(0, 10);
    expect(solution.farField!.value).toBeCloseTo(2, 10);
    expect(solution.farField!.radius).toBeCloseTo(3.5, 10);
    for (const x of [3.794, 3.8, 5, 100, 1e30, 1e300]) {
      expect(solution.value([x, 0])).toBeCloseTo(2 + Math.log1p(1.5 / (x - 0.75)) / Math.log(2), 9);
      if (x < 1e100)
        expect(gap(solution.gradient([x, 0])![0], -1.5 / (x * x - 0.5625) / Math.log(2))).toBeLessThan(1e-7);
    }
    expect(solution.value([1.25, 0])).toBeNull();
  });

  it('replaces the applied gradient in a prepared problem, and sends the induced part to zero', async () => {
    const prepared = await prepare({
      mesh: disk([1, 1], 3, [round('rod', 2, 1, 1)]),
      element: lagrange(8),
      diffusion: 8.8e-12,
      boundaries: { rim: kelvin },
    });
    const solution = await prepared.solve({ boundaries: { rim: open('kelvin', { appliedGradient: [3, 0] }) } });
    expect(solution.errors('3*x + 3*(x - 2) / ((x - 2)^2 + (y - 1)^2)').max).toBeLessThan(1e-6);
    expect(solution.value([12, 1])).toBeCloseTo(36.3, 9);
    expect(solution.gradient([12, 1])![0]).toBeCloseTo(2.97, 9);
    await expect(
      prepared.solve({ source: 1e-15, boundaries: { rim: open('kelvin', { appliedGradient: [3, 0] }) } }),
    ).rejects.toThrow(/net source/);
    await expect(prepared.solve({ boundaries: { rim: neumann(0) } })).rejects.toThrow(/changes the matrix/);
  });

  it('takes an embedded conductor', async () => {
    const hole = circle({ center: [0.05, 0], radius: 0.4, name: 'rod' });
    const solution = await solve({
      mesh: shippedMesh('disk.msh'),
      domain: difference([rectangle({ min: [-2, -2], max: [2, 2] }), hole]),
      element: lagrange(6),
      exact: 'y - 0.16 * y / ((x - 0.05)^2 + y^2)',
      boundaries: { rod: dirichlet(0), rim: open('kelvin', { appliedGradient: [0, 1] }) },
    });
    expect(solution.errors().max).toBeLessThan(2e-3);
    expect(solution.value([0.05, 4])).toBeCloseTo(3.96, 4);
  });

  it.each([lagrange, modal, wangBall])('continues planes of symmetry, in the basis %#', async (element) => {
    const solution = await solve({
      mesh: sector(0, Math.PI / 2, [3, 4], 8),
      element: element(8),
      exact: '5 + y - y / (x^2 + y^2)',
      boundaries: { xmin: dirichlet(5), ymin: dirichlet(5), xmax: open('kelvin', { appliedGradient: [0, 1] }) },
    });
    expect(solution.errors().max).toBeLessThan(1e-8);
    expect(solution.fluxes().xmax).toBeCloseTo(2.5, 8);
    expect(solution.value([6, 8])).toBeCloseTo(12.92, 9);
    expect(solution.value([-6, 8])).toBeNull();
  });

  it('grades the copy for a wedge whose far field is singular', async () => {
    const solution = await solve({
      mesh: sector(0, Math.PI, [3, 8], 8),
      element: lagrange(8),
      exact: 'sin(atan2(abs(y), x) / 2) / (x^2 + y^2)^0.25',
      source: 0,
      boundaries: { xmin: dirichlet('exact'), ymin: dirichlet(0), xmax: kelvin },
    });
    expect(solution.errors().max).toBeLessThan(1e-8);
  });
});

describe('in a body of revolution', () => {
  it('gives a charged sphere in a field, off the centre', async () => {
    const solution = await solve({
      coordinates: 'axisymmetric',
      mesh: disk([0, 1], 3, [round('ball', 0, 0, 1)], { axisymmetric: true }),
      element: lagrange(8),
      diffusion: 2,
      exact: '(r^2 + z^2)^-0.5 + z - z * (r^2 + z^2)^-1.5',
      source: 0,
      boundaries: { ball: dirichlet(1), rim: open('kelvin', { appliedGradient: [0, 1] }) },
    });
    expect(solution.errors().max).toBeLessThan(3e-6);
    expect(gap(solution.fluxes().ball, 8 * Math.PI)).toBeLessThan(1e-10);
    expect(gap(solution.fluxes().rim, -8 * Math.PI)).toBeLessThan(1e-10);
    expect(gap(solution.value([1e30, 0]), 1e-30)).toBeLessThan(1e-9);
    expect(gap(solution.gradient([1e30, 0])![0], -1e-60)).toBeLessThan(1e-9);
    expect(solution.value([0, -10])).toBeCloseTo(-9.89, 9);
    expect(solution.gradient([0, -10])![1]).toBeCloseTo(1.012, 9);
    expect(solution.value([-5, 0])).toBeNull();
  });
});

describe('in space', () => {
  it('solves on tetrahedra, with a source', async () => {
    const solution = await solve({
      mesh: shippedMesh('ball.msh'),
      element: lagrange(3),
      source: 6,
      boundaries: { '*': open('kelvin', { appliedGradient: [0.3, 0.2, 0.1] }) },
    });
    expect(solution.errors('3 - x^2 - y^2 - z^2 + 0.3*x + 0.2*y + 0.1*z').max).toBeLessThan(1e-2);
    expect(solution.value([0, 0, 4])).toBeCloseTo(0.9, 3);
  });

  it('solves on hexahedra', async () => {
    const solution = await solve({
      mesh: shell(2, 4),
      element: lagrange(4),
      exact: '(x^2 + y^2 + (z - 0.1)^2)^-0.5',
      source: 0,
      boundaries: { inner: dirichlet('exact'), outer: kelvin },
    });
    expect(solution.errors().max).toBeLessThan(1e-3);
    for (const z of [2.5, 30, 1e30]) {
      expect(gap(solution.value([0, 0, z]), 1 / (z - 0.1))).toBeLessThan(3e-5);
      expect(gap(solution.gradient([0, 0, z])![2], -((z - 0.1) ** -2))).toBeLessThan(1e-4);
    }
  });
});

describe('what breaks its premise', () => {
  const base = {
    mesh: sector(0, Math.PI, [1, 6], 4),
    element: lagrange(4),
    boundaries: { xmin: dirichlet(1), xmax: kelvin },
  };
  const withWall = (ymin, xmax = kelvin) => ({ boundaries: { ...base.boundaries, ymin, xmax } });
  it.each([
    [{ mesh: unitBox('triangle', 3), boundaries: { '*': kelvin } }, /must be a circle/],
    [{ mesh: unitBox('triangle', 1), boundaries: { '*': kelvin } }, /too few sides/],
    [{ boundaries: { xmin: kelvin } }, /is a hole/],
    [{ diffusion: '2 + x/4' }, /diffusion: .*one scalar/],
    [{ reaction: 1 }, /reaction must be 0/],
    [withWall(neumann(1)), /constant value or zero flux/],
    [withWall(dirichlet(0), open('kelvin', { appliedGradient: [1, 0] })), /must be normal/],
    [withWall(neumann(0), open('abc2')), /finite-difference/],
    [withWall(neumann(0), open('kelvin', { lmax: 2 })), /no option of "kelvin"/],
    [withWall(neumann(0), open('kelvn')), /Did you mean "kelvin"/],
  ])('is refused: %#', (change, message) => expect(solve({ ...base, ...change })).rejects.toThrow(message));

  it('is warned of, for a faceted rim', async () => {
    const { warnings } = await solve({ ...base, mesh: sector(0, Math.PI, [1, 12], 1) });
    expect(warnings).toEqual([expect.stringMatching(/round only to 0.008/)]);
  });
});
