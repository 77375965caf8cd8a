import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import type { Shape } from '../../src/geometry/shape.js';
import { parseGmsh } from '../../src/io/gmsh/read.js';
import { formatVtu } from '../../src/io/vtu.js';
import { mapCell } from '../../src/mesh/cell-map.js';
import { blockOf, cellCount, type Mesh, pointAt } from '../../src/mesh/mesh.js';
import { checked, functionField } from '../../src/problem/field.js';
import type { Embedding, Piecewise } from '../../src/problem/solution.js';
import { CELL_SHAPES, referenceCell } from '../../src/reference/cell.js';
import { bend, unitBox, warp } from '../mesh/fixtures.js';
import { inTemporaryFolder, runs, shipped } from './fixtures.js';

const PYTHON = '/usr/bin/python3';
const withoutVtk = process.env.CI !== 'true' && !runs(PYTHON, '-c', 'import vtkmodules');

/** u = (a·x)ⁿ, and its gradient. */
const SLOPES = [0.5, -0.3, 0.4];
const dot = (point: ArrayLike<number>) => Array.from(point).reduce((sum, x, i) => sum + SLOPES[i] * x, 0);
const gradientOf = (n: number, point: ArrayLike<number>) =>
  Array.from(point, (_, i) => n * SLOPES[i] * dot(point) ** (n - 1));

function power(mesh: Mesh, order: number, n: number): Piecewise {
  const sample = (cell: number, reference: Float64Array) => {
    const { points, count } = mapCell(mesh, cell, reference);
    const list = Array.from({ length: count }, (_, q) => pointAt(points, q, mesh.dimension));
    return {
      values: Float64Array.from(list, (point) => dot(point) ** n),
      gradients: Float64Array.from(list.flatMap((point) => gradientOf(n, point))),
    };
  };
  return { mesh, order, sample };
}

function arrayOf(file: Uint8Array, name: string) {
  const [, text] = new RegExp(`Name="${name}"[^>]*>([^<]*)`).exec(Buffer.from(file).toString())!;
  return [...new Float64Array(Uint8Array.from(Buffer.from(text, 'base64').subarray(4)).buffer)];
}

test.skipIf(withoutVtk)('VTK interpolates every shape and order as we do (needs python3-vtk9)', () => {
  const cases = CELL_SHAPES.flatMap((shape) => {
    const mesh = unitBox(shape, 1);
    return [
      ...[1, 2, 3, 4, 5, 6, 7, 8, 10].map((order) => ({ mesh, order, n: order })),
      { mesh: warp(mesh, 1, (point) => point.with(0, -point[0])), order: 4, n: 4 },
      { mesh: warp(mesh, 2, bend), order: 6, n: 3 },
      { mesh: warp(mesh, 3, bend), order: 1, n: 1 },
    ];
  });
  cases.push(...['mixed.msh', 'cube.msh'].map((name) => ({ mesh: parseGmsh(shipped(name)), order: 3, n: 3 })));
  const results = inTemporaryFolder((folder) => {
    const paths = cases.map(({ mesh, order, n }, k) => {
      const exact = functionField((x, y, z) => dot([x, y, z]) ** n - x);
      writeFileSync(join(folder, `${k}.vtu`), formatVtu({ piecewise: power(mesh, order, n), exact }));
      return join(folder, `${k}.vtu`);
    });
    const script = fileURLToPath(new URL('probe-vtu.py', import.meta.url));
    return JSON.parse(execFileSync(PYTHON, [script, ...paths], { encoding: 'utf8' }));
  });
  cases.forEach(({ mesh, order, n }, k) => {
    expect(results[k].length).toBe(cellCount(mesh));
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      const { shape } = blockOf(mesh, cell);
      const d = referenceCell(shape).dimension;
      const probed = [-0.74, -0.56, -0.18].slice(0, d);
      const mirrored = mapCell(mesh, cell, Float64Array.from(probed)).determinants[0] < 0;
      if (mirrored) probed.splice(0, 2, ...(d === 1 ? [0.74] : [-0.56, -0.74]));
      const { points } = mapCell(mesh, cell, Float64Array.from(probed));
      const near = (values: ArrayLike<number>, length: number) =>
        Array.from({ length }, (_, i) => expect.closeTo(values[i] ?? 0, 11));
      expect(results[k][cell], `${shape} of order ${order}`).toEqual({
        type: 68 + CELL_SHAPES.indexOf(shape),
        point: near(points, 3),
        u: near([dot(points) ** n], 1),
        gradient: near(gradientOf(n, points), 3),
        error: near(points, 1),
      });
    }
  });
});

test('the error is NaN only where the exact solution is not finite', () => {
  const piecewise = power(unitBox('interval', 1), 2, 1);
  const singular = functionField((x) => 1 / x);
  for (const exact of [singular, checked(singular, ['exact'])]) {
    expect(arrayOf(formatVtu({ piecewise, exact }), 'error')).toEqual([NaN, -0.5, -1.75]);
  }
});

test('an embedded boundary gives a signed distance, finite even far away', () => {
  const domain = { distance: (point) => (point[0] === 1 ? Infinity : point[0] - 0.25) } as Shape;
  const file = formatVtu({ piecewise: power(unitBox('interval', 1), 2, 1), embedding: { domain } as Embedding });
  expect(arrayOf(file, 'distance')).toEqual([-0.25, 3, 0.25]);
});
