import { expect, test } from 'vitest';
import { EPS0, MU0, solveElectrostatics } from '../../src/index.js';
import { AXISYMMETRIC, derivative, disk, expectNear, fitted, K, plate, slab } from './cases.js';

test.each([1e-6, 1e3])('two wires of radius %d m', async (a) => {
  const capacitance = (gap) => (Math.PI * EPS0) / Math.acosh(gap / (2 * a));
  const solution = await solveElectrostatics({
    ...fitted(a, 8),
    conductors: { left: { shape: disk(0, 0, a), voltage: 3 }, right: { shape: disk(2.5 * a, 0, a), voltage: 1 } },
  });
  const C = capacitance(2.5 * a);
  expectNear(solution.conductors.left.charge, 2 * C, 1e-8);
  expectNear(solution.conductors.right.charge, -2 * C, 1e-8);
  expectNear(solution.energy(), 2 * C, 1e-8);
  expectNear(solution.forces().right[0], 2 * derivative(capacitance, 2.5 * a), 1e-7);
  expectNear(solution.value([0, 1e9 * a]), 2, 1e-5);
  expectNear((await solution.line()).impedance, Math.sqrt(MU0 * EPS0) / C, 1e-8);
  expect([solution.value([0, 0]), solution.field([0, 0])]).toEqual([3, [0, 0]]);
  expect(solution.warnings).toEqual([]);
});

test('a coaxial line with a sleeve', async () => {
  const solution = await solveElectrostatics({
    ...fitted(0.3),
    domain: disk(0, 0, 1, 'shield'),
    conductors: { core: { shape: disk(0, 0, 0.3), voltage: 1 }, shield: { voltage: 0 } },
    materials: {
      under: { shape: disk(0, 0, 0.45), permittivity: 9 },
      core: { shape: disk(0, 0, 0.6), permittivity: 4 },
    },
  });
  const C = (2 * Math.PI * EPS0) / (Math.log(2) / 4 + Math.log(1 / 0.6));
  const line = await solution.line();
  expectNear(line.capacitance, C, 1e-9);
  expectNear(line.inductance, (MU0 / (2 * Math.PI)) * Math.log(1 / 0.3), 1e-9);
  expectNear(line.effectivePermittivity, (C * Math.log(1 / 0.3)) / (2 * Math.PI * EPS0), 1e-9);
  expectNear(solution.field([0.8, 0])![0], C / (2 * Math.PI * EPS0 * 0.8), 1e-5);
  expect(solution.warnings).toEqual([expect.stringMatching(/"under" has no effect/)]);
});

test('the capacitances of two spheres, and the voltage of one that floats', async () => {
  const [a, b, c] = [1, 2, 5];
  const u = Math.acosh((c * c - a * a - b * b) / (2 * a * b));
  const series = (term) =>
    K * a * b * Math.sinh(u) * Array.from({ length: 40 }, (_, n) => 1 / term(n)).reduce((s, t) => s + t);
  const c11 = series((n) => a * Math.sinh(n * u) + b * Math.sinh((n + 1) * u));
  const c22 = series((n) => b * Math.sinh(n * u) + a * Math.sinh((n + 1) * u));
  const c12 = -series((n) => c * Math.sinh((n + 1) * u));
  const solution = await solveElectrostatics({
    ...fitted(1, 7),
    ...AXISYMMETRIC,
    conductors: { small: { shape: disk(0, 0, a), voltage: 1 }, large: { shape: disk(0, c, b), charge: 1e-10 } },
  });
  const { names, matrix, mutual } = await solution.capacitance();
  expect(names).toEqual(['small', 'large']);
  [c11, c12, c12, c22].forEach((expected, k) => expectNear(matrix.flat()[k], expected, 1e-8));
  [c11 + c12, -c12, -c12, c22 + c12].forEach((expected, k) => expectNear(mutual.flat()[k], expected, 1e-8));
  expectNear(solution.conductors.large.voltage, (1e-10 - c12) / c22, 1e-8);
});

