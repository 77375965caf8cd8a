// Rates, tables and figures of made-up rows.
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import {
  convergence,
  formatCsv,
  formatLatex,
  formatMarkdown,
  studyFigures,
  studyFiles,
  studyTables,
  summarizeRuns,
} from '../../src/study/index.js';
import { parseXml } from '../plot/xml.js';

/** Runs of a solution of size 1, on meshes of size 1, 1/2, 1/4, … */
const series = (errors, more = () => ({})) =>
  errors.map((l2, k) => ({
    ...{ index: k, set: { level: k }, labels: { level: `${k}` }, dimension: 2, order: 2, measure: 1 },
    ...{ meshSize: 2 ** -k, dofs: 9 * 4 ** k, errors: { l2 }, norms: { l2: 1 }, ...more(k) },
  }));
const marks = (runs, quantity = 'errors.l2') =>
  convergence(runs, quantity)[0]
    .points.map(({ floor }) => Number(floor))
    .join('');

test.each([
  ['a floor', [1e-6, 1e-9, 1e-12, 2e-14, 3e-14], '00011'],
  ['steady convergence to a small error', [1e-7, 1e-9, 1e-11, 1e-13], '0000'],
  ['noisy rates', [1e-3, 1e-5, 2e-5, 1e-8, 8e-9], '00000'],
  ['a pause', [1e-11, 2e-13, 3e-13, 1e-14], '0000'],
  ['a stall far above round-off', [1e-3, 1e-6, 9e-7, 9e-7], '0000'],
])('%s: %j is marked %s', (_, errors, expected) => expect(marks(series(errors))).toBe(expected));

test("the solver's estimate raises the floor, but does not excuse a plateau that began before it", () => {
  const solver = (k) => ({ solver: { roundOff: 1e-16 * 1e3 ** k } });
  expect(marks(series([1e-3, 1e-6, 1e-9, 2e-9, 1e-6], solver))).toBe('00111');
  expect(marks(series([1e-3, 1e-6, 1e-6, 1e-6, 1e-6], solver))).toBe('00000');
});

test('a truncation residual is round-off only where it stalls along with the error', () => {
  const errors = [1e-9, 1e-12, 1e-15, 2e-15];
  expect(
    marks(
      series(errors, (k) => ({ truncation: 1e4 * errors[k] })),
      'truncation',
    ),
  ).toBe('0011');
  expect(
    marks(
      series(errors, (k) => ({ truncation: 1e-3 ** k })),
      'truncation',
    ),
  ).toBe('0000');
});

test('a key that stretches the domain, or changes the shape of the cells, makes no series', () => {
  expect(summarizeRuns(series([1, 0.1], (k) => ({ measure: 4 ** -k }))).rates).toEqual([]);
  const shapes = series([1, 0.1], (k) => ({ set: { level: `shape ${k}` }, meshSize: 1 + 0.14 * k }));
  expect(summarizeRuns(shapes).rates).toEqual([]);
});

test('tables give rates, and mark the floor in every format', () => {
  const [results, rates] = studyTables(series([8e-3, 1e-3, 1e-16]).reverse());
  expect(rates.rows).toEqual([[expect.closeTo(3, 12)]]);
  expect(Papa.parse(formatCsv(results), { header: true }).data[2]).toMatchObject({
    'L2 error': '1e-16',
    'L2 error rate': '',
    'round-off': 'L2 error',
  });
  expect(formatMarkdown(results)).toMatch(/1\.00e-16†/);
  expect(formatLatex(results)).toContain('$1$ & $0.500$ & $36$ & $1.00 \\times 10^{-3}$ & $3.00$ \\\\');
});

test("users' text stays text", () => {
  const name = '=1+1</svg><script>"a",|\\input{x} $_&%#\nε';
  const runs = series([1, 0.1], (k) => ({
    labels: { [name]: name, level: `${k}` },
    fluxes: { [name]: k },
    warnings: [name],
  }));
  const files = studyFiles(runs, { title: name, source: name, quantities: ['errors.l2', 'fluxes'] });
  expect(Object.keys(files).every((file) => /^[\p{L}\d_-]+\.\w+$/u.test(file))).toBe(true);
  expect(files['report.html']).not.toMatch(/<script|src=|href=/);
  expect(parseXml(files['error-l2-h.svg']).some(({ text }) => text.includes('<script>'))).toBe(true);
  expect(Papa.parse(files['results.csv']).data[1][0]).toBe(`'${name}`);
  expect(files['results.tex']).toContain('\\textbar{}\\textbackslash{}input\\{x\\} \\$\\_\\&\\%\\# $\\varepsilon$');
  const rows = files['results.md'].split('\n').filter((line) => line.startsWith('|'));
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual([9, 9, 9, 9]);
});

test('many series are shared out over figures with names of their own', () => {
  const runs = Array.from({ length: 12 }, (_, j) =>
    series([1, 0.25], (k) => ({
      index: 2 * j + k,
      labels: { form: `form${j % 3}`, kind: `kind${j % 4}`, level: `${k}` },
    })),
  ).flat();
  const figures = studyFigures(runs);
  expect(figures.map(({ name, chart }) => [name, chart.title, chart.series.length, chart.series[0].slope])).toEqual(
    [0, 1, 2].map((k) => [`error-l2-h-${k + 1}`, `form${k}`, 4, 2]),
  );
  expect(() => studyFigures(runs, ['errors.l3'])).toThrow(/Did you mean "errors.l2"/);
});
