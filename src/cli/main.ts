#!/usr/bin/env node
// Starts `lobatto solve` from its bundle and cached bytecode, and any other command from the modules.
import { createRequire } from 'node:module';
import type * as Run from './run.js';

// To import one of Node's own modules would also load all the parts that it otherwise puts off.
const require = createRequire(import.meta.url);
const fs = require('node:fs') as typeof import('node:fs');
const { dirname, join } = require('node:path') as typeof import('node:path');

const BUNDLE = new URL('./solve.bundle.js', import.meta.url);

/** The cache is only ever a gain, so no failure to use it is reported. */
function quietly<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

function cacheFile(): string {
  const folder =
    process.env.XDG_CACHE_HOME || join((require('node:os') as typeof import('node:os')).homedir(), '.cache');
  return join(folder, 'lobatto', `solve-${process.versions.v8}-${process.arch}`);
}

function store(file: string, bytes: Uint8Array): void {
  const partial = `${file}.${process.pid}`;
  fs.mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  try {
    fs.writeFileSync(partial, bytes, { flag: 'wx', flush: true });
    fs.renameSync(partial, file);
  } finally {
    fs.rmSync(partial, { force: true });
  }
}

async function runBundle(): Promise<void> {
  const source = fs.readFileSync(BUNDLE, 'latin1');
  // V8 checks only the length of the source. So the cache begins with the bundle's first line, which is its hash.
  const stamp = Buffer.from(source.slice(0, source.indexOf('\n')));
  const file = process.env.NODE_DISABLE_COMPILE_CACHE ? undefined : quietly(cacheFile);
  const kept = file === undefined ? undefined : quietly(() => fs.readFileSync(file));
  const cachedData = kept?.subarray(0, stamp.length).equals(stamp) ? kept.subarray(stamp.length) : undefined;
  const { Script } = require('node:vm') as typeof import('node:vm');
  const script = new Script(source, { filename: BUNDLE.href, cachedData });
  const bundle = {} as typeof Run;
  script.runInThisContext()(bundle, require, BUNDLE);
  await bundle.run();

  if (file === undefined || process.exitCode !== undefined || (cachedData && !script.cachedDataRejected)) return;
  // Bytecode is valid only under the flags that it was saved with, and the next run loads it before it sets any.
  await bundle.restoreFlags();
  quietly(() => store(file, Buffer.concat([stamp, script.createCachedData()])));
}

if (process.argv[2] === 'solve' && !process.env.LOBATTO_DEBUG && fs.existsSync(BUNDLE)) await runBundle();
else await (await import('./run.js')).run();
