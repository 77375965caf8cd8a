import { type Refinement, refiningKey, type Series, seriesAlong } from './convergence.js';
import { type Combination, combinationsOf, groupBy, inOrder, isSampled, valueOf, variedKeys } from './groups.js';
import { chosenQuantities, describeQuantity, isStandard, NORMS, quantityOf, quantityPaths } from './quantities.js';
import type { Run } from './run.js';
import { statisticsOf } from './statistics.js';
import type { Cell, Column, Table } from './table.js';

const REFINEMENTS = ['meshSize', 'order'] as const;
const RATE_MEANING = { meshSize: 'r in C h^r', order: 'σ in C exp(−σp)' };

const keyColumns = (keys: readonly string[]): Column[] => keys.map((name) => ({ name, format: 'text' }));

function quantityColumn(path: string): Column {
  const { name, latex } = describeQuantity(path);
  return { name, latex, format: isStandard(path) ? 'scientific' : 'general' };
}

/** Over order, only what converges has a rate: a condition number grows as a power of p, or faster. */
const hasRate = (path: string, over: Refinement): boolean =>
  over === 'meshSize' ? isStandard(path) : /^errors\.|^truncation$/.test(path);

function failureOf({ members }: Combination): string {
  const failed = members.filter(({ failure }) => failure !== undefined);
  if (failed.length === 0) return '';
  return (members.length > 1 ? `${failed.length} of ${members.length}: ` : '') + failed[0].failure;
}

/** A row for each combination, series by series, with the pairwise rates if a key refines. */
function resultsTable(runs: readonly Run[], paths: readonly string[], over: Refinement): Table {
  const combinations = combinationsOf(runs);
  const key = refiningKey(combinations, over);
  const keys = [...variedKeys(runs).filter((other) => other !== key), ...(key === undefined ? [] : [key])];
  const rated = paths.filter((path) => key !== undefined && hasRate(path, over));
  const series = new Map(rated.map((path) => [path, seriesAlong(combinations, key as string, path, over)]));
  const anyFailed = runs.some(({ failure }) => failure !== undefined);
  // With a tolerance, each run finds its own order.
  const found = runs.some((run) => quantityOf(run, 'estimate.error') >= 0) ? ['order'] : [];
  const fineness = (point: Combination): number => (over === 'order' ? 1 : -1) * valueOf(point, over) || Infinity;

  const rows = groupBy(combinations, key).flatMap(({ members }, k) =>
    members
      .toSorted((a, b) => fineness(a) - fineness(b) || 0)
      .map((combination): Cell[] => {
        const results = paths.flatMap((path): Cell[] => {
          const value = valueOf(combination, path);
          const point = series.get(path)?.[k].points.find(({ label }) => label === combination.labels[key as string]);
          return series.has(path) ? [point?.floor ? { value, floor: true } : value, point?.rate ?? null] : [value];
        });
        const sizes = [...found, 'meshSize', 'dofs'].map((path) => valueOf(combination, path));
        const labels = keys.map((name) => combination.labels[name]);
        return [...labels, ...sizes, ...results, ...(anyFailed ? [failureOf(combination)] : [])];
      }),
  );
  const columns: Column[] = [
    ...keyColumns(keys),
    ...found.map((name): Column => ({ name, format: 'general' })),
    { name: 'h', latex: '$h$', format: 'rough' },
    { name: 'unknowns', format: 'count' },
    ...paths.flatMap((path): Column[] => {
      const column = quantityColumn(path);
      return series.has(path) ? [column, { name: 'rate', of: column.name, format: 'rate' }] : [column];
    }),
    ...keyColumns(anyFailed ? ['failure'] : []),
  ];
  const what = isSampled(runs) ? 'Medians over the samples' : 'Results';
  const title = rated.length > 0 ? `${what}, with pairwise rates ${RATE_MEANING[over]}` : what;
  return { name: 'results', title, columns, rows };
}

function ratesTable(runs: readonly Run[], paths: readonly string[], over: Refinement): Table[] {
  const combinations = combinationsOf(runs);
  const key = refiningKey(combinations, over);
  const rated = paths.filter((path) => hasRate(path, over));
  if (key === undefined || rated.length === 0) return [];
  const keys = variedKeys(runs).filter((other) => other !== key);
  const series = rated.map((path) => seriesAlong(combinations, key, path, over));
  const fitted = ({ rate, points }: Series): Cell => rate ?? (points.some(({ floor }) => floor) ? 'round-off' : null);
  return [
    {
      name: over === 'order' ? 'p-rates' : 'h-rates',
      title: `Fitted rates ${RATE_MEANING[over]}, over ${key}`,
      columns: [...keyColumns(keys), ...rated.map((path): Column => ({ ...quantityColumn(path), format: 'rate' }))],
      rows: series[0].map(({ labels }, k) => [...keys.map((name) => labels[name]), ...series.map((s) => fitted(s[k]))]),
    },
  ];
}

