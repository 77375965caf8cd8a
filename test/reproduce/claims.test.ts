import { expect, test } from 'vitest';
import { agrees, atLeast, atMost, between, matches } from '../../src/reproduce/claims.js';
import { formatClaims } from '../../src/reproduce/report.js';
import { complete } from '../../src/reproduce/series.js';

test('a claim fails if any value is out of bounds, missing or NaN', () => {
  expect(between('rate', '3', [2.9, 3.1], 2.7, 3.3)).toMatchObject({ holds: true, ours: '2.90 to 3.10' });
  for (const ours of [[2.9, 3.4], [3, NaN], []]) expect(between('rate', '3', ours, 2.7, 3.3).holds).toBe(false);
  expect(atLeast('gain', '', 99, 100)).toMatchObject({ holds: false, test: '≥ 100' });
  expect(atMost('error', '', 1e-10, 1e-9)).toMatchObject({ holds: true, test: '≤ 1e-9' });
});

test('a column is judged and shown by the pair that agrees least', () => {
  expect(agrees('error', [1e-9, 2], [1.1e-9, 2.01], 0.01)).toMatchObject({ holds: false, ours: '1.10e-9' });
  expect(agrees('error', [1e-9, 2], [1e-9, 2.01], 0.01).holds).toBe(true);
  for (const ours of [[1], [NaN, 2]]) expect(agrees('error', [1, 2], ours, 0.01).holds).toBe(false);
});

test('a reference of our own is not shown as published', () => {
  expect(matches('charge', 2, 2.01, 0.01)).toMatchObject({ published: 'not in the paper', test: 'within 1% of 2.00' });
});

test('a known difference does not excuse a failure', () => {
  const text = formatClaims(
    'Title',
    [1, 3].map((ours) => ({ ...atMost(`is ${ours}`, '5', ours, 2), differs: 'A misprint.' })),
  );
  expect(text).toMatch(/is 1 .* differs \(1\)\nis 3 .* FAILS \(1\)\n\(1\) A misprint\.$/);
});

test('no claim rests on a study with a failed run', () => {
  expect(() => complete({ runs: [{ labels: { order: '3' }, failure: 'Singular.' }] })).toThrow(/order.*Singular/);
});
