import { expect, test } from 'vitest';
import {
  box,
  circle,
  dirichlet,
  EPS0,
  levelSet,
  open,
  polyline,
  rectangle,
  solveElectrostatics,
  sphere,
} from '../../src/index.js';

const onGrid = (problem) => solveElectrostatics({ method: 'finite-difference', ...problem });
const square = (half, cells) => box({ min: [-half, -half], max: [half, half], cells });
const disk = (radius, center = [0, 0]) => circle({ center, radius });

test('layers and a floating plate between two sides, in micrometres', async () => {
  const um = 1e-6;
  const found = await onGrid({
    mesh: box({ min: [0, 0], max: [um, um], cells: 10 }),
    conductors: {
      ymin: { voltage: 0 },
      ymax: { voltage: 3 },
      foil: {
        shape: polyline({
          points: [
            [0, 0.8 * um],
            [um, 0.8 * um],
          ],
        }),
        charge: 0,
      },
    },
    materials: { glass: { shape: rectangle({ min: [0, 0], max: [um, 0.4 * um] }), permittivity: 4 } },
  });
  expect(found.conductors.ymax.charge / EPS0).toBeCloseTo(3 / 0.7, 9);
  expect(found.conductors.foil.voltage).toBeCloseTo((3 * 0.5) / 0.7, 9);
  expect(found.energy() / EPS0).toBeCloseTo(4.5 / 0.7, 9);
  expect(found.warnings).toEqual([]);
});

test('curved electrodes keep the second order', async () => {
  const shield = { shape: levelSet({ value: (x, y) => 3 - Math.hypot(x, y) }), voltage: 0 };
  for (const cells of [20, 40, 80]) {
    const found = await onGrid({
      mesh: square(3.3, cells),
      conductors: { core: { shape: disk(1), voltage: 1 }, shield },
    });
    expect(Math.abs((found.conductors.core.charge * Math.log(3)) / (2 * Math.PI * EPS0) - 1)).toBeLessThan(
      3 / cells ** 2,
    );
    expect([found.value([0.69, 0.69]), found.field([0.69, 0.69])]).toEqual([1, [0, 0]]);
  }
});

test.each(['kelvin', 'boundary-potential'])('%s gives capacitances in open space', async (kind) => {
  const boundaries = { '*': open(kind) };
  const wires = await onGrid({
    mesh: square(4, 48),
    conductors: { a: { shape: disk(1, [-2, 0]), voltage: 5 }, b: { shape: disk(1, [2, 0]), voltage: 3 } },
    boundaries,
  });
  expect(wires.conductors.a.charge / ((2 * Math.PI * EPS0) / Math.acosh(2))).toBeCloseTo(1, 2);
  expect(wires.value([0, 3])).toBeCloseTo(4, 4);
  const ball = await onGrid({
    mesh: box({ min: [-2, -2, -2], max: [2, 2, 2], cells: 12 }),
    conductors: { ball: { shape: sphere({ center: [0, 0, 0], radius: 1.1 }), charge: 4 * Math.PI * EPS0 } },
    boundaries,
  });
  expect(ball.conductors.ball.voltage * 1.1).toBeCloseTo(1, 1);
});

test.each(['kelvin', 'boundary-potential'])('%s puts floating wires about a far potential of 0', async (kind) => {
  const conductors = { a: { shape: disk(1, [-2, 0]), charge: EPS0 }, b: { shape: disk(1, [2, 0]), charge: -EPS0 } };
  const found = await onGrid({ mesh: square(4, 32), conductors, boundaries: { '*': open(kind) } });
  expect(found.conductors.a.voltage).toBeCloseTo(Math.acosh(2) / (2 * Math.PI), 2);
});

test('a dielectric sphere in an applied field', async () => {
  const found = await onGrid({
    coordinates: 'axisymmetric',
    mesh: box({ min: [0, -2], max: [2, 2], cells: [30, 60] }),
    materials: { ball: { shape: disk(1), permittivity: 4 } },
    appliedField: [0, 2],
    boundaries: { '*': open('kelvin') },
  });
  expect(found.field([0.2, 0.1])[1]).toBeCloseTo(1, 1);
  expect(found.warnings.join()).toMatch(/first order/);
});

