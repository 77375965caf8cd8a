import { expect, it } from 'vitest';
import { box, dirichlet, lagrange, modal, neumann, open, prepare, robin, solve } from '../../src/index.js';
import { multiply } from '../../src/linalg/sparse.js';
import { largestGap, unitBox } from '../support.js';

const waveguide = open('waveguide');
const channel = { mesh: unitBox('quadrilateral', 3), element: lagrange(9) };

it.each(['direct', 'multigrid'] as const)(
  'gives the endless square pipe of Biswas et al., solved by %s',
  async (kind) => {
    const solution = await solve({
      mesh: unitBox('hexahedron', 2),
      element: lagrange(6),
      source: 'y*(1-y)*z*(1-z)',
      boundaries: { xmin: waveguide, xmax: waveguide, '*': dirichlet(0) },
      solver: { kind },
    });
    expect(solution.value([0.5, 0.5, 0.5])! / 2.961072673e-3).toBeCloseTo(1, 6);
    expect(solution.value([0, 0.5, 0.5])! / 1.643408938e-3).toBeCloseTo(1, 6);
  },
);

it("carries the walls' values on, and takes new ones when prepared", async () => {
  const prepared = await prepare({
    mesh: unitBox('triangle', 3),
    element: modal(9),
    boundaries: { xmin: dirichlet(0), ymin: dirichlet(0), ymax: dirichlet(0), xmax: waveguide },
  });
  const solution = await prepared.solve({
    exact: '1 + 2*y + exp(-pi*x) * sin(pi*y)',
    boundaries: { xmin: dirichlet('exact'), ymin: dirichlet(1), ymax: dirichlet(3) },
  });
  expect(solution.errors().max).toBeLessThan(1e-10);
  expect(solution.fluxes().xmax).toBeCloseTo(-2 * Math.exp(-Math.PI), 9);
  const { matrix, rightHandSide, solution: x } = solution.system!.assemble();
  expect(largestGap(multiply(matrix, x), rightHandSide)).toBeLessThan(1e-12);
});

it('lets the constant pass between insulating walls', async () => {
  const exact = '1 + exp(-pi*x) * cos(pi*y)';
  const solution = await solve({ ...channel, exact, boundaries: { xmin: dirichlet('exact'), xmax: waveguide } });
  expect(solution.errors().max).toBeLessThan(1e-10);
});

it('includes a reaction, at any scale of length', async () => {
  const solution = await solve({
    mesh: box({ min: [0, 0], max: [1e-6, 1e-6], cells: 3, shape: 'quadrilateral' }),
    element: lagrange(9),
    diffusion: 1e-11,
    reaction: 40,
    exact: 'exp(-2e6*x) + exp(-sqrt(4 + pi^2)*1e6*x) * cos(pi*1e6*y)',
    source: 0,
    boundaries: { xmin: dirichlet('exact'), xmax: waveguide },
  });
  expect(solution.errors().max).toBeLessThan(1e-10);
});

it('ends a coaxial line with two dielectrics', async () => {
  const solution = await solve({
    coordinates: 'axisymmetric',
    mesh: box({ min: [1, 0], max: [3, 1], cells: [4, 1], shape: 'quadrilateral' }),
    element: lagrange(9),
    diffusion: 'r < 2 ? 4 : 1',
    boundaries: { xmin: dirichlet(0), xmax: dirichlet(Math.log(2) / 4 + Math.log(1.5)), '*': waveguide },
  });
  expect(solution.errors('r < 2 ? log(r)/4 : log(2)/4 + log(r/2)').max).toBeLessThan(1e-10);
});

it('passes the Bessel mode of a round pipe', async () => {
  const zero = 2.404825557695773;
  const bessel = (x) =>
    Array.from({ length: 20 }, (_, k) => 20 - k).reduce((sum, k) => 1 - (sum * x * x) / (4 * k * k), 1);
  const exact = (r, z) => bessel(zero * r) * Math.exp(-zero * z);
  const boundaries = { xmax: dirichlet(0), ymin: dirichlet(exact), ymax: waveguide };
  const solution = await solve({ ...channel, coordinates: 'axisymmetric', boundaries });
  expect(solution.errors(exact).max).toBeLessThan(1e-11);
});

it('works on tetrahedra', async () => {
  const solution = await solve({
    mesh: unitBox('tetrahedron', 2),
    element: lagrange(6),
    exact: 'exp(-pi*x) * sin(pi*y)',
    boundaries: { xmin: dirichlet('exact'), ymin: dirichlet(0), ymax: dirichlet(0), xmax: waveguide },
  });
  expect(solution.errors().max).toBeLessThan(1e-4);
});

it.each([
  [{ boundaries: { '*': waveguide } }, /must be flat/],
  [{ boundaries: { xmax: waveguide, ymin: robin({ epsilon: 1 }) } }, /needs zero flux, or a value/],
  [{ boundaries: { xmax: waveguide, ymin: neumann(1) } }, /needs zero flux, or a value/],
  [{ boundaries: { xmax: waveguide }, source: 1 }, /net source/],
  [{ boundaries: { xmax: waveguide, '*': dirichlet(0) }, reaction: -12 }, /does not decay/],
  [{ boundaries: { xmax: waveguide, xmin: open('abc1') } }, /of one kind/],
  [{ boundaries: { xmax: waveguide }, coordinates: 'axisymmetric' }, /normal to the axis/],
])('refuses what is no endless pipe: %#', (change, message) =>
  expect(solve({ ...channel, ...change })).rejects.toThrow(message),
);
