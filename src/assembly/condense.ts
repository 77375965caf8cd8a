import type { ElementMatrix } from '../linalg/element-matrix.js';
import { backwardPanel, forwardPanel, panelLength } from '../linalg/panel.js';
import {  ONE_THREAD, parallelFor, sharedFloat64, sharedInt32 } from '../linalg/parallel.js';
import { cellCentres } from '../mesh/cell-map.js';
import { cellCount } from '../mesh/mesh.js';
import { concatenate } from '../problem/places.js';
import { CONDENSE_CELLS, type CondensedStore, type CondenseWork } from './condense-cells.js';
import { type Operator, packAdditions } from './operator.js';
import type { Space, SpaceBlock } from './space.js';

/** The unknowns that condensation leaves, and the elements on them: each cell, then each coupling. It has no values. */
export interface Skeleton extends Omit<ElementMatrix, 'values'> {
  /** The unknown of the space that each one is. */
  readonly unknowns: Int32Array;
  /** Whether the cells' interiors are eliminated. If not, this is the whole matrix. */
  readonly condensed: boolean;
}

const eliminatedIn = (block: SpaceBlock, condensed: boolean): number => (condensed ? block.interior : 0);
const skeletonSize = ({ entityStarts }: Space): number => entityStarts[entityStarts.length - 1];

/** The pattern of an operator on the unknowns that are not `fixed`. */
export function skeletonOf(operator: Operator, fixed: Uint8Array, condensed = true): Skeleton {
  const { space, factors, additions, couplings = [] } = operator;
  const candidates = condensed ? skeletonSize(space) : space.size;
  const [numbers, unknowns] = [new Int32Array(candidates), new Int32Array(candidates)];
  let size = 0;
  for (let dof = 0; dof < candidates; dof++) {
    numbers[dof] = fixed[dof] ? -1 : size;
    if (!fixed[dof]) unknowns[size++] = dof;
  }
  const cells = cellCount(space.mesh);
  const entityStarts = new Int32Array(space.entityStarts.length + cells);
  let entities = 0;
  for (const dof of space.entityStarts.subarray(0, -1)) if (!fixed[dof]) entityStarts[entities++] = numbers[dof];

  const elements = cells + couplings.length;
  const [starts, valueStarts, symmetric] = [
    sharedInt32(elements + 1),
    sharedFloat64(elements + 1),
    new Uint8Array(elements),
  ];
  const indices = sharedInt32(
    space.blocks.reduce((sum, block) => sum + block.count * (block.basis.size - eliminatedIn(block, condensed)), 0) +
      couplings.reduce((sum, { dofs }) => sum + dofs.length, 0),
  );
  space.blocks.forEach((block, b) => {
    const { first, count, dofs } = block;
    const [n, k] = [block.basis.size, eliminatedIn(block, condensed)];
    symmetric.fill(Number(factors[b].symmetric), first, first + count);
    for (let c = 0, at = starts[first]; c < count; c++) {
      if (k < block.interior) entityStarts[entities++] = numbers[dofs[c * n]];
      for (let i = k; i < n; i++) indices[at++] = numbers[dofs[c * n + i]];
      starts[first + c + 1] = at;
      valueStarts[first + c + 1] = valueStarts[first + c] + (n - k) ** 2;
    }
  });
  entityStarts[entities++] = size;
  for (const [cell, addition] of additions) if (!addition.symmetric) symmetric[cell] = 0;
  couplings.forEach((coupling, k) => {
    const [e, { dofs }] = [cells + k, coupling];
    indices.set(
      dofs.map((dof) => numbers[dof]),
      starts[e],
    );
    starts[e + 1] = starts[e] + dofs.length;
    valueStarts[e + 1] = valueStarts[e] + dofs.length ** 2;
    symmetric[e] = Number(coupling.symmetric);
  });
  const centres = cellCentres(space.mesh);
  return {
    size,
    starts,
    indices,
    valueStarts,
    symmetric,
    entityStarts: entityStarts.subarray(0, entities),
    centres: couplings.length > 0 ? concatenate([centres, ...couplings.map(({ centre }) => centre)]) : centres,
    dimension: space.mesh.dimension,
    unknowns: unknowns.subarray(0, size),
    condensed,
  };
}

