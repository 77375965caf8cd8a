import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { MAIN, workspace } from './fixtures.js';

const { cwd, at } = workspace();
const CASE = { mesh: { box: { cells: [4, 4], min: [0, 0], max: [1, 1] } }, element: { order: 3 }, exact: 'sin(x + y)' };
writeFileSync(at('case.json'), JSON.stringify({ ...CASE, boundaries: { '*': { dirichlet: 'exact' } } }));

function errors(folder, settings = {}) {
  const env = {
    ...process.env,
    LOBATTO_DEBUG: '',
    NODE_DISABLE_COMPILE_CACHE: '',
    XDG_CACHE_HOME: at(folder),
    ...settings,
  };
  const { stdout, stderr } = spawnSync(process.execPath, [MAIN, 'solve', 'case.json', '--json'], {
    cwd,
    env,
    encoding: 'utf8',
  });
  expect(stderr).toBe('');
  return JSON.parse(stdout).errors;
}

it('the bundle gives what the modules give, and saves its bytecode once', () => {
  const expected = errors('cache', { LOBATTO_DEBUG: '1' });
  expect(errors('cache', { NODE_DISABLE_COMPILE_CACHE: '1' })).toEqual(expected);
  expect(existsSync(at('cache'))).toBe(false);

  expect(errors('cache')).toEqual(expected);
  const file = at('cache', 'lobatto', ...readdirSync(at('cache', 'lobatto')));
  const { ino, size } = statSync(file);
  expect(errors('cache')).toEqual(expected);
  expect(statSync(file).ino).toBe(ino);

  writeFileSync(file, readFileSync(file).subarray(0, size >> 1));
  expect(errors('cache')).toEqual(expected);
  expect(statSync(file).size).toBeGreaterThan(0.9 * size);
  // A cache that cannot be written is no failure.
  expect(errors('case.json')).toEqual(expected);
});
