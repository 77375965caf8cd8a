// Runs the scripts and cases of the manual, in a project that has the built package installed.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Ajv } from 'ajv';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { CASE_SCHEMA } from '../../src/case/json-schema.js';
import { workspace } from '../cli/fixtures.js';
import { isCaseKey } from './case-keys.js';
import { snippets } from './pages.js';

const { cwd, at, lobatto } = workspace();
for (const folder of ['node_modules', 'bin', 'work']) mkdirSync(at(folder));
for (const [target, name] of [['.', 'node_modules/lobatto'], ['meshes'], ['docs']])
  symlinkSync(resolve(target), at(name ?? target), 'junction');
// A script for a cluster is run as far as its launcher, which is this one.
writeFileSync(at('bin/srun'), '#!/bin/sh\necho "No cluster here." >&2\nexit 1\n', { mode: 0o755 });
const env = { ...process.env, PATH: at('bin') + delimiter + process.env.PATH };

/** What a script without imports may take for granted. */
const CONTEXT = `Object.assign(globalThis, await import('lobatto'));
globalThis.problem = {
  mesh: box({ min: [0, 0], max: [1, 1], cells: 4 }), element: lagrange(2), source: 1, boundaries: { '*': dirichlet(0) },
};
`;

/** For a script that starts from a solution. */
const SOLUTION = `const solution = await import('lobatto').then(({ box, lagrange, solveElectrostatics }) => solveElectrostatics({
  mesh: box({ min: [0, 0], max: [4e-3, 4e-3], cells: 2 }), element: lagrange(2),
  conductors: { ymin: { voltage: 0 }, ymax: { voltage: 1 } },
}));
`;

/** A comment states a result: what `console.log` prints, or the numbers of a bare expression to the digits given. */
const STATED = /^(?:console\.log\((.*)\)|(?!const |let )(.*)); \/\/ (.*)$/gm;
const NUMBERS = /^[-\d[][-+\d.e, [\]]*$/;

test.each(snippets('js', 'ts'))('%s runs, and gives what it says', (_, text) => {
  const stated: string[] = [];
  const checked = text.replace(STATED, (line, printed, expression, result) => {
    if (!printed && !NUMBERS.test(result)) return line;
    stated.push(result);
    return `console.log('=>', ${printed ?? `JSON.stringify(${expression})`});`;
  });
  const { outputText } = ts.transpileModule(checked, { compilerOptions: { target: 'esnext', module: 'preserve' } });
  const lacksSolution = /\bsolution[,.)]/.test(text) && !text.includes('const solution');
  const context = (/^import /m.test(text) ? '' : CONTEXT) + (lacksSolution ? SOLUTION : '');
  writeFileSync(at('snippet.mjs'), context + outputText);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['snippet.mjs'], { cwd, env, encoding: 'utf8' });
  if (text.includes("'srun'")) return expect(stderr).toMatch(/(Input|Solve)Error: .*(No cluster here|petsc4py)/s);
  expect(status, stderr).toBe(0);
  const found = [...stdout.matchAll(/^=> (.*)$/gm)].map(([, line]) => line);
  expect(found.map((line, k) => roundedLike(stated[k], line))).toEqual(stated.map((line) => roundedLike(line, line)));
});

/** The numbers of a line, to as many digits as the model gives them, and at least six. Other text is left as it is. */
function roundedLike(model, line) {
  if (!NUMBERS.test(model)) return line;
  const numbersOf = (text) => text.match(/[^\s,[\]]+/g);
  const digits = numbersOf(model).map((n) => (/\./.test(n) ? n.replace(/e.*|\D/g, '').replace(/^0+/, '').length : 6));
  return numbersOf(line).map((number, k) => Number(Number(number).toPrecision(digits[k] || 6)));
}

const ajv = new Ajv({ allowUnionTypes: true });
const isCase = ajv.compile(CASE_SCHEMA);
const isPartOfCase = ajv.compile({ ...CASE_SCHEMA, required: [], else: true });
const examples = readdirSync('docs/examples')
  .filter((name) => name.endsWith('.yaml'))
  .map((name) => parse(readFileSync(`docs/examples/${name}`, 'utf8')));

test.each(snippets('yaml'))('%s is a case that runs, or a part of one', (_, text) => {
  const data = parse(text);
  expect(isPartOfCase(data), JSON.stringify(isPartOfCase.errors)).toBe(true);
  const { vary, samples, reference } = data.study ?? {};
  const dotted = Object.keys({ ...vary, ...samples?.draw, ...(reference !== 'none' && reference) });
  expect(dotted.filter((key) => !isCaseKey(key))).toEqual([]);
  // The examples have a test of their own.
  if (!isCase(data) || examples.some((example) => isDeepStrictEqual(example, data))) return;
  writeFileSync(at('snippet.yaml'), text);
  expect(lobatto(data.study ? 'study' : 'solve', 'snippet.yaml')).toMatchObject({ status: 0, stderr: '' });
});

test('a misspelt key is noticed', () => {
  expect(['domain.union.0.circle.center.1', 'element.ordr', 'element.order.x'].map(isCaseKey)).toEqual([
    true,
    false,
    false,
  ]);
  expect(isPartOfCase({ solver: { knd: 'direct' } })).toBe(false);
});
