import type { ElementMatrix } from '../linalg/element-matrix.js';
import { sharedFloat64, sharedInt32, sharedUint8 } from '../linalg/parallel.js';
import { cellCentres } from '../mesh/cell-map.js';
import { cellCount } from '../mesh/mesh.js';
import { concatenate } from '../problem/places.js';
import type { Operator } from './operator.js';
import type { Space, SpaceBlock } from './space.js';

/** The unknowns that condensation leaves, and the elements on them: each cell, then each coupling. It has no values. */
export interface Skeleton extends Omit<ElementMatrix, 'values'> {
  /** The unknown of the space that each one is. */
  readonly unknowns: Int32Array;
}

export const skeletonSize = ({ entityStarts }: Space): number => entityStarts[entityStarts.length - 1];

/** Numbers the unknowns that are not fixed, and the others −1. It lists the former, and returns their count. */
function numberFree(fixed: Uint8Array, numbers: Int32Array, free: Int32Array): number {
  let size = 0;
  for (let dof = 0; dof < numbers.length; dof++) {
    numbers[dof] = fixed[dof] ? -1 : size;
    if (!fixed[dof]) free[size++] = dof;
  }
  return size;
}

/** Lists the numbers of those of some unknowns that have one, and returns their count. */
function listFree(dofs: Int32Array, numbers: Int32Array, list: Int32Array): number {
  let count = 0;
  for (let k = 0; k < dofs.length; k++) if (numbers[dofs[k]] >= 0) list[count++] = numbers[dofs[k]];
  return count;
}

/** Writes the elements of a block's cells, each without its interior unknowns. */
// prettier-ignore
function listCells(
  { basis, interior: k, first, count, dofs }: SpaceBlock, numbers: Int32Array,
  starts: Int32Array, valueStarts: Float64Array, indices: Int32Array,
): void {
  const n = basis.size;
  for (let c = 0, at = starts[first]; c < count; c++) {
    for (let i = k; i < n; i++) indices[at++] = numbers[dofs[c * n + i]];
    starts[first + c + 1] = at;
    valueStarts[first + c + 1] = valueStarts[first + c] + (n - k) * (n - k);
  }
}

/** The pattern of an operator on the unknowns that are not `fixed`. */
export function skeletonOf(operator: Operator, fixed: Uint8Array): Skeleton {
  const { space, factors, additions, couplings = [] } = operator;
  const candidates = skeletonSize(space);
  const [numbers, unknowns] = [new Int32Array(candidates), new Int32Array(candidates)];
  const size = numberFree(fixed, numbers, unknowns);
  const cells = cellCount(space.mesh);
  const entityStarts = sharedInt32(space.entityStarts.length);
  const entities = listFree(space.entityStarts.subarray(0, -1), numbers, entityStarts);
  entityStarts[entities] = size;

  const elements = cells + couplings.length;
  const [starts, valueStarts, symmetric] = [
    sharedInt32(elements + 1),
    sharedFloat64(elements + 1),
    sharedUint8(elements),
  ];
  const indices = sharedInt32(
    space.blocks.reduce((sum, block) => sum + block.count * (block.basis.size - block.interior), 0) +
      couplings.reduce((sum, { dofs }) => sum + dofs.length, 0),
  );
  space.blocks.forEach((block, b) => {
    symmetric.fill(Number(factors[b].symmetric), block.first, block.first + block.count);
    listCells(block, numbers, starts, valueStarts, indices);
  });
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
    entityStarts: entityStarts.subarray(0, entities + 1),
    centres: couplings.length > 0 ? concatenate([centres, ...couplings.map(({ centre }) => centre)]) : centres,
    dimension: space.mesh.dimension,
    unknowns: unknowns.subarray(0, size),
  };
}
