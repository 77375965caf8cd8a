import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { validateCase } from '../../src/case/schema.js';
import { STARTERS } from '../../src/case/starters.js';
import { workspace } from './fixtures.js';

const { lobatto, at } = workspace();
const [EPS0, MU0] = [8.8541878188e-12, 1.25663706127e-6];

test.each([
  ['poisson', ({ probes }) => probes[0].value, 0.375 ** 2, 1e-10],
  ['electrostatics', ({ line }) => line.capacitance, (2 * Math.PI * EPS0 * 2.1) / Math.log(1.5 / 0.45), 1e-6],
  ['magnetostatics', ({ inductance }) => inductance, (MU0 / Math.PI) * (Math.log(4) + 0.25), 1e-6],
  ['study', ({ rates }) => rates[1].l2, 3, 0.1],
])('the %s starter runs as printed, and gives what its comments say', (kind, pick, expected, tolerance) => {
  const [, command, path] = /lobatto (\w+) "(.*)"/.exec(lobatto('init', `new é/${kind}.yaml`, '--kind', kind).stdout)!;
  const { stdout, stderr } = lobatto(command, path, '--json');
  expect(stderr).toBe('');
  expect(Math.abs(pick(JSON.parse(stdout)) / expected - 1)).toBeLessThan(tolerance);
});

test('the alternatives in the comments are valid', () => {
  const alternatives = Object.values(STARTERS).flatMap((text) =>
    [...text.matchAll(/^ +\w+: .*\n(?: +# [a-z]+: .*\n)+/gm)].flatMap(([block]) =>
      block.match(/.*# .*\n/g)!.map((line) => text.replace(block, line.replace('# ', ''))),
    ),
  );
  expect(alternatives).toHaveLength(5);
  for (const text of alternatives) expect(() => validateCase(parse(text))).not.toThrow();
});

test('a file is replaced only with --force, and then names a schema on this disk', () => {
  writeFileSync(at('case.yaml'), 'mine');
  symlinkSync('nowhere.yaml', at('link.yaml'));
  for (const args of [[], ['link.yaml']]) {
    expect(lobatto('init', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining('--force') });
  }
  expect(readFileSync(at('case.yaml'), 'utf8')).toBe('mine');
  expect(lobatto('init', '--force').status).toBe(0);
  const [, address] = /^# yaml-language-server: \$schema=(\S+)\n/.exec(readFileSync(at('case.yaml'), 'utf8'))!;
  expect(existsSync(new URL(address))).toBe(true);
});

test.each([
  [['--kind', 'poison'], /--kind: .*Did you mean "poisson"/],
  [['study'], /--kind study/],
  [['case.json'], /\.yaml/],
])('%j is refused', (args, message) =>
  expect(lobatto('init', ...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) }),
);
