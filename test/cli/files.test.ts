// Files as people save them, and files that go too far, through the built command.
import { mkdirSync, readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { parseXml } from '../plot/xml.js';
import { workspace } from './fixtures.js';

const { lobatto, at } = workspace();

const square = (corner = '1 1') =>
  '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 7 "côté gauche"\n$EndPhysicalNames\n' +
  `$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 ${corner} 0\n4 0 1 0\n$EndNodes\n` +
  '$Elements\n2\n1 1 2 7 1 4 1\n2 3 2 8 1 1 2 3 4\n$EndElements\n';

/** u = 3 (x − x²/2), which is 1.125 at x = 0.5. */
const FILES = {
  'mon cas é.yaml':
    'parameters: { densité: 3 }\nmesh: { file: carré 1.msh }\nelement: { order: 2 }\n' +
    'equation: { source: densité * 1E-3 * 10**3 }\nboundaries:\n  côté gauche: { dirichlet: 0 }\n' +
    'probes: { file: relevé 1.csv }\n',
  'carré 1.msh': square(),
  'relevé 1.csv': 'Relevé du lundi\nrepère;X (m);Y (m)\nmilieu;0,5;0,25\n',
};
const windows = (text) => text.replaceAll('\n', '\r\n');

test.each([
  ['UTF-16', 'NFC', (text) => Buffer.from(`\ufeff${windows(text)}`, 'utf16le')],
  ['Windows-1252', 'NFC', (text) => Buffer.from(windows(text), 'latin1')],
  ['UTF-8 with a mark and decomposed accents', 'NFD', (text) => `\ufeff${text.normalize('NFD')}`],
])('a case, its mesh and its probes may be in %s', (folder, form, encode) => {
  mkdirSync(at(folder));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(at(folder, name.normalize(form)), encode(text));
  const { stdout, stderr } = lobatto('solve', at(folder, 'mon cas é.yaml'.normalize(form)), '--json');
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toMatchObject({
    probes: [{ at: [0.5, 0.25], value: expect.closeTo(1.125, 12) }],
    fluxes: { 'côté gauche': expect.closeTo(-3, 12) },
  });
});

test('a tangled mesh is described, with its warning on standard error', () => {
  writeFileSync(at('tangled.msh'), square('0.2 0.2'));
  const { status, stdout, stderr } = lobatto('mesh', 'tangled.msh');
  expect([status, stdout.includes('tangled')]).toEqual([0, false]);
  expect(stderr).toMatch(/^warning: 1 cell is tangled/);
});

writeFileSync(
  at('box.json'),
  '{ "mesh": { "box": { "min": [0, 0], "max": [1, 1], "cells": 2 } }, "element": { "order": 2 } }',
);
// It is all a hole, and takes no room on the disk.
writeFileSync(at('huge'), '');
truncateSync(at('huge'), 1.5 * 2 ** 30);
const set = (...settings) => ['box.json', ...settings.flatMap((setting) => ['--set', setting])];

// Each message comes only from the check that is made before the file is read or the mesh is built.
test.each([
  [['solve', 'huge'], /passes the limit of 2 MiB/],
  [['mesh', 'huge'], /passes the limit of 1024 MiB/],
  [['solve', ...set('mesh={ file: huge }')], /passes the limit of 1024 MiB/],
  [['solve', ...set('probes.file=huge')], /passes the limit of 64 MiB/],
  [['study', ...set('probes.file=huge', 'study.vary={ element.order: [1, 2] }')], /passes the limit of 64 MiB/],
  [['solve', ...set('mesh.refine=12')], /mesh.refine: .*limit is 20,000,000/],
])('%j is refused', (args, message) =>
  expect(lobatto(...args)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) }),
);

test('a name stays text in all that a solve writes', () => {
  const name = '=1+1,"</text><script>&\u001b[2J';
  const disk = (x) => ({ circle: { center: [x, 0], radius: 1 } });
  const conductors = { [name]: { shape: disk(0), voltage: 1 }, other: { shape: disk(3), voltage: 0 } };
  const spec = { method: 'boundary-element', mesh: { size: 1 }, element: { order: 1 }, electrostatics: { conductors } };
  writeFileSync(at('named.json'), JSON.stringify(spec));
  const { stdout } = lobatto('solve', 'named.json', '--out', 'named');
  expect(stdout).toContain(name.replace('\u001b', '\ufffd'));
  const read = (file) => readFileSync(at('named', file), 'utf8');
  const documents = readdirSync(at('named')).filter((file) => /\.(svg|vtu)$/.test(file));
  expect(documents).toEqual(expect.arrayContaining(['solution.svg', 'solution.vtu']));
  for (const file of documents) expect(parseXml(read(file)).map((element) => element.name)).not.toContain('script');
  expect(Papa.parse(read('surface.csv')).data.map(([first]) => first)).toContain(`'${name}`);
});
