import { borderCount, pivotCount } from '../ordering/front-tree.js';
import { backwardPanel, forwardPanel } from '../panel.js';
import type { Factors } from './front.js';

/** Gathers the unknowns of front f from y, which is ordered by rank, sweeps them, and puts back those that changed. */
function sweep(
  factors: Factors,
  f: number,
  y: Float64Array,
  local: Float64Array,
  forward: boolean,
  transposed: boolean,
): void {
  const { tree, layout, store } = factors;
  const { items } = tree.borders;
  const first = tree.pivotStarts[f];
  const k = pivotCount(tree, f);
  const n = k + borderCount(tree, f);
  const border = tree.borders.starts[f] - k;
  const pivots = layout.symmetric[f] ? undefined : factors.pivots;
  for (let i = 0; i < k; i++) local[i] = y[first + i];
  for (let i = k; i < n; i++) local[i] = y[items[border + i]];
  (forward ? forwardPanel : backwardPanel)(store, layout.panelStarts[f], n, k, pivots, first, local, transposed);
  for (let i = 0; i < k; i++) y[first + i] = local[i];
  if (forward) for (let i = k; i < n; i++) y[items[border + i]] = local[i];
}

/** Solves with the factors, or with their transposes: up the tree, and down again. */
export function substitute(factors: Factors, b: Float64Array, transposed: boolean): Float64Array {
  const { order, firstChild } = factors.tree;
  const y = new Float64Array(order.length);
  // No front has more rows than the matrix, so the result can serve as each one's vector until the end.
  const x = new Float64Array(order.length);
  for (let rank = 0; rank < order.length; rank++) y[rank] = b[order[rank]];
  for (let f = 0; f < firstChild.length; f++) sweep(factors, f, y, x, true, transposed);
  for (let f = firstChild.length - 1; f >= 0; f--) sweep(factors, f, y, x, false, transposed);
  for (let rank = 0; rank < order.length; rank++) x[order[rank]] = y[rank];
  return x;
}
