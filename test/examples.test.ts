// Runs every example against the built package. A script states each line that it prints in a comment after the call.
// A case file states its results in comments such as "# Gives errors.max < 1e-9" or "# Gives measure = 3.1416".
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const examples = readdirSync('docs/examples').map((name) => `docs/examples/${name}`);

function run(...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  expect(status, stderr).toBe(0);
  return stdout;
}

it.each(examples.filter((path) => path.endsWith('.js')))('%s prints what it says', (path) => {
  const stated = [...readFileSync(path, 'utf8').matchAll(/^console\.log\(.*; \/\/ (.*)$/gm)].map(([, line]) => line);
  expect(stated.length).toBeGreaterThan(0);
  expect(run(path).trimEnd().split('\n')).toEqual(stated);
});

it.each(examples.filter((path) => path.endsWith('.yaml')))('%s gives what it says', (path) => {
  const text = readFileSync(path, 'utf8');
  const claims = [...text.matchAll(/^# Gives (\S+) ([<>=]) (\S+)/gm)];
  expect(claims.length).toBeGreaterThan(0);
  const result = JSON.parse(run('dist/cli/main.js', /^study:/m.test(text) ? 'study' : 'solve', path, '--json'));
  for (const [, key, relation, stated] of claims) {
    const found = key.split('.').reduce((value, step) => value[step], result);
    const digits = stated.replace(/e.*|\D/g, '').replace(/^0+/, '').length;
    if (relation === '<') expect(found, key).toBeLessThan(Number(stated));
    else if (relation === '>') expect(found, key).toBeGreaterThan(Number(stated));
    else expect(Number(found.toPrecision(digits)), key).toBe(Number(stated));
  }
});
