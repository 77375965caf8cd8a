import { legendOf, wrap } from './legend.js';
import { type Placement, rangeMarks, seriesMarks, type Triangle, triangleMarks, triangleOf } from './marks.js';
import { type Scale, scaleOf } from './scale.js';
import { escapeText, FONT_SIZE, INK, label, pathData, sideLabel, tag } from './svg.js';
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
  const values = series.flatMap(({ points }) => points.map((point) => point.y)).filter((value) => value > 0);
  const range = values.reduce((a, b) => Math.max(a, b), 0) / values.reduce((a, b) => Math.min(a, b), Infinity);
  const triangles = series.flatMap((one) => triangleOf(one, range ** 0.035) ?? []).sort((a, b) => b.low.y - a.low.y);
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
  const [left, right] = [32 + Math.max(0, ...ys.major.map((tick) => tick.width)), width - 16];
  const top = 10 + 17 * heading.length;
  const frame = { left, right, top, bottom: top + height - 56 };
  const place: Placement = {
    x: (value) => left + xs.fraction(value) * (right - left),
    y: (value) => frame.bottom - ys.fraction(value) * (frame.bottom - top),
  };

  // Labels that would touch are turned upright.
  const isCrowded = xs.major.some((tick, k) => {
    const before = xs.major[k - 1];
    return before && place.x(tick.value) - place.x(before.value) < (tick.width + before.width) / 2;
  });
  const under = frame.bottom + (isCrowded ? 6 + Math.max(...xs.major.map((tick) => tick.width)) : 18);
  const xLabels = xs.major.map(({ value, markup }) => {
    if (!isCrowded) return label(place.x(value), under, 'middle', markup);
    const transform = `translate(${(place.x(value) + 4).toFixed(1)} ${frame.bottom + 6}) rotate(-90)`;
    return label(0, 0, 'end', markup, { transform });
  });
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
    tag('g', { class: 'x-axis' }, ...xLabels, label((left + right) / 2, under + 20, 'middle', xs.title)),
    tag('g', { class: 'y-axis' }, ...yLabels, sideLabel(17, (top + frame.bottom) / 2, ys.title)),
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
