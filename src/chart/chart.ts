import { legendOf, wrap } from './legend.js';
import { type Placement, rangeMarks, seriesMarks, type Triangle, triangleMarks, triangleOf } from './marks.js';
import { type Scale, scaleOf } from './scale.js';
import { escapeText, FONT_SIZE, INK, label, pathData, sideLabel, tag, textWidth } from './svg.js';
import type { Chart } from './types.js';

interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/** One triangle for each slope, under the lowest line that has it. */
function trianglesOf({ x, y, series }: Chart): Triangle[] {
  if (x.scale !== 'log' || y.scale !== 'log') return [];
  const values = series
    .flatMap(({ points }) => points.map((point) => point.y))
    .filter((value) => value > 0 && value < Infinity);
  const range = values.reduce((a, b) => Math.max(a, b), 0) / values.reduce((a, b) => Math.min(a, b), Infinity);
  const triangles = series
    .flatMap((one) => triangleOf(one, Math.min(Math.max(range, 5), 1e30) ** 0.035) ?? [])
    .sort((a, b) => b.low.y - a.low.y);
  return [...new Map(triangles.map((triangle) => [triangle.slope, triangle])).values()];
}

/** The frame with its inward ticks, over a faint grid. */
function frameMarks({ left, right, top, bottom }: Frame, xs: Scale, ys: Scale, { x, y }: Placement): string {
  const ticksAt = (xValues: readonly number[], yValues: readonly number[], length: number): number[][] => [
    ...xValues.map(x).flatMap((at) => [
      [at, bottom, at, bottom - length],
      [at, top, at, top + length],
    ]),
    ...yValues.map(y).flatMap((at) => [
      [left, at, left + length, at],
      [right, at, right - length, at],
    ]),
  ];
  const [xMajor, yMajor] = [xs, ys].map(({ major }) => major.map(({ value }) => value));
  const grid = [
    ...xMajor.map(x).map((at) => [at, top, at, bottom]),
    ...yMajor.map(y).map((at) => [left, at, right, at]),
  ];
  const d =
    pathData([[left, top, right, top, right, bottom, left, bottom]], true) +
    pathData([...ticksAt(xMajor, yMajor, 5), ...ticksAt(xs.minor, ys.minor, 2.5)]);
  return (
    tag('path', { d: pathData(grid), fill: 'none', stroke: '#e4e4e4', 'stroke-width': 0.6 }) +
    tag('path', { d, fill: 'none', stroke: INK, 'stroke-width': 0.8 })
  );
}

/** The labels of the x-axis, and the depth that they reach. If they would touch, they are wrapped or else turned upright. */
function labelsUnder(
  { left, right, bottom }: Frame,
  { major }: Scale,
  { x }: Placement,
  categories: readonly string[] = [],
): { markup: string; under: number } {
  const isCrowded = major.some(
    (tick, k) => k > 0 && x(tick.value) - x(major[k - 1].value) < (tick.width + major[k - 1].width) / 2,
  );
  const room = (right - left) / categories.length;
  const fits = (name: string): boolean => name.split(' ').every((word) => textWidth(word) <= room);
  if (!isCrowded || (categories.length > 0 && categories.every(fits))) {
    const rows = major.map(({ markup }, k) =>
      isCrowded ? wrap(categories[k], room, FONT_SIZE).map(escapeText) : [markup],
    );
    const labels = rows.flatMap((lines, k) =>
      lines.map((line, row) => label(x(major[k].value), bottom + 18 + 15 * row, 'middle', line)),
    );
    return { markup: labels.join(''), under: bottom + 3 + 15 * Math.max(1, ...rows.map(({ length }) => length)) };
  }
  const labels = major.map(({ value, markup }) =>
    label(0, 0, 'end', markup, { transform: `translate(${(x(value) + 4).toFixed(1)} ${bottom + 6}) rotate(-90)` }),
  );
  return { markup: labels.join(''), under: bottom + 6 + Math.max(...major.map(({ width }) => width)) };
}

/** A chart of lines, scattered points and bands, as a self-contained SVG document. */
export function drawChart(chart: Chart): string {
  const { width = 420, height = 320, title } = chart;
  const series = chart.series.map((one, k) => ({ ...one, style: one.style ?? k }));
  const triangles = trianglesOf(chart);
  const points = [...series.flatMap((one) => one.points), ...triangles.map(({ low }) => low)];
  const xValues = points.map(({ x }) => x);
  const yValues = points.flatMap(({ y, low = y, high = y }) => [y, low, high]);
  const [xs, ys] = [scaleOf(chart.x, xValues, width / 55), scaleOf(chart.y, yValues, height / 45)];

  const heading = title ? wrap(title, width - 16, FONT_SIZE) : [];
  const [left, right] = [38 + Math.max(0, ...ys.major.map((tick) => tick.width)), width - 16];
  const top = 10 + 17 * heading.length;
  const frame = { left, right, top, bottom: top + height - 56 };
  const place: Placement = {
    x: (value) => left + xs.fraction(value) * (right - left),
    y: (value) => frame.bottom - ys.fraction(value) * (frame.bottom - top),
  };

  const { markup: xLabels, under } = labelsUnder(frame, xs, place, chart.x.categories);
  const yLabels = ys.major.map(({ value, markup }) => label(left - 6, place.y(value) + 4.5, 'end', markup));
  const legend = legendOf(series, chart.hollow, { top: under + 30, width });
  const total = Math.ceil(under + 28 + legend.height);
  const plain = ({ label: text }: Chart['x']): string =>
    typeof text === 'string' ? text : text.tex.replace(/[$^_]/g, '');

  const content = [
    tag('title', {}, escapeText(`${plain(chart.y)} against ${plain(chart.x)}`)),
    tag('rect', { width, height: total, fill: 'white' }),
    ...heading.map((line, k) => label(width / 2, 17 * (k + 1), 'middle', escapeText(line))),
    frameMarks(frame, xs, ys, place),
    tag('g', { class: 'x-axis' }, xLabels, label((left + right) / 2, under + 20, 'middle', xs.title)),
    tag('g', { class: 'y-axis' }, ...yLabels, sideLabel(17, (top + frame.bottom) / 2, ys.title, top + frame.bottom)),
    ...series.map((one) => rangeMarks(one, place)),
    ...triangles.map((triangle) => triangleMarks(triangle, place)),
    ...series.map((one) => seriesMarks(one, place)),
    legend.markup,
  ];
  const attributes = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height: total,
    viewBox: `0 0 ${width} ${total}`,
    // Some renderers would drop the spaces beside italics and scripts.
    'xml:space': 'preserve',
    role: 'img',
    'font-family': 'Helvetica, Arial, sans-serif',
    'font-size': FONT_SIZE,
    fill: INK,
  };
  return `${tag('svg', attributes, content.filter(Boolean).join('\n'))}\n`;
}
