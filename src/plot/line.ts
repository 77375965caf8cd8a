import { cellCount, cellVertices, type Mesh } from '../mesh/mesh.js';
import { type Figure, type LineStyle, stroked } from './page.js';
import { Panel, type Span } from './panel.js';
import { finiteValues, type Quantity } from './quantity.js';
import { Strength } from './scaled.js';
import { pathData, type Polyline } from '../chart/svg.js';
import { domainBox } from './view.js';

const [WIDTH, HEIGHT] = [580, 340];
const MOST_CELLS = 150;

/** Points spread evenly over the panel, and about as many again shared among the cells. */
const SAMPLES = 4 * WIDTH;

const CURVE = { stroke: '#1f5fa8', 'stroke-width': 1.6, 'stroke-linejoin': 'round' };
const EXACT: LineStyle = {
  name: 'exact',
  stroke: { stroke: '#e8590c', 'stroke-width': 1.4, 'stroke-dasharray': '5 5' },
};
const CELLS: LineStyle = { name: 'cell boundaries', stroke: { stroke: '#c8c8c8', 'stroke-width': 0.6 } };

const padded = ({ min, max }: Span, share: number): Span => ({
  min: min - share * (max - min),
  max: max + share * (max - min),
});

function abscissae(mesh: Mesh, { min, max }: Span, ends: Iterable<number>): Float64Array {
  const points = [...ends, ...Array.from({ length: SAMPLES + 1 }, (_, k) => min + ((max - min) * k) / SAMPLES)];
  const count = cellCount(mesh);
  const each = Math.ceil(SAMPLES / count);
  for (let cell = 0; cell < count; cell += Math.ceil(count / SAMPLES)) {
    const [from, to] = Array.from(cellVertices(mesh, cell), (vertex) => mesh.points[vertex]);
    for (let k = 0; k <= each; k++) points.push(from + ((to - from) * k) / each);
  }
  return Float64Array.from(points).sort();
}

/** A graph, broken where it has no value. */
function graph(panel: Panel, points: Float64Array, values: Float64Array): string {
  const lines: Polyline[] = [[]];
  values.forEach((value, q) => {
    if (Number.isFinite(value)) lines[lines.length - 1].push(panel.x(points[q]), panel.y(value));
    else if (lines[lines.length - 1].length > 0) lines.push([]);
  });
  return pathData(lines.filter((line) => line.length > 2));
}

/** A field on an interval, with the exact solution if there is one. */
export function lineFigure(quantity: Quantity, axisName: string, window?: readonly Span[]): Figure {
  const { solution, isError } = quantity;
  const { mesh } = solution.piecewise;
  const [span] = window ?? domainBox(solution);
  const points = abscissae(mesh, span, solution.embedding?.truePoints ?? []).filter(
    (x) => !window || (x >= span.min && x <= span.max),
  );
  const values = quantity.at(points);
  let { min, max } = quantity;
  if (quantity.flat) [min, max] = [max - (Math.abs(max) || 1), max + (Math.abs(max) || 1)];
  const exact =
    solution.exact && !isError && !(quantity instanceof Strength)
      ? finiteValues(
          solution.exact,
          points.filter((_, q) => !Number.isNaN(values[q])),
          1,
        )
      : undefined;
  exact?.filter(Number.isFinite).forEach((value) => ([min, max] = [Math.min(min, value), Math.max(max, value)]));
  const panel = new Panel(padded(span, 0.025), padded({ min, max }, 0.06), WIDTH, HEIGHT, [axisName, quantity.symbol]);
  const layers: [LineStyle, string][] = [
    [
      { name: isError ? 'error' : 'computed', stroke: { ...CURVE, ...(isError && { 'stroke-width': 1.1 }) } },
      graph(panel, points, values),
    ],
  ];
  let next = 0;
  if (exact)
    layers.push([
      EXACT,
      graph(
        panel,
        points,
        values.map((value) => (Number.isNaN(value) ? NaN : exact[next++])),
      ),
    ]);
  const fine = cellCount(mesh) > MOST_CELLS;
  const cells = fine
    ? ''
    : stroked(
        pathData(
          Array.from(
            mesh.points.filter((x) => !window || (x >= span.min && x <= span.max)),
            (x) => [panel.x(x), 0, panel.x(x), HEIGHT],
          ),
        ),
        CELLS,
      );
  return {
    markup: cells + layers.map(([style, d]) => stroked(d, style)).join('') + panel.frame(),
    margin: panel.margin,
    width: WIDTH + 6,
    height: HEIGHT,
    legend: [...layers.map(([style]) => style), ...(fine ? [] : [CELLS])],
    notes: fine ? ['The mesh is too fine to draw.'] : [],
  };
}
