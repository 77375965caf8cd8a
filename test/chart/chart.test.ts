import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawChart } from '../../src/chart/chart.js';
import { linesOf, numberIn, parseXml } from '../plot/xml.js';

const childrenOf = (elements, name) => elements.filter(({ parent }) => parent?.class === name);
const log = (label) => ({ label, scale: 'log' });

test('points stand at their tick labels, and a reference triangle has its slope', () => {
  const points = [1, 1e-1, 1e-2, 1e-3].map((x) => ({ x, y: x ** 2 }));
  const elements = parseXml(drawChart({ x: log('h'), y: log('e'), series: [{ name: 'p = 1', points, slope: 2 }] }));
  const at = (axis, exponent) =>
    childrenOf(elements, axis).find(({ text }) => text.startsWith('10') && numberIn(text.slice(2)) === exponent);
  const markers = childrenOf(elements, 'series').slice(1);
  const [x, y] = markers[2].d.match(/[\d.]+/g).map(Number);
  expect(x).toBeCloseTo(Number(at('x-axis', -2).x), 1);
  expect(y + 4.5).toBeCloseTo(Number(at('y-axis', -4).y), 1);

  const gradient = ([[x0, y0], [x1, y1]]) => (y1 - y0) / (x1 - x0);
  const [[line], [triangle]] = ['series', 'slope'].map((name) => linesOf(childrenOf(elements, name)[0].d));
  expect(gradient(triangle)).toBeCloseTo(gradient(line), 2);
});

test('series differ in their markers, not by colour alone', () => {
  const series = Array.from({ length: 8 }, () => ({ points: [{ x: 0, y: 0 }] }));
  const elements = parseXml(drawChart({ x: { label: 'x' }, y: { label: 'y' }, series }));
  expect(new Set(childrenOf(elements, 'series').map(({ d }) => d)).size).toBe(8);
});

test('any data give a well-formed chart with finite coordinates', () => {
  const value = fc.oneof(
    fc.constantFrom(0, NaN, Infinity, 1, -1),
    fc.integer({ min: -200, max: 200 }).map((e) => 10 ** e),
    fc.float({ min: -9, max: 9 }),
  );
  const point = fc.record({ x: value, y: value, low: value, hollow: fc.boolean() }, { requiredKeys: ['x', 'y'] });
  const series = fc.record({
    name: fc.string(),
    points: fc.array(point, { maxLength: 4 }),
    slope: fc.integer({ min: -3, max: 3 }),
  });
  const axis = fc.record({ label: fc.string(), scale: fc.constantFrom('linear', 'log') });
  fc.assert(
    fc.property(fc.record({ x: axis, y: axis, series: fc.array(series, { maxLength: 3 }) }), (chart) => {
      const svg = drawChart(chart);
      expect(parseXml(svg)[0].name).toBe('svg');
      expect(svg).not.toMatch(/NaN|Infinity/);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('only a title too long for its axis is shrunk', () => {
  const drawn = (label) => drawChart({ x: log('h'), y: log(label), series: [{ points: [{ x: 1, y: 1 }] }] });
  expect(drawn('a very long name '.repeat(4))).toMatch(/scale\(0\.[45]/);
  expect(drawn('condition number, condensed')).not.toContain('scale(');
});
