import { eliminateCholesky, eliminateLU } from '../linalg/dense.js';
import { storePanel } from '../linalg/panel.js';
import type { Task } from '../linalg/parallel.js';
import { scratch, withScratch } from '../linalg/scratch.js';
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
  /** How many of each cell's unknowns to eliminate. */
  readonly eliminated: number;
  /** The block's first cell in the mesh, and its first place in `pivots`. */
  readonly first: number;
  readonly firstPivot: number;
  readonly signs?: Int8Array;
  readonly factors: CellFactors;
}

export interface CondenseWork {
  readonly blocks: readonly PlainBlock[];
  /** Each stretch of cells is one job. Cells are counted within their block. */
  readonly stretches: readonly { block: number; from: number; to: number }[];
  readonly additions: PackedAdditions;
  readonly store: CondensedStore;
  /** For each stretch: the largest entry on a diagonal or in a boundary term, or NaN if Cholesky failed. */
  readonly scales: Float64Array;
}

/** Forms and condenses the matrices of one stretch of cells. */
export function condenseCells({ blocks, stretches, additions, store, scales }: CondenseWork, index: number): void {
  const stretch = stretches[index];
  const job = blocks[stretch.block];
  const { eliminated: k, first, signs } = job;
  const { values } = store;
  const basis = interiorFirst(createBasis(job.shape, job.element));
  const n = basis.size;
  const m = n - k;
  scales[index] = withScratch(() => {
    const write = cellMatrixWriter(basis, job.factors);
    const front = scratch(n * n);
    let largest = 0;
    for (let c = stretch.from; c < stretch.to; c++) {
      const cell = first + c;
      const symmetric = store.symmetric[cell] === 1;
      write(c, front);
      for (let at = 0, from = additions.starts[cell]; from < additions.starts[cell + 1]; at++, from++) {
        front[at] += additions.values[from];
        largest = Math.max(largest, Math.abs(front[at]));
      }
      for (let i = 0; i < n; i++) largest = Math.max(largest, Math.abs(front[i * n + i]));

      if (k > 0) {
        if (!symmetric) eliminateLU(front, n, k, store.pivots.subarray(job.firstPivot + c * k));
        else if (!eliminateCholesky(front, n, k)) return NaN;
        storePanel(front, n, k, symmetric, store.panels, store.panelStarts[cell]);
      }
      for (let j = 0, to = store.valueStarts[cell], from = k * n + k; j < m; j++, to += m, from += n) {
        const top = symmetric ? j : 0;
        for (let i = top; i < m; i++) values[to + i] = front[from + i];
        if (signs) for (let i = top; i < m; i++) values[to + i] *= signs[c * n + k + i] * signs[c * n + k + j];
      }
    }
    return largest;
  });
}

export const CONDENSE_CELLS: Task<CondenseWork> = { module: import.meta.url, run: condenseCells };
