import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect, it } from 'vitest';
import { multiply } from '../../src/linalg/sparse.js';
import { matrixChunks, readValues, vectorChunk } from '../../src/petsc/binary.js';
import { partition } from '../../src/petsc/partition.js';
import { workspace } from '../cli/fixtures.js';
import { largestGap, seeded } from '../support.js';
import { DRIVER, MPI_ENVIRONMENT, PYTHON, withoutPetsc } from './support.js';

const { at } = workspace();

/** Random elements on an n × n grid of squares, in a scrambled order. Some are symmetric, and some are degenerate. */
function gridMatrix(n) {
  const random = seeded(n);
  const cells = Array.from({ length: n * n }, (_, c) => (c * 37) % (n * n)).map((c) => [c % n, Math.floor(c / n)]);
  const corners = ([i, j], c) => {
    const v = j * (n + 1) + i;
    return [v, v + 1, v + n + 1, v + n + 2, [-1, v + 1][c % 2]];
  };
  return {
    size: (n + 1) ** 2,
    starts: Int32Array.from({ length: n * n + 1 }, (_, c) => 5 * c),
    indices: Int32Array.from(cells.flatMap(corners)),
    values: Float64Array.from({ length: 25 * n * n }, random),
    valueStarts: Float64Array.from(cells, (_, c) => 25 * c),
    symmetric: Uint8Array.from(cells, (_, c) => Number(c % 3 === 0)),
    entityStarts: Int32Array.from({ length: (n + 1) ** 2 + 1 }, (_, v) => v),
    centres: Float64Array.from(cells.flat()),
    dimension: 2,
  };
}

it.each([1, 2, 7, 16])('gives %i ranks even and compact pieces', (ranks) => {
  const n = 64;
  const matrix = gridMatrix(n);
  const { rows, unknowns, rowStarts } = partition(matrix, ranks);
  expect([...unknowns].map((unknown) => rows[unknown])).toEqual([...rows.keys()]);
  expect([rowStarts.length, rowStarts.at(-1)]).toEqual([ranks + 1, matrix.size]);
  for (let rank = 0; rank < ranks; rank++) {
    const own = [...unknowns.subarray(rowStarts[rank], rowStarts[rank + 1])];
    const extent = (values) => Math.max(...values) - Math.min(...values) + 1;
    const sides = [extent(own.map((v) => v % (n + 1))), extent(own.map((v) => Math.floor(v / (n + 1))))];
    expect(Math.abs((own.length * ranks) / matrix.size - 1)).toBeLessThan(0.15);
    expect(sides[0] + sides[1]).toBeLessThan(2.5 * Math.sqrt(own.length));
  }
});

const MULTIPLY = `
import runpy, sys
folder, driver = sys.argv[1:]
sys.argv = [driver, '--check']
try: runpy.run_path(driver)
except SystemExit: pass
from petsc4py import PETSc
viewer = lambda name: PETSc.Viewer().createBinary(folder + '/' + name, 'r')
product = PETSc.Mat().load(viewer('A')) * PETSc.Vec().load(viewer('x'))
product.array.astype('>f8').tofile(sys.stdout.buffer)
`;

it.skipIf(withoutPetsc)("writes files that PETSc's own loaders read", () => {
  const matrix = gridMatrix(6);
  const pieces = partition(matrix, 3);
  const x = Float64Array.from({ length: matrix.size }, seeded(1));
  const chunks = Array.from(matrixChunks(matrix, pieces, 4, 50), (chunk) => structuredClone(chunk));
  expect(chunks.length).toBeGreaterThan(10);
  writeFileSync(at('A'), Buffer.concat(chunks.sort((a, b) => a.position - b.position).map(({ bytes }) => bytes)));
  writeFileSync(at('x'), vectorChunk(x, pieces, 2).bytes);
  const env = { ...process.env, ...MPI_ENVIRONMENT };
  const { status, stdout, stderr } = spawnSync(PYTHON, ['-c', MULTIPLY, dirname(at('A')), DRIVER], { env });
  expect(status, `${stderr}`).toBe(0);
  expect(largestGap(readValues(stdout, pieces, 1 / 8), multiply(matrix, x))).toBeLessThan(1e-13);
});
