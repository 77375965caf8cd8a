import { sharedFloat64 } from '../linalg/parallel.js';
import { scratch, withScratch } from '../linalg/scratch.js';
import { cellCount } from '../mesh/mesh.js';
import { gaussGrid } from './cell-batch.js';
import { type CellFactors, couplings } from './cell-factors.js';
import { createEvaluator, gatherBatch, scatterBatch } from './evaluator.js';
import { gatherCell, scatterCell, type Space, type SpaceBlock } from './space.js';

/** A dense, column-major addition to one cell's matrix. */
export interface CellAddition {
  readonly values: Float64Array;
  symmetric: boolean;
}

/** The matrix of a problem, as a sum over cells that is never formed unless someone asks for it. */
export interface Operator {
  readonly space: Space;
  /** The cell form on each block of the space. */
  readonly factors: readonly CellFactors[];
  /** The boundary terms, by cell. */
  readonly additions: ReadonlyMap<number, CellAddition>;
}

/** The entry of `additions` for a cell with n functions, which starts as zero. */
export function additionFor(additions: Map<number, CellAddition>, cell: number, n: number): CellAddition {
  if (!additions.has(cell)) additions.set(cell, { values: new Float64Array(n * n), symmetric: true });
  return additions.get(cell) as CellAddition;
}

/** Additions in one array that threads can share. That of a cell, if it has one, runs from its start to the next. */
export interface PackedAdditions {
  readonly starts: Float64Array;
  readonly values: Float64Array;
}

export function packAdditions({ space, additions }: Operator): PackedAdditions {
  const starts = sharedFloat64(cellCount(space.mesh) + 1);
  for (const [cell, { values }] of additions) starts[cell + 1] = values.length;
  for (let cell = 1; cell < starts.length; cell++) starts[cell] += starts[cell - 1];
  const packed = sharedFloat64(starts[starts.length - 1]);
  for (const [cell, { values }] of additions) packed.set(values, starts[cell]);
  return { starts, values: packed };
}

function applyBlock(
  block: SpaceBlock,
  factors: CellFactors,
  x: Float64Array,
  y: Float64Array,
  transposed: boolean,
): void {
  const { terms, stored, width, values } = factors;
  const grid = gaussGrid(block.basis.shape, factors.gaussPoints);
  const { weights } = grid;
  const evaluator = createEvaluator(block.basis, grid, width);
  const { jets } = evaluator;
  const pairs = couplings(factors, transposed);
  const d = block.basis.orders.length;
  const withValues = pairs.some(([a, b]) => a === d || b === d);
  const length = weights.length * width;
  const tested = scratch((withValues ? d + 1 : d) * length);
  const step = stored > 1 ? width : 0;
  for (let from = 0; from < block.count; from += width) {
    gatherBatch(block, from, x, evaluator);
    evaluator.evaluate(true, withValues);
    tested.fill(0);
    for (const [a, b, t] of pairs) {
      const start = (from * terms.length + t * width) * stored;
      for (let q = 0, to = a * length, at = b * length; q < weights.length; q++) {
        for (let c = 0; c < width; c++) tested[to++] += weights[q] * values[start + q * step + c] * jets[at++];
      }
    }
    jets.set(tested);
    evaluator.integrate(true, withValues);
    scatterBatch(block, from, evaluator, y);
  }
}

/** A x, or Aᵀ x, by evaluating and testing at Gauss points. */
export function applyOperator(
  { space, factors, additions }: Operator,
  x: Float64Array,
  transposed = false,
): Float64Array {
  const y = new Float64Array(space.size);
  space.blocks.forEach((block, b) => withScratch(() => applyBlock(block, factors[b], x, y, transposed)));
  for (const [cell, { values }] of additions) {
    const local = gatherCell(space, cell, x);
    const n = local.length;
    const result = new Float64Array(n);
    for (let j = 0; j < n; j++) {
      if (transposed) for (let i = 0; i < n; i++) result[j] += values[j * n + i] * local[i];
      else for (let i = 0; i < n; i++) result[i] += values[j * n + i] * local[j];
    }
    scatterCell(space, cell, result, y);
  }
  return y;
}
