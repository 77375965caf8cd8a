// Bundles the playground into dist/playground: a page, a style sheet and one script, which holds the worker too.
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'vite';
import { licences } from '../../scripts/licences.js';

const root = fileURLToPath(new URL('.', import.meta.url));
const outDir = join(root, '../../dist/playground');

const { plugin, notices } = licences();

await build({
  root,
  configFile: false,
  logLevel: 'warn',
  plugins: [plugin()],
  worker: { format: 'iife', plugins: () => [plugin()] },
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
writeFileSync(join(outDir, 'licenses.txt'), notices());