test('a charged slab has its energy, and a point charge induces its opposite', async () => {
  const mesh = box({ min: [0, 0], max: [1, 1], cells: 20 });
  const slab = await onGrid({ mesh, chargeDensity: EPS0, boundaries: { xmin: dirichlet(1), xmax: dirichlet(1) } });
  expect((24 * slab.energy()) / EPS0).toBeCloseTo(1, 2);
  const conductors = { xmin: { voltage: 0 }, xmax: { voltage: 0 } };
  const found = await onGrid({ mesh, conductors, pointCharges: [{ at: [0.33, 0.41], charge: 1 }] });
  expect(found.conductors.xmax.charge).toBeCloseTo(-0.33, 10);
});

test('a wall thinner than a cell still shields, with a warning', async () => {
  const wall = { shape: rectangle({ min: [0.13, -2], max: [0.15, 2] }), voltage: 0 };
  const found = await onGrid({ mesh: square(1, 20), conductors: { wall, xmin: { voltage: 1 } } });
  expect(found.value([0.6, 0])).toBe(0);
  expect(found.warnings.join()).toMatch(/thin part of "wall"/);
});

test.each([
  [{ conductors: { dot: { shape: disk(0.01, [0.1, 0.1]), voltage: 1 } } }, /no node/],
  [{ conductors: { top: { voltage: 1 } } }, /name of a side/],
  [{ conductors: { xmin: { voltage: 1 }, ymin: { voltage: 0 } } }, /short circuit/],
  [
    { conductors: { a: { shape: disk(0.5, [1, 0]), voltage: 1 } }, boundaries: { '*': dirichlet(0) } },
    /touches the side/,
  ],
  [{ materials: { a: { shape: disk(0.5), surfaceCharge: 1 } } }, /surfaceCharge/],
  [{ pointCharges: [{ at: [0, 0], charge: 1 }] }, /charges sum to 1/],
  [{ pointCharges: [{ at: [3, 0], charge: 1 }] }, /pointCharges.0.at.*outside/],
  [{ mesh: { size: 1 } }, /even grid/],
])('refuses what the grid cannot hold: %#', async (problem, message) => {
  await expect(onGrid({ mesh: square(1, 8), ...problem })).rejects.toThrow(message);
});

test.each([1e-3, 1, 1e5, 1e8])('a lossy layer with σ/ωε₀ = %d is in series with the gap', async (loss) => {
  const found = await onGrid({
    mesh: box({ min: [0, 0], max: [1, 1], cells: 10 }),
    frequency: 1 / (2 * Math.PI),
    conductors: { ymin: { voltage: 0 }, ymax: { voltage: 1 } },
    materials: {
      wet: { shape: rectangle({ min: [0, 0.2], max: [1, 0.6] }), permittivity: 3, conductivity: loss * EPS0 },
    },
  });
  // ε₀ / C = 0.6 + 0.4 / (3 − j · loss).
  const [a, b] = [0.6 + 1.2 / (9 + loss ** 2), (0.4 * loss) / (9 + loss ** 2)];
  const [re, im] = [a, -b].map((part) => (EPS0 * part) / (a * a + b * b));
  const { charge } = found.conductors.ymax;
  for (const ratio of [charge.re / re, charge.im / im, (-2 * found.power()) / im, (4 * found.energy()) / re])
    expect(ratio).toBeCloseTo(1, 6);
});

test.each(['kelvin', 'boundary-potential'])('a lossy shell on a sphere in open space, with %s', async (kind) => {
  const problem = {
    coordinates: 'axisymmetric',
    mesh: box({ min: [0, -2], max: [2, 2], cells: [20, 40] }),
    frequency: 1 / (2 * Math.PI),
    conductors: { core: { shape: disk(0.5), voltage: 1 } },
    boundaries: { '*': open(kind) },
  };
  const shell = (radius, loss) => ({
    ...problem,
    materials: { shell: { shape: disk(radius), conductivity: loss * EPS0 } },
  });
  // 4πε₀ / C = 1 + 1 / (1 − j).
  const { re, im } = (await onGrid(shell(1, 1))).conductors.core.charge;
  expect(Math.hypot(re / (4 * Math.PI * EPS0) - 0.6, im / (4 * Math.PI * EPS0) + 0.2)).toBeLessThan(0.015);
  await expect(onGrid(shell(5, 1))).rejects.toThrow(/lossy material meets/);
  await expect(onGrid(shell(1, 1e12))).rejects.toThrow(/σ\/ωε below/);
});
