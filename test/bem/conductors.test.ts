import { expect, test } from 'vitest';
import { difference, ellipse, EPS0, levelSet, path, polygon } from '../../src/index.js';
import { AXISYMMETRIC, block, disk, held, miss, plate, statics } from './support.js';

/** K(k), by the arithmetic-geometric mean. */
function elliptic(k) {
  let [a, b] = [1, Math.sqrt(1 - k * k)];
  for (let n = 0; n < 12; n++) [a, b] = [(a + b) / 2, Math.sqrt(a * b)];
  return Math.PI / (2 * a);
}

test.each([
  [1, 2.5, 0, 1e-10],
  [1e-7, 2.5, 0, 1e-10],
  [1e5, 2.5, 0, 1e-10],
  [1, 2.5, 1e5, 1e-9],
  [1, 2.000001, 0, 1e-8],
])('two wires of radius %d, %d radii apart, at %d', async (a, d, x, bound) => {
  const conductors = { left: held(disk(x, 0, a), 1), right: held(disk(x + d * a, 0, a), -1) };
  const solution = await statics(a, 8, { conductors });
  expect(miss(solution.conductors.left.charge, (2 * Math.PI * EPS0) / Math.acosh(d / 2))).toBeLessThan(bound);
  expect(solution.warnings).toEqual([]);
});

test('a thin wire beside a thick one is found however large the size', async () => {
  const { conductors } = await statics(100, 8, {
    conductors: { a: held(disk(0, 0, 1), 1), b: held(disk(0.6006, 0.8008, 1e-4), 0) },
  });
  expect(miss(conductors.a.charge, (2 * Math.PI * EPS0) / Math.acosh((1.001 ** 2 - 1 - 1e-8) / 2e-4))).toBeLessThan(
    1e-9,
  );
});

test.each([
  ['level set', levelSet({ value: (x, y) => x * x + y * y - 1 })],
  ['path', path({ data: 'M 1 0 A 1 1 0 0 1 -1 0 A 1 1 0 0 1 1 0 Z' })],
])('a wire over the ground, as a %s', async (_, shape) => {
  const solution = await statics(1, 6, { groundPlane: -2, conductors: { wire: held(shape, 1) } });
  const capacitance = (2 * Math.PI * EPS0) / Math.acosh(2);
  expect(miss(solution.conductors.wire.charge, capacitance)).toBeLessThan(1e-9);
  const [sideways, up] = solution.forces().wire;
  expect(miss(up, -(capacitance ** 2) / (4 * Math.PI * EPS0 * Math.sqrt(3)))).toBeLessThan(1e-9);
  expect(Math.abs(sideways / up)).toBeLessThan(1e-9);
  expect([solution.value([3, -2]), solution.value([3, -2.1])]).toEqual([0, null]);
});

test('coplanar strips, and a square line, by conformal maps', async () => {
  const strips = await statics(1, 8, {
    conductors: { a: held(plate([-3, 0], [-1, 0]), 1), b: held(plate([1, 0], [3, 0]), 0) },
  });
  expect(miss(strips.conductors.a.charge, (EPS0 * elliptic(Math.sqrt(8) / 3)) / elliptic(1 / 3))).toBeLessThan(1e-9);
  // Seen from afar, a square of side 1 is a circle of radius Γ(¼)² / 4π^1.5.
  const conductors = { core: held(block(-0.5, -0.5, 0.5, 0.5), 1), shield: { voltage: 0 } };
  const line = await statics(100, 8, { domain: disk(0, 0, 100, 'shield'), conductors });
  expect(miss(line.conductors.core.charge, (2 * Math.PI * EPS0) / Math.log(100 / 0.590170299508048))).toBeLessThan(
    1e-9,
  );
  expect(miss(line.conductors.shield.charge, -line.conductors.core.charge)).toBeLessThan(1e-12);
  expect(miss(line.measure(), 1e4 * Math.PI - 1)).toBeLessThan(1e-13);
});

test.each([
  [[1, 0.01], (e) => e / Math.acos(0.01)],
  [[0.01, 1], (e) => e / Math.acosh(100)],
])('a spheroid with the radii %j', async (radii, capacitance) => {
  const { conductors } = await statics(1, 8, {
    ...AXISYMMETRIC,
    conductors: { a: held(ellipse({ center: [0, 0], radii }), 1) },
  });
  expect(miss(conductors.a.charge, 4 * Math.PI * EPS0 * capacitance(Math.sqrt(1 - 1e-4)))).toBeLessThan(1e-10);
});

test('a disk has the density of the closed form up to its edge', async () => {
  const { panels, conductors } = await statics(0.5, 8, {
    ...AXISYMMETRIC,
    conductors: { a: held(plate([0, 0], [1, 0]), 1) },
  });
  expect(miss(conductors.a.charge, 8 * EPS0)).toBeLessThan(1e-10);
  for (const { points, traces } of panels) {
    const exact = (j) => (4 * EPS0) / (Math.PI * Math.sqrt(1 - points[2 * j] ** 2));
    traces().fluxes.forEach((sigma, j) => expect(miss(sigma, exact(j))).toBeLessThan(1e-4));
  }
});

