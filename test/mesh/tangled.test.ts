import { expect, test } from 'vitest';
import { createMesh } from '../../src/mesh/create.js';
import { describeMesh } from '../../src/mesh/describe.js';
import { tangledCells } from '../../src/mesh/tangled.js';
import { CELL_SHAPES } from '../../src/reference/cell.js';
import { bend, unitBox, warp } from './fixtures.js';

test.each(CELL_SHAPES)('%s cells may be curved and mirrored, but not folded', (shape) => {
  const mesh = unitBox(shape, 2);
  expect(tangledCells(warp(mesh, 2, (point) => bend(point).with(0, -bend(point)[0])))).toEqual([]);
  const folded = warp(mesh, 1, ([x, ...rest]) => [x === 1 ? 0.25 : x, ...rest]);
  expect(tangledCells(folded).length).toBeGreaterThan(0);
  expect(describeMesh(folded).warnings[0]).toMatch(/tangled/);
});

test('finds the reflex corner of a quadrilateral, and a straight angle', () => {
  for (const corner of [0.3, 0.5]) {
    const points = [0, 0, 1, 0, corner, corner, 0, 1];
    const mesh = createMesh({ dimension: 2, points, cells: [{ shape: 'quadrilateral', vertices: [0, 1, 2, 3] }] });
    expect(tangledCells(mesh)).toEqual([{ cell: 0, point: [corner, corner] }]);
  }
});

test('finds a fold between triangles that are both counter-clockwise', () => {
  const cells = [{ shape: 'triangle' as const, vertices: [0, 1, 2, 0, 1, 3] }];
  expect(tangledCells(createMesh({ dimension: 2, points: [0, 0, 1, 0, 0, 1, 1, 1], cells })).length).toBe(1);
});

test.each(CELL_SHAPES)('finds a narrow inversion inside a curved %s', (shape) => {
  // ∂x/∂s = 3(s − 0.47)² + slope is negative only within 0.006 of s = 0.47.
  const pinched = (slope: number) =>
    warp(unitBox(shape, 1), 3, ([s, ...rest]) => [(s - 0.47) ** 3 + slope * s, ...rest]);
  expect(tangledCells(pinched(1e-4))).toEqual([]);
  expect(tangledCells(pinched(-1e-4)).length).toBe(pinched(1).blocks[0].count);
});
