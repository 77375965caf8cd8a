import { type Loops, runHere } from '../linalg/loops.js';
import { sharedFloat64, sharedInt32 } from '../linalg/parallel.js';
import { perObject } from '../memo.js';
import { cellCount } from '../mesh/mesh.js';
import type { CellFactors } from './cell-factors.js';
import { applyCouplings, type Coupling } from './coupling.js';
import { OperatorProduct } from './product.js';
import type { Space } from './space.js';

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
  /** Terms that reach beyond one cell. `productOf` leaves them out, and so does the multigrid cycle. */
  readonly couplings?: readonly Coupling[];
}

/** The entry of `additions` for a cell with n functions, which starts as zero. */
export function additionFor(additions: Map<number, CellAddition>, cell: number, n: number): CellAddition {
  if (!additions.has(cell)) additions.set(cell, { values: new Float64Array(n * n), symmetric: true });
  return additions.get(cell) as CellAddition;
}

/** Additions in one array that threads can share. That of a cell begins at `starts[slots[cell]]`, or its slot is 0. */
export interface PackedAdditions {
  readonly slots: Int32Array;
  readonly starts: Float64Array;
  readonly values: Float64Array;
}

export function packAdditions({ space, additions }: Operator): PackedAdditions {
  const [slots, starts] = [sharedInt32(cellCount(space.mesh)), sharedFloat64(additions.size + 2)];
  let slot = 0;
  for (const [cell, { values }] of additions) {
    slots[cell] = ++slot;
    starts[slot + 1] = starts[slot] + values.length;
  }
  const packed = sharedFloat64(starts[slot + 1]);
  for (const [cell, { values }] of additions) packed.set(values, starts[slots[cell]]);
  return { slots, starts, values: packed };
}

/** The set-up for an operator's products, which is made once. */
export const productOf = perObject((operator: Operator) => OperatorProduct.of(operator));

/** A x, or Aᵀ x, without forming A. The operator must not change after its first use. */
export function* multiplyOperator(operator: Operator, x: Float64Array, transposed = false): Loops<Float64Array> {
  return applyCouplings(operator.couplings ?? [], x, yield* productOf(operator).multiply(x, transposed), transposed);
}

/** The same, at once on this thread. */
export const applyOperator = (operator: Operator, x: Float64Array, transposed = false): Float64Array =>
  runHere(multiplyOperator(operator, x, transposed));
