import { mapCell } from '../mesh/cell-map.js';
import type { Mesh } from '../mesh/mesh.js';
import { perObject } from '../memo.js';
import type { Basis } from '../reference/basis.js';

/** All of a cell's functions at some points. Each method returns rows of `size` numbers, one row for each point. */
export interface Traces {
  readonly values: Float64Array;
  /** ∇φ · v, for a vector v at each point. It is written to `rows`, if that is given. */
  along(vectors: Float64Array, rows?: Float64Array): Float64Array;
}

/** Sides of the same facet share their reference points, and so their table. */
const tables = perObject((basis: Basis) => perObject((reference: Float64Array) => basis.tabulate(reference)));

export function tracesAt(mesh: Mesh, cell: number, basis: Basis, reference: Float64Array, shared: boolean): Traces {
  const [d, n] = [mesh.dimension, basis.size];
  const { values, gradients } = shared ? tables(basis)(reference) : basis.tabulate(reference);
  const { inverses, step, count } = mapCell(mesh, cell, reference);
  return {
    values,
    along(vectors, rows = new Float64Array(values.length)) {
      rows.fill(0);
      for (let q = 0; q < count; q++) {
        for (let k = 0; k < d; k++) {
          let rate = 0;
          for (let j = 0; j < d; j++) rate += inverses[(q * step * d + k) * d + j] * vectors[q * d + j];
          for (let i = 0; i < n; i++) rows[q * n + i] += rate * gradients[(q * d + k) * n + i];
        }
      }
      return rows;
    },
  };
}
