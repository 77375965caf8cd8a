import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { EPS0 } from '../../src/index.js';
import { workspace } from '../cli/fixtures.js';

const { lobatto, at } = workspace();
const circle = (x, radius) => ({ circle: { center: [x, 0], radius } });

function run(command, spec, ...flags) {
  writeFileSync(at('case.json'), JSON.stringify({ mesh: { size: 0.6 }, element: { order: 6 }, ...spec }));
  return lobatto(command, 'case.json', ...flags);
}

test('a cross-check counts digits, also where a charge vanishes by symmetry', () => {
  const conductors = { rod: { shape: circle(0, 1), voltage: 0 } };
  const spec = { electrostatics: { conductors, appliedField: [1, 0] }, probes: [[0, 2]] };
  const { crossCheck, warnings } = JSON.parse(run('solve', spec, '--cross-check', '--json').stdout);
  expect(crossCheck.method).toBe('boundary-element');
  expect(crossCheck.digits).toBeGreaterThanOrEqual(4);
  expect(warnings).toEqual([]);
});

test('a cross-check exposes a coarse solution, and names what stands in its way', () => {
  const spec = { domain: circle(0, 1), equation: { source: 1 }, boundaries: { '*': { dirichlet: 0 } } };
  const coarse = run('solve', { ...spec, element: { order: 1 } }, '--cross-check');
  expect(coarse.stdout).toMatch(/Cross-check: [01] digits? agrees? with boundary-element/);
  expect(coarse.stderr).toContain('Raise the order');
  const { status, stderr } = run('solve', { ...spec, equation: { reaction: 1 } }, '--cross-check');
  expect(status).toBe(2);
  expect(stderr).toMatch(/equation\.reaction: The case cannot be cross-checked/);
});

test('writes the surface charge density', () => {
  const electrostatics = { conductors: { ball: { shape: circle(0, 2), voltage: 1 } } };
  run('solve', { method: 'boundary-element', coordinates: 'axisymmetric', electrostatics }, '--out', 'out');
  const [head, first] = readFileSync(at('out/surface.csv'), 'utf8').split(/\r?\n/);
  expect(head).toBe('boundary,r,z,measure,value,flux');
  expect(Number(first.split(',')[5]) / EPS0).toBeCloseTo(0.5, 9);
});

test('a study finds the rate of order 0', () => {
  const spec = {
    method: 'boundary-element',
    domain: circle(0, 1),
    element: { order: 0 },
    exact: 'x * y',
    boundaries: { '*': { dirichlet: 'exact' } },
    study: { vary: { 'mesh.size': [0.4, 0.2, 0.1] } },
  };
  expect(JSON.parse(run('study', spec, '--json', '--jobs', '1').stdout).rates[0].l2).toBeGreaterThan(2);
});