const drawnKeys = ([first]: readonly Run[]): string[] =>
  Object.keys(first?.set ?? {}).filter((key) => !Object.hasOwn(first.labels, key));

function statisticsTable(runs: readonly Run[], paths: readonly string[]): Table {
  const [keys, drawn] = [variedKeys(runs), drawnKeys(runs)];
  const format = paths.every(isStandard) ? 'scientific' : 'general';
  const combinations = combinationsOf(runs);
  const rows = paths.flatMap((path) =>
    combinations.map((combination): Cell[] => {
      const { labels, count, min, median, variance, worst } = statisticsOf(combination, path);
      const place = drawn.map((key) => (worst?.set[key] as number | undefined) ?? null);
      const names = [describeQuantity(path).name, ...keys.map((key) => labels[key])];
      return [...names, count, min, median, worst?.value ?? null, variance, ...place];
    }),
  );
  const columns: Column[] = [
    ...keyColumns(['quantity', ...keys]),
    { name: 'samples', format: 'count' },
    ...['least', 'median', 'worst'].map((name): Column => ({ name, format })),
    { name: 'variance', format: 'scientific' },
    ...drawn.map((name): Column => ({ name, of: 'worst at', format: 'general' })),
  ];
  return {
    name: 'statistics',
    title: 'Statistics over the samples, with the values drawn for the worst',
    columns,
    rows,
  };
}

/** The tables of a paper: results with pairwise rates, fitted rates, and statistics. `quantities` are dotted paths. */
export function studyTables(runs: readonly Run[], quantities?: readonly string[]): Table[] {
  const paths = chosenQuantities(runs, quantities);
  const combinations = combinationsOf(runs);
  const over = REFINEMENTS.find((name) => refiningKey(combinations, name) !== undefined) ?? 'meshSize';
  return [
    resultsTable(runs, paths, over),
    ...REFINEMENTS.flatMap((name) => ratesTable(runs, paths, name)),
    ...(isSampled(runs) && paths.length > 0 ? [statisticsTable(runs, paths)] : []),
  ];
}

/** For each run, the errors that lie on the round-off floor of a series. With samples, their median decides. */
function floorMarks(runs: readonly Run[]): (run: Run) => string[] {
  const combinations = combinationsOf(runs);
  const idOf = (labels: Run['labels'], norm: string): string =>
    JSON.stringify([norm, ...variedKeys(runs).map((key) => labels[key])]);
  const marked = new Set<string>();
  for (const over of REFINEMENTS) {
    const key = refiningKey(combinations, over);
    if (key === undefined) continue;
    for (const norm of NORMS) {
      for (const { labels, points } of seriesAlong(combinations, key, `errors.${norm}`, over)) {
        for (const { label, floor } of points) if (floor) marked.add(idOf({ ...labels, [key]: label }, norm));
      }
    }
  }
  return ({ labels }) => NORMS.filter((norm) => marked.has(idOf(labels, norm)));
}

/** Every number of every run, under its dotted path. Of a long list, such as of probes, the first 100 items count. */
export function runsTable(runs: readonly Run[]): Table {
  const [keys, drawn] = [variedKeys(runs), drawnKeys(runs)];
  const paths = quantityPaths(runs).filter((path) => !/^\w+\.\d{3,}\./.test(path));
  const numbers = ['index', ...(isSampled(runs) ? ['sample'] : [])];
  const floorOf = floorMarks(runs);
  const general = (names: readonly string[]): Column[] => names.map((name) => ({ name, format: 'general' }));
  return {
    name: 'runs',
    title: 'All runs',
    columns: [
      ...general(numbers),
      ...keyColumns(keys),
      ...general([...drawn, ...paths]),
      ...keyColumns(['round-off', 'warnings', 'failure']),
    ],
    rows: inOrder(runs).map((run) => [
      ...numbers.map((name) => quantityOf(run, name)),
      ...keys.map((key) => run.labels[key]),
      ...drawn.map((key) => run.set[key] as number),
      ...paths.map((path) => quantityOf(run, path)),
      floorOf(run).join(' '),
      run.warnings?.join(' ') ?? '',
      run.failure ?? '',
    ]),
  };
}
