import { expect, test } from 'vitest';
import { exportCase } from '../../src/case/export.js';
import { runCase } from '../../src/case/run.js';
import { validateCase } from '../../src/case/schema.js';
import { checkStudy } from '../../src/case/study-check.js';
import { caseRunner } from '../../src/case/study-run.js';
import { readStudy } from '../../src/case/study.js';
import { summarize } from '../../src/cli/summary.js';
import { EPS0 } from '../../src/index.js';
import { refiningKey } from '../../src/study/convergence.js';
import { combinationsOf } from '../../src/study/groups.js';
import { defaultQuantities } from '../../src/study/quantities.js';

const files = { read: () => Promise.reject(new Error('The cases here read no file.')) };
const run = async (data) => runCase(validateCase(data), files);
const circle = (radius, name?) => ({ circle: { center: [0, 0], radius }, name });

const coax = {
  parameters: { a: 0.3, filling: 2 },
  mesh: { size: 0.5 },
  element: { order: 4 },
  domain: circle(1, 'shield'),
  electrostatics: {
    conductors: { core: { shape: circle('a'), voltage: 1 }, shield: { voltage: 0 } },
    materials: { foam: { shape: circle(1), permittivity: 'filling' } },
  },
};
const capacitance = (a) => (4 * Math.PI * EPS0) / Math.log(1 / a);
const square = { mesh: { box: { min: [0, 0], max: [1, 1], cells: 2 } }, element: { order: 2 } };

test('the result and the summary have all that was asked for', async () => {
  const { spec, solution, result } = await run({
    ...coax,
    report: ['capacitance', 'forces', 'line'],
    probes: [[0.5, 0]],
  });
  expect(result.capacitance!.matrix[0][1] / capacitance(0.3)).toBeCloseTo(-1, 5);
  expect(result.energy! / capacitance(0.3)).toBeCloseTo(0.5, 5);
  expect(result.line!.effectivePermittivity).toBeCloseTo(2, 10);
  expect(Math.hypot(...result.conductors!.core.force!) / result.energy!).toBeLessThan(1e-4);
  expect(summarize(spec, solution, result)).toMatch(
    /Charge \(C\/m\) +Force[^]*Mutual[^]*Impedance +51\.04[^]*\(0\.5, 0\) +0\.575\d* +\(1\.66/,
  );
});

test('a tolerance is met, though the forces vanish', async () => {
  const { result } = await run({ ...coax, element: { order: 2 }, tolerance: 1e-7, report: ['forces'] });
  const error = Math.abs(result.conductors!.core.charge / capacitance(0.3) - 1);
  expect(result.estimate).toMatchObject({ settled: true, orders: expect.arrayContaining([2, 4, result.order]) });
  expect(error).toBeLessThan(result.estimate!.error);
  expect(result.estimate!.error).toBeLessThan(1e-7);
  expect(result.warnings).toEqual([]);
});

test.each([
  [square.mesh, 'exp(x) * cos(3*y)'],
  [{ annulus: { inner: 1, outer: 2, cells: 2, modes: 4 } }, 'r * exp(sin(theta))'],
])('a tolerance is met for an equation on %j', async (mesh, exact) => {
  const { result } = await run({
    ...square,
    mesh,
    exact,
    boundaries: { '*': { dirichlet: 'exact' } },
    tolerance: 1e-8,
  });
  expect(result.estimate!.settled).toBe(true);
  expect(result.errors!.l2).toBeLessThan(1e-8);
});

test('a tolerance that a singularity puts out of reach gives a warning', async () => {
  const boundaries = { '*': { dirichlet: 'exact' } };
  const { result } = await run({
    ...square,
    exact: 'sqrt(hypot(x, y) + x)',
    equation: { source: 0 },
    boundaries,
    tolerance: 1e-10,
  });
  expect(result.estimate!.settled).toBe(false);
  expect(result.warnings).toEqual([expect.stringMatching(/tolerance 1e-10 was not reached/)]);
});

test('a study varies a shape, and shows the charges', async () => {
  const study = readStudy({ ...coax, study: { vary: { 'parameters.a': [0.3, 0.5] } } });
  await checkStudy(study, files);
  const runs = await Promise.all(study.runs.map(caseRunner(study, files)));
  runs.forEach((row, k) => {
    expect(row.conductors.core.charge / capacitance([0.3, 0.5][k])).toBeCloseTo(1, 5);
    expect(row.errors!.l2).toBeLessThan(1e-3);
  });
  expect(refiningKey(combinationsOf(runs), 'meshSize')).toBeUndefined();
  expect(defaultQuantities(runs)).toEqual(expect.arrayContaining(['conductors.core.charge', 'energy']));
  const bad = readStudy({ ...coax, study: { vary: { 'parameters.filling': [1, -1] } } });
  await expect(checkStudy(bad, files)).rejects.toThrow(
    /^study\.vary\.parameters\.filling\.1: .*permittivity.*positive/,
  );
});

test('the fitted mesh can be exported', async () => {
  const exported = await exportCase(validateCase(coax), files, ['mesh']);
  expect(exported.files.get('mesh.msh')).toMatch(/"core"[^]*"foam"/);
});

test.each([
  [{ ...coax, equation: {} }, /^equation: Give either/],
  [{ ...square, report: ['capacitance'] }, /^report: .*needs conductors/],
  [{ ...coax, coordinates: 'axisymmetric', report: ['line'] }, /^report: .*cross-section/],
  [{ ...coax, parameters: { a: 0.3, filling: -1 } }, /^electrostatics\.materials\.foam\.permittivity: /],
  [{ ...coax, parameters: { a: -1, filling: 1 } }, /^electrostatics\.conductors\.core\.shape\.circle\.radius: /],
  [{ ...coax, mesh: { size: 1e-6 } }, /^mesh\.size: /],
  [{ ...coax, tolerance: 0 }, /^tolerance: /],
  [{ ...square, coordinates: 'axisymmetric', magnetostatics: {} }, /^coordinates: /],
  [
    { ...square, magnetostatics: { materials: { iron: { shape: circle(1), permeability: 0 } } } },
    /^magnetostatics\.materials\.iron\.permeability: /,
  ],
])('fault %# is refused at its key', async (data, message) => {
  await expect(run(data)).rejects.toThrow(message);
});

test('of many conductors, a study shows the first, and a force that was asked for', () => {
  const conductors = Object.fromEntries([...'abcdef'].map((name) => [name, { charge: 1, force: [0, 1] }]));
  expect(defaultQuantities([{ conductors, energy: 1 }])).toEqual([
    ...[...'abcd'].map((name) => `conductors.${name}.charge`),
    ...['conductors.a.force.0', 'conductors.a.force.1', 'energy'],
  ]);
});
