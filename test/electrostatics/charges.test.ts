import { expect, test } from 'vitest';
import { box, dirichlet, EPS0, lagrange, solveElectrostatics } from '../../src/index.js';
import { unitBox } from '../support.js';
import { AXISYMMETRIC, disk, expectNear, fitted, K, plate, slab } from './cases.js';

const q = 1e-9;

test.each([1e-6, 1e3])('a point charge and its image in a sphere of radius %d m', async (a) => {
  const exact = (r, z) => (q / K) * (1 / Math.hypot(r, z - 2 * a) - 0.5 / Math.hypot(r, z - a / 2));
  const solution = await solveElectrostatics({
    ...fitted(a / 2),
    ...AXISYMMETRIC,
    conductors: { ball: { shape: disk(0, 0, a), voltage: 0 } },
    pointCharges: [{ at: [0, 2 * a], charge: q }],
  });
  expectNear(solution.conductors.ball.charge, -q / 2, 1e-8);
  expectNear(solution.energy(), (-q * q) / (6 * K * a), 1e-6);
  expectNear(solution.forces().ball[1], (q * q) / (4.5 * K * a * a), 1e-5);
  for (const r of [1e-5, 0.01, 0.3, 100]) expectNear(solution.value([r * a, 2 * a]), exact(r * a, 2 * a), 1e-5);
  expect(solution.errors(exact).l2 / solution.errors(0).l2).toBeLessThan(1e-5);
  expect(solution.warnings).toEqual([]);
});

test('a line charge in a filled pipe that is embedded in a box', async () => {
  const solution = await solveElectrostatics({
    mesh: box({ min: [-1.1, -1.1], max: [1.1, 1.1], cells: 10 }),
    element: lagrange(6),
    domain: disk(0, 0, 1, 'pipe'),
    conductors: { pipe: { voltage: 0 } },
    materials: { oil: { shape: disk(0, 0, 1), permittivity: 2 } },
    pointCharges: [{ at: [0.3, 0], charge: q }],
  });
  expectNear(solution.conductors.pipe.charge, -q, 1e-9);
  expectNear(solution.energy(), ((q * q) / (2 * K)) * Math.log(1 - 0.09), 1e-5);
  expectNear(solution.value([0.301, 0]), (q / K) * Math.log((1 - 0.3 * 0.301) / 0.001), 1e-6);
  expect(solution.warnings).toEqual([]);
});

test('a point charge in the middle of a cell in space', async () => {
  const exact = (x, y, z) => (q / K) * (1 / Math.hypot(x - 0.43, y - 0.52, z - 0.47) + x * y);
  const solution = await solveElectrostatics({
    mesh: unitBox('hexahedron', 3),
    element: lagrange(3),
    boundaries: { '*': dirichlet(exact) },
    pointCharges: [{ at: [0.43, 0.52, 0.47], charge: q }],
  });
  expectNear(solution.value([0.44, 0.5, 0.5]), exact(0.44, 0.5, 0.5), 1e-10);
});

test('a point charge on an interface gets a warning, and the mean permittivity', async () => {
  const solution = await solveElectrostatics({
    ...fitted(0.5),
    domain: disk(0, 0, 1, 'pipe'),
    conductors: { pipe: { voltage: 0 } },
    materials: { oil: { shape: slab([-2, -2], [2, 0]), permittivity: 3 } },
    pointCharges: [{ at: [0, 0], charge: q }],
  });
  expectNear(solution.value([0.3, 0.4]), (q / K) * Math.log(2), 1e-5);
  expect(solution.warnings).toEqual([expect.stringMatching(/self-energy/)]);
});

test('a dielectric ball with volume and surface charge', async () => {
  const ball = {
    shape: disk(0, 0, 1),
    permittivity: 2,
    chargeDensity: (3 * q) / (4 * Math.PI),
    surfaceCharge: q / (4 * Math.PI),
  };
  const solution = await solveElectrostatics({ ...fitted(0.5), ...AXISYMMETRIC, materials: { ball } });
  expectNear(solution.value([0, 0]), (2.25 * q) / K, 1e-8);
  expectNear(solution.energy(), (2.05 * q * q) / K, 1e-8);
});

test('the mesh finds a Gaussian cloud in all space', async () => {
  const chargeDensity = 'exp(-(r^2 + (z-1000)^2)/20000) / ((2*pi)^1.5 * 1e6)';
  const solution = await solveElectrostatics({ ...fitted(150), ...AXISYMMETRIC, chargeDensity });
  expectNear(solution.value([0, 1000]), Math.sqrt(2 / Math.PI) / (100 * K), 1e-4);
  expectNear(solution.energy(), 1 / (200 * K * Math.sqrt(Math.PI)), 1e-7);
});

test('a charged sheet and a space charge between plates', async () => {
  const solution = await solveElectrostatics({
    mesh: unitBox('triangle', 4),
    element: lagrange(2),
    conductors: { ymin: { voltage: 0 }, ymax: { voltage: 0 } },
    chargeDensity: 2 * q,
    materials: { sheet: { shape: plate([0, 0.25], [1, 0.25]), surfaceCharge: q } },
  });
  expectNear(solution.conductors.ymin.charge, -1.75 * q, 1e-12);
  expectNear(solution.forces().ymin[1], (1.75 * q) ** 2 / (2 * EPS0), 1e-12);
  expectNear(solution.energy(), ((q * q) / EPS0) * (1 / 6 + 3 / 16 + 3 / 32), 1e-12);
});

test('in a closed box, an applied field sets the potential of the sides', async () => {
  const solution = await solveElectrostatics({
    mesh: unitBox('quadrilateral', 2),
    element: lagrange(2),
    appliedField: [3, 4],
  });
  expectNear(solution.value([0.3, 0.6]), -3.3, 1e-12);
  expectNear(solution.energy(), 12.5 * EPS0, 1e-12);
});
