import { expect, test } from 'vitest';
import { createMesh, type MeshArrays } from '../../src/mesh/create.js';
import { describeMesh } from '../../src/mesh/describe.js';
import { unitBox } from './fixtures.js';

const triangles = (...vertices: number[]) => [{ shape: 'triangle' as const, vertices }];
const square: MeshArrays = { dimension: 2, points: [9, 9, 0, 0, 1, 0, 1, 1, 0, 1], cells: triangles(1, 2, 3, 1, 4, 3) };

test('drops unused points, renumbers groups and keeps cell numbers', () => {
  const mesh = createMesh({
    ...square,
    groups: [
      { name: 'base', dimension: 1, members: [1, 2, 2, 1] },
      { name: 'upper', dimension: 2, members: [1] },
    ],
  });
  expect([...mesh.points]).toEqual([0, 0, 1, 0, 1, 1, 0, 1]);
  expect([...mesh.blocks[0].vertices]).toEqual([0, 1, 2, 0, 3, 2]);
  expect(mesh.groups.map(({ members }) => [...members])).toEqual([[0, 1], [1]]);
  expect(describeMesh(mesh)).toMatchObject({ measure: 1, edgeLengths: { min: 1, max: Math.SQRT2 }, warnings: [] });
});

test('takes nested rows, and joins entries of one shape', () => {
  const cells = [0, 1].map((v) => ({ shape: 'interval' as const, vertices: [[v, v + 1]] }));
  const mesh = createMesh({ dimension: 1, points: [[0], [1], [3]], cells });
  expect(mesh.blocks).toEqual([{ shape: 'interval', first: 0, count: 2, vertices: Int32Array.of(0, 1, 1, 2) }]);
});

test('accepts tiny and thin cells', () => {
  const mesh = createMesh({ dimension: 2, points: [0, 0, 1e-9, 0, 1e-9, 1e-17], cells: triangles(0, 1, 2) });
  expect(describeMesh(mesh).measure / 5e-27).toBeCloseTo(1, 12);
});

const cube = unitBox('hexahedron', 1);
const solids = [cube.blocks[0], { shape: 'tetrahedron', vertices: [0, 1, 2, 4] }];

test.each([
  [{ dimension: 4 }, /1, 2 or 3/],
  [{ points: [0, 0, 1] }, /^points: .*rows of 2/],
  [{ points: [0, 0, 1, NaN] }, /^points.1: .*finite/],
  [{ cells: [] }, /at least one cell/],
  [{ cells: triangles(1, 2, 5) }, /^cells.0.vertices.0: .*0 to 4, not 5. Numbers start at 0/],
  [{ cells: triangles(1, 2, 2.5) }, /not 2.5/],
  [{ cells: triangles(1, 2, 3, 1, 2, 1) }, /Cell 1 has the vertex at \(0, 0\) twice/],
  [{ cells: triangles(0, 1, 3) }, /Cell 0 .*no area/],
  [{ points: [1e6, 0.1, 1e6 + 0.1, 0.2, 1e6 + 0.3, 0.4], cells: triangles(0, 1, 2) }, /no area/],
  [{ cells: [{ shape: 'quadrilateral', vertices: [1, 2, 4, 3] }] }, /in order around it/],
  [{ cells: solids }, /2D cannot have cells of shape "hexahedron"/],
  [{ dimension: 3, points: cube.points, cells: solids }, /tetrahedra and hexahedra/],
  [{ groups: [{ name: 'cut', dimension: 1, members: [2, 4] }] }, /^groups.0.members.0: .*not an edge/],
  [{ groups: [{ name: 'far', dimension: 2, members: [2] }] }, /0 to 1, not 2/],
])('refuses bad arrays (%#)', (change, message) => {
  expect(() => createMesh({ ...square, ...(change as object) })).toThrow(message);
});
