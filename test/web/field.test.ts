import { expect, it } from 'vitest';
import { solveCase } from '../../src/case/run.js';
import { validateCase } from '../../src/case/schema.js';
import { PlanePanel } from '../../src/plot/panel.js';
import { fieldValues } from '../../src/web/worker/field.js';
import { files } from '../../src/web/worker/files.js';

const SIDE = 90;
const span = { min: -1.1, max: 1.1 };
const panel = new PlanePanel([span, span], [0, 1], [0, 0], [SIDE, SIDE]);
const grid = (shape, d) => ({ box: { min: Array(d).fill(-1), max: Array(d).fill(1), cells: 6, shape } });
const disk = { circle: { center: [0.3, 0], radius: 0.9 } };
const inDisk = (x, y) => Math.max(Math.hypot(x - 0.3, y) - 0.9, x - 1);
const inBall = (x, y, z) => Math.hypot(x, y, z) - 1;
const inCube = (x, y, z) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) - 1;

it.each([
  ['a disk that overhangs its mesh', { mesh: grid('triangle', 2), domain: disk }, inDisk],
  [
    'a disk beyond its active cells',
    { mesh: grid('quadrilateral', 2), domain: disk, enforce: { mapping: 'extrapolation' } },
    inDisk,
  ],
  ['curved triangles', { mesh: { file: 'meshes/disk.msh' }, element: { order: 6 } }, inBall],
  ['a cut through tetrahedra', { mesh: grid('tetrahedron', 3) }, inCube],
  [
    'a cut through an embedded ball',
    { mesh: grid('hexahedron', 3), domain: { sphere: { center: [0, 0, 0], radius: 1 } } },
    inBall,
  ],
])('fills just the pixels of %s, with the right values', async (name, parts, outside) => {
  const plane = name.startsWith('a cut') ? { axis: 1, level: 0.3 } : undefined;
  const exact = plane ? '1 + 2*x - 3*y + z' : '1 + 2*x - 3*y';
  const spec = validateCase({ element: { order: 1 }, exact, boundaries: { '*': { dirichlet: 'exact' } }, ...parts });
  const { solution } = await solveCase(spec, files);
  const values = fieldValues(solution, panel, { density: 1 } as never, plane);
  let [checked, worst, strays] = [0, 0, 0];
  values.forEach((value, at) => {
    const [across, up] = panel.toSpace([(at % SIDE) + 0.5, Math.floor(at / SIDE) + 0.5]);
    const [x, y, z] = plane ? [across, plane.level, up] : [across, up, 0];
    if (outside(x, y, z) > 0.005 && !Number.isNaN(value)) strays++;
    if (outside(x, y, z) < -0.005)
      [checked, worst] = [checked + 1, Math.max(worst, Math.abs(value - (1 + 2 * x - 3 * y + z)))];
  });
  expect(checked).toBeGreaterThan(3000);
  expect(worst).toBeLessThan(1e-9);
  expect(strays).toBe(0);
});
