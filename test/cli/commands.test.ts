import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, expect, test } from 'vitest';

// These run the built command, as a user does.
const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), 'lobatto é '));
afterAll(() => rmSync(cwd, { recursive: true }));
const lobatto = (...args) => spawnSync(process.execPath, [main, ...args], { cwd, encoding: 'utf8' });

const manual = readFileSync(new URL('../../docs/case-files.md', import.meta.url), 'utf8');
writeFileSync(join(cwd, 'disk.yaml'), /```yaml\n(.*?)```/s.exec(manual)![1]);
writeFileSync(join(cwd, 'points.csv'), 'x;y\r\n0,5;0,6\r\n0;0\r\n');
writeFileSync(
  join(cwd, 'one cell.msh'),
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n1 0 0 0\n2 2 0 0\n3 0 3 0\n$EndNodes\n' +
    '$Elements\n2\n1 1 2 7 1 1 2\n2 2 2 8 1 1 2 3\n$EndElements\n',
);

test('the first case of the manual gives the summary it promises', () => {
  const { status, stdout, stderr } = lobatto('solve', 'disk.yaml');
  expect([status, stderr]).toEqual([0, '']);
  expect(stdout).toMatch(/\(0\.5, 0\.5\) +0\.140625 /);
});

test('--set, --json and --out work together', () => {
  const settings = ['parameters.radius=0.3', 'exact=radius^2 - hypot(x - 0.5, y - 0.5)^2', 'probes={file: points.csv}'];
  const { stdout } = lobatto('solve', 'disk.yaml', '--json', '--out', 'a/b', ...settings.flatMap((s) => ['--set', s]));
  const result = JSON.parse(stdout);
  expect(result.errors.max).toBeLessThan(1e-10);
  expect(result.fluxes.rim).toBeCloseTo(-4 * Math.PI * 0.09, 6);
  expect(result.probes).toMatchObject([{ value: expect.closeTo(0.08, 10) }, { at: [0, 0], value: null }]);
  expect(readdirSync(join(cwd, 'a/b')).sort()).toEqual(['error.svg', 'result.json', 'solution.svg', 'solution.vtu']);
  expect(readFileSync(join(cwd, 'a/b/result.json'), 'utf8')).toBe(stdout);
});

test('a mesh is described', () => {
  expect(JSON.parse(lobatto('mesh', 'one cell.msh', '--json').stdout)).toMatchObject({
    cells: 1,
    measure: expect.closeTo(3, 12),
  });
  expect(lobatto('mesh', 'one cell.msh').stdout).toMatch(/7 +1 \(boundary\)/);
});

test.each([
  [['--set', 'parameters.radius=-1'], /disk\.yaml:3:\d+: domain\.circle\.radius: /],
  [['--set', 'equation.diffusion=-1'], /--set: equation\.diffusion: .*positive/],
  [['--set', 'boundaries.rim={robin: {epsilon: -1}}'], /boundaries\.rim\.robin\.epsilon: /],
  [['--set', 'element.order'], /KEY=VALUE/],
  [['--out', 'points.csv/out'], /not a folder/],
])('%j gets one message and no output', (args, message) => {
  const { status, stdout, stderr } = lobatto('solve', 'disk.yaml', '--out', 'refused', ...args);
  expect([status, stdout, stderr.trimEnd().split('\n').length]).toEqual([2, '', 1]);
  expect(stderr).toMatch(message);
  expect(existsSync(join(cwd, 'refused'))).toBe(false);
});

test('wrong usage exits with 2, and help with 0', () => {
  expect([lobatto('slove').status, lobatto('solve', '--help').status]).toEqual([2, 0]);
});

test('a closed pipe is no failure', async () => {
  const child = spawn(process.execPath, [main, 'mesh', 'one cell.msh'], { cwd });
  child.stdout.destroy();
  expect((await once(child, 'exit'))[0]).toBe(0);
});
