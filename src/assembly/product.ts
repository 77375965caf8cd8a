// Products with an operator whose matrix is never formed, on one thread or on several.
import { loop, type Loops } from '../linalg/loops.js';
import { parallelFor, type Task, type Threads } from '../linalg/parallel.js';
import { borrow, borrowCopy, giveBack } from '../linalg/spare.js';
import { lazy } from '../memo.js';
import { batchProduct } from './batch-product.js';
import type { CellFactors } from './cell-factors.js';
import {
  type BlockLayout,
  basisOf,
  type Chunk,
  collectSums,
  createLayout,
  createSums,
  gather,
  type Layout,
  scatter,
} from './layout.js';
import type { Operator } from './operator.js';
import { applyAdditions, type TrimmedAdditions, trimAdditions } from './trimmed-additions.js';

interface ProductWork {
  readonly blocks: readonly BlockLayout[];
  readonly chunks: readonly Chunk[];
  readonly factors: readonly CellFactors[];
  readonly additions: TrimmedAdditions;
  readonly rough: boolean;
  readonly x: Float64Array;
  readonly sums: Float64Array;
  readonly transposed: boolean;
}

/** Adds one chunk's share of the product to the sums. */
export function multiplyChunk(work: ProductWork, index: number): void {
  const { x, sums, transposed } = work;
  const { block, from, to } = work.chunks[index];
  const [layout, { values }] = [work.blocks[block], work.factors[block]];
  const { coefficients, factors, apply } = batchProduct(basisOf(layout), work.factors[block], transposed, work.rough);
  for (let batch = from; batch < to; batch++) {
    factors.set(values.subarray(batch * factors.length, (batch + 1) * factors.length));
    gather(layout, batch, x, coefficients);
    apply();
    scatter(layout, batch, coefficients, sums);
  }
  applyAdditions(work.additions, index, layout, x, sums, transposed);
}

const MULTIPLY_CHUNK: Task<ProductWork> = { module: import.meta.url, run: multiplyChunk };

/** All that repeated products with one operator share. */
export class OperatorProduct {
  private readonly sums = lazy(() => createSums(this.layout));

  private constructor(
    readonly layout: Layout,
    private readonly work: Omit<ProductWork, 'x' | 'sums' | 'transposed'>,
  ) {}

  static of(operator: Operator): OperatorProduct {
    const { space, factors } = operator;
    const layout = createLayout(
      space,
      factors.map(({ width }) => width),
    );
    const { blocks, chunks } = layout;
    return new OperatorProduct(layout, {
      blocks,
      chunks,
      factors,
      additions: trimAdditions(operator, layout),
      rough: false,
    });
  }

  /** For a preconditioner: the product with other factors of the same widths, which may trade digits for speed. */
  roughly(factors: readonly CellFactors[]): OperatorProduct {
    return new OperatorProduct(this.layout, { ...this.work, factors, rough: true });
  }

  /** A x or Aᵀ x as a new array. */
  *multiply(vector: Float64Array, transposed: boolean): Loops<Float64Array> {
    const { layout } = this;
    const [x, sums] = [borrowCopy(vector), borrow(layout.size + 1 + layout.spares.length).fill(0)];
    yield loop(MULTIPLY_CHUNK, { ...this.work, x, sums, transposed }, layout.chunks.length);
    const product = new Float64Array(collectSums(layout, sums));
    giveBack(x, sums);
    return product;
  }

  /** A x for a shared x, in a shared array that the next call overwrites. */
  async apply(x: Float64Array, threads: Threads): Promise<Float64Array> {
    const work = { ...this.work, x, sums: this.sums().fill(0), transposed: false };
    await parallelFor(MULTIPLY_CHUNK, work, work.chunks.length, { threads });
    return collectSums(this.layout, work.sums);
  }
}
