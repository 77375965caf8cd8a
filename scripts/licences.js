// The licence notices that must travel with a bundle.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
}

/** A Vite plugin that notes the packages in a bundle, and then the text of their licences and of ours. */
export function licences() {
  const packages = new Set();
  return {
    plugin: () => ({
      name: 'note-packages',
      renderChunk(_, { moduleIds }) {
        for (const id of moduleIds) packages.add(/^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(id)?.[0]);
      },
    }),
    notices: () => [ROOT, ...[...packages].filter(Boolean).sort()].map(licenceOf).join(`\n${'-'.repeat(80)}\n\n`),
  };
}
