import { describe, expect, test } from 'vitest';
import { box } from '../../src/mesh/box.js';
import { describeMesh } from '../../src/mesh/describe.js';
import { boundarySides, entitiesOf, facetSides } from '../../src/mesh/topology.js';
import { CELL_SHAPES, referenceCell } from '../../src/reference/cell.js';
import { cellCentres } from './fixtures.js';

describe.each(CELL_SHAPES)('a box of %s cells', (shape) => {
  const { dimension: d, simplex } = referenceCell(shape);
  const [min, max, cells] = [
    [-1, 0.1, 2],
    [2, 0.7, 3],
    [3, 2, 4],
  ].map((list) => list.slice(0, d));
  const mesh = box({ min, max, cells, shape });

  test('fills the box with cells of positive orientation', () => {
    const description = describeMesh(mesh);
    expect(description).toMatchObject({ dimension: d, order: 1, bounds: { min, max }, warnings: [] });
    expect(description.shapes).toEqual({ [shape]: [3, 6, 24][d - 1] * (simplex ? [1, 2, 6][d - 1] : 1) });
    expect(description.measure).toBeCloseTo([3, 1.8, 1.8][d - 1], 14);
    expect(cellCentres(mesh).every((map) => map.determinants[0] > 0)).toBe(true);
  });

  test('conforms, and its side groups are its boundary', () => {
    const sides = mesh.groups.flatMap(({ name, members, width }) => {
      const axis = 'xyz'.indexOf(name[0]);
      for (const v of members) expect(mesh.points[v * d + axis]).toBe((name.endsWith('min') ? min : max)[axis]);
      return Array.from({ length: members.length / width }, (_, m) => {
        const facet = entitiesOf(mesh, d - 1).find(members.subarray(m * width, (m + 1) * width));
        return facetSides(mesh)[2 * facet];
      });
    });
    expect(sides.sort()).toEqual(boundarySides(mesh).sort());
  });
});

test('tensor cells are the default, with their axes along x, y and z', () => {
  const [map] = cellCentres(box({ min: [0, 0, 0], max: [2, 4, 6], cells: 1 }));
  expect([...map.jacobians]).toEqual([1, 0, 0, 0, 2, 0, 0, 0, 3]);
  expect(cellCentres(box({ min: [0], max: [6], cells: 3 })).map(({ points }) => points[0])).toEqual([1, 3, 5]);
});

test.each([
  [{ min: [], max: [] }, /^min: .*1, 2 or 3/],
  [{ max: [1] }, /^max: .*as many/],
  [{ max: [1, 0] }, /^max: Along y/],
  [{ min: [NaN, 0] }, /^min: .*finite/],
  [{ cells: 2.5 }, /^cells: .*whole number/],
  [{ cells: [2] }, /^cells: .*each of the 2 axes/],
  [{ cells: 1e5 }, /10,000,000,000 cells.*limit/],
  [{ shape: 'triangel' }, /Did you mean "triangle"/],
  [{ shape: 'tetrahedron' }, /2D cannot have/],
  [{ min: [1e15, 0], max: [1e15 + 1, 1] }, /round-off/],
])('refuses %j', (change, message) => {
  expect(() => box({ min: [0, 0], max: [1, 1], cells: 2, ...(change as object) })).toThrow(message);
});
