import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { workspace } from '../cli/fixtures.js';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const { lobatto, at } = workspace();
const node = (cwd, ...args) => spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });

test('lists the experiments, and refuses an unknown one before it runs any', () => {
  expect(lobatto('reproduce').stdout).toMatch(/visbech-lebesgue +Table 1/);
  const { status, stdout, stderr } = lobatto('reproduce', 'choe', 'lebesgue');
  expect([status, stdout]).toEqual([2, '']);
  expect(stderr).toContain('Did you mean "visbech-lebesgue"?');
});

test('writes tables, figures, and a source that runs on its own', () => {
  const { status, stdout } = lobatto('reproduce', 'choe-table-2', '--json', '--out', 'out');
  expect(status).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject({ holds: true, experiments: [{ name: 'choe-table-2', holds: true }] });
  expect(readFileSync(at('out/choe-table-2/claims.csv'), 'utf8')).toContain('3.9908');

  mkdirSync(at('node_modules'));
  symlinkSync(ROOT, at('node_modules/lobatto'), 'junction');
  const copy = node(at('out/choe-table-2/source'), 'run.js');
  expect(copy.stderr).toBe('');
  expect(copy.stdout).toContain('3.9908');
  for (const folder of ['', 'source/'])
    expect(readFileSync(at(`out/choe-table-2/${folder}slopes-error-max-h.svg`), 'utf8')).toContain('<svg');
});

test('exits with 1 where a claim fails or a mesh is missing, and goes on to the rest', () => {
  for (const name of ['dist', 'package.json']) cpSync(ROOT + name, at('broken', name), { recursive: true });
  symlinkSync(`${ROOT}node_modules`, at('broken/node_modules'), 'junction');
  const script = at('broken/dist/reproduce/visbech/lebesgue.js');
  writeFileSync(script, readFileSync(script, 'utf8').replace('2.66', '2.76'));
  const { status, stdout, stderr } = node(
    at('broken'),
    'dist/cli/main.js',
    'reproduce',
    'visbech-hole',
    'visbech-lebesgue',
  );
  expect(status).toBe(1);
  expect(stderr).toMatch(/visbech-hole: .*square-2-coarse\.msh/);
  expect(stdout).toMatch(/2\.76 +2\.66 .* FAILS/);
  expect(stdout).toContain('Not reproduced: visbech-hole, visbech-lebesgue.');
});
