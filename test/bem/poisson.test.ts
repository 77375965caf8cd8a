import { expect, test } from 'vitest';
import { box, difference, dirichlet, lagrange, neumann, open, robin, solve, union } from '../../src/index.js';
import { plotSolution } from '../../src/plot/index.js';
import { AXISYMMETRIC, block, disk, miss, plate, poisson } from './support.js';

const ZERO = { '*': dirichlet(0) };

test('a uniformly loaded square', async () => {
  const solution = await poisson(0.5, 8, { domain: block(-1, -1, 1, 1, 'edge'), source: 1, boundaries: ZERO });
  expect(miss(solution.value([0, 0]), 0.294685413126)).toBeLessThan(1e-10);
  expect(miss(solution.fluxes().edge, -4)).toBeLessThan(1e-9);
  expect(Math.abs(solution.value([1, 1]))).toBeLessThan(1e-7);
  expect(Math.hypot(...solution.gradient([1, 1]))).toBeLessThan(2e-3);
  expect(solution.value([1.001, 0])).toBeNull();
});

test.each([
  [{}, 'cos(2*x) * exp(y) / (x^2 + y^2)'],
  [AXISYMMETRIC, 'cos(2*r) * exp(z) / (r^2 + z^2)'],
])(
  'mixed conditions converge with the order, for a source that has a pole in the hole (%#)',
  async (setting, exact) => {
    const domain = difference([disk(0, 0, 1, 'rim'), disk(0, 0.1, 0.5, 'hole')]);
    const boundaries = { rim: neumann('exact'), hole: robin({ epsilon: 0.3, value: 'exact', flux: 'exact' }) };
    const errors = [];
    for (const order of [3, 7]) {
      const solution = await poisson(0.4, order, { ...setting, domain, diffusion: 2, exact, boundaries });
      const points = Float64Array.of(0, 0.8, 0.7, 0.1, 1e-4, -0.9, 0.6, -0.8);
      const truth = new Float64Array(4);
      solution.exact.evaluate({ dimension: 2, points }, truth);
      errors.push(Math.max(...solution.evaluate(points).values.map((value, q) => Math.abs(value - truth[q]))));
    }
    expect(errors[1]).toBeLessThan(1e-7);
    expect(errors[0]).toBeGreaterThan(100 * errors[1]);
  },
);

test('a box names its sides, also where the domain shares them, and the solution has errors and a picture', async () => {
  const solution = await solve({
    method: 'boundary-element',
    mesh: box({ min: [0, 0], max: [2, 1], cells: 2 }),
    domain: block(0, 0, 1.5, 3),
    element: lagrange(5),
    exact: 'exp(x) * cos(y)',
    source: 0,
    boundaries: { xmin: dirichlet('exact'), '*': neumann('exact') },
  });
  expect(solution.errors().l2).toBeLessThan(1e-5);
  expect(miss(solution.fluxes().xmin, -Math.sin(1))).toBeLessThan(1e-6);
  expect(await plotSolution(solution)).toContain('<svg');
});

test('with only fluxes the mean is zero, and they must balance', async () => {
  const loaded = (flux) => poisson(1, 4, { domain: disk(0, 0, 1), source: 4, boundaries: { '*': neumann(flux) } });
  expect((await loaded(-2)).value([0, 0])).toBeCloseTo(0.5, 6);
  await expect(loaded(-1)).rejects.toThrow(/not compatible/);
});

test('a point source, and a slit', async () => {
  const pointSources = [{ at: [0.99, 0], strength: 2 * Math.PI }];
  const green = await poisson(1, 8, { domain: disk(0, 0, 1), pointSources, boundaries: ZERO });
  expect(miss(green.value([0, 0]), -Math.log(0.99))).toBeLessThan(1e-9);
  const domain = difference([disk(0, 0, 1), plate([-1, 0], [0, 0])]);
  const slit = await poisson(0.5, 8, { domain, boundaries: { '*': dirichlet('sqrt((sqrt(x^2 + y^2) + x) / 2)') } });
  expect(miss(slit.value([1e-4, 0]), 0.01)).toBeLessThan(1e-6);
});

test('data that the panels or the cells cannot resolve bring a warning', async () => {
  const wavy = await poisson(1, 4, { domain: disk(0, 0, 1), boundaries: { '*': dirichlet('sin(40*x)') } });
  expect(wavy.warnings.join()).toMatch(/too long/);
  const step = await poisson(1, 6, { domain: block(0, 0, 1, 1), source: 'x + 0.7*y < 0.6 ? 1 : 0', boundaries: ZERO });
  expect(step.warnings.join()).toMatch(/too rough/);
});

test.each([
  [{ reaction: 1 }, /reaction.*finite-element/],
  [{ diffusion: '1 + x^2' }, /diffusion.*varies/],
  [{ domain: undefined }, /need a "domain"/],
  [{ domain: plate([0, 0], [1, 0]) }, /no area/],
  [{ mesh: box({ min: [0], max: [1], cells: 2 }) }, /shapes in the plane/],
  [{ element: lagrange(1.5) }, /element\.order/],
  [{ boundaries: { '*': open('kelvin') } }, /no open boundary/],
  [{ domain: difference([disk(0, 0, 1, 'rim'), plate([0, 0], [0.5, 0])]), boundaries: { rim: dirichlet(0) } }, /slit/],
  [{ domain: union([disk(0, 0, 1, 'a'), disk(3, 0, 1)]), boundaries: { a: dirichlet(0) } }, /only fluxes/],
])('refuses what it cannot do (%#)', async (change, message) => {
  await expect(poisson(1, 2, { domain: disk(0, 0, 1), boundaries: ZERO, ...change })).rejects.toThrow(message);
});
