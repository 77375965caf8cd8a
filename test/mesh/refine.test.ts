import { describe, expect, test } from 'vitest';
import { cellSize } from '../../src/mesh/cell-map.js';
import { createMesh } from '../../src/mesh/create.js';
import { describeMesh } from '../../src/mesh/describe.js';
import { locate } from '../../src/mesh/locate.js';
import { refine } from '../../src/mesh/refine.js';
import { boundarySides, entitiesOf } from '../../src/mesh/topology.js';
import { CELL_SHAPES, referenceCell } from '../../src/reference/cell.js';
import { bend, cellCentres, unitBox, warp } from './fixtures.js';

describe.each(CELL_SHAPES)('refining %s cells', (shape) => {
  const d = referenceCell(shape).dimension;

  test('twice gives the counts of a box four times as fine', () => {
    const [mesh, fine] = [refine(unitBox(shape, 1), 2), unitBox(shape, 4)];
    const { cells, vertices, groups } = describeMesh(fine);
    expect(describeMesh(mesh)).toMatchObject({ cells, vertices, groups, measure: expect.closeTo(1, 14), warnings: [] });
    expect(boundarySides(mesh).length).toBe(boundarySides(fine).length);
    expect(cellCentres(mesh).every((map) => map.determinants[0] > 0)).toBe(true);
    const { members, width } = mesh.groups[1];
    expect(members.every((v) => mesh.points[v * d] === 1)).toBe(true);
    for (let at = 0; at < members.length; at += width) {
      expect(entitiesOf(mesh, d - 1).find(members.subarray(at, at + width))).toBeGreaterThanOrEqual(0);
    }
  });

  test('keeps curved geometry, with each child inside its parent', () => {
    const coarse = warp(unitBox(shape, 2), 3, bend);
    const mesh = refine(coarse);
    expect(describeMesh(mesh)).toMatchObject({ order: 3, measure: expect.closeTo(1.25, 13), warnings: [] });
    cellCentres(mesh).forEach(({ points }, cell) => expect(locate(coarse, points)?.cell).toBe(cell >> d));
  });
});

test('mixed cells stay conforming, and carry their groups', () => {
  const mesh = refine(
    createMesh({
      dimension: 2,
      points: [0, 0, 1, 0, 1, 1, 0, 1, 2, 0],
      cells: [
        { shape: 'triangle', vertices: [1, 2, 4] },
        { shape: 'quadrilateral', vertices: [0, 1, 2, 3] },
      ],
      groups: [
        { name: 'square', dimension: 2, members: [1] },
        { name: 'tip', dimension: 0, members: [4] },
      ],
    }),
  );
  expect(describeMesh(mesh)).toMatchObject({ vertices: 12, measure: 1.5, warnings: [] });
  expect(boundarySides(mesh).length).toBe(10);
  expect(mesh.groups.map(({ members }) => [...members])).toEqual([[4, 5, 6, 7], [4]]);
});

test('tetrahedra keep their orientation and quality under repetition', () => {
  let mesh = createMesh({
    dimension: 3,
    points: [0, 0, 0, 1, 0.1, 0, 0.8, 0.6, 0.1, -0.2, 0.3, 0.9],
    cells: [{ shape: 'tetrahedron', vertices: [0, 1, 2, 3] }],
    groups: [{ name: 'wire', dimension: 1, members: [0, 3] }],
  });
  const worst = [1, 2, 3, 4].map(() => {
    mesh = refine(mesh);
    return Math.min(...cellCentres(mesh).map((map, cell) => map.determinants[0] / cellSize(mesh, cell) ** 3));
  });
  expect(worst[0]).toBeGreaterThan(0);
  expect(worst[3]).toBeGreaterThan(0.9 * worst[0]);
  expect(worst[3]).toBeCloseTo(worst[2], 12);
  expect(describeMesh(mesh).groups[0].count).toBe(16);
});

test('refuses a count that is no whole number, or too large', () => {
  expect(() => refine(unitBox('triangle', 2), -1)).toThrow(/whole number/);
  expect(() => refine(unitBox('triangle', 2), 12)).toThrow(/134,217,728 cells/);
  expect(() => refine(unitBox('triangle', 2), 1e6)).toThrow(/limit/);
});
