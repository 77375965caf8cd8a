// The benchmark still runs against the built package. Its times are not looked at.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from './cli/fixtures.js';

const { at, cwd } = workspace();

function bench(...names) {
  const env = { ...process.env, LOBATTO_PYTHON: 'no-such-python' };
  return spawnSync(process.execPath, ['bench/run.js', '--quick', '--out', cwd, ...names], { env, encoding: 'utf8' });
}

it('measures our side alone without FEniCSx, and gathers its pieces', () => {
  const first = bench('curve-4-8');
  expect(first.status, first.stderr).toBe(0);
  expect(first.stderr).toContain('apt-get install python3-dolfinx');
  expect(first.stdout).toMatch(/order 4 \| 1,089 \|.*\| 1\.75e-4 \| – \|/);
  const second = bench('factor-2d');
  expect(second.status, second.stderr).toBe(0);
  const { rows } = JSON.parse(readFileSync(at('results.json'), 'utf8'));
  expect(rows.map(({ name }) => name)).toEqual(['curve-4-8', 'factor-2d']);
  expect(readFileSync(at('error-time.svg'), 'utf8')).toContain('lobatto, order 4');
});
