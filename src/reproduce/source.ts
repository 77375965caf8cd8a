// A copy of an experiment that runs wherever lobatto is installed.
import { moduleOf } from './catalogue.js';

const runner = (
  path: string,
): string => `// Run with "node run.js", where lobatto is installed. It draws the figures into the working directory.
import { writeFile } from 'node:fs/promises';
import { readMesh } from 'lobatto/node';
import { drawChart, formatText } from 'lobatto/study';
import experiment from './${path}';

const mesh = (name) => readMesh(new URL(\`meshes/\${name}\`, import.meta.url));
const { claims, tables = [], figures = [], pictures = {} } = await experiment({ mesh });
for (const table of tables) console.log(\`\${formatText(table)}\\n\`);
for (const { name, chart } of figures) await writeFile(\`\${name}.svg\`, drawChart(chart));
for (const [name, draw] of Object.entries(pictures)) await writeFile(\`\${name}.svg\`, await draw());
console.table(claims, ['about', 'published', 'ours', 'holds']);
`;

/** The script at `path`, the neighbours that it imports, and `run.js`, by file name. */
export async function sourceFiles(path: string, read: (url: URL) => Promise<string>): Promise<Record<string, string>> {
  const files: Record<string, string> = { 'run.js': runner(path), 'package.json': '{ "type": "module" }\n' };
  const paths = new Set([path]);
  for (const each of paths) {
    files[each] = await read(moduleOf(each));
    for (const [, relative] of files[each].matchAll(/ from '(\.[^']+)';$/gm)) {
      paths.add(new URL(relative, `file:///${each}`).pathname.slice(1));
    }
  }
  return files;
}
