import { product } from '../linalg/row-major.js';
import { CellMap } from '../mesh/cell-map.js';
import { type Field, valuesOf } from '../problem/field.js';
import { interpolationMatrix, interpolationNodes } from '../reference/convert.js';
import { assignCell, type Space } from './space.js';

/** The unknowns of the function that agrees with a field at every cell's Lagrange nodes. */
export function interpolate(space: Space, field: Field): Float64Array {
  const { mesh } = space;
  const u = new Float64Array(space.size);
  for (const { basis, cells, first, count } of space.blocks) {
    const map = new CellMap(mesh, cells, interpolationNodes(basis));
    for (let cell = first; cell < first + count; cell++) {
      const values = valuesOf(field, { dimension: mesh.dimension, points: map.moveTo(cell).points });
      const coefficients = basis.nodes ? values : product(interpolationMatrix(basis), values, basis.size);
      assignCell(space, cell, basis.lattice.keys(), coefficients, u);
    }
  }
  return u;
}
