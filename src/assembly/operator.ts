import { sharedFloat64 } from '../linalg/parallel.js';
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

/** The set-up for an operator's products, which is made once. */
export const productOf = perObject((operator: Operator) => OperatorProduct.of(operator));

/** A x, or Aᵀ x, without forming A. The operator must not change after its first use. */
export const applyOperator = (operator: Operator, x: Float64Array, transposed = false): Float64Array =>
  applyCouplings(operator.couplings ?? [], x, productOf(operator).applyHere(x, transposed), transposed);
