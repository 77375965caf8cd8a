// The command lines of the manual go through the real parser, with the commands' actions taken out.
import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'shell-quote';
import { afterAll, expect, test, vi } from 'vitest';
import { loadCase } from '../../src/cli/load.js';
import { validateCase } from '../../src/case/schema.js';
import { program } from '../../src/cli/program.js';
import { selectExperiments } from '../../src/reproduce/catalogue.js';
import { isCaseKey } from './case-keys.js';
import { PAGES, partsOf, snippets } from './pages.js';

const LOBATTO = /^(?:\w+=(?:'.*?'|\S*) )*(?:(?:npx )?lobatto|node dist\/cli\/main\.js) (.*)/;

// Some options set these.
for (const name of ['LAUNCHER', 'PYTHON', 'SCRATCH']) vi.stubEnv(`LOBATTO_${name}`, undefined);
afterAll(() => vi.unstubAllEnvs());
for (const command of program.commands) command.action(() => {});

/** The arguments of a lobatto command, up to any comment, pipe or redirection. A variable stands for 1. */
function argumentsOf(line) {
  const words = parse(LOBATTO.exec(line)![1], () => '1').map((word) => word.pattern ?? word);
  const end = words.findIndex((word) => typeof word !== 'string');
  return end < 0 ? words : words.slice(0, end);
}

const lines = snippets('sh', 'bash').flatMap(([, text]) => text.replace(/\\\n/g, '').split(/\n|&& /));
const mentions = [...new Set(PAGES.flatMap((page) => partsOf(page, 'codespan').map(({ text }) => text)))];

test.each(lines.filter((line) => LOBATTO.test(line)))('%s', async (line) => {
  const args = argumentsOf(line);
  await program.parseAsync(args, { from: 'user' });
  const command = program.commands.find((each) => each.name() === args[0])!;
  const { set = [] } = command.opts();
  expect(set.filter((setting) => !isCaseKey(setting.split('=')[0]))).toEqual([]);
  if (args[0] === 'reproduce') selectExperiments(command.args);
  // Any other path stands for a file of the reader's own.
  const [path = ''] = command.args;
  if (/^(docs|meshes)\//.test(path)) expect(existsSync(path)).toBe(true);
  if (path.startsWith('docs/')) validateCase((await loadCase(path, set)).data);
});

test.each(mentions.filter((text) => LOBATTO.test(text)))('`%s` names a real command and real options', (text) => {
  const [name, ...rest] = argumentsOf(text);
  const command = name.startsWith('-') ? program : program.commands.find((each) => each.name() === name);
  const flags = [name, ...rest].filter((word) => word.startsWith('--'));
  expect(['--help', ...command!.options.map(({ long }) => long)]).toEqual(expect.arrayContaining(flags));
  if (name === 'reproduce' && flags.length === 0) selectExperiments(rest.filter((word) => /^[a-z][\w-]*$/.test(word)));
});

test('the manual names every command and option, and only scripts that exist', () => {
  const manual = [...mentions, ...lines].join('\n');
  const names = program.commands.flatMap((each) => [`lobatto ${each.name()}`, ...each.options.map(({ long }) => long)]);
  expect(names.filter((name) => !manual.includes(name))).toEqual([]);
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const named = [...manual.matchAll(/npm run (?:-s )?([\w:]+)/g)].map(([, name]) => name);
  expect(Object.keys(scripts)).toEqual(expect.arrayContaining(named));
});
