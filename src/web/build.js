// Bundles the playground into dist/playground: a page, a style sheet and one script, which holds the worker too.
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';

const root = fileURLToPath(new URL('.', import.meta.url));
const outDir = join(root, '../../dist/playground');

const packages = new Set();
const notePackages = () => ({
  name: 'note-packages',
  renderChunk(_, { moduleIds }) {
    for (const id of moduleIds) packages.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0]);
  },
});

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
}

await build({
  root,
  configFile: false,
  logLevel: 'warn',
  plugins: [notePackages()],
  worker: { format: 'iife', plugins: () => [notePackages()] },
  build: {
    outDir,
    emptyOutDir: true,
    reportCompressedSize: false,
    // A classic script, unlike a module, also loads from a file: address.
    lib: {
      entry: 'page/main.ts',
      formats: ['iife'],
      name: 'playground',
      fileName: () => 'playground.js',
      cssFileName: 'playground',
    },
  },
});
for (const name of ['index.html', 'icon.svg']) copyFileSync(join(root, name), join(outDir, name));
const folders = [join(root, '../..'), ...[...packages].filter(Boolean).sort()];
writeFileSync(join(outDir, 'licenses.txt'), folders.map(licenceOf).join(`\n${'-'.repeat(80)}\n\n`));
