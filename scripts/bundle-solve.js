// Bundles the compiled `lobatto solve` into one script for src/cli/main.ts. Node takes longer to find and load its
// hundreds of modules than to solve a small case.
import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, normalizePath } from 'vite';
import { licences } from './licences.js';

const dist = normalizePath(fileURLToPath(new URL('../dist', import.meta.url)));
const cli = `${dist}/cli`;

/** Each module keeps its own address, so files are found beside it, and worker threads import the modules themselves. */
const ownAddresses = {
  name: 'own-addresses',
  transform: (code, id) =>
    id.startsWith(`${dist}/`)
      ? code.replaceAll('import.meta.url', `new URL(${JSON.stringify(posix.relative(cli, id))}, bundleUrl).href`)
      : undefined,
};

const { plugin, notices } = licences();
const { output } = await build({
  configFile: false,
  logLevel: 'warn',
  plugins: [ownAddresses, plugin()],
  ssr: { noExternal: true },
  build: {
    ssr: `${cli}/run.js`,
    write: false,
    rolldownOptions: {
      external: (id, importer) => importer === `${cli}/program.js` && id.startsWith('./') && id !== './solve.js',
      output: {
        format: 'cjs',
        codeSplitting: false,
        dynamicImportInCjs: false,
        // Workers find a task by its function's name. Plain ASCII is read without decoding.
        keepNames: true,
        minify: { compress: false, mangle: false, codegen: { asciiOnly: true } },
        comments: false,
      },
    },
  },
});
const script = `(function (exports, require, bundleUrl) {${output[0].code}\n})\n`;
if (/\P{ASCII}/u.test(script)) throw new Error('The bundle must be ASCII.');
writeFileSync(join(cli, 'solve.bundle.js'), `//${createHash('sha256').update(script).digest('hex')}\n${script}`);
writeFileSync(join(cli, 'solve.licenses.txt'), notices());
