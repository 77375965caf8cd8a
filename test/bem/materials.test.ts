import { expect, test } from 'vitest';
import { ellipse, EPS0, intersection } from '../../src/index.js';
import { AXISYMMETRIC, block, disk, held, miss, plate, statics } from './support.js';

test('an ellipse polarises uniformly', async () => {
  const materials = { m: { shape: ellipse({ center: [1, 2], radii: [3, 0.2] }), permittivity: 5 } };
  const field = (await statics(1, 8, { materials, appliedField: [1, 1] })).field([3.5, 2.05]);
  [0.2 / 3.2, 3 / 3.2].forEach((factor, k) => expect(miss(field[k], 1 / (1 + 4 * factor))).toBeLessThan(1e-9));
});

test('two dielectrics that touch each other and both conductors', async () => {
  const half = (sign, permittivity) => ({
    shape: intersection([disk(0, 0, 2), block(-3, Math.min(0, 3 * sign), 3, Math.max(0, 3 * sign))]),
    permittivity,
  });
  const problem = {
    domain: disk(0, 0, 2, 'shell'),
    conductors: { core: held(disk(0, 0, 1), 1), shell: { voltage: 0 } },
    materials: { upper: half(1, 2), lower: half(-1, 7) },
  };
  const [line, ball] = [await statics(1, 6, problem), await statics(1, 6, { ...problem, ...AXISYMMETRIC })];
  expect(miss(line.conductors.core.charge, (9 * Math.PI * EPS0) / Math.LN2)).toBeLessThan(1e-8);
  expect(miss(ball.conductors.core.charge, 36 * Math.PI * EPS0)).toBeLessThan(1e-8);
});

test("a chequerboard has the geometric mean of its permittivities, by Keller's duality", async () => {
  const { conductors } = await statics(1, 6, {
    domain: block(-1, -1, 1, 1),
    conductors: { a: held(plate([-1, 1], [1, 1]), 1), b: held(plate([-1, -1], [1, -1]), 0) },
    materials: { p: { shape: block(-1, -1, 0, 0), permittivity: 4 }, q: { shape: block(0, 0, 1, 1), permittivity: 4 } },
  });
  expect(miss(conductors.a.charge, 2 * EPS0)).toBeLessThan(1e-7);
});

test.each([2, 4])('a contrast of a million does not magnify the error at order %d', async (order) => {
  const around = (conductors, materials) => statics(1, order, { groundPlane: -2, conductors, materials });
  const coated = await around(
    { a: held(disk(0.2, 0, 0.3), 1) },
    { m: { shape: block(-1, -1, 1, 1), permittivity: 1e6 } },
  );
  const solid = await around({ a: held(block(-1, -1, 1, 1), 1) });
  expect(miss(coated.conductors.a.charge, solid.conductors.a.charge)).toBeLessThan(order > 2 ? 1e-5 : 1e-3);
});

test('a charged dielectric ball, and one with a charged surface', async () => {
  const ball = (charge) =>
    statics(0.5, 8, { ...AXISYMMETRIC, materials: { m: { shape: disk(0, 0, 1), permittivity: 2, ...charge } } });
  const [full, shell] = [await ball({ chargeDensity: EPS0 }), await ball({ surfaceCharge: EPS0 })];
  expect(miss(full.value([0, 0]), 5 / 12)).toBeLessThan(1e-10);
  expect(miss(full.field([0.6, 0.8 - 1e-7])[0], 0.1)).toBeLessThan(1e-8);
  expect(miss(full.energy(), (22 * Math.PI * EPS0) / 90)).toBeLessThan(1e-8);
  expect(miss(shell.value([0.3, 0.4]), 1)).toBeLessThan(1e-10);
  expect(miss(shell.energy(), 2 * Math.PI * EPS0)).toBeLessThan(1e-10);
});

test('a charged sheet, whose field has a logarithm at its edges', async () => {
  const solution = await statics(1, 6, {
    groundPlane: -1,
    materials: { m: { shape: plate([-1, 0], [1, 0]), surfaceCharge: EPS0 } },
  });
  expect(miss(solution.value([0, 0]), (Math.log(5) + 4 * Math.atan(0.5)) / (2 * Math.PI))).toBeLessThan(1e-9);
});

test('a point charge near a grounded sphere, and a Gaussian cloud over the ground, have their images', async () => {
  const pointCharges = [{ at: [0, 1.001], charge: 1 }];
  const near = await statics(1, 8, { ...AXISYMMETRIC, conductors: { a: held(disk(0, 0, 1), 0) }, pointCharges });
  expect(miss(near.conductors.a.charge, -1 / 1.001)).toBeLessThan(1e-9);
  expect(miss(near.energy(), -1 / (8 * Math.PI * EPS0 * (1.001 ** 2 - 1)))).toBeLessThan(1e-8);
  const cloud = await statics(1e-6, 6, { groundPlane: -8e-6, chargeDensity: 'exp(-(x^2 + y^2) / 1e-12)' });
  expect(miss(cloud.value([0, 8e-6]), (1e-12 * Math.log(3)) / (2 * EPS0))).toBeLessThan(1e-8);
});

test('a narrow cloud far from a conductor is found, and a buried material is reported', async () => {
  const { conductors, warnings } = await statics(0.01, 4, {
    ...AXISYMMETRIC,
    conductors: { a: held(disk(0, 30, 0.1), 0) },
    materials: { m: { shape: disk(0, 30, 0.05), permittivity: 2 } },
    chargeDensity: 'exp(-(r^2 + z^2) / 1e-4)',
  });
  expect(miss(conductors.a.charge, (-1e-6 * Math.PI ** 1.5) / 300)).toBeLessThan(1e-6);
  expect(warnings.join()).toMatch(/"m" has no effect/);
});

const QUARTIC = (x, y) => `0.01 * (p${x}^2 + p${y}^2)^2 / eps0^3`;

test('a nonlinear ball has the uniform field E = E₀ − p/3ε₀', async () => {
  const materials = { m: { shape: disk(0, 0, 1), energy: QUARTIC('r', 'z') } };
  // With p = 2ε₀, E = 0.04 · 2³.
  const solution = await statics(0.6, 6, { ...AXISYMMETRIC, materials, appliedField: [0, 0.32 + 2 / 3] });
  expect(miss(solution.field([0.3, 0.4])[1], 0.32)).toBeLessThan(1e-7);
  expect(miss(solution.field([0, 2])[1], 0.32 + 2 / 3 + 1 / 6)).toBeLessThan(1e-7);
  expect(solution.solver.iterations).toBeLessThan(25);
});

test.each([
  [{ conductors: { a: held(plate([-1, 1], [1, 1]), 1), b: held(plate([-1, 0], [1, 0]), 0) } }],
  [{ groundPlane: 0, conductors: { a: held(disk(0, 1, 0.3), 1), b: { shape: disk(2, 1, 0.3), charge: 1e-12 } } }],
])('the coupled iteration agrees with inversion (%#)', async (problem) => {
  const materials = { m: { shape: block(-1, 0, 1, 1), energy: QUARTIC('x', 'y') } };
  const both = ['boundary-element', 'finite-element'].map((method) =>
    statics(0.7, 4, { ...problem, materials }, method),
  );
  const [coupled, inverted] = (await Promise.all(both)).map((solution) => [
    solution.conductors.a.charge,
    solution.energy(),
    solution.value([0.5, 0.6]),
    solution.value([1.5, 2]),
  ]);
  coupled.forEach((value, k) => expect(miss(value, inverted[k])).toBeLessThan(3e-4));
});
