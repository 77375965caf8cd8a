import { readdirSync, readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { DESCRIPTIONS } from '../../src/case/descriptions.js';
import { validateCase } from '../../src/case/schema.js';
import { STARTERS } from '../../src/case/starters.js';
import { readStudy } from '../../src/case/study.js';

const schema = JSON.parse(readFileSync('dist/case.schema.json', 'utf8'));
const validate = new Ajv({ allowUnionTypes: true, strictTypes: true }).compile(schema);

const examples = readdirSync('docs/examples').filter((name) => name.endsWith('.yaml'));
const cases = [
  ...examples.map((name) => [name, parse(readFileSync(`docs/examples/${name}`, 'utf8'))]),
  ...Object.entries(STARTERS).map(([kind, text]) => [`the ${kind} starter`, parse(text)]),
];

/** Every copy of the data in which one key has gained a letter. */
function* misspellings(data) {
  if (typeof data !== 'object' || data === null) return;
  for (const [key, value] of Object.entries(data)) {
    const isList = Array.isArray(data);
    if (!isList) yield Object.fromEntries(Object.entries(data).map(([k, v]) => [k === key ? `${k}q` : k, v]));
    for (const changed of misspellings(value))
      yield Object.assign(isList ? [...data] : { ...data }, { [key]: changed });
  }
}

/** Whether lobatto itself finds a key unknown. Names of the user's choosing never are. */
function hasUnknownKey(data) {
  try {
    validateCase(data);
    if (data.study) readStudy(data);
    return false;
  } catch (error) {
    return error.reason.startsWith('Unknown key');
  }
}

test.each(cases)('%s is valid, and not with any key misspelt', (_, data) => {
  expect(validate(data), JSON.stringify(validate.errors)).toBe(true);
  const misspelt = [...misspellings(data)].filter(hasUnknownKey);
  expect(misspelt.length).toBeGreaterThan(3);
  expect(misspelt.filter((wrong) => validate(wrong))).toEqual([]);
});

const sound = { mesh: { size: 1 }, element: { order: 'p + 1' } };
test.each([
  [{}, true],
  [{ element: undefined }, false],
  [{ element: undefined, method: 'finite-difference' }, true],
  [{ element: { order: 1.5 } }, false],
  [{ mesh: { size: 1, file: 'a.msh' } }, false],
  [{ boundaries: { a: {} } }, false],
  [{ solver: { kind: 'dirct' } }, false],
  [{ $schema: './case.schema.json', enforce: { test: true } }, true],
])('with %j, validity is %s', (change, isValid) => expect(validate({ ...sound, ...change })).toBe(isValid));

test('every key has a description, and every description a key', () => {
  const keys = (node, path) =>
    Object.entries(node.properties ?? {})
      .flatMap(([name, inner]) => [[path + name, inner.description], ...keys(inner, `${path}${name}.`)])
      .concat([node.items, node.additionalProperties, node.anyOf].flat().flatMap((n) => (n ? keys(n, path) : [])));
  expect(Object.fromEntries(keys(schema, ''))).toStrictEqual(DESCRIPTIONS);
});
