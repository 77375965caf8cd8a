import { describe, expect, test } from 'vitest';
import { box } from '../../src/mesh/box.js';
import { mapCell } from '../../src/mesh/cell-map.js';
import { cellsNear, locate } from '../../src/mesh/locate.js';
import { CELL_SHAPES, referenceCell } from '../../src/reference/cell.js';
import { bend, cellCentres, random, unitBox, warp } from './fixtures.js';

describe.each(CELL_SHAPES)('locating in %s cells', (shape) => {
  const d = referenceCell(shape).dimension;
  const maps: [string, number, number, (point: number[]) => number[]][] = [
    ['straight', 1, 7, (point) => point],
    ['curved', 2, 2, bend],
    ['micrometre', 2, 2, (point) => bend(point).map((x) => 1e-6 * x)],
    ['distant', 1, 3, (point) => point.map((x) => 1e6 + x / 3)],
  ];

  test.each(maps)('finds points in and on a %s mesh, and none just outside', (_, order, cells, map) => {
    const mesh = warp(unitBox(shape, cells), order, map);
    const next = random(1);
    for (let trial = 0; trial < 100; trial++) {
      const unit = Array.from({ length: d }, () => Math.max(0, Math.min(1, 1.6 * next() - 0.3)));
      const point = map(unit);
      const { cell, reference } = locate(mesh, point)!;
      const { points } = mapCell(mesh, cell, reference);
      point.forEach((x, i) => expect(Math.abs(points[i] - x)).toBeLessThan(1e-13 * map([1])[0]));
      expect(locate(mesh, map(unit.with(trial % d, trial % 5 < 2 ? -1e-6 : 1 + 1e-6)))).toBeUndefined();
    }
  });
});

test('finds a point where a cell bulges past all its nodes', () => {
  const mesh = warp(unitBox('quadrilateral', 1), 2, bend);
  expect(locate(mesh, bend([0.35, 1]))?.reference[0]).toBeCloseTo(-0.3, 12);
});

test.each([1, 2, 3])('cellsNear agrees with the distance to each brick in %dD', (d) => {
  const mesh = box({ min: Array(d).fill(0), max: Array(d).fill(10), cells: 10 });
  const centres = cellCentres(mesh).map(({ points }) => [...points]);
  const next = random(2);
  for (let trial = 0; trial < 60; trial++) {
    const [point, radius] = [Array.from({ length: d }, () => 14 * next() - 2), 4 * next()];
    const distance = (centre: number[]) =>
      Math.hypot(...centre.map((x, i) => Math.max(0, Math.abs(x - point[i]) - 0.5)));
    expect(cellsNear(mesh, point, radius)).toEqual(centres.flatMap((c, cell) => (distance(c) <= radius ? [cell] : [])));
  }
  expect(cellsNear(mesh, Array(d).fill(0), Infinity).length).toBe(10 ** d);
  expect(locate(mesh, Array(d).fill(NaN))).toBeUndefined();
  expect(() => locate(mesh, Array(d + 1).fill(0))).toThrow(/coordinates/);
});
