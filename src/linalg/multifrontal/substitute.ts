// The two triangular solves, by the same tasks as the factorisation: up the tree wave by wave, and down again.
import { loop, type Loops } from '../loops.js';
import { borderCount, type FrontTree, pivotCount } from '../ordering/front-tree.js';
import { PanelSweeper } from '../panel.js';
import type { Task } from '../parallel.js';
import { scratch } from '../scratch.js';
import { borrow, giveBack } from '../spare.js';
import { addAt, copyRun, pickAt, pickRun } from '../vector.js';
import type { Factors } from './front.js';
import type { Branch } from './plan.js';

interface Sweep {
  readonly factors: Omit<Factors, 'waves'>;
  readonly branches: readonly Branch[];
  readonly transposed: boolean;
  /** Ordered by rank. */
  readonly y: Float64Array;
  /** For each branch, from its start on: what it adds to the unknowns on its border, which other branches share. */
  readonly updates: Float64Array;
  readonly starts: readonly number[];
}

const borderOf = ({ borders }: FrontTree, f: number): Int32Array =>
  borders.items.subarray(borders.starts[f], borders.starts[f + 1]);

const sweeperFor = ({ factors, branches, transposed }: Sweep, index: number): PanelSweeper =>
  new PanelSweeper(factors.store, Math.ceil(Math.sqrt(branches[index].stackLength)), transposed);

/** Adds x[k..n) to the unknowns of the ranks from `at` on: in y below `limit`, and from there on in `outside`. */
// prettier-ignore
function spread(
  x: Float64Array, k: number, n: number, ranks: Int32Array, at: number, limit: number, y: Float64Array, outside: Float64Array,
): void {
  for (let i = k; i < n; i++, at++) (ranks[at] < limit ? y : outside)[ranks[at]] += x[i];
}

export function sweepUp(sweep: Sweep, index: number): void {
  const { factors, y, updates, starts } = sweep;
  const { tree, layout } = factors;
  const { first, last } = sweep.branches[index];
  const [sweeper, outside, border] = [sweeperFor(sweep, index), scratch(y.length), borderOf(tree, last)];
  for (const rank of border) outside[rank] = 0;
  for (let f = first; f <= last; f++) {
    const pivot = tree.pivotStarts[f];
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    copyRun(y, pivot, sweeper.x, 0, k);
    sweeper.x.fill(0, k, n);
    sweeper.forward(layout.panelStarts[f], n, k, layout.symmetric[f] ? undefined : factors.pivots, pivot);
    copyRun(sweeper.x, 0, y, pivot, k);
    spread(sweeper.x, k, n, tree.borders.items, tree.borders.starts[f], tree.pivotStarts[last + 1], y, outside);
  }
  pickAt(outside, border, updates.subarray(starts[index]));
}

export function sweepDown(sweep: Sweep, index: number): void {
  const { factors, y } = sweep;
  const { tree, layout } = factors;
  const { first, last } = sweep.branches[index];
  const sweeper = sweeperFor(sweep, index);
  for (let f = last; f >= first; f--) {
    const pivot = tree.pivotStarts[f];
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    copyRun(y, pivot, sweeper.x, 0, k);
    pickRun(y, tree.borders.items, tree.borders.starts[f], sweeper.x, k, n - k);
    sweeper.backward(layout.panelStarts[f], n, k, layout.symmetric[f] ? undefined : factors.pivots, pivot);
    copyRun(sweeper.x, 0, y, pivot, k);
  }
}

const SWEEP_UP: Task<Sweep> = { module: import.meta.url, run: sweepUp };
const SWEEP_DOWN: Task<Sweep> = { module: import.meta.url, run: sweepDown };

/** Replaces x by its solution with the factors, or with their transposes. */
export function* substitute(
  { tree, layout, store, pivots, waves }: Factors,
  x: Float64Array,
  transposed: boolean,
): Loops<void> {
  const factors = { tree, layout, store, pivots };
  const y = pickAt(x, tree.order, borrow(x.length));
  const sweeps: Sweep[] = [];
  for (const wave of waves) {
    const branches = wave.largeFronts.concat(wave.branches);
    const starts = [0];
    for (const { last } of branches) starts.push(starts[starts.length - 1] + borderCount(tree, last));
    const updates = borrow(starts[branches.length]);
    sweeps.unshift({ factors, branches, transposed, y, updates, starts });
    yield loop(SWEEP_UP, sweeps[0], branches.length);
    branches.forEach(({ last }, k) => addAt(y, borderOf(tree, last), updates.subarray(starts[k], starts[k + 1])));
    giveBack(updates);
  }
  for (const sweep of sweeps) yield loop(SWEEP_DOWN, sweep, sweep.branches.length);
  pickAt(y, tree.ranks, x);
  giveBack(y);
}
