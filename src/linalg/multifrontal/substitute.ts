// The two triangular solves, by the same tasks as the factorisation: up the tree wave by wave, and down again.
import { loop, type Loops } from '../loops.js';
import { borderCount, type FrontTree, pivotCount } from '../ordering/front-tree.js';
import { PanelSweeper } from '../panel.js';
import type { Task } from '../parallel.js';
import { scratch } from '../scratch.js';
import { borrow, giveBack } from '../spare.js';
import type { Factors } from './front.js';
import type { Branch } from './plan.js';

interface Sweep {
  readonly factors: Omit<Factors, 'waves'>;
  readonly branches: readonly Branch[];
  readonly transposed: boolean;
  /** Ordered by rank. */
  readonly y: Float64Array;
}

/** What each branch adds to the unknowns on its border, which other branches share. */
interface Updates {
  readonly updates: Float64Array;
  readonly starts: readonly number[];
}

const longestFront = ({ stackLength }: Branch): number => Math.ceil(Math.sqrt(stackLength));

export function sweepUp({ factors, branches, transposed, y, updates, starts }: Sweep & Updates, index: number): void {
  const { tree, layout, store } = factors;
  const { items, starts: borderStarts } = tree.borders;
  const { first, last } = branches[index];
  const firstOutside = tree.pivotStarts[last + 1];
  const sweeper = new PanelSweeper(store, longestFront(branches[index]), transposed);
  const local = sweeper.x;
  const outside = scratch(y.length);
  for (let at = borderStarts[last]; at < borderStarts[last + 1]; at++) outside[items[at]] = 0;
  for (let f = first; f <= last; f++) {
    const pivot = tree.pivotStarts[f];
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    for (let i = 0; i < k; i++) local[i] = y[pivot + i];
    for (let i = k; i < n; i++) local[i] = 0;
    const swaps = layout.symmetric[f] ? undefined : factors.pivots;
    sweeper.forward(layout.panelStarts[f], n, k, swaps, pivot);
    for (let i = 0; i < k; i++) y[pivot + i] = local[i];
    for (let i = k, at = borderStarts[f]; i < n; i++, at++) {
      if (items[at] < firstOutside) y[items[at]] += local[i];
      else outside[items[at]] += local[i];
    }
  }
  for (let at = borderStarts[last], to = starts[index]; at < borderStarts[last + 1]; at++) {
    updates[to++] = outside[items[at]];
  }
}

export function sweepDown({ factors, branches, transposed, y }: Sweep, index: number): void {
  const { tree, layout, store } = factors;
  const { items, starts: borderStarts } = tree.borders;
  const { first, last } = branches[index];
  const sweeper = new PanelSweeper(store, longestFront(branches[index]), transposed);
  const local = sweeper.x;
  for (let f = last; f >= first; f--) {
    const pivot = tree.pivotStarts[f];
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    for (let i = 0; i < k; i++) local[i] = y[pivot + i];
    for (let i = k, at = borderStarts[f]; i < n; i++, at++) local[i] = y[items[at]];
    const swaps = layout.symmetric[f] ? undefined : factors.pivots;
    sweeper.backward(layout.panelStarts[f], n, k, swaps, pivot);
    for (let i = 0; i < k; i++) y[pivot + i] = local[i];
  }
}

const SWEEP_UP: Task<Sweep & Updates> = { module: import.meta.url, run: sweepUp };
const SWEEP_DOWN: Task<Sweep> = { module: import.meta.url, run: sweepDown };

function* upWave(sweep: Sweep): Loops<void> {
  const { factors, branches, y } = sweep;
  const { items, starts: borderStarts } = factors.tree.borders;
  const starts = [0];
  for (const { last } of branches) starts.push(starts[starts.length - 1] + borderCount(factors.tree, last));
  const updates = borrow(starts[branches.length]);
  yield loop(SWEEP_UP, { ...sweep, updates, starts }, branches.length);
  let from = 0;
  for (const { last } of branches) {
    for (let at = borderStarts[last]; at < borderStarts[last + 1]; at++) y[items[at]] += updates[from++];
  }
  giveBack(updates);
}

function byRank({ order }: FrontTree, b: Float64Array): Float64Array {
  const y = borrow(order.length);
  for (let rank = 0; rank < order.length; rank++) y[rank] = b[order[rank]];
  return y;
}

function byUnknown({ order }: FrontTree, y: Float64Array, x: Float64Array): void {
  for (let rank = 0; rank < order.length; rank++) x[order[rank]] = y[rank];
}

/** Replaces x by its solution with the factors, or with their transposes. */
export function* substitute({ waves, ...factors }: Factors, x: Float64Array, transposed: boolean): Loops<void> {
  const y = byRank(factors.tree, x);
  const sweeps = waves.map((wave) => ({ factors, branches: [...wave.largeFronts, ...wave.branches], transposed, y }));
  for (const sweep of sweeps) yield* upWave(sweep);
  for (const sweep of sweeps.reverse()) yield loop(SWEEP_DOWN, sweep, sweep.branches.length);
  byUnknown(factors.tree, y, x);
  giveBack(y);
}
