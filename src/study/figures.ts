import type { Axis, Chart, ChartPoint, ChartSeries } from '../chart/types.js';
import { type Refinement, refiningKey, seriesAlong } from './convergence.js';
import { type Combination, combinationsOf, type Group, groupBy, isSampled, variedKeys } from './groups.js';
import { chosenQuantities, describeQuantity, isStandard, quantityOf } from './quantities.js';
import type { Run } from './run.js';
import { statisticsOf } from './statistics.js';

export interface Figure {
  /** For a file, without its ending. No two of a study's figures share it. */
  readonly name: string;
  readonly caption: string;
  /** For `drawChart`, as it is or changed. */
  readonly chart: Chart;
}

/** More series than this are shared out over several figures, of which there are at most `MAX_PANELS`. */
const MAX_SERIES = 8;
const MAX_PANELS = 12;

type Line = ChartSeries & Pick<Run, 'labels'>;

/** A quantity against one thing, before it is cut into panels. */
interface Plot {
  readonly against: string;
  readonly x: Axis;
  readonly lines: readonly Line[];
}

const shortKey = (key: string): string =>
  key === 'element.order' ? 'p' : key.replace(/^(parameters|enforce|element|equation)\./, '');

/** A word or a set of keys speaks for itself, but a number needs its key. */
const describeLabels = (labels: Run['labels']): string =>
  Object.entries(labels)
    .map(([key, label]) =>
      /^\p{L}/u.test(label) && !/^(inf|true|null)$/.test(label) ? label : `${shortKey(key)} = ${label}`,
    )
    .join(', ');

/** Logarithmic for positive values that span more than a factor of 30. */
function axisFor(label: string, values: readonly number[]): Axis {
  const [min, max] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b), values[0]));
  return { label, scale: min > 0 && max > 30 * min ? 'log' : 'linear' };
}

function pointOf(combination: Combination, path: string, x: number): ChartPoint {
  const { median, min, max, count } = statisticsOf(combination, path);
  return { x, y: median, ...(count > 1 && { low: min, high: max }) };
}

function refinementPlot(combinations: readonly Combination[], key: string, path: string, over: Refinement): Plot {
  const groups = groupBy(combinations, key);
  const lines = seriesAlong(combinations, key, path, over).map(({ labels, points, rate }, k): Line => {
    const members = new Map(groups[k].members.map((member) => [member.labels[key], member]));
    const drawn = points.map(({ label, x, floor }) => ({
      ...pointOf(members.get(label) as Combination, path, x),
      hollow: floor,
    }));
    return {
      labels,
      points: drawn,
      slope: over === 'meshSize' && isStandard(path) ? Math.round(rate ?? 0) : undefined,
    };
  });
  if (over === 'order') return { against: 'p', x: { label: { tex: 'order $p$' } }, lines };
  return { against: 'h', x: { label: { tex: 'mesh size $h$' }, scale: 'log' }, lines };
}

const valuesOf = (combinations: readonly Combination[], key: string): Map<string, unknown> =>
  new Map(combinations.map(({ labels, set }) => [labels[key], set[key]]));

const isNumeric = (values: Map<string, unknown>): boolean => [...values.values()].every(Number.isFinite);

function keyPlot(combinations: readonly Combination[], key: string, path: string): Plot {
  const values = valuesOf(combinations, key);
  const groups = groupBy(combinations, key);
  const against = shortKey(key);
  if (isNumeric(values)) {
    const lines = groups.map(({ labels, members }) => ({
      labels,
      points: members.map((member) => pointOf(member, path, member.set[key] as number)).sort((a, b) => a.x - b.x),
    }));
    return { against, x: axisFor(against, [...values.values()] as number[]), lines };
  }
  const categories = [...values.keys()];
  const lines = groups.map(({ labels, members }, k): Line => {
    // Side by side, so that bars do not cover one another.
    const count = Math.min(groups.length, MAX_SERIES);
    const shift = (0.6 * ((k % count) - (count - 1) / 2)) / count;
    const points = members.map((member) => pointOf(member, path, categories.indexOf(member.labels[key]) + shift));
    return { labels, points, line: 'none' };
  });
  return { against, x: { label: against, categories }, lines };
}

/** Every sample, against its drawn value if only one is drawn. */
function samplePlot(combinations: readonly Combination[], path: string): Plot {
  const { set, labels: varied } = combinations[0].members[0];
  const [key, other] = Object.keys(set).filter((name) => !Object.hasOwn(varied, name));
  const xOf = (run: Run): number => (other === undefined ? run.set[key] : run.sample) as number;
  const lines = combinations.map(({ labels, members }): Line => {
    return { labels, line: 'none', points: members.map((run) => ({ x: xOf(run), y: quantityOf(run, path) })) };
  });
  const x = other === undefined ? axisFor(shortKey(key), combinations[0].members.map(xOf)) : { label: 'sample' };
  return { against: 'sample', x, lines };
}

/** Over h and p if they vary, and over each other key with three numbers or more; failing those, over the last key. */
function plotsOf(runs: readonly Run[], combinations: readonly Combination[], path: string): Plot[] {
  const refining = (['meshSize', 'order'] as const).map((over) => ({ over, key: refiningKey(combinations, over) }));
  const plots = refining.flatMap(({ key, over }) =>
    key === undefined ? [] : refinementPlot(combinations, key, path, over),
  );
  const others = variedKeys(runs).filter((name) => refining.every(({ key }) => key !== name));
  for (const key of others) {
    const values = valuesOf(combinations, key);
    if (values.size >= 3 && isNumeric(values)) plots.push(keyPlot(combinations, key, path));
  }
  const last = others.findLast((key) => valuesOf(combinations, key).size > 1) ?? others.at(-1);
  if (plots.length === 0 && last !== undefined) plots.push(keyPlot(combinations, last, path));
  if (isSampled(runs) && combinations.length <= MAX_SERIES) plots.push(samplePlot(combinations, path));
  return plots;
}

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
