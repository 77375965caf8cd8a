import { describe, expect, test } from 'vitest';
import { InputError } from '../../../src/errors.js';
import { parseGmsh } from '../../../src/io/gmsh/read.js';
import { affineCells } from '../../../src/mesh/cell-map.js';
import { describeMesh } from '../../../src/mesh/describe.js';
import { random } from '../../mesh/fixtures.js';
import { ENCODINGS, sampleFile, shipped } from '../fixtures.js';

const parse = (text: string) => parseGmsh(Buffer.from(text), 'a.msh');
const sample = sampleFile({ version: '4.1' }).toString();

/** An MSH 2.2 file. Nodes are numbered from 1, and an element is its type, its physical tag and its nodes. */
function file(nodes: string[], ...elements: string[]) {
  const numbered = (lines: string[]) => [lines.length, ...lines.map((line, k) => `${k + 1} ${line}`)].join('\n');
  const tagged = elements.map((line) => line.replace(' ', ' 1 '));
  return `$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n${numbered(nodes)}\n$EndNodes\n$Elements\n${numbered(tagged)}\n$EndElements\n`;
}
const corners = ['0 0 0', '1 0 0', '0 1 0', '0 0 1'];

test.each(ENCODINGS)('reads %j', (encoding) => {
  const name = 'côté d’entrée';
  expect(parseGmsh(sampleFile(encoding))).toEqual({
    dimension: 2,
    points: Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, 2.5, 0),
    blocks: [
      { shape: 'quadrilateral', first: 0, count: 1, vertices: Int32Array.of(0, 1, 2, 3) },
      { shape: 'triangle', first: 1, count: 1, vertices: Int32Array.of(1, 2, 4) },
    ],
    groups: [
      { name, tag: 3, dimension: 1, width: 2, members: Int32Array.of(3, 0) },
      { name, tag: 3, dimension: 2, width: 1, members: Int32Array.of(0) },
      { name: '6', tag: 6, dimension: 2, width: 1, members: Int32Array.of(0) },
    ],
    warnings: [],
  });
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${sample}`)],
  ['UTF-16', Buffer.from(`\ufeff${sample}`, 'utf16le')],
  ['big-endian UTF-16 without a mark', Buffer.from(sample, 'utf16le').swap16()],
  ['Windows-1252', Buffer.from(sample.replaceAll('’', '\x92'), 'latin1')],
  ['CRLF and blank lines', Buffer.from(sample.replaceAll('\n', ' \r\n\r\n'))],
  ['CR alone', Buffer.from(sample.replaceAll('\n', '\r'))],
  ['tabs and no last newline', Buffer.from(sample.replace(/(\d) /g, '$1\t').trim())],
  ['exponents', Buffer.from(sample.replaceAll('2.5 0 5', '+.25E+01 0e0 5.D0'))],
])('a file with %s is the same mesh', (_, bytes) => expect(parseGmsh(bytes)).toEqual(parse(sample)));

test('coordinates are correctly rounded, and lines along x are 1D', () => {
  const next = random(3);
  const words = Array.from({ length: 2000 }, (_, k) => ((k + 1 + next() / 3) / 700).toPrecision(12 + (k % 9)));
  const lines = words.slice(1).map((_, k) => `1 0 ${k + 1} ${k + 2}`);
  expect([
    ...parse(
      file(
        words.map((x) => `${x} 2 3`),
        ...lines,
      ),
    ).points,
  ]).toEqual(words.map(Number));
});

test('serendipity cells have the volume of their parabolic sides', () => {
  const base = ['0 0', '2 0', '2 2', '0 2'];
  const middles = ['1 -0.3', '2 1', '1 2', '0 1'];
  const count = (n: number) => Array.from({ length: n }, (_, k) => k + 1).join(' ');
  const quadrilateral = file(
    [...base, ...middles].map((xy) => `${xy} 0`),
    `16 0 ${count(8)}`,
  );
  expect(describeMesh(parse(quadrilateral)).measure).toBeCloseTo(4.4, 13);
  // One edge bulges, and its effect fades linearly with height.
  const edges = '1 -0.3 0,0 1 0,0 0 1,2 1 0,2 0 1,1 2 0,2 2 1,0 2 1,1 0 2,0 1 2,2 1 2,1 2 2'.split(',');
  const hexahedron = file([...[0, 2].flatMap((z) => base.map((xy) => `${xy} ${z}`)), ...edges], `17 0 ${count(20)}`);
  expect(describeMesh(parse(hexahedron)).measure).toBeCloseTo(8.4, 13);
});

test.each([
  ['square.msh', 1, 1e-14],
  ['square-2.msh', 4, 1e-14],
  ['mixed.msh', 1, 1e-14],
  ['cube.msh', 1, 1e-14],
  ['disk.msh', Math.PI, 1e-9],
  ['ball.msh', (4 * Math.PI) / 3, 2e-3],
])('%s has its measure', (name, exact, tolerance) => {
  const { measure, warnings } = describeMesh(parseGmsh(shipped(name)));
  expect(Math.abs(measure / exact - 1)).toBeLessThan(tolerance);
  expect(warnings).toEqual([]);
});

test('of a curved mesh, only the cells on the rim are not affine', () => {
  const mesh = parseGmsh(shipped('disk.msh'));
  expect(affineCells(mesh).filter((affine) => !affine).length).toBe(mesh.groups[0].members.length / 2);
});

test.each([
  [file([...corners, '0.5 0.9 0', '0.5 0.5 0', '0 0.5 0'], '9 0 1 2 3 5 6 7'), /1 cell is tangled/],
  [file(corners, '2 0 1 2 3', '1 5 1 2', '1 5 1 4'), /Group "5" loses 1 of its 2 elements/],
  [file([...corners, '1 0 0', '1 1 0'], '2 0 1 2 3', '2 0 5 6 3'), /coincide at \(1, 0\)/],
  [`${file(corners, '2 0 1 2 3')}$PhysicalNames\n1\n2 1 "a"\n$EndPhysicalNames`, /puts no element in them/],
])('warns of a doubtful mesh (%#)', (text, warning) => {
  expect(parse(text).warnings).toEqual([expect.stringMatching(warning)]);
});

test.each([
  ['', /^a.msh: The file is empty/],
  ['Point(1) = {0, 0, 0};', /^a.msh:1: This is not a Gmsh mesh/],
  [sample.replace('4.1', '3'), /^a.msh:2: MSH version "3"/],
  [sample.replace('4.1 0', '4.1 1'), /no binary 1/],
  [sample.replace('$EndNotes', ''), /^a.msh:4: \$Notes is never closed/],
  [sample.replace('1 6 4 900', '1 4000000000 4 900'), /^a.msh:20: 4000000000 nodes are announced/],
  [sample.replace('3 3 10 50', '3 4 10 50'), /announces 4 elements, but the blocks hold 3/],
  [sample.replace('10 7 31 12', '10 7 31 13'), /^a.msh:42: An element uses node 13/],
  [sample.replace('20 900 7 31 4', '20 900 7 31'), /^a.msh:40: This line has too few/],
  [sample.replace('20 900 7 31 4', '20 900 7 31 4 8'), /^a.msh:40: This line has too many/],
  [sample.replace('2.5 0 5', '2,5 0 5'), /"2,5". Write decimals with a point/],
  [sample.replace('2.5 0 5', 'nan 0 5'), /Expected a number in \$Nodes, but found "nan"/],
  [sample.replace('2.5 0 5', '1e999 0 5'), /coordinate Infinity/],
  [sample.replace('2.5 0 5', '1 3 5'), /^a.msh:42: The element at \(1, 0\) is degenerate/],
  [sample.replace('\n8\n', '\n7\n'), /node 7 twice/],
  [file(corners, '2 0 1 2 3').replace('\n4\n', '\n3\n'), /Expected \$EndNodes.*more than its header/],
  [file(corners, '2 0 1 2 3').replace('\n4\n', '\n5\n'), /less than its header/],
  [file(corners), /^a.msh: The file has no cells/],
  [file(corners, '2 0 2 3 4'), /tilted plane/],
  [file(corners, '2 0 1 2 3', '2 0 1 2 4'), /curved surface/],
  [file(corners, '1 0 1 2', '1 0 2 3'), /only lines.*Physical Surface/],
  [file(corners, '6 0 1 2 3 4 1 2'), /prisms/],
  [file(corners, '7 0 1 2 3 4 1'), /pyramids/],
  [file(corners, '20 0 1 2 3'), /incomplete triangles/],
  [
    file([...corners, '1 1 0', '0 -1 0'].with(3, '2 2 0'), '2 0 1 2 3', '2 0 1 2 5', '2 0 1 2 6'),
    /^a.msh: Three cells/,
  ],
])('refuses a broken file (%#)', (text, message) => expect(() => parse(text)).toThrow(message));

describe.each(ENCODINGS)('damage to %j', (encoding) => {
  const bytes = sampleFile(encoding);

  test('every truncation is refused', () => {
    for (let length = 0; length < bytes.length - 1; length++) {
      expect(() => parseGmsh(bytes.subarray(0, length), 'cut.msh')).toThrow(/^cut.msh/);
    }
  });

  test('seeded mutations give a sound mesh or an InputError', () => expect(fuzz(bytes, 1000)).toBeGreaterThan(10));
});

test.each(['disk.msh', 'cube.msh'])('so do mutations of %s', (name) =>
  expect(fuzz(shipped(name), 60)).toBeGreaterThan(0),
);

/** Returns how many of the mutants were read. */
function fuzz(original: Buffer, trials: number) {
  const next = random(original.length);
  const pick = (count: number) => Math.floor(next() * count);
  const words = [
    '-1',
    '0',
    '2147483647',
    '99999999999',
    '1e308',
    '1e-320',
    '\n',
    ' ',
    '$Nodes\n',
    '"',
    '\xff\xff\xff\x7f',
  ];
  let read = 0;
  for (let trial = 0; trial < trials; trial++) {
    let bytes = original;
    for (let edits = 1 + pick(2); edits > 0; edits--) {
      const [at, from] = [pick(bytes.length), pick(bytes.length)];
      const patches = [[pick(256)], [48 + pick(10)], [pick(4)], [], bytes.subarray(from, from + pick(40))];
      const patch = Buffer.from([...patches, Buffer.from(words[pick(words.length)], 'latin1')][pick(6)]);
      bytes = Buffer.concat([bytes.subarray(0, at), patch, bytes.subarray(at + (pick(4) ? patch.length : pick(9)))]);
    }
    try {
      expect(describeMesh(parseGmsh(bytes)).measure).toBeGreaterThan(0);
      read++;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return read;
}
