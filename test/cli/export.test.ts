import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { exportCase } from '../../src/case/export.js';
import { runCase } from '../../src/case/run.js';
import { validateCase } from '../../src/case/schema.js';
import { parseGmsh } from '../../src/io/gmsh/read.js';
import { describeMesh } from '../../src/mesh/describe.js';
import { runs } from '../io/fixtures.js';
import { workspace } from './fixtures.js';

const PYTHON = '/usr/bin/python3';
const withoutScipy = process.env.CI !== 'true' && !runs(PYTHON, '-c', 'import scipy');

const { lobatto, at } = workspace();
const disk = {
  mesh: { box: { min: [0, 0], max: [1, 1], cells: 7, shape: 'triangle' } },
  domain: { circle: { center: [0.5, 0.5], radius: 0.375 } },
  element: { order: 3 },
  exact: 'exp(x) * sin(y)',
  boundaries: { '*': { robin: { epsilon: 0.1, value: 'exact', flux: 'exact' } } },
};
writeFileSync(at('disk.json'), JSON.stringify(disk));

test.skipIf(withoutScipy)('SciPy reads the export, and gets the same solution', () => {
  expect(lobatto('export', 'disk.json', '--out', 'all')).toMatchObject({ status: 0, stderr: '' });
  const script = fileURLToPath(new URL('check-export.py', import.meta.url));
  const mismatches = JSON.parse(execFileSync(PYTHON, [script, at('all')], { encoding: 'utf8' }));
  expect(Object.keys(mismatches)).toHaveLength(7);
  for (const [name, mismatch] of Object.entries(mismatches)) expect(mismatch, name).toBeLessThan(1e-11);
});

test('the rule is the one that the solve uses', async () => {
  const spec = validateCase(disk);
  const { truePoints } = JSON.parse((await exportCase(spec, {}, ['rule'])).files.get('boundary-rule.json'));
  expect(truePoints.flat()).toEqual([...(await runCase(spec, {})).solution.embedding.truePoints]);
});

test('the mesh is written refined, but never over its own source', () => {
  const args = ['export', 'disk.json', '--only', 'mesh', '--out', '.'];
  expect(lobatto(...args, '--set', 'mesh.refine=1').status).toBe(0);
  const written = readFileSync(at('mesh.msh'));
  expect(describeMesh(parseGmsh(written)).cells).toBe(392);
  expect(lobatto(...args, '--set', 'mesh={file: mesh.msh, refine: 1}').status).toBe(2);
  expect(readFileSync(at('mesh.msh')).equals(written)).toBe(true);
});

test('what a case does not have is refused', async () => {
  await expect(exportCase(validateCase({ ...disk, domain: undefined }), {}, ['rule'])).rejects.toThrow(/fitted/);
  const ring = { mesh: { annulus: { inner: 1, outer: 2, cells: 1, modes: 4 } }, element: { order: 2 } };
  await expect(exportCase(validateCase(ring), {})).rejects.toThrow(/without a global matrix/);
});

test('a tolerance is said not to apply', async () => {
  const { warnings } = await exportCase(validateCase({ ...disk, tolerance: 1e-8 }), {}, ['reference']);
  expect(warnings).toEqual([expect.stringMatching(/"tolerance" is not applied/)]);
});
