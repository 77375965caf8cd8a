// Reading numbers and figures out of a study's runs.
import {
  convergence,
  type Figure,
  type Refinement,
  type Run,
  studyFigures,
  studyTables,
  type Table,
} from 'lobatto/study';

/** The runs whose labels include these. */
export const where = <R extends Run>(runs: readonly R[], labels: Readonly<Record<string, string | number>>): R[] =>
  runs.filter((run) => Object.entries(labels).every(([key, label]) => run.labels[key] === `${label}`));

/** A study goes on past a failed run, but no claim may rest on the remainder. */
export function complete<R extends Run>({ runs }: { readonly runs: readonly R[] }): readonly R[] {
  const failed = runs.find(({ failure }) => failure !== undefined);
  if (failed) throw new Error(`The run ${JSON.stringify(failed.labels)} failed: ${failed.failure}`);
  return runs;
}

/** One quantity of each run, by its dotted path. */
export const valuesOf = (runs: readonly Run[], path: string): number[] =>
  runs.map((run) => Number(path.split('.').reduce<unknown>((part, key) => Object(part)[key], run)));

/** The fitted rate of each series, without its points on the round-off floor. */
export const ratesOf = (runs: readonly Run[], path: string, over: Refinement = 'meshSize'): number[] =>
  convergence(runs, path, over).map(({ rate }) => rate ?? NaN);

/** The rate between the last two points of each series. */
export const lastRatesOf = (runs: readonly Run[], path: string): number[] =>
  convergence(runs, path).map(({ points }) => points.at(-1)?.rate ?? NaN);

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return values.some(Number.isNaN) ? NaN : (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** Element by element. */
export const ratios = (above: readonly number[], below: readonly number[]): number[] =>
  above.map((value, k) => value / below[k]);

/** A study's own tables, named apart from those of another study. */
export const tablesOf = (prefix: string, runs: readonly Run[], paths: readonly string[]): Table[] =>
  studyTables(runs, paths).map((table) => ({ ...table, name: `${prefix}-${table.name}` }));

/** A study's own figures over h or over p, named likewise. */
export const figuresOf = (prefix: string, runs: readonly Run[], paths: readonly string[], over: 'h' | 'p'): Figure[] =>
  studyFigures(runs, paths)
    .filter(({ name }) => name.split('-').includes(over))
    .map((figure) => ({ ...figure, name: `${prefix}-${figure.name}` }));
