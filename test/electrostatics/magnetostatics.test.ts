import { expect, test } from 'vitest';
import { dirichlet, lagrange, MU0, neumann, solveMagnetostatics } from '../../src/index.js';
import { unitBox } from '../support.js';
import { disk, expectNear, fitted, slab } from './cases.js';

test.each([1e-6, 1e3])('two wires of radius %d m', async (a) => {
  const materials = { go: { shape: disk(0, 0, a), current: 2 }, back: { shape: disk(3 * a, 0, a), current: -2 } };
  const solution = await solveMagnetostatics({ ...fitted(a), materials });
  expectNear(solution.inductance(), (MU0 / Math.PI) * (Math.log(3) + 0.25), 1e-8);
  expectNear(solution.field([1.5 * a, 0])![1], (2 * MU0) / (1.5 * Math.PI * a), 1e-3);
});

test('a permeable wire in a pipe that carries its current back', async () => {
  const solution = await solveMagnetostatics({
    ...fitted(0.4),
    domain: disk(0, 0, 1, 'pipe'),
    boundaries: { pipe: dirichlet(0) },
    materials: { wire: { shape: disk(0, 0, 0.5), permeability: 100, currentDensity: 4 / Math.PI } },
  });
  expectNear(solution.inductance(), (MU0 / (2 * Math.PI)) * (Math.log(2) + 25), 1e-9);
  expectNear(solution.fluxes().pipe, -1, 1e-9);
});

test('an anisotropic rod in a uniform field', async () => {
  const materials = {
    rod: {
      shape: disk(0, 0, 1),
      permeability: [
        [3, 0],
        [0, 9],
      ],
    },
  };
  const solution = await solveMagnetostatics({ ...fitted(1), materials, appliedField: [1, 2] });
  // Along each axis B = 2μ/(μ + 1) B₀, and the energy is ½ m·B₀.
  [1.5, 3.6].forEach((expected, k) => expectNear(solution.field([0.1, 0.2])![k], expected, 1e-6));
  expectNear(solution.energy(), (3.7 * Math.PI) / MU0, 1e-6);
  expect(solution.inductance()).toBeUndefined();
});

test('a flux on the boundary is a current sheet', async () => {
  const solution = await solveMagnetostatics({
    mesh: unitBox('quadrilateral', 2),
    element: lagrange(1),
    boundaries: { ymin: dirichlet(0), ymax: neumann(5) },
    materials: { iron: { shape: slab([0, 0], [1, 0.5]), permeability: 10 } },
  });
  expectNear(solution.field([0.3, 0.3])![0], 50 * MU0, 1e-12);
  expectNear(solution.energy(), 12.5 * 5.5 * MU0, 1e-12);
});

test('a net current in the open plane is refused', async () => {
  const problem = { ...fitted(1, 2), materials: { wire: { shape: disk(0, 0, 1), current: 2 } } };
  await expect(solveMagnetostatics(problem)).rejects.toThrow(/^materials: The currents sum to 2 A/);
});
