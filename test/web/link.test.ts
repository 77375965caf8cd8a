import { deflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { caseOf, fragmentOf } from '../../src/web/link.js';
import { seeded } from '../support.js';

const TEXT = '# κ, é and 😀\nmesh: { size: 0.1 }\n'.repeat(9);

it('carries any text in characters that need no escaping', async () => {
  const fragment = (await fragmentOf(TEXT))!;
  expect(fragment).toMatch(/^#case=[\w-]+$/);
  expect(await caseOf(fragment)).toBe(TEXT);
});

it('notices a link that is cut short, changed or foreign', async () => {
  const fragment = (await fragmentOf(TEXT))!;
  const changed = fragment.slice(0, 20) + (fragment[20] === 'A' ? 'B' : 'A') + fragment.slice(21);
  for (const bad of [fragment.slice(0, -9), changed, '#case=%%%']) await expect(caseOf(bad)).rejects.toThrow(/damaged/);
  await expect(caseOf('#top')).rejects.toThrow(/holds no case/);
});

it('refuses what is too large, packed or unpacked', async () => {
  const swollen = `#case=${deflateSync(Buffer.alloc(2e7, ' ')).toString('base64url')}`;
  for (const bad of [swollen, `#case=${'A'.repeat(1e6)}`]) await expect(caseOf(bad)).rejects.toThrow(/too large/);
  expect(await fragmentOf(Array.from({ length: 10_000 }, seeded(1)).join())).toBeUndefined();
});
