import { type Refinement, refiningKey, type Series, type SeriesPoint, seriesAlong } from './convergence.js';
import { type Combination, combinationsOf, inOrder, isSampled } from './groups.js';
import { chosenQuantities, type Norm, NORMS } from './quantities.js';
import type { Run } from './run.js';
import { type Statistics, statisticsOf } from './statistics.js';

/** The fitted rate of each error in one series, with the points behind it. */
export interface Rates extends Pick<Series, 'key' | 'set' | 'labels'>, Readonly<Record<Norm, number | null>> {
  readonly points: Readonly<Record<Norm, readonly SeriesPoint[]>>;
}

/** A study's runs, with the rates and statistics that follow from them. */
export interface StudyResult<R extends Run = Run> {
  readonly runs: readonly R[];
  /** r in C hʳ, for each series over mesh size. */
  readonly rates: readonly Rates[];
  /** σ in C exp(−σp), for each series over order. */
  readonly orderRates: readonly Rates[];
  /** With samples: for each combination and quantity. */
  readonly statistics: readonly Statistics[];
}

const byNorm = <T>(value: (norm: Norm) => T): Record<Norm, T> =>
  Object.fromEntries(NORMS.map((norm) => [norm, value(norm)])) as Record<Norm, T>;

function ratesOver(combinations: readonly Combination[], over: Refinement): Rates[] {
  const key = refiningKey(combinations, over);
  if (key === undefined) return [];
  const series = byNorm((norm) => seriesAlong(combinations, key, `errors.${norm}`, over));
  if (series.l2.every(({ points }) => points.length === 0)) return [];
  return series.l2.map(({ set, labels }, k) => ({
    key,
    set,
    labels,
    ...byNorm((norm) => series[norm][k].rate),
    points: byNorm((norm) => series[norm][k].points),
  }));
}

/** The rates and statistics of some rows, which may come in any order and need not be all of a study's. */
export function summarizeRuns<R extends Run>(runs: readonly R[], quantities?: readonly string[]): StudyResult<R> {
  const combinations = combinationsOf(runs);
  const paths = isSampled(runs) ? chosenQuantities(runs, quantities) : [];
  return {
    runs: inOrder(runs),
    rates: ratesOver(combinations, 'meshSize'),
    orderRates: ratesOver(combinations, 'order'),
    statistics: combinations.flatMap((combination) => paths.map((path) => statisticsOf(combination, path))),
  };
}
