import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseGmsh } from '../../../src/io/gmsh/read.js';
import { formatGmsh } from '../../../src/io/gmsh/write.js';
import { mapCell } from '../../../src/mesh/cell-map.js';
import { describeMesh } from '../../../src/mesh/describe.js';
import { CELL_SHAPES, referenceCell } from '../../../src/reference/cell.js';
import { createBasis, lagrange } from '../../../src/reference/element.js';
import { bend, unitBox, warp } from '../../mesh/fixtures.js';
import { inTemporaryFolder, runs, shipped } from '../fixtures.js';

/** Runs a Gmsh script beside some files, and reads the meshes that it saves as 0.msh, 1.msh, … after each step. */
function gmsh(files: Record<string, string>, steps: string[]) {
  return inTemporaryFolder((folder) => {
    const script = steps.map((step, k) => `${step}\nSave "${k}.msh";\n`).join('');
    for (const [name, data] of Object.entries({ ...files, 'run.geo': script })) writeFileSync(join(folder, name), data);
    execFileSync('gmsh', ['run.geo', '-v', '2', '-parse_and_exit'], { cwd: folder });
    return steps.map((_, k) => parseGmsh(readFileSync(join(folder, `${k}.msh`))));
  });
}

describe.skipIf(!runs('gmsh', '--version'))('with Gmsh installed', () => {
  test.each(CELL_SHAPES)('its nodes of a straight %s are in place at each order', (shape) => {
    const straight = warp(unitBox(shape, 1), 1, bend);
    // Gmsh takes minutes over solids of the highest orders.
    const orders = [2, 3, 4, 5, 6, 7, 8, 9, 10].slice(0, referenceCell(shape).dimension === 3 ? 5 : 9);
    const steps = [
      'Merge "in.msh"; Mesh.SecondOrderLinear = 1; Mesh.SaveAll = 1;',
      ...orders.map((order) => `SetOrder ${order};`),
    ];
    if (!referenceCell(shape).simplex) steps.push('Mesh.SecondOrderIncomplete = 1; SetOrder 2;');
    const meshes = gmsh({ 'in.msh': formatGmsh(straight) }, steps).slice(1);
    meshes.forEach(({ blocks: [{ curved }] }, k) => {
      expect(curved!.order).toBe(orders[k] ?? 2);
      const { points } = mapCell(straight, 0, createBasis(shape, lagrange(curved!.order)).nodes!);
      expect(Math.max(...points.map((x, at) => Math.abs(x - curved!.nodes[at])))).toBeLessThan(1e-9);
    });
  });

  test('it opens a curved mesh that we wrote, and saves the same one', () => {
    const mesh = parseGmsh(shipped('ball.msh'));
    const { measure, cells, groups } = describeMesh(mesh);
    const [copy] = gmsh({ 'in.msh': formatGmsh(mesh) }, ['Merge "in.msh";']);
    expect(describeMesh(copy)).toMatchObject({ measure: expect.closeTo(measure, 12), cells, groups, warnings: [] });
  });

  test('every format and option gives the same mesh', () => {
    const formats = [
      [2.2, 0],
      [2.2, 1],
      [4, 0],
      [4.1, 0],
      [4.1, 1],
    ].map(([version, binary]) => `Mesh.MshFileVersion = ${version}; Mesh.Binary = ${binary};`);
    const options = [
      `${shipped('mixed.geo')}\nMesh 2;`,
      'Mesh.SaveParametric = 1;',
      'Mesh.SaveParametric = 0; Mesh.PartitionCreateGhostCells = 1; PartitionMesh 3;',
    ];
    const steps = options.flatMap((option) => formats.map((format, k) => (k === 0 ? option : '') + format));
    const [{ cells, groups, vertices }, ...others] = gmsh({}, steps).map(describeMesh);
    expect(groups.length).toBe(7);
    for (const other of others)
      expect(other).toMatchObject({ cells, groups, vertices, measure: expect.closeTo(1, 13), warnings: [] });
  });
});
