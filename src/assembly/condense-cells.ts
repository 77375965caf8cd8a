import { eliminateCholesky, eliminateLU } from '../linalg/dense.js';
import { PanelSweeper, PanelWriter } from '../linalg/panel.js';
import type { Task } from '../linalg/parallel.js';
import { scratch } from '../linalg/scratch.js';
import { offsetAt } from '../linalg/vector.js';
import { createBasis, type Element } from '../reference/element.js';
import type { CellShape } from '../reference/cell.js';
import type { CellFactors } from './cell-factors.js';
import { cellMatrixWriter } from './cell-matrices.js';
import type { PackedAdditions } from './operator.js';
import { interiorFirst } from './space.js';

/** Where the cells' condensed matrices and the factors of their interiors go. Arrays by cell span the whole mesh. */
export interface CondensedStore {
  readonly symmetric: Uint8Array;
  readonly values: Float64Array;
  readonly valueStarts: Float64Array;
  readonly panels: Float64Array;
  readonly panelStarts: Float64Array;
  /** Indexed by an interior unknown's number among the interior unknowns. */
  readonly pivots: Int32Array;
}

/** One block of the space, as plain data that can go to another thread. */
export interface PlainBlock {
  readonly shape: CellShape;
  readonly element: Element;
  /** Each cell's unknowns, and how many of them to eliminate. */
  readonly size: number;
  readonly eliminated: number;
  /** The block's first cell in the mesh, and its first place in `pivots`. */
  readonly first: number;
  readonly firstPivot: number;
  readonly dofs: Int32Array;
  readonly signs?: Int8Array;
  readonly factors: CellFactors;
}

export interface CondensedCells {
  readonly blocks: readonly PlainBlock[];
  /** Each stretch of cells is one job. Cells are counted within their block. */
  readonly stretches: readonly { block: number; from: number; to: number }[];
  readonly store: CondensedStore;
}

interface CondenseWork extends CondensedCells {
  readonly additions: PackedAdditions;
  /** For each stretch: the largest entry on a diagonal or in a boundary term, or NaN if Cholesky failed. */
  readonly scales: Float64Array;
}

/** Forms and condenses the matrices of one stretch of cells. */
export function condenseCells({ blocks, stretches, additions, store, scales }: CondenseWork, index: number): void {
  const stretch = stretches[index];
  const job = blocks[stretch.block];
  const { eliminated: k, first, signs } = job;
  const basis = interiorFirst(createBasis(job.shape, job.element));
  const n = basis.size;
  const m = n - k;

  const front = scratch(n * n);
  const write = cellMatrixWriter(basis, job.factors, front);
  const panels = new PanelWriter(store.panels, store.panelStarts[first + stretch.from]);
  const values = new PanelWriter(store.values, store.valueStarts[first + stretch.from]);
  const complement = front.subarray(k * (n + 1));
  let largest = 0;
  scales[index] = NaN;
  for (let c = stretch.from; c < stretch.to; c++) {
    const cell = first + c;
    const symmetric = store.symmetric[cell] === 1;
    write(c);
    const added = additions.slots[cell];
    for (let at = 0, from = added && offsetAt(additions.starts, added); added && at < n * n; at++, from++) {
      front[at] += additions.values[from];
      largest = Math.max(largest, Math.abs(front[at]));
    }
    for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(front[i * n + i]));

    if (k > 0) {
      if (!symmetric) eliminateLU(front, n, k, store.pivots.subarray(job.firstPivot + c * k));
      else if (!eliminateCholesky(front, n, k)) return;
      panels.append(front, n, n, k, symmetric);
    }
    for (let j = k; signs && j < n; j++) {
      for (let i = symmetric ? j : k; i < n; i++) front[j * n + i] *= signs[c * n + i] * signs[c * n + j];
    }
    values.append(complement, n, m, m, false);
  }
  panels.flush();
  values.flush();
  scales[index] = largest;
}

interface SweepWork extends CondensedCells {
  readonly x: Float64Array;
  readonly transposed: boolean;
}

/** For each cell, from its start on: what its interior's load adds to each of its other unknowns. */
interface ReducedLoads {
  readonly loads: Float64Array;
  readonly starts: Int32Array;
}

/** The forward sweep in one stretch of cells. */
export function reduceLoads(work: SweepWork & ReducedLoads, index: number): void {
  const { store, x, transposed, loads, starts } = work;
  const { block, from, to } = work.stretches[index];
  const { size: n, eliminated: k, first, firstPivot, dofs, signs } = work.blocks[block];
  const sweeper = new PanelSweeper(store.panels, n, transposed);
  const local = sweeper.x;
  for (let c = from, at = starts[first + from]; c < to; c++) {
    const interior = dofs[c * n];
    const pivots = store.symmetric[first + c] ? undefined : store.pivots;
    for (let i = 0; i < k; i++) local[i] = x[interior + i];
    for (let i = k; i < n; i++) local[i] = 0;
    sweeper.forward(store.panelStarts[first + c], n, k, pivots, firstPivot + c * k);
    for (let i = 0; i < k; i++) x[interior + i] = local[i];
    for (let i = k; i < n; i++) loads[at++] = signs ? signs[c * n + i] * local[i] : local[i];
  }
}

/** The backward sweep in one stretch of cells. */
export function recoverInteriors({ blocks, stretches, store, x, transposed }: SweepWork, index: number): void {
  const { block, from, to } = stretches[index];
  const { size: n, eliminated: k, first, firstPivot, dofs, signs } = blocks[block];
  const sweeper = new PanelSweeper(store.panels, n, transposed);
  const local = sweeper.x;
  for (let c = to - 1, at = c * n; c >= from; c--, at -= n) {
    const interior = dofs[at];
    const pivots = store.symmetric[first + c] ? undefined : store.pivots;
    for (let i = 0; i < k; i++) local[i] = x[interior + i];
    for (let i = k; i < n; i++) local[i] = signs ? signs[at + i] * x[dofs[at + i]] : x[dofs[at + i]];
    sweeper.backward(store.panelStarts[first + c], n, k, pivots, firstPivot + c * k);
    for (let i = 0; i < k; i++) x[interior + i] = local[i];
  }
}

export const CONDENSE_CELLS: Task<CondenseWork> = { module: import.meta.url, run: condenseCells };
export const REDUCE_LOADS: Task<SweepWork & ReducedLoads> = { module: import.meta.url, run: reduceLoads };
export const RECOVER_INTERIORS: Task<SweepWork> = { module: import.meta.url, run: recoverInteriors };
