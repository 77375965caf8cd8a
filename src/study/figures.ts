import type { Axis, Chart } from '../chart/types.js';
import { combinationsOf, type Group } from './groups.js';
import { axisFor, describeLabels, type Line, MAX_SERIES, type Plot, plotsOf } from './plots.js';
import { chosenQuantities, describeQuantity } from './quantities.js';
import type { Run } from './run.js';

/** A chart with its file name and caption. */
export interface Figure {
  /** For a file, without its ending. No two of a study's figures share it. */
  readonly name: string;
  readonly caption: string;
  /** For `drawChart`, as it is or changed. */
  readonly chart: Chart;
}

/** The most figures into which one plot is cut. */
const MAX_PANELS = 12;

/** Shares out too many lines by the values of their first key, and in the end by count. */
function panelsOf(lines: readonly Line[], labels: Run['labels'] = {}): Omit<Group<Line>, 'set'>[] {
  const [first, second] = Object.keys(lines[0].labels);
  if (lines.length <= MAX_SERIES || second === undefined) {
    const starts = Array.from({ length: Math.ceil(lines.length / MAX_SERIES) }, (_, k) => k * MAX_SERIES);
    return starts.map((start) => ({ labels, members: lines.slice(start, start + MAX_SERIES) }));
  }
  return [...new Set(lines.map((line) => line.labels[first]))].slice(0, MAX_PANELS + 1).flatMap((label) => {
    const own = lines.filter((line) => line.labels[first] === label);
    const rest = own.map((line) => ({ ...line, labels: Object.fromEntries(Object.entries(line.labels).slice(1)) }));
    return panelsOf(rest, { ...labels, [first]: label });
  });
}

function figuresOf({ against, x, lines }: Plot, path: string): Figure[] {
  const { name, axis } = describeQuantity(path);
  const panels = panelsOf(lines);
  return panels.slice(0, MAX_PANELS).map(({ labels, members }, k) => {
    const points = members.flatMap((line) => line.points);
    const values = points.map(({ y }) => y).filter(Number.isFinite);
    const y: Axis = axis ? { label: { tex: axis }, scale: 'log' } : axisFor(name, values);
    const series = members.map(({ labels: own, ...line }) => ({ ...line, name: describeLabels(own) }));
    const title = describeLabels(labels) || undefined;
    const sentences = [
      `The ${axis?.replace(/[$^]| \$‖.*/g, '') ?? `result ${name}`} against ${against}${title ? `, for ${title}` : ''}.`,
      points.some(({ low }) => low !== undefined) && 'Markers are medians, within the range of the samples.',
      panels.length > MAX_PANELS && `Only the first ${MAX_PANELS} such figures are drawn.`,
    ];
    return {
      name: [path.replace(/^errors\./, 'error-'), against, ...(panels.length > 1 ? [k + 1] : [])].join('-'),
      caption: sentences.filter(Boolean).join(' '),
      chart: { title, x, y, series, hollow: 'round-off' },
    };
  });
}

/** The figures of a study, for the given dotted paths or else for its errors and conditioning. */
export function studyFigures(runs: readonly Run[], quantities?: readonly string[]): Figure[] {
  const combinations = combinationsOf(runs);
  const taken = new Set<string>();
  return chosenQuantities(runs, quantities)
    .flatMap((path) => plotsOf(runs, combinations, path).flatMap((plot) => figuresOf(plot, path)))
    .map((figure) => {
      // Users' names enter these, and some file systems ignore case.
      const stem = figure.name.replace(/[^\p{L}\d]+/gu, '-').slice(0, 60);
      let name = stem;
      for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}_${copy}`;
      taken.add(name.toLowerCase());
      return { ...figure, name };
    });
}