test.each([
  ['cylinder', {}, (x, y, r) => [-y + y / r ** 2, (-2 * x * y) / r ** 4, -1 + 1 / r ** 2 - (2 * y * y) / r ** 4]],
  [
    'sphere',
    AXISYMMETRIC,
    (x, y, r) => [-y + y / r ** 3, (-3 * x * y) / r ** 5, -1 + 1 / r ** 3 - (3 * y * y) / r ** 5],
  ],
])('the field of a floating %s is right at any distance, on the surface and on the axis', async (_, setting, exact) => {
  const solution = await statics(0.3, 8, {
    ...setting,
    conductors: { a: { shape: disk(0, 0, 1), charge: 0 } },
    appliedField: [0, 1],
  });
  for (const distance of [100, 0.01, 1e-6, 1e-8, 1e-13, 0]) {
    for (const angle of [0, 1e-6, 0.3, Math.PI / 2, 2]) {
      const [x, y] = [Math.sin(angle), Math.cos(angle)].map((c) => c * (1 + distance));
      const found = [solution.value([x, y]), ...solution.gradient([x, y])];
      const error = Math.hypot(...exact(x, y, 1 + distance).map((value, k) => value - found[k]));
      expect(error).toBeLessThan(distance > 1e-7 ? 1e-9 : 1e-6);
    }
  }
});

test('a boss on the ground trebles the field, and a shell hides its charge', async () => {
  const boss = await statics(0.5, 8, {
    ...AXISYMMETRIC,
    groundPlane: 5,
    appliedField: [0, 1],
    conductors: { a: held(disk(0, 5, 1), 0) },
  });
  expect(miss(boss.field([0, 6])[1], 3)).toBeLessThan(1e-7);
  const conductors = {
    core: held(disk(0, 0, 1), 1),
    shell: { shape: difference([disk(0, 0, 3), disk(0, 0, 2)]), charge: 0 },
  };
  const nested = await statics(1, 6, { ...AXISYMMETRIC, conductors });
  expect(miss(nested.conductors.shell.voltage, 0.4)).toBeLessThan(1e-10);
});

test('plates that lie on insulating walls have their charge on one side', async () => {
  const conductors = { a: held(plate([0, 1], [2, 1]), 1), b: held(plate([0, 0], [2, 0]), 0) };
  const solution = await statics(1, 6, { domain: block(0, 0, 2, 1), conductors });
  expect(miss(solution.conductors.a.charge, 2 * EPS0)).toBeLessThan(1e-7);
});

test('orders 0 and 1 have one unknown for each side of a polygon, and converge', async () => {
  const regular = (n) =>
    polygon({ points: Array.from({ length: n }, (_, k) => [Math.cos, Math.sin].map((f) => f((2 * Math.PI * k) / n))) });
  for (const order of [0, 1]) {
    const runs = await Promise.all(
      [20, 40].map((n) => statics(1, order, { groundPlane: -2, conductors: { a: held(regular(n), 1) } })),
    );
    expect(runs.map(({ dofs }) => dofs)).toEqual([20, 40]);
    const [coarse, fine] = runs.map(({ conductors }) =>
      miss(conductors.a.charge, (2 * Math.PI * EPS0) / Math.acosh(2)),
    );
    expect(coarse / fine).toBeCloseTo(4, 0);
  }
});

const PAIR = { a: held(disk(0, 0, 1), 1), b: held(disk(3, 0, 1), 0) };
const filled = (material) => ({ conductors: PAIR, materials: { m: { shape: disk(0, 3, 1), ...material } } });

test.each([
  [filled({ permittivity: '2 + x' }), /materials\.m\.permittivity.*varies.*finite-element/],
  [
    filled({
      permittivity: [
        [2, 0],
        [0, 1],
      ],
    }),
    /directions/,
  ],
  [{ conductors: PAIR, mesh: { size: 1e-9 } }, /mesh\.size.*limit.*12,000/],
  [{ conductors: PAIR, solver: { kind: 'multigrid' } }, /solver\.kind/],
  [{ conductors: PAIR, groundPlane: -0.5 }, /conductors\.a.*touches the ground/],
  [{ conductors: { ...PAIR, wall: { voltage: 2 } }, domain: disk(0, 0, 3, 'wall') }, /short circuit/],
  [{ conductors: PAIR, domain: disk(0, 0, 1.5) }, /conductors\.b.*No part of its surface/],
  [{ conductors: { ...PAIR, wal: { voltage: 2 } }, domain: disk(0, 0, 9, 'wall') }, /Did you mean "wall"/],
  [{ pointCharges: [{ at: [0, 0], charge: 1 }] }, /charges sum to 1/],
  [{ ...filled({ permittivity: 2 }), pointCharges: [{ at: [0, 2], charge: 1 }] }, /pointCharges\.0.*on a boundary/],
])('refuses what it cannot do (%#)', async (problem, message) => {
  await expect(statics(1, 2, problem)).rejects.toThrow(message);
});
