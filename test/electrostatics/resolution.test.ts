import { expect, test } from 'vitest';
import { box, dirichlet, lagrange, solveElectrostatics } from '../../src/index.js';
import { AXISYMMETRIC, disk, expectNear, fitted } from './cases.js';

const GRID_METHODS = ['finite-element', 'finite-difference'];
const grounded = (method, cells) => ({
  method,
  mesh: box({ min: [0, 0], max: [1, 1], cells }),
  element: lagrange(3),
  boundaries: { '*': dirichlet(0) },
});

test.each(GRID_METHODS)('%s warns of a cloud narrower than its cells, and of no other', async (method) => {
  const warningsFor = async (width) => {
    const chargeDensity = `exp(-((x - 0.5)^2 + (y - 0.5)^2) / ${width}^2)`;
    return (await solveElectrostatics({ ...grounded(method, 8), chargeDensity })).warnings.join();
  };
  expect(await warningsFor(0.02)).toMatch(/not resolve .* density/);
  expect(await warningsFor(0.2)).toBe('');
});

test('elements warn of a jump in a formula for the permittivity', async () => {
  const materials = { all: { shape: disk(0, 0, 9), permittivity: 'x + y < 0.9 ? 10 : 1' } };
  const { warnings } = await solveElectrostatics({ ...grounded('finite-element', 4), materials });
  expect(warnings.join()).toMatch(/not resolve .* material,/);
});

test.each(GRID_METHODS)('%s warns of a box that starts close to the axis', async (method) => {
  const warningsFor = async (radius) => {
    const mesh = box({ min: [radius, 0], max: [1, 1], cells: 4 });
    const conductors = { xmin: { voltage: 1 }, xmax: { voltage: 0 } };
    return (await solveElectrostatics({ ...AXISYMMETRIC, method, mesh, element: lagrange(3), conductors })).warnings;
  };
  expect((await warningsFor(1e-3)).join()).toMatch(/nearer to the axis/);
  expect(await warningsFor(0.2)).toEqual([]);
});

test('boundary elements give a few digits, and a warning, for a density with a jump', async () => {
  const chargeDensity = 'r^2 + z^2 < 1 ? eps0 : 0';
  const ball = await solveElectrostatics({
    ...fitted(0.5),
    ...AXISYMMETRIC,
    method: 'boundary-element',
    chargeDensity,
  });
  expectNear(ball.value([0, 0]), 1 / 2, 4e-3);
  expectNear(ball.value([0, 2]), 1 / 6, 4e-3);
  expect(ball.warnings.join()).toMatch(/too rough/);
});
