// Shifted boundary terms are unsymmetric, large and often indefinite, so no point smoother can handle their cells.
// The unknowns of a strip of cells along the boundary are solved for together and exactly, with all the others held.
import { visitCellMatrices } from '../assembly/whole-matrix.js';
import type { ElementMatrix } from '../linalg/element-matrix.js';
import { factorize, type FactorizeOptions } from '../linalg/factorize.js';
import { sharedFloat64, sharedInt32 } from '../linalg/parallel.js';
import { blockAt, blockIndex } from '../assembly/space.js';
import { cellCentres } from '../mesh/cell-map.js';
import { cellCount, pointAt } from '../mesh/mesh.js';
import type { System } from './coarsen.js';

export interface Strip {
  readonly unknowns: Int32Array;
  /** Adds to x the solution on the strip for the residual r. */
  readonly solve: (r: Float64Array, x: Float64Array) => void;
}

/** The rows and columns of the operator for the unknowns that have a number. They must make up whole entities. */
function submatrix({ operator }: System, numbers: Int32Array, size: number): ElementMatrix {
  const { space, factors, additions } = operator;
  const { mesh } = space;
  const wanted = new Uint8Array(cellCount(mesh));
  const entityStarts = Array.from(space.entityStarts.subarray(0, -1), (dof) => numbers[dof]);
  const [cells, starts, valueStarts]: number[][] = [[], [0], [0]];
  for (const { basis, interior, first, count, dofs } of space.blocks) {
    for (let c = 0; c < count; c++) {
      let m = 0;
      for (let at = c * basis.size; at < (c + 1) * basis.size; at++) if (numbers[dofs[at]] >= 0) m++;
      if (m === 0) continue;
      if (interior > 0) entityStarts.push(numbers[dofs[c * basis.size]]);
      wanted[first + c] = 1;
      starts.push(starts[cells.length] + m);
      valueStarts.push(valueStarts[cells.length] + m * m);
      cells.push(first + c);
    }
  }
  const [indices, values] = [sharedInt32(starts[cells.length]), sharedFloat64(valueStarts[cells.length])];
  let [index, at] = [0, 0];
  const keep = (matrix: Float64Array, dofs: Int32Array): void => {
    const kept = [...dofs.keys()].filter((i) => numbers[dofs[i]] >= 0);
    for (const j of kept) {
      indices[index++] = numbers[dofs[j]];
      for (const i of kept) values[at++] = matrix[j * dofs.length + i];
    }
  };
  visitCellMatrices(operator, keep, wanted);
  const isSymmetric = (cell: number): boolean =>
    factors[blockIndex(space, cell)].symmetric && (additions.get(cell)?.symmetric ?? true);
  return {
    size,
    starts: Int32Array.from(starts),
    indices,
    values,
    valueStarts: Float64Array.from(valueStarts),
    symmetric: Uint8Array.from(cells, (cell) => Number(isSymmetric(cell))),
    entityStarts: Int32Array.from([...entityStarts.filter((number) => number >= 0), size]),
    centres: Float64Array.from(cells.flatMap((cell) => [...pointAt(cellCentres(mesh), cell, mesh.dimension)])),
    dimension: mesh.dimension,
  };
}

export async function createStrip(system: System, cells: readonly number[], options: FactorizeOptions): Promise<Strip> {
  const { space } = system.operator;
  const inside = new Uint8Array(space.size);
  for (const cell of cells) {
    const { basis, first, dofs } = blockAt(space, cell);
    for (const dof of dofs.subarray((cell - first) * basis.size, (cell - first + 1) * basis.size))
      inside[dof] = 1 - system.fixed[dof];
  }
  let size = 0;
  const numbers = Int32Array.from(inside, (isInside) => (isInside ? size++ : -1));
  const unknowns = numbers.map((_, dof) => dof).filter((dof) => inside[dof]);
  const factors = await factorize(submatrix(system, numbers, size), options);
  const local = new Float64Array(size);
  return {
    unknowns,
    solve(r, x) {
      for (let k = 0; k < size; k++) local[k] = r[unknowns[k]];
      const correction = factors.solve(local);
      for (let k = 0; k < size; k++) x[unknowns[k]] += correction[k];
    },
  };
}
