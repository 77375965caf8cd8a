// Runs "npm run build" unless dist is what the last such run made of the same sources. npm asks for a build on
// install, start, test and pack, and twice when it installs from git.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

// The playground holds the examples, the meshes and the licence.
const INPUTS = [
  'src',
  'scripts',
  'docs/examples',
  'meshes',
  'LICENSE',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
];
const STAMP = 'node_modules/.cache/lobatto-build';

function filesAt(path) {
  if (!existsSync(path) || path.endsWith('.generated.ts')) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

function digest(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesAt)) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

// Taken before the build, so that a file edited during it counts as new.
const inputs = digest(INPUTS);
if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== inputs + digest(['dist'])) {
  try {
    // Standard output is left to npm, whose "pack" prints its result there.
    execSync('npm run -s build', { stdio: ['ignore', 2, 2] });
  } catch (error) {
    process.exit(error.status ?? 1);
  }
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, inputs + digest(['dist']));
}
