import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { checkWritable, filesBeside, readBytes, writeAtomically } from '../../src/node/disk.js';

let folder;
const at = (name) => join(folder, name);
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'lobatto-'));
  writeFileSync(at('old é.txt'), 'old');
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a case reads the files beside it', async () => {
  const { bytes } = await filesBeside(at('case.yaml')).read('old é.txt');
  expect(Buffer.from(bytes).toString()).toBe('old');
});

test('a file that cannot be read is refused with the cause', async () => {
  await expect(readBytes(at('old e.txt'))).rejects.toThrow(/no such file.*Did you mean "old é.txt"/);
  await expect(readBytes(folder)).rejects.toThrow(/it is a folder/);
  await expect(readBytes(at('old é.txt'), 2)).rejects.toThrow(/limit/);
});

test('a failed write keeps the old files and leaves no drafts', async () => {
  mkdirSync(at('taken'));
  await expect(
    writeAtomically([
      [at('old é.txt'), 'new'],
      [at('taken'), 'new'],
    ]),
  ).rejects.toThrow(/taken: Cannot write/);
  expect(readFileSync(at('old é.txt'), 'utf8')).toBe('old');
  expect(readdirSync(folder).sort()).toEqual(['old é.txt', 'taken']);
});

test('a write makes folders and follows links', async () => {
  symlinkSync(at('old é.txt'), at('link'));
  await writeAtomically([
    [at('a/b/c'), 'deep'],
    [at('link'), 'new'],
  ]);
  expect(['a/b/c', 'old é.txt'].map((name) => readFileSync(at(name), 'utf8'))).toEqual(['deep', 'new']);
});

test('checking a folder does not make it', async () => {
  await checkWritable(at('a/b'), ['c']);
  await expect(checkWritable(at('old é.txt'), [])).rejects.toThrow(/not a folder/);
  await expect(checkWritable(at('old é.txt/a'), [])).rejects.toThrow(/not a folder/);
  expect(readdirSync(folder)).toEqual(['old é.txt']);
});
