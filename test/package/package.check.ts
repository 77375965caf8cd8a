// Installs the package outside the checkout, from a tarball and from git, and uses each copy as a user does.
// Run it with "npm run test:package". The dependencies come from npm's cache, or else from the registry.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { build, createLogger, preview } from 'vite';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHROMIUM, launchBrowser } from '../../bench/browser.js';

const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const subpaths = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `lobatto${path.slice(1)}`);

const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'lobatto-package-')));
// A user's shell has none of the checkout's tools.
const PATH = process.env.PATH!.replace(/[^:]*node_modules\/\.bin:/g, '');
const env = { ...process.env, PATH, LOBATTO_THREADS: '2', XDG_CACHE_HOME: scratch, npm_config_prefer_offline: 'true' };

const run = (cwd, command, ...args): Promise<string> =>
  new Promise((done, fail) =>
    execFile(command, args, { cwd, env, maxBuffer: 2 ** 26 }, (error, stdout) =>
      error ? fail(new Error(`${error.message}\n${stdout}`)) : done(stdout),
    ),
  );

async function pack() {
  const [{ filename, files }] = JSON.parse(await run('.', 'npm', 'pack', '--json', '--pack-destination', scratch));
  return { tarball: join(scratch, filename), paths: files.map(({ path }) => path) };
}

/** A repository of the work tree as it stands, less what git ignores. */
async function repository() {
  const folder = join(scratch, 'repository');
  const names = readdirSync('.').filter((name) => !['.git', 'node_modules', 'dist', 'out'].includes(name));
  for (const name of names) cpSync(name, join(folder, name), { recursive: true });
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], ['commit', '-m', 'Test']]) await run(folder, 'git', ...identity, ...args);
  return `git+${pathToFileURL(folder)}`;
}

const consumerOf = (source) => join(scratch, `from ${source} é`);

async function install(source, address) {
  const folder = consumerOf(source);
  cpSync('test/package/consumer', folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true, "type": "module" }');
  await run(folder, 'npm', 'install', '--no-audit', '--no-fund', address);
}

// npm builds the git copy while the other is tested.
const packed = pack();
const installs = {
  tarball: packed.then(({ tarball }) => install('tarball', tarball)),
  git: repository().then((address) => install('git', address)),
};
const settled = Promise.allSettled(Object.values(installs));
afterAll(() => settled.then(() => rmSync(scratch, { recursive: true })));

test('publint has nothing to say', async () => {
  const tarball = new Uint8Array(readFileSync((await packed).tarball)).buffer;
  expect((await publint({ pack: { tarball }, strict: true })).messages).toEqual([]);
});

test('the package imports each of its dependencies, and nothing else', async () => {
  const { paths } = await packed;
  const imported = paths
    .filter((path) => /^dist\/(?!playground|.*\.bundle\.).*\.(js|d\.ts)$/.test(path))
    .flatMap((path) => [
      ...readFileSync(path, 'utf8').matchAll(
        /(?:^(?:import|export) .*from |import\(|require\()['"]((?:@[\w-]+\/)?\w[\w.-]*)['"/]/gm,
      ),
    ])
    .map(([, name]) => name);
  expect(new Set([...imported, 'lobatto'])).toEqual(new Set([...Object.keys(manifest.dependencies), 'lobatto']));
  expect(paths).toEqual(expect.arrayContaining(['src/node/petsc-driver.py', 'src/node/petsc-janitor.js']));
});

describe.each(['tarball', 'git'])('installed from %s', (source) => {
  const cwd = consumerOf(source);
  const bin = join(cwd, 'node_modules/.bin/lobatto');
  const lobatto = async (...args) => JSON.parse(await run(cwd, bin, ...args, '--json'));
  const imports = (paths) =>
    paths.map((path, k) => `import * as m${k} from '${path}';\nconsole.log(Object.keys(m${k}).length);\n`).join('');
  beforeAll(() => installs[source]);

  test('the starter case finds its schema, and is solved and drawn', async () => {
    await run(cwd, bin, 'init');
    const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(cwd, 'case.yaml'), 'utf8'))!;
    expect(schema).toBe('./node_modules/lobatto/dist/case.schema.json');
    expect(JSON.parse(readFileSync(join(cwd, schema), 'utf8')).properties).toHaveProperty('mesh');
    expect((await lobatto('solve', 'case.yaml', '--out', 'out')).probes[0].value).toBeCloseTo(0.375 ** 2, 10);
    expect(existsSync(join(cwd, 'out/solution.svg'))).toBe(true);
  });

  test('a shipped study runs in two workers', async () => {
    const example = 'node_modules/lobatto/docs/examples/study-convergence.yaml';
    const { rates } = await lobatto('study', example, '--jobs', '2', '--set', 'study.vary.element.order=[2]');
    expect(rates[0].l2).toBeGreaterThan(2.7);
  });

  test('an experiment is reproduced', async () => {
    // The quickest one that reads shipped meshes takes seconds, which the tarball has to spare.
    const name = source === 'tarball' ? 'visbech-cascade' : 'choe-table-2';
    expect((await lobatto('reproduce', name, '--out', 'out')).holds).toBe(true);
    expect(existsSync(join(cwd, 'out', name, 'source/run.js'))).toBe(true);
  });

  test('the playground is served', async () => {
    const server = spawn(bin, ['serve', '--port', '0'], { cwd, env });
    try {
      const [url] = /http:\S+/.exec(`${await once(server.stdout, 'data')}`)!;
      const [, script] = /<script[^>]* src="(.*?)"/.exec(await (await fetch(url)).text())!;
      expect((await (await fetch(new URL(script, url))).text()).length).toBeGreaterThan(1e5);
    } finally {
      server.kill();
    }
  });

  test('the library solves with worker threads', async () => {
    expect(await run(cwd, process.execPath, 'threads.js')).toBe('0.14062500 true\n');
  });

  test("every subpath imports, with types that need no one else's", async () => {
    for (const name of ['all.js', 'every.ts']) writeFileSync(join(cwd, name), imports(subpaths));
    const counts = (await run(cwd, process.execPath, 'all.js')).trim().split('\n');
    expect(counts.map((count) => Number(count) > 0)).toEqual(subpaths.map(() => true));
    const tsc = [resolve('node_modules/typescript/bin/tsc'), '--strict', '--noEmit', '--skipDefaultLibCheck'];
    const module = source === 'git' ? 'preserve' : 'nodenext';
    await run(cwd, process.execPath, ...tsc, '--module', module, '--target', 'es2022', 'every.ts', 'typed.ts');
  });

  describe('a page', () => {
    const customLogger = createLogger('warn');
    const config = {
      root: cwd,
      configFile: false,
      logLevel: 'warn',
      customLogger,
      build: { chunkSizeWarningLimit: 2000 },
    } as const;

    test('is built by Vite without a warning', async () => {
      writeFileSync(join(cwd, 'portable.js'), imports(subpaths.filter((path) => path !== 'lobatto/node')));
      await build(config);
      expect(customLogger.hasWarned).toBe(false);
    });

    test.skipIf(!CHROMIUM && process.env.CI !== 'true')('solves in Chromium', async () => {
      const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } });
      const browser = await launchBrowser();
      try {
        const page = await browser.newPage();
        await page.goto(server.resolvedUrls!.local[0]);
        expect(await page.textContent('output')).toBe('0.14062500');
      } finally {
        await browser.close();
        await server.close();
      }
    });
  });
});
