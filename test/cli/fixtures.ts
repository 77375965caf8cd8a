import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from 'vitest';

export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** A folder for one test file, and the built command run in it. */
export function workspace() {
  const cwd = mkdtempSync(join(tmpdir(), 'lobatto é '));
  afterAll(() => rmSync(cwd, { recursive: true }));
  const lobatto = (...args) => spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: 'utf8' });
  return { cwd, lobatto, at: (...names) => join(cwd, ...names) };
}
