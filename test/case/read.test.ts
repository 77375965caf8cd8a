import { describe, expect, test } from 'vitest';
import { buildMesh, buildProbes, buildProblem } from '../../src/case/build.js';
import { parsePoints } from '../../src/case/csv.js';
import { applyOverrides, overrideSource } from '../../src/case/overrides.js';
import { validateCase } from '../../src/case/schema.js';
import { readCase, withPositions } from '../../src/case/source.js';
import { InputError } from '../../src/errors.js';

const HEAD = 'mesh: { box: { min: [0, 0], max: [1, 1], cells: 4 } }\nelement: { order: 2 }\n';
const files = { read: (path) => Promise.reject(new InputError('Not there.', { file: path })) };

async function load(content, overrides = {}) {
  const source = overrideSource(await readCase(content, 'c.yaml'), overrides, '--set');
  return withPositions(source, async () => {
    const spec = validateCase(source.data);
    const problem = await buildProblem(spec, await buildMesh(spec, files));
    return { spec, problem, probes: await buildProbes(spec, 2, files) };
  });
}

describe('a case', () => {
  test('has formulas for numbers, and parameters in any order', async () => {
    const { spec, problem } = await load(
      HEAD + 'parameters: { a: 2*r, r: 0.15, n: a/0.1 }\ndomain: { circle: { center: [a, a], radius: r }, name: 7 }',
      { 'element.order': 'n' },
    );
    expect(spec.element.order).toBe(3);
    expect(problem.domain!.distance([0.3, 0.3], 1)).toBeCloseTo(-0.15, 15);
    expect(problem.domain!.parts[0].names).toEqual(['7']);
  });

  test('has level sets with exact normals', async () => {
    const { problem } = await load(HEAD + 'domain: { levelSet: x² + y² - 0.25 }');
    const { point, normal } = problem.domain!.closest([0.33, 0.44], 0.1)!;
    expect(point[0]).toBeCloseTo(0.3, 14);
    expect(normal[1]).toBeCloseTo(0.8, 14);
  });

  const text = (HEAD + 'boundaries:\n  côté: { dirichlet: 1 }\n').replaceAll('\n', '\r\n');
  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['Latin-1', Buffer.from(text, 'latin1')],
    ['decomposed accents', text.normalize('NFD')],
    ['no-break spaces', text.replaceAll(' ', '\u00a0')],
  ])('may be in %s', async (_, bytes) =>
    expect(Object.keys((await load(bytes)).problem.boundaries!)).toEqual(['côté']),
  );

  test('takes __proto__ as any other name', async () => {
    const more = 'parameters: { __proto__: 3 }\nboundaries: { __proto__: { dirichlet: __proto__ } }';
    const { problem } = await load(HEAD + more, { 'parameters.__proto__': 4 });
    expect(Object.entries(problem.boundaries!)).toMatchObject([['__proto__', { value: { constant: 4 } }]]);
  });

  test('may share a value through an alias', async () => {
    const { problem } = await load(HEAD + 'boundaries: { a: &zero { dirichlet: 0 }, b: *zero }');
    expect(problem.boundaries!.b.kind).toBe('dirichlet');
  });

  test('may test on the true boundary without quotes', async () => {
    expect((await load(HEAD + 'enforce: { test: true }')).problem.enforce).toEqual({ test: 'true' });
  });
});

const bomb = Array.from({ length: 12 }, (_, k) => `k${k + 1}: &a${k + 1} [${Array(9).fill(`*a${k}`)}]`).join('\n');

test.each([
  [HEAD + 'equation:\n  sorce: 1', /^c.yaml:4:3: equation.sorce: Unknown key. Did you mean "source"\?$/],
  [HEAD + 'source: 1', /3:1: source: .*under "equation"/],
  [HEAD + 'exact: sine(x)', /3:1: exact: Unknown function "sine"/],
  [HEAD + 'exact:', /exact: Expected a number or a formula/],
  [HEAD + 'exact: x > 0 ? 1 : 2', /c.yaml:3:.*quotes around a formula/],
  [HEAD + 'exact: |x|', /c.yaml:3:.*abs/],
  [HEAD + 'exact: !x', /c.yaml:3:.*quotes around a formula/],
  [HEAD + 'exact: ! x', /c.yaml:3:.*quotes around a formula/],
  [HEAD + 'equation: { source: atan2(y, x) }', /quotes around a formula/],
  [HEAD + 'equation: { source: 0,5 }', /decimals with a point/],
  [HEAD + 'parameters: { a: 0,5 }', /decimals with a point/],
  [HEAD + 'equation: { source:1 }', /source: 1/],
  [HEAD + 'equation:\n\tsource: 1', /c.yaml:4:1: .*tabs/],
  [HEAD + 'boundaries:\n  *: { dirichlet: 0 }', /c.yaml:4:.*"\*"/],
  [HEAD + 'boundaries: { a: 0 }', /boundaries.a: Expected one of the keys dirichlet, neumann, robin/],
  [HEAD + 'boundaries: { a: { dirichlet: 0, neumann: 1 } }', /not both/],
  [HEAD + 'boundaries: { a: { robin: { value: 1 } } }', /robin: The key "epsilon" is missing/],
  [HEAD + 'element: { order: 3 }', /c.yaml:3:1: .*twice, first on line 2/],
  ['{"mesh": {"file": "a:\\"b",\n "file": "c"}}', /c.yaml:2:2: .*twice/],
  ['{\n\t"mesh": {"file": "a"},\n\t"element": {"order": 1.5}\n}', /c.yaml:3:14: element.order: .*whole number/],
  ['mesh: { file: a.msh }\nelement: { order: 1 }', /^c.yaml:1:9: mesh.file: a.msh: Not there/],
  [HEAD + 'parameters: { a: b, b: 2*a }', /a → b → a/],
  [HEAD + 'parameters: { a: 2*radus, radius: 1 }', /Did you mean "radius"/],
  [HEAD + 'parameters: { a: x }', /not on the position/],
  [HEAD + 'parameters: { a-b: 1 }', /A name has letters/],
  [HEAD + 'domain:\n  union:\n    - circle: { center: [0, 0], radius: -1 }', /5:33: domain.union.0.circle.radius/],
  [HEAD + 'domain: { polygon: [[0, 0], [1], [1, 1]] }', /3:29: domain.polygon.1: /],
  [HEAD + 'domain: { levelSet: z }', /domain.levelSet: .*2D/],
  [HEAD + 'probes: [0.5, 0.5]', /probes.0: .*\[\[0.5, 0.5\]\]/],
  [HEAD + 'version: 2\nnovelty: 1', /version 2.*Update/],
  [HEAD + 'study: &a [*a]', /contains itself/],
  [`k0: &a0 [1]\n${bomb}`, /limit/],
  ['['.repeat(50_000) + ']'.repeat(50_000), /nested/],
  ['a: ' + '['.repeat(2e6), /^c.yaml:1:69: .*64 levels/],
  ['- '.repeat(1e6), /^c.yaml:1:\d{3}: .*64 levels/],
  [`a: &a 1\nb: [${'*a,'.repeat(6e5)}]`, /^c.yaml:2:3005: .*1000 aliases/],
  [HEAD + '---\n' + HEAD, /^c.yaml:3:1: .*one case/],
  ['```yaml\n' + HEAD + '```', /Markdown/],
  ['// mine\n{\n"mesh": 1}', /comment starts with "#"/],
  ['# nothing', /empty/],
  [' '.repeat(3e6), /2 MiB/],
])('refusal %#', (text, message) => expect(load(text)).rejects.toThrow(message));

