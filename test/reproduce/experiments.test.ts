// The experiments import the package by its name, so these tests run the built one, in a process of its own.
import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { CATALOGUE } from '../../src/reproduce/catalogue.js';

const LEFT_OUT = [
  // test/fourier/choe.test.ts has these two.
  ...['choe-table-3', 'choe-table-4'],
  // Even their quick runs take several seconds.
  ...['biswas-aspect-ratio', 'yang-nonlinear'],
];
const NAMES = CATALOGUE.map(({ name }) => name).filter((name) => !LEFT_OUT.includes(name));

let outcomes;
beforeAll(async () => {
  const script = fileURLToPath(new URL('quick-run.js', import.meta.url));
  outcomes = JSON.parse((await promisify(execFile)(process.execPath, [script, ...NAMES])).stdout);
}, 600_000);

test.each(NAMES)('%s holds', (name) => {
  const { claims, failure } = outcomes[name];
  expect(failure).toBeUndefined();
  expect(claims.length).toBeGreaterThan(0);
  expect(claims.filter(({ holds }) => !holds)).toEqual([]);
});
