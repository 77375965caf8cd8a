import type { Setting } from './design.js';
import { floorOf } from './floor.js';
import { type Combination, combinationsOf, groupBy, valueOf } from './groups.js';
import type { Run } from './run.js';

/** What a series refines. Over `meshSize` a rate is r in C hʳ; over `order` it is σ in C exp(−σp). */
export type Refinement = 'meshSize' | 'order';

/** One step of a series. */
export interface SeriesPoint {
  /** The label of the series' key. */
  readonly label: string;
  /** The mesh size or the order. */
  readonly x: number;
  /** With samples, their median. */
  readonly value: number;
  /** Whether it is round-off, and so left out of all rates. */
  readonly floor: boolean;
  /** The rate from the point before. */
  readonly rate: number | null;
}

/** Runs that differ only in one key, which refines them, with the fitted rate. */
export interface Series {
  /** The varied key that refines, and the values of the others. */
  readonly key: string;
  readonly set: Setting;
  readonly labels: Run['labels'];
  /** Coarsest first. Runs without a value are left out. */
  readonly points: readonly SeriesPoint[];
  /** The least-squares rate; null with fewer than two points above the floor. */
  readonly rate: number | null;
}

/** log(max / min) of a quantity. */
function spread(points: readonly Combination[], path: string): number {
  const values = points.map((point) => valueOf(point, path)).filter((value) => value > 0);
  if (values.length === 0) return 0;
  return Math.log(values.reduce((a, b) => Math.max(a, b)) / values.reduce((a, b) => Math.min(a, b))) || 0;
}

/** How far a key refines a series: 0 if it does not, or if it changes more than the resolution. */
function reach(points: readonly Combination[], key: string, over: Refinement): number {
  const [h, p] = [spread(points, 'meshSize'), spread(points, 'order')];
  // An order that a tolerance has found follows from the problem, and does not refine it.
  const isFound = key !== 'tolerance' && points.some((point) => valueOf(point, 'estimate.error') >= 0);
  if (over === 'order') return h < 1e-9 && !isFound ? p : 0;
  // Cells of another shape have edges up to 26% longer, and a stretched domain has longer ones too.
  const least = points.every(({ set }) => typeof set[key] === 'number') ? 1e-6 : Math.log(1.3);
  return p === 0 && h > least && spread(points, 'measure') < h / 2 ? h : 0;
}

/** The varied key that changes the true mesh size, or the order, the most. Its name plays no part. */
export function refiningKey(combinations: readonly Combination[], over: Refinement): string | undefined {
  let best = { key: undefined as string | undefined, reach: 0 };
  for (const key of Object.keys(combinations[0]?.labels ?? {})) {
    for (const { members } of groupBy(combinations, key)) {
      const found = reach(members, key, over);
      if (found > 0 && found >= best.reach) best = { key, reach: found };
    }
  }
  return best.key;
}

/** The slope of the least-squares line through some points (x, y). */
function slopeOf(points: readonly (readonly number[])[]): number | null {
  if (!points.some(([x]) => Math.abs(x - points[0][0]) > 1e-9)) return null;
  const [x0, y0] = [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const moment = (term: (x: number, y: number) => number): number =>
    points.reduce((sum, [x, y]) => sum + term(x - x0, y - y0), 0);
  return moment((x, y) => x * y) / moment((x) => x * x);
}

/** The series of a quantity along a key that is known to refine. */
export function seriesAlong(
  combinations: readonly Combination[],
  key: string,
  quantity: string,
  over: Refinement,
): Series[] {
  return groupBy(combinations, key).map(({ set, labels, members }) => {
    const found = members
      .map((point) => ({ point, x: valueOf(point, over), value: valueOf(point, quantity) }))
      .filter(({ x, value }) => x > 0 && Number.isFinite(value))
      .sort((a, b) => (over === 'order' ? a.x - b.x : b.x - a.x));
    const steps = found.map(({ x }) => (over === 'order' ? x : -Math.log(x)));
    const sorted = found.map(({ point }) => point);
    const floor = floorOf(sorted, steps, quantity);
    const rateOver = (places: number[]): number | null =>
      slopeOf(places.filter((k) => found[k]?.value > 0 && !floor[k]).map((k) => [steps[k], -Math.log(found[k].value)]));
    const points = found.map(({ point, x, value }, k) => ({
      label: point.labels[key],
      x,
      value,
      floor: floor[k],
      rate: rateOver([k - 1, k]),
    }));
    return { key, set, labels, points, rate: rateOver([...found.keys()]) };
  });
}

/** A quantity, such as `errors.l2`, over mesh size or order: one series for each combination of the other keys. */
export function convergence(runs: readonly Run[], quantity: string, over: Refinement = 'meshSize'): Series[] {
  const combinations = combinationsOf(runs);
  const key = refiningKey(combinations, over);
  return key === undefined ? [] : seriesAlong(combinations, key, quantity, over);
}
