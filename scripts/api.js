// Writes docs/api.md from the doc comments. With --check it only fails if the file is not what it would write.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { slug } from 'github-slugger';
import { format, resolveConfig } from 'prettier';
import { subpaths, unexported } from './api-model.js';

const FILE = 'docs/api.md';

function fail(message) {
  console.error(message);
  process.exit(1);
}

const escaped = (comment) => comment.replace(/`[^`]*`|[*_<[\\]/g, (text) => (text.length > 1 ? text : `\\${text}`));

function docComment(comment) {
  if (comment.length <= 113) return comment && `/** ${comment} */\n`;
  return `/**\n${comment.replace(/(.{1,117})(?: |$)/g, ' * $1\n')} */\n`;
}

function listing(items) {
  const functions = items.filter(({ code }) => !code);
  const others = items.filter(({ code }) => code);
  const entry = ({ signatures, comment }) =>
    `- ${signatures.map((text) => `\`${text}\`\\\n  `).join('')}${escaped(comment)}\n`;
  const block = others.map(({ comment, code }) => docComment(comment) + code).join('\n\n');
  return `${functions.map(entry).join('')}\n${block && `\`\`\`ts\n${block}\n\`\`\`\n`}`;
}

const homes = new Map();
function section({ name, items }) {
  const again = items.filter(({ symbol }) => homes.has(symbol));
  const own = items.filter((item) => !again.includes(item));
  for (const { symbol } of own) homes.set(symbol, name);
  const links = again.map((item) => `[\`${item.name}\`](#${slug(homes.get(item.symbol))})`);
  return `## ${name}\n\n${links.length > 0 ? `Also exported here: ${links.join(', ')}.` : ''}\n\n${listing(own)}`;
}

const bare = subpaths.flatMap(({ items }) => items.filter(({ comment }) => !comment).map(({ name }) => name));
if (bare.length > 0) fail(`These exports need a doc comment: ${bare.join(', ')}.`);

const page = `# API reference

Every export, with its full signature. [The library](library.md) shows how they fit together. \`npm run api\` writes this
page from the doc comments, and CI checks that it is current, so any change to the API shows in its diff. Members marked
\`@internal\` are left out, and may change.

${subpaths.map(({ name }) => `[${name}](#${slug(name)})`).join(' · ')} · [Supporting types](#supporting-types)

${subpaths.map(section).join('\n')}
## Supporting types

These appear above, but cannot be imported by name.

${listing(unexported)}`;

const text = await format(page, { ...(await resolveConfig(FILE)), filepath: FILE });
if (!process.argv.includes('--check')) writeFileSync(FILE, text);
else if (!existsSync(FILE) || readFileSync(FILE, 'utf8') !== text)
  fail(`${FILE} is not current. Run "npm run api", and read its diff for anything that would break a user.`);
