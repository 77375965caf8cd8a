import { expect, test } from 'vitest';
import { checkStudy } from '../../src/case/study-check.js';
import { caseRunner } from '../../src/case/study-run.js';
import { casesOf, readStudy } from '../../src/case/study.js';
import { InputError } from '../../src/errors.js';
import { studyTables } from '../../src/study/tables.js';

const files = { read: (path) => Promise.reject(new InputError('There is no such file.', { file: path })) };
const base = {
  parameters: { k: 1 },
  mesh: { box: { min: [0], max: [1], cells: 2 } },
  element: { order: 2 },
  equation: { diffusion: 'k', source: 'sin(3*x)' },
  boundaries: { xmin: { dirichlet: 0 } },
};
const annulus = { annulus: { inner: 1, outer: 2, cells: 1, modes: 4 } };

test.each([
  [{ vary: { 'element.order': [2, 999] } }, /^study\.vary\.element\.order\.1: .*1 to 100/],
  [{ vary: { enforce: [{}, { form: 'nitshe' }] } }, /^study\.vary\.enforce\.1: .*"nitsche"/],
  [{ vary: { 'parameters.k': [1, -1] } }, /^study\.vary\.parameters\.k\.1: .*positive/],
  [{ vary: { 'parameters.kk': [1] } }, /no such parameter/],
  [{ vary: { 'boundaries.xmx': [{ neumann: 1 }] } }, /"xmax"/],
  [{ vary: { mesh: [{ file: 'none.msh' }] } }, /no such file/],
  [{ vary: { 'mesh.refine': [0, 40] } }, /too many/],
  [{ vary: { 'study.show': [[]] } }, /cannot set itself/],
  [{ vary: { mesh: [annulus], report: [['conditionNumber']] } }, /without a global matrix/],
  [{ vary: { report: [['truncation']] } }, /needs an exact solution/],
  [{ vary: { 'parameters.k': [1] }, reference: { 'mesh.refin': 2 } }, /^study\.reference\.mesh\.refin: /],
  [{ samples: { count: 99, draw: { 'element.order': { uniform: [1, 2] } } } }, /^study\.samples\.draw.*whole number/],
])('%j is refused', async (study, message) => {
  await expect(checkStudy(readStudy({ ...base, study }), files)).rejects.toThrow(message);
});

test('a key inside an object that is also varied takes effect, and infinity survives JSON', () => {
  const study = readStudy({
    ...base,
    study: { vary: { 'enforce.penalty': [Infinity], enforce: [{ form: 'aubin' }] } },
  });
  expect(casesOf(study, study.runs[0]).own.enforce).toEqual({ form: 'aubin', penalty: 'inf' });
});

test('the default reference gives nearly the true error, and refines the mesh when the order is at its limit', async () => {
  const rowOf = (more, order) => {
    const study = readStudy({ ...base, ...more, study: { vary: { 'element.order': [order] } } });
    return caseRunner(study, files)(study.runs[0]);
  };
  const known = await rowOf({ exact: 'sin(3*x)/9 - x*cos(3)/3' }, 2);
  expect((await rowOf({}, 2)).errors.l2 / known.errors.l2).toBeCloseTo(1, 2);
  expect((await rowOf({}, 99)).reference).toMatchObject({ order: 99, meshSize: 0.25 });
});

test('a tolerance gives way to varied orders, and otherwise the table shows the order that it took', async () => {
  const runsOf = (vary) => {
    const study = readStudy({ ...base, equation: { source: 'sin(k*x)' }, tolerance: 1e-6, study: { vary } });
    return Promise.all(study.runs.map(caseRunner(study, files)));
  };
  expect((await runsOf({ 'element.order': [1, 2] })).map(({ order }) => order)).toEqual([1, 2]);
  const runs = await runsOf({ 'parameters.k': [1, 20] });
  const [{ columns, rows }, ...rates] = studyTables(runs);
  expect(runs[1].order).toBeGreaterThan(runs[0].order);
  expect(rates).toEqual([]);
  expect([columns[1].name, rows[0][1]]).toEqual(['order', runs[0].order]);
});
