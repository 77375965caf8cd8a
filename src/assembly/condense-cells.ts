import { eliminateCholesky, eliminateLU } from '../linalg/dense.js';
import { PanelSweeper, PanelWriter } from '../linalg/panel.js';
import type { Task } from '../linalg/parallel.js';
import { scratch } from '../linalg/scratch.js';
import { addScaled, copyRun, maxNorm, pickRun } from '../linalg/vector.js';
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

interface CondenseWork {
  readonly cells: CondensedCells;
  readonly additions: PackedAdditions;
  /** For each stretch: the largest entry on a diagonal or in a boundary term, or NaN if Cholesky failed. */
  readonly scales: Float64Array;
}

/** Adds a cell's boundary terms to its matrix, and returns the largest entry. */
function addTerms({ starts, values }: PackedAdditions, slot: number, front: Float64Array): number {
  return maxNorm(addScaled(front, 1, values.subarray(starts[slot], starts[slot + 1])));
}

function largestOnDiagonal(front: Float64Array, n: number): number {
  let largest = 0;
  for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(front[i * n + i]));
  return largest;
}

/** Turns the rows and columns from k on into those of the global functions, whose signs begin at `start`. */
function applySigns(front: Float64Array, n: number, k: number, signs: Int8Array, start: number): void {
  for (let j = k; j < n; j++) for (let i = k; i < n; i++) front[j * n + i] *= signs[start + i] * signs[start + j];
}

/** Forms and condenses the matrices of one stretch of cells. */
export function condenseCells({ cells, additions, scales }: CondenseWork, index: number): void {
  const { blocks, stretches, store } = cells;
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
    const slot = additions.slots[cell];
    if (slot > 0) largest = Math.max(largest, addTerms(additions, slot, front));
    largest = Math.max(largest, largestOnDiagonal(front, n));
    if (k > 0) {
      if (!symmetric) eliminateLU(front, n, k, store.pivots.subarray(job.firstPivot + c * k));
      else if (!eliminateCholesky(front, n, k)) return;
      panels.append(front, n, n, k, symmetric);
    }
    if (signs) applySigns(front, n, k, signs, c * n);
    values.append(complement, n, m, m, false);
  }
  panels.flush();
  values.flush();
  scales[index] = largest;
}

interface SweepWork {
  readonly cells: CondensedCells;
  readonly x: Float64Array;
  readonly transposed: boolean;
}

/** For each cell, from its start on: what its interior's load adds to each of its other unknowns. */
interface ReducedLoads {
  readonly loads: Float64Array;
  readonly starts: Int32Array;
}

/** The forward sweep in one stretch of cells. */
export function reduceLoads({ cells, x, transposed, loads, starts }: SweepWork & ReducedLoads, index: number): void {
  const { block, from, to } = cells.stretches[index];
  const { size: n, eliminated: k, first, firstPivot, dofs, signs } = cells.blocks[block];
  const { panels, panelStarts, symmetric, pivots } = cells.store;
  const sweeper = new PanelSweeper(panels, n, transposed);
  const local = sweeper.x;
  for (let c = from; c < to; c++) {
    copyRun(x, dofs[c * n], local, 0, k);
    local.fill(0, k);
    sweeper.forward(panelStarts[first + c], n, k, symmetric[first + c] ? undefined : pivots, firstPivot + c * k);
    copyRun(local, 0, x, dofs[c * n], k);
    for (let i = k; signs && i < n; i++) local[i] *= signs[c * n + i];
    copyRun(local, k, loads, starts[first + c], n - k);
  }
}

/** The backward sweep in one stretch of cells. */
export function recoverInteriors({ cells, x, transposed }: SweepWork, index: number): void {
  const { block, from, to } = cells.stretches[index];
  const { size: n, eliminated: k, first, firstPivot, dofs, signs } = cells.blocks[block];
  const { panels, panelStarts, symmetric, pivots } = cells.store;
  const sweeper = new PanelSweeper(panels, n, transposed);
  const local = sweeper.x;
  for (let c = to - 1; c >= from; c--) {
    pickRun(x, dofs, c * n, local, 0, n);
    for (let i = k; signs && i < n; i++) local[i] *= signs[c * n + i];
    sweeper.backward(panelStarts[first + c], n, k, symmetric[first + c] ? undefined : pivots, firstPivot + c * k);
    copyRun(local, 0, x, dofs[c * n], k);
  }
}

export const CONDENSE_CELLS: Task<CondenseWork> = { module: import.meta.url, run: condenseCells };
export const REDUCE_LOADS: Task<SweepWork & ReducedLoads> = { module: import.meta.url, run: reduceLoads };
export const RECOVER_INTERIORS: Task<SweepWork> = { module: import.meta.url, run: recoverInteriors };
