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
  /** Whether the cells' interiors are eliminated. If not, this is the whole matrix. */
  readonly condensed: boolean;
}

export const eliminatedIn = (block: SpaceBlock, condensed: boolean): number => (condensed ? block.interior : 0);
export const skeletonSize = ({ entityStarts }: Space): number => entityStarts[entityStarts.length - 1];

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
  const entityStarts = sharedInt32(space.entityStarts.length + cells);
  let entities = 0;
  for (const dof of space.entityStarts.subarray(0, -1)) if (!fixed[dof]) entityStarts[entities++] = numbers[dof];

  const elements = cells + couplings.length;
  const [starts, valueStarts, symmetric] = [
    sharedInt32(elements + 1),
    sharedFloat64(elements + 1),
    sharedUint8(elements),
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
