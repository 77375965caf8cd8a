import { expect, test } from 'vitest';
import { box, dirichlet, ellipse, EPS0, solveElectrostatics } from '../../src/index.js';
import { generateMesh } from '../../src/mesher/generate.js';
import { AXISYMMETRIC, disk, expectNear, fitted, K, plate, slab } from './cases.js';

test.each(['finite-element', 'boundary-element'])(
  'a needle has the capacitance of a spheroid, by %s',
  async (method) => {
    const conductors = { needle: { shape: ellipse({ center: [0, 0], radii: [0.01, 1] }), voltage: 1 } };
    const solution = await solveElectrostatics({ ...fitted(1, 5), ...AXISYMMETRIC, method, conductors });
    const focus = Math.sqrt(1 - 1e-4);
    expectNear(solution.conductors.needle.charge, (K * focus) / Math.atanh(focus), 2e-5);
    expect(solution.warnings).toEqual([]);
  },
);

test('a wire that cells cannot resolve gets a warning, and a narrow bore needs none', () => {
  const options = { size: 1, order: 1, axisymmetric: true };
  const thin = generateMesh({ ...options, domain: slab([1e-5, 0], [1, 1]) });
  expect(thin.warnings.join()).toMatch(/too thin.*boundary-element/);
  const bore = generateMesh({ ...options, domain: slab([0, 0], [1e-2, 1]) });
  expect([bore.warnings, bore.points.length < 400]).toEqual([undefined, true]);
});

test('panels resolve the fringe of a strip close above the ground', async () => {
  const conductors = { strip: { shape: plate([0, 1e-3], [1, 1e-3]), voltage: 1 } };
  const problem = { ...fitted(0.5, 4), method: 'boundary-element', groundPlane: 0, conductors };
  // Palmer's expansion, with its second term. What it leaves out is of the order of h/w.
  const fringe = 1 + Math.log(Math.PI * 1e3);
  const truth = EPS0 * (1e3 + (2 / Math.PI) * fringe * (1 + 2e-3 / Math.PI));
  expectNear((await solveElectrostatics(problem)).conductors.strip.charge, truth, 1e-6);
});

test.each([
  [{}, disk(0.5, 0.5, 0.01)],
  [AXISYMMETRIC, slab([0, 0.2], [0.01, 0.8])],
])('a grid warns of a wire thinner than its cells (%#)', async (setting, shape) => {
  const { warnings } = await solveElectrostatics({
    ...setting,
    method: 'finite-difference',
    mesh: box({ min: [0, 0], max: [1, 1], cells: 10 }),
    conductors: { wire: { shape, voltage: 1 } },
    boundaries: { xmax: dirichlet(0) },
  });
  expect(warnings.join()).toMatch(/less than two cells thick/);
});