test('coplanar strips attract with the force at their edges', async () => {
  const mean = (p, q) => (Math.abs(p - q) < 1e-15 ? p : mean((p + q) / 2, Math.sqrt(p * q)));
  const capacitance = (gap, k = gap / (gap + 2)) => (EPS0 * mean(1, Math.sqrt(1 - k * k))) / mean(1, k);
  const solution = await solveElectrostatics({
    ...fitted(1),
    conductors: {
      a: { shape: plate([-1.5, 0], [-0.5, 0]), voltage: 0 },
      b: { shape: plate([0.5, 0], [1.5, 0]), voltage: 1 },
    },
  });
  expectNear(solution.conductors.b.charge, capacitance(1), 1e-5);
  expectNear(solution.forces().b[0], derivative(capacitance, 1) / 2, 1e-5);
});

test('with all conductors floating in the plane, the potential vanishes far away', async () => {
  const { conductors } = await solveElectrostatics({
    ...fitted(1),
    conductors: { thin: { shape: disk(0, 0, 1), charge: 1e-9 }, thick: { shape: disk(5, 0, 2), charge: -1e-9 } },
  });
  // Each surface is an equipotential of two line charges, whose midplane is at the potential of infinity.
  expectNear(conductors.thin.voltage, (2e-9 / K) * Math.acosh((25 + 1 - 4) / 10), 1e-6);
  expectNear(conductors.thick.voltage, (-2e-9 / K) * Math.acosh((25 + 4 - 1) / 20), 1e-6);
});

test('a neutral rod in an applied field', async () => {
  const solution = await solveElectrostatics({
    ...fitted(1),
    conductors: { rod: { shape: disk(2, 0, 1), charge: 0 } },
    appliedField: [3, 0],
  });
  expectNear(solution.conductors.rod.voltage, -6, 1e-7);
  expectNear(solution.value([4, 0]), -10.5, 1e-7);
  expectNear(solution.energy(), -9 * Math.PI * EPS0, 1e-7);
});

test('a charged sphere in an applied field', async () => {
  const solution = await solveElectrostatics({
    ...fitted(1),
    ...AXISYMMETRIC,
    conductors: { ball: { shape: disk(0, 2, 1), charge: 1e-10 } },
    appliedField: [0, 3],
  });
  expectNear(solution.conductors.ball.voltage, 1e-10 / K - 6, 1e-7);
  expectNear(solution.energy(), 1e-20 / (2 * K) - 6e-10 - 4.5 * K, 1e-7);
  expectNear(solution.forces().ball[1], 3e-10, 1e-6);
});

test('a hemispherical boss on a ground plane', async () => {
  const solution = await solveElectrostatics({
    ...fitted(0.5),
    ...AXISYMMETRIC,
    groundPlane: 1,
    appliedField: [0, 2],
    conductors: { boss: { shape: disk(0, 1, 1), voltage: 0 } },
  });
  expectNear(solution.conductors.boss.charge, 6 * Math.PI * EPS0, 1e-6);
  expectNear(solution.forces().boss[1], 9 * Math.PI * EPS0, 1e-5);
  expectNear(solution.energy(), -K, 1e-6);
});

test('a wire over a ground plane is half of a two-wire line', async () => {
  const solution = await solveElectrostatics({
    ...fitted(1),
    groundPlane: 0,
    conductors: { wire: { shape: disk(0, 2, 1), voltage: 1 } },
  });
  expectNear((await solution.line()).capacitance, (2 * Math.PI * EPS0) / Math.acosh(2), 1e-8);
  expect(solution.value([0, -1])).toBeNull();
});

test('the infinite force on a thin strip on a dielectric gets a warning', async () => {
  const solution = await solveElectrostatics({
    ...fitted(1, 3),
    groundPlane: 0,
    conductors: { strip: { shape: plate([-1, 1], [1, 1]), voltage: 1 } },
    materials: { board: { shape: slab([-2, 0], [2, 1]), permittivity: 4 } },
  });
  expect(solution.warnings).toEqual([]);
  solution.forces();
  expect(solution.warnings).toEqual([expect.stringMatching(/force on "strip" has few correct digits/)]);
});