describe('overrides', () => {
  const data = { parameters: { radius: 1 }, a: { list: [1, 2] }, boundaries: { 'wall.1': { neumann: 0 } } };

  test('replace, add and remove keys in a copy', () => {
    const before = structuredClone(data);
    const overrides = { 'a.list[1]': 5, 'b.c': 1, 'boundaries.wall.1.neumann': 2, parameters: null };
    const expected = { a: { list: [1, 5] }, b: { c: 1 }, boundaries: { 'wall.1': { neumann: 2 } } };
    expect(applyOverrides(data, overrides)).toEqual(expected);
    expect(data).toEqual(before);
  });

  test.each([
    ['parameters.radus', /Did you mean "radius"/],
    ['a.list.2', /list of 2/],
    ['parameters.radius.b', /has no keys/],
    ['a..b', /not a key/],
  ])('refuse %s', (key, message) => expect(() => applyOverrides(data, { [key]: 1 })).toThrow(message));

  test('take the blame for their own faults', async () => {
    await expect(load(HEAD, { 'element.order': 0 })).rejects.toThrow(/^--set: element.order: /);
    await expect(load(HEAD, { 'elment.order': 1 })).rejects.toThrow(/^--set: elment: /);
    await expect(load(HEAD + 'exact: q', { 'element.order': 1 })).rejects.toThrow(/^c.yaml:3:1: /);
  });
});

describe('a table of probes', () => {
  const read = (text) => parsePoints({ name: 'p.csv', bytes: Buffer.from(text) }, 2);

  test.each([
    '0.5,1\n-2,1e-3',
    '\ufeffx,y\r\n0.5,1\r\n-2,1E-03\r\n,\r\n',
    'sep=;\nName;Y (m);X (m)\n"a;\nb";1;0,5\nc;0,001;−2;\n',
    '"0,5",1\n-2,"0,001"',
    'x\ty\n0,5\t1\n-2\t0,001',
    '# points\n 0.5   1\n-2 0.001',
    'Probes of run 7,\nExported,2024\n\nx,y\n0.5,1\n#0,0\n-2,0.001',
    ',0.5,,1\n,-2,,0.001',
  ])('%j', (text) =>
    expect(read(text)).toEqual([
      [0.5, 1],
      [-2, 0.001],
    ]),
  );

  test.each([
    ['x,y\n0,5,1,5', /p.csv:2: .*4 columns/],
    ['x,y\n\n1,#REF!', /p.csv:3: .*for y/],
    ['1,\n1,2', /p.csv:1: .*nothing/],
    ['r,theta\n1,2', /no column "x"/],
    ['x,y', /no points/],
    ['1,2\n#DIV/0!,3', /p.csv:2: .*#DIV/],
    ['#N/A;1\n1;2', /p.csv:1: .*#N\/A/],
    ['1,2\nx,y\n3,4', /p.csv:2: /],
    ['"1,500",2\n0.5,1', /p.csv:1: .*thousands/],
    ['1.250,5;2', /thousands/],
    ['x,y\nmm,mm\n1,2', /p.csv:2: .*units/],
    ['name,x,y\na,1,2\nb,3,4\nTotal,4,6', /p.csv:4: .*totals/],
  ])('refuses %j', (text, message) => expect(() => read(text)).toThrow(message));
});

test.each([
  [{ 'mesh.box.cells': 4000, 'element.order': 33 }, /element.order: .*1 to 32/],
  [{ 'mesh.refine': 10, 'element.order': 33 }, /element.order: .*1 to 32/],
  [{ 'mesh.box.cells': 4000, 'element.order': 32 }, /memory/],
])('%j is refused before the mesh is made', (overrides, message) =>
  expect(load(HEAD, overrides)).rejects.toThrow(message),
);
