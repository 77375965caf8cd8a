// What a study plots against what.
import { formatNumber } from '../chart/ticks.js';
import type { Axis, ChartPoint, ChartSeries } from '../chart/types.js';
import { type Refinement, refiningKey, seriesAlong } from './convergence.js';
import { type Combination, groupBy, isSampled, valueOf, variedKeys } from './groups.js';
import { isStandard, quantityOf } from './quantities.js';
import type { Run } from './run.js';
import { statisticsOf } from './statistics.js';

/** More series than this are shared out over several figures. */
export const MAX_SERIES = 8;

/** A key that no study has, whose short form is h. */
const MESH_SIZE = '.h';

export type Line = ChartSeries & Pick<Run, 'labels'>;

/** A quantity against one thing, before it is cut into panels. */
export interface Plot {
  readonly against: string;
  readonly x: Axis;
  readonly lines: readonly Line[];
}

const shortKey = (key: string): string =>
  key === 'element.order' ? 'p' : key.replace(/^(parameters|enforce|element|equation|)\./, '');

/** A word or a set of keys speaks for itself, but a number needs its key. */
export const describeLabels = (labels: Run['labels']): string =>
  Object.entries(labels)
    .map(([key, label]) =>
      /^\p{L}/u.test(label) && !/^(inf|true|null)$/.test(label) ? label : `${shortKey(key)} = ${label}`,
    )
    .join(', ');

/** Logarithmic for positive values that span more than a factor of 30. */
export function axisFor(label: string, values: readonly number[]): Axis {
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

/** Names the values of the key that refines the mesh by their mesh sizes, if each has one of its own. */
function withMeshSizes(combinations: readonly Combination[], key: string | undefined): readonly Combination[] {
  if (key === undefined) return combinations;
  const solved = combinations.filter((combination) => valueOf(combination, 'meshSize') > 0);
  const pairs = solved.map((point) => [point.labels[key], formatNumber(valueOf(point, 'meshSize'), 3)] as const);
  const sizes = new Map(pairs);
  if (new Set(sizes.values()).size < sizes.size || pairs.some(([label, h]) => sizes.get(label) !== h))
    return combinations;
  const renamed = ([name, label]: [string, string]): string[] =>
    name === key ? [MESH_SIZE, `${sizes.get(label)}`] : [name, label];
  return solved.map((point) => ({ ...point, labels: Object.fromEntries(Object.entries(point.labels).map(renamed)) }));
}

/** Over h and p if they vary, and over each other key with three numbers or more; failing those, over the last key. */
export function plotsOf(runs: readonly Run[], all: readonly Combination[], path: string): Plot[] {
  const [hKey, pKey] = [refiningKey(all, 'meshSize'), refiningKey(all, 'order')];
  const combinations = withMeshSizes(all, hKey);
  const plots = [
    ...(hKey === undefined ? [] : [refinementPlot(all, hKey, path, 'meshSize')]),
    ...(pKey === undefined ? [] : [refinementPlot(combinations, pKey, path, 'order')]),
  ];
  const others = variedKeys(runs).filter((key) => key !== hKey && key !== pKey);
  for (const key of others) {
    const values = valuesOf(combinations, key);
    if (values.size >= 3 && isNumeric(values)) plots.push(keyPlot(combinations, key, path));
  }
  const last = others.findLast((key) => valuesOf(combinations, key).size > 1) ?? others.at(-1);
  if (plots.length === 0 && last !== undefined) plots.push(keyPlot(combinations, last, path));
  if (isSampled(runs) && combinations.length <= MAX_SERIES) plots.push(samplePlot(combinations, path));
  return plots;
}