function panelStartsOf(space: Space, { symmetric, condensed }: Skeleton): Float64Array {
  const starts = sharedFloat64(cellCount(space.mesh) + 1);
  for (const block of space.blocks) {
    const k = eliminatedIn(block, condensed);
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
    private readonly store: CondensedStore,
    /** The size of the largest entries of the operator. */
    readonly scale: number,
  ) {
    this.matrix = { ...skeleton, values: store.values };
  }

  /** Solves with the whole operator or its transpose, given a solver for the skeleton. Fixed unknowns come out 0. */
  solve(b: Float64Array, solveSkeleton: (b: Float64Array) => Float64Array, transposed = false): Float64Array {
    const { unknowns } = this.skeleton;
    const x = b.slice();
    for (const block of this.space.blocks) this.sweep(block, x, true, transposed);
    const reduced = new Float64Array(unknowns.length);
    for (let k = 0; k < unknowns.length; k++) reduced[k] = x[unknowns[k]];
    const solved = solveSkeleton(reduced);
    x.fill(0, 0, skeletonSize(this.space));
    for (let k = 0; k < unknowns.length; k++) x[unknowns[k]] = solved[k];
    for (const block of this.space.blocks) this.sweep(block, x, false, transposed);
    return x;
  }

  /** Forward, it moves the interiors' loads onto the skeleton; backward, it recovers the interiors from it. */
  private sweep(block: SpaceBlock, x: Float64Array, forward: boolean, transposed: boolean): void {
    const { first, count, dofs, signs } = block;
    const { panels, panelStarts, pivots, symmetric } = this.store;
    const [n, k] = [block.basis.size, eliminatedIn(block, this.skeleton.condensed)];
    const local = new Float64Array(n);
    const offset = skeletonSize(this.space);
    for (let c = 0, at = 0; c < count && k > 0; c++, at += n) {
      const interior = dofs[at];
      const cellPivots = symmetric[first + c] ? undefined : pivots;
      for (let i = 0; i < k; i++) local[i] = x[interior + i];
      if (forward) {
        local.fill(0, k);
        forwardPanel(panels, panelStarts[first + c], n, k, cellPivots, interior - offset, local, transposed);
        for (let i = k; i < n; i++) x[dofs[at + i]] += signs ? signs[at + i] * local[i] : local[i];
      } else {
        for (let i = k; i < n; i++) local[i] = signs ? signs[at + i] * x[dofs[at + i]] : x[dofs[at + i]];
        backwardPanel(panels, panelStarts[first + c], n, k, cellPivots, interior - offset, local, transposed);
      }
      for (let i = 0; i < k; i++) x[interior + i] = local[i];
    }
  }
}

/** Floating-point operations in one job: about a hundredth of a second. */
const JOB_FLOPS = 4e7;

function workOf(operator: Operator, condensed: boolean, store: CondensedStore): CondenseWork {
  const { space, factors } = operator;
  const blocks = space.blocks.map((block, b) => ({
    shape: block.basis.shape,
    element: { basis: block.basis.family, order: block.basis.orders },
    eliminated: eliminatedIn(block, condensed),
    first: block.first,
    firstPivot: block.dofs[0] - skeletonSize(space),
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
  return { blocks, stretches, additions: packAdditions(operator), store, scales: sharedFloat64(stretches.length) };
}

/** Forms every cell's matrix and eliminates its interior: by Cholesky where it is symmetric and definite, else by LU. */
export async function condense(
  operator: Operator,
  skeleton: Skeleton,
  options: Parameters<typeof parallelFor>[3] = { threads: ONE_THREAD },
): Promise<CondensedSystem> {
  const { space } = operator;
  const { symmetric, valueStarts } = skeleton;
  const [cells, panelStarts] = [cellCount(space.mesh), panelStartsOf(space, skeleton)];
  const store: CondensedStore = {
    symmetric,
    values: sharedFloat64(valueStarts[symmetric.length]),
    valueStarts,
    panels: sharedFloat64(panelStarts[cells]),
    panelStarts,
    pivots: sharedInt32(symmetric.includes(0) ? space.size - skeletonSize(space) : 0),
  };
  operator.couplings?.forEach(({ values }, k) => store.values.set(values, valueStarts[cells + k]));
  const work = workOf(operator, skeleton.condensed, store);
  await parallelFor(CONDENSE_CELLS, work, work.stretches.length, options);
  const scale = work.scales.reduce((a, b) => Math.max(a, b));
  if (Number.isNaN(scale) && symmetric.includes(1)) {
    return condense(operator, { ...skeleton, symmetric: new Uint8Array(symmetric.length) }, options);
  }
  return new CondensedSystem(space, skeleton, store, scale);
}
