import { type Attributes, INK, label, pathData, tag, textWidth } from './svg.js';
import { formatNumber } from './ticks.js';
import type { ChartPoint, ChartSeries } from './types.js';

/** Okabe and Ito, "Color Universal Design", without the yellow, which is faint on white. */
const COLOURS = ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#000000'];

/** Circle, square, triangle, diamond, three more triangles and a cross. With 7 colours, 56 styles differ. */
const MARKERS = [
  'm-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0z',
  'm-3.2-3.2h6.4v6.4h-6.4z',
  'm0-4.6l4.1 7.2h-8.2z',
  'm0-4.6l4.2 4.6-4.2 4.6-4.2-4.6z',
  'm0 4.6l4.1-7.2h-8.2z',
  'm4.6 0l-7.2 4.1v-8.2z',
  'm-4.6 0l7.2 4.1v-8.2z',
  'm-1.4-4.2h2.8v2.8h2.8v2.8h-2.8v2.8h-2.8v-2.8h-2.8v-2.8h2.8z',
];

/** From data to the page. */
export interface Placement {
  x(value: number): number;
  y(value: number): number;
}

export type StyledSeries = ChartSeries & { readonly style: number };

const colourOf = (style: number): string => COLOURS[style % COLOURS.length];

export function marker(x: number, y: number, style: number, hollow = false, colour = colourOf(style)): string {
  const d = `M${x.toFixed(2)} ${y.toFixed(2)}${MARKERS[style % MARKERS.length]}`;
  return tag('path', { d, fill: hollow ? 'white' : colour, stroke: colour, 'stroke-width': hollow ? 1.2 : 0.6 });
}

export const strokeOf = ({ style, line }: StyledSeries): Attributes => ({
  fill: 'none',
  stroke: colourOf(style),
  'stroke-width': 1.5,
  'stroke-dasharray': line === 'dashed' ? '5 3' : undefined,
});

/** The stretches of a line between the points that cannot be shown. */
function stretches(points: readonly ChartPoint[], { x, y }: Placement): ChartPoint[][] {
  const found: ChartPoint[][] = [[]];
  for (const point of points) {
    if (Number.isFinite(x(point.x) + y(point.y))) found[found.length - 1].push(point);
    else found.push([]);
  }
  return found.filter((stretch) => stretch.length > 0);
}

/** The band or the bars of a series, which go under all lines. */
export function rangeMarks(series: StyledSeries, place: Placement): string {
  const colour = colourOf(series.style);
  const marks = stretches(series.points, place).map((stretch) => {
    if (stretch.every(({ low, high }) => low === undefined && high === undefined)) return '';
    const [lows, highs] = (['low', 'high'] as const).map((end) =>
      stretch.map((point) => {
        const y = place.y(point[end] ?? NaN);
        return [place.x(point.x), Number.isFinite(y) ? y : place.y(point.y)];
      }),
    );
    if (series.line !== 'none' && stretch.length > 1) {
      const d = pathData([[...lows, ...highs.toReversed()].flat()], true);
      return tag('path', { d, fill: colour, 'fill-opacity': 0.16 });
    }
    const cap = ([x, y]: number[]): number[] => [x - 3, y, x + 3, y];
    const bars = lows.flatMap((low, k) => [[...low, ...highs[k]], cap(low), cap(highs[k])]);
    return tag('path', { d: pathData(bars), fill: 'none', stroke: colour });
  });
  return marks.join('');
}

export function seriesMarks(series: StyledSeries, place: Placement): string {
  const parts = stretches(series.points, place);
  const lines = parts
    .filter((stretch) => stretch.length > 1 && series.line !== 'none')
    .map((stretch) => stretch.flatMap(({ x, y }) => [place.x(x), place.y(y)]));
  const markers = parts.flat().map(({ x, y, hollow }) => marker(place.x(x), place.y(y), series.style, hollow));
  const line = lines.length > 0 ? tag('path', { d: pathData(lines), ...strokeOf(series) }) : '';
  return tag('g', { class: 'series' }, line, markers.join(''));
}

/** A right triangle under a line, in data coordinates: its hypotenuse runs from `high` to `low`. */
export interface Triangle {
  readonly slope: number;
  readonly high: ChartPoint;
  readonly low: ChartPoint;
}

/** The reference triangle of a series, a little under the last stretch of its line. `gap` is a ratio of y. */
export function triangleOf({ points, slope }: ChartSeries, gap: number): Triangle | undefined {
  const [a, b] = points.filter(({ x, y, hollow }) => !hollow && Number.isFinite(Math.log(x) + Math.log(y))).slice(-2);
  if (!slope || !b || a.x === b.x) return undefined;
  const along = (t: number): ChartPoint => ({ x: a.x * (b.x / a.x) ** t, y: a.y * (b.y / a.y) ** t });
  const ends = [along(0.3), along(0.8)];
  const factor = Math.min(...ends.map(({ x, y }) => y / (x / a.x) ** slope)) / gap;
  const [low, high] = ends.map(({ x }) => ({ x, y: factor * (x / a.x) ** slope })).sort((p, q) => p.y - q.y);
  return low.y > 0 && high.y < Infinity ? { slope, low, high } : undefined;
}

export function triangleMarks({ slope, low, high }: Triangle, { x, y }: Placement): string {
  const corners = [x(low.x), y(low.y), x(high.x), y(high.y), x(high.x), y(low.y)];
  const text = formatNumber(slope, 3);
  const side = Math.sign(x(high.x) - x(low.x)) * (4 + textWidth(text, 11) / 2);
  return tag(
    'g',
    { class: 'slope' },
    tag('path', { d: pathData([corners], true), fill: 'none', stroke: INK, 'stroke-width': 0.7 }),
    label(x(high.x) + side, (y(low.y) + y(high.y)) / 2 + 5, 'middle', text, { 'font-size': 11 }),
  );
}
