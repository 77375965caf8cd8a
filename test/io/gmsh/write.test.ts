import { expect, test } from 'vitest';
import { parseGmsh } from '../../../src/io/gmsh/read.js';
import { formatGmsh } from '../../../src/io/gmsh/write.js';
import { createMesh } from '../../../src/mesh/create.js';
import type { Mesh } from '../../../src/mesh/mesh.js';
import { CELL_SHAPES, referenceCell } from '../../../src/reference/cell.js';
import { cellLattice } from '../../../src/reference/lattice.js';
import { bend, unitBox, warp } from '../../mesh/fixtures.js';
import { sampleFile, shipped } from '../fixtures.js';

const roundTrip = (mesh: Mesh) => parseGmsh(Buffer.from(formatGmsh(mesh)));

test.each(CELL_SHAPES)('curved %s cells come back, and share their nodes', (shape) => {
  const d = referenceCell(shape).dimension;
  const mesh = warp(unitBox(shape, 2), 4, bend);
  const copy = roundTrip(mesh);
  expect(copy).toMatchObject({ points: mesh.points, groups: mesh.groups, warnings: [] });
  expect(copy.blocks[0].vertices).toEqual(mesh.blocks[0].vertices);
  const [before, after] = [mesh, copy].map(({ blocks }) => blocks[0].curved!.nodes);
  expect(after.length).toBe(mesh.blocks[0].count * cellLattice(shape, 4).length * d);
  expect(Math.max(...after.map((x, k) => Math.abs(x - before[k])))).toBeLessThan(1e-13);
  expect(formatGmsh(mesh)).toContain(`$Nodes\n1 ${9 ** d} 1`);
});

test('mixed cells and overlapping groups come back unchanged', () => {
  for (const mesh of [shipped('mixed.msh'), shipped('cube.msh'), sampleFile({ version: '2.2' })].map((bytes) =>
    parseGmsh(bytes),
  )) {
    expect(roundTrip(mesh)).toEqual(mesh);
  }
});

test('names cannot break the file, nor be mistaken for tags', () => {
  const groups = ['a "b"\n$EndPhysicalNames', '1'].map((name) => ({ name, dimension: 0, members: [1] }));
  const mesh = createMesh({ dimension: 1, points: [0, 1], cells: [{ shape: 'interval', vertices: [0, 1] }], groups });
  expect(roundTrip(mesh).groups).toMatchObject([
    { name: "a 'b' $EndPhysicalNames", tag: 2 },
    { name: '1', tag: 3 },
  ]);
});
