// Between two spaces on one mesh, cell by cell. Each fine unknown is dealt with by just one of the cells that share it.
import { lineTables } from '../assembly/evaluator.js';
import {
  basisOf,
  type BlockLayout,
  type Chunk,
  collectSums,
  createSums,
  gather,
  type Layout,
  scatter,
} from '../assembly/layout.js';
import { type AxisMatrix, tensorProduct } from '../linalg/batch.js';
import { parallelFor, sharedInt32, type Task, type Threads } from '../linalg/parallel.js';
import { inverse, product } from '../linalg/row-major.js';
import { scratch } from '../linalg/scratch.js';
import type { Basis } from '../reference/basis.js';
import { gaussLobatto } from '../reference/quadrature.js';
import { embedding } from './coarsen.js';
import type { Transfer } from './level.js';

interface TransferBlock {
  readonly coarse: BlockLayout;
  readonly axes: readonly AxisMatrix[];
  readonly fineRows: number;
  /** In the order of the fine layout: the unknown, or −1 if it is fixed or another cell's. */
  readonly owned: Int32Array;
  readonly signs?: Int32Array;
}

interface TransferWork {
  readonly blocks: readonly TransferBlock[];
  readonly chunks: readonly Chunk[];
  readonly fine: Float64Array;
  readonly coarse: Float64Array;
  readonly upward: boolean;
}

function gatherOwned({ owned, signs }: TransferBlock, batch: number, fine: Float64Array, local: Float64Array): void {
  const start = batch * local.length;
  for (let k = 0; k < local.length; k++) local[k] = owned[start + k] < 0 ? 0 : fine[owned[start + k]];
  if (signs) for (let k = 0; k < local.length; k++) local[k] *= signs[start + k];
}

function scatterOwned({ owned, signs }: TransferBlock, batch: number, local: Float64Array, fine: Float64Array): void {
  const start = batch * local.length;
  if (signs) for (let k = 0; k < local.length; k++) local[k] *= signs[start + k];
  for (let k = 0; k < local.length; k++) if (owned[start + k] >= 0) fine[owned[start + k]] += local[k];
}

export function transferChunk({ blocks, chunks, fine, coarse, upward }: TransferWork, index: number): void {
  const { from, to } = chunks[index];
  const block = blocks[chunks[index].block];
  const { coarse: layout, axes, fineRows } = block;
  const stages = [basisOf(layout).size, ...axes.map(() => fineRows)].map((rows) => scratch(rows * layout.width));
  const { forward, backward } = tensorProduct(axes, stages, layout.width);
  for (let batch = from; batch < to; batch++) {
    if (upward) {
      gather(layout, batch, coarse, stages[0]);
      forward();
      scatterOwned(block, batch, stages[axes.length], fine);
    } else {
      gatherOwned(block, batch, fine, stages[axes.length]);
      backward();
      scatter(layout, batch, stages[0], coarse);
    }
  }
}

const TRANSFER_CHUNK: Task<TransferWork> = { module: import.meta.url, run: transferChunk };

/** The embedding of one basis in another: a matrix for each axis of a tensor cell, or one for a whole simplex. */
function axesOf(fine: Basis, coarse: Basis): AxisMatrix[] {
  const lines = coarse.factors;
  if (!fine.factors || !lines) return [{ values: embedding(fine, coarse), columns: coarse.size }];
  return fine.factors.map((factor, k) => {
    const n = factor.order + 1;
    const { points } = gaussLobatto(n);
    const values = product(inverse(lineTables(factor, points).values, n), lineTables(lines[k], points).values, n);
    return { values, columns: lines[k].order + 1 };
  });
}

export function orderTransfer(fine: Layout, fixed: Uint8Array, coarse: Layout, threads: Threads): Transfer {
  const taken = fixed.slice();
  const blocks = fine.blocks.map((block, b): TransferBlock => {
    const { sources, targets, signs } = block;
    const owned = sharedInt32(sources.length).fill(-1);
    for (let at = 0; at < owned.length; at++) {
      if (targets[at] === fine.size || taken[sources[at]]) continue;
      owned[at] = sources[at];
      taken[sources[at]] = 1;
    }
    const basis = basisOf(block);
    return {
      coarse: coarse.blocks[b],
      axes: axesOf(basis, basisOf(coarse.blocks[b])),
      fineRows: basis.size,
      owned,
      signs,
    };
  });
  const { chunks } = coarse;
  const sums = createSums(coarse);
  const run = (work: Omit<TransferWork, 'blocks' | 'chunks'>): Promise<void> =>
    parallelFor(TRANSFER_CHUNK, { blocks, chunks, ...work }, chunks.length, { threads });
  return {
    async restrict(r) {
      await run({ fine: r, coarse: sums.fill(0), upward: false });
      return collectSums(coarse, sums);
    },
    prolong: (c, x) => run({ fine: x, coarse: c, upward: true }),
  };
}
