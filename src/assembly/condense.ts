import type { ElementMatrix } from '../linalg/element-matrix.js';
import { loop, type Loops, runHere } from '../linalg/loops.js';
import { panelLength } from '../linalg/panel.js';
import {
  type ForOptions,
  ONE_THREAD,
  parallelFor,
  sharedFloat64,
  sharedInt32,
  sharedUint8,
} from '../linalg/parallel.js';
import { borrow, borrowCopy, giveBack } from '../linalg/spare.js';
import { addAt, pickAt } from '../linalg/vector.js';
import { cellCount } from '../mesh/mesh.js';
import {
  CONDENSE_CELLS,
  type CondensedCells,
  type CondensedStore,
  RECOVER_INTERIORS,
  REDUCE_LOADS,
} from './condense-cells.js';
import { type Operator, packAdditions } from './operator.js';
import { type Skeleton, skeletonSize } from './skeleton.js';
import type { Space } from './space.js';

function panelStartsOf(space: Space, { symmetric }: Skeleton): Float64Array {
  const starts = sharedFloat64(cellCount(space.mesh) + 1);
  for (const block of space.blocks) {
    const k = block.interior;
    if (k === 0 && starts[block.first] === 0) continue;
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      starts[cell + 1] = starts[cell] + panelLength(block.basis.size, k, symmetric[cell] === 1);
    }
  }
  return starts;
}

/** The memory that `condense` will take. */
export const condensedBytes = (space: Space, skeleton: Skeleton): number =>
  8 * (skeleton.valueStarts[skeleton.symmetric.length] + panelStartsOf(space, skeleton)[cellCount(space.mesh)]);

/** An operator with its cells' interiors eliminated. */
export class CondensedSystem {
  readonly matrix: ElementMatrix;

  constructor(
    private readonly space: Space,
    private readonly skeleton: Skeleton,
    private readonly cells: CondensedCells,
    /** The size of the largest entries of the operator. */
    readonly scale: number,
  ) {
    this.matrix = { ...skeleton, values: cells.store.values };
  }

  /** Solves with the whole operator or its transpose, given a solver for the skeleton. Fixed unknowns come out 0. */
  solve(b: Float64Array, solveSkeleton: (b: Float64Array) => Float64Array, transposed = false): Float64Array {
    const [x, reduced] = runHere(this.reduce(b, transposed));
    return runHere(this.recover(x, solveSkeleton(reduced), transposed));
  }

  /** Moves the interiors' loads onto the skeleton. Gives what `recover` needs, and the skeleton's right-hand side. */
  *reduce(b: Float64Array, transposed: boolean): Loops<Float64Array[]> {
    const { cells, skeleton } = this;
    const x = borrowCopy(b);
    const reduced = pickAt(b, skeleton.unknowns, new Float64Array(skeleton.size));
    if (cells.store.panels.length === 0) return [x, reduced];
    const { starts, indices } = skeleton;
    const loads = borrow(starts[cellCount(this.space.mesh)]);
    yield loop(REDUCE_LOADS, { cells, x, transposed, loads, starts }, cells.stretches.length);
    addAt(reduced, indices, loads);
    giveBack(loads);
    return [x, reduced];
  }

  /** The whole solution as a new array, from that on the skeleton. It uses up x. */
  *recover(x: Float64Array, solved: Float64Array, transposed: boolean): Loops<Float64Array> {
    const { cells, skeleton } = this;
    x.fill(0, 0, skeletonSize(this.space));
    addAt(x, skeleton.unknowns, solved);
    if (cells.store.panels.length > 0) yield loop(RECOVER_INTERIORS, { cells, x, transposed }, cells.stretches.length);
    const solution = new Float64Array(x);
    giveBack(x);
    return solution;
  }

  /** Hands the memory on to the next solve. Nothing here may be used afterwards. */
  release(): void {
    giveBack(this.cells.store.values, this.cells.store.panels);
  }
}

/** Floating-point operations in one job: about a hundredth of a second. */
const JOB_FLOPS = 2e7;

function cellsOf({ space, factors }: Operator, store: CondensedStore): CondensedCells {
  const blocks = space.blocks.map((block, b) => ({
    shape: block.basis.shape,
    element: { basis: block.basis.family, order: block.basis.orders },
    size: block.basis.size,
    eliminated: block.interior,
    first: block.first,
    firstPivot: block.dofs[0] - skeletonSize(space),
    dofs: block.dofs,
    signs: block.signs,
    factors: factors[b],
  }));
  const stretches = space.blocks.flatMap(({ basis, count }, block) => {
    const length = Math.max(32, Math.ceil(JOB_FLOPS / (basis.size ** 3 + 1000)));
    return Array.from({ length: Math.ceil(count / length) }, (_, k) => ({
      block,
      from: k * length,
      to: Math.min(count, (k + 1) * length),
    }));
  });
  return { blocks, stretches, store };
}

/** Forms every cell's matrix and eliminates its interior: by Cholesky where it is symmetric and definite, else by LU. */
export async function condense(
  operator: Operator,
  skeleton: Skeleton,
  options: ForOptions = { threads: ONE_THREAD },
): Promise<CondensedSystem> {
  const { space } = operator;
  const { symmetric, valueStarts } = skeleton;
  const [cells, panelStarts] = [cellCount(space.mesh), panelStartsOf(space, skeleton)];
  const store: CondensedStore = {
    symmetric,
    values: borrow(valueStarts[symmetric.length]),
    valueStarts,
    panels: borrow(panelStarts[cells]),
    panelStarts,
    pivots: sharedInt32(symmetric.includes(0) ? space.size - skeletonSize(space) : 0),
  };
  operator.couplings?.forEach(({ values }, k) => store.values.set(values, valueStarts[cells + k]));
  const work = cellsOf(operator, store);
  const scales = sharedFloat64(work.stretches.length);
  await parallelFor(
    CONDENSE_CELLS,
    { cells: work, additions: packAdditions(operator), scales },
    scales.length,
    options,
  );
  const system = new CondensedSystem(
    space,
    skeleton,
    work,
    scales.reduce((a, b) => Math.max(a, b)),
  );
  if (!(Number.isNaN(system.scale) && symmetric.includes(1))) return system;
  system.release();
  return condense(operator, { ...skeleton, symmetric: sharedUint8(symmetric.length) }, options);
}
