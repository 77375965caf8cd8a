import { cellsNear, locate } from '../mesh/locate.js';
import { type Mesh, pointAt } from '../mesh/mesh.js';
import { type Field, valuesOf } from './field.js';
import { pick, placesByLabel } from './places.js';

/** The field that is `fields[labels[cell]]` in each cell of a mesh, such as a coefficient given by material. */
export function cellField(mesh: Mesh, labels: ArrayLike<number>, fields: readonly Field[]): Field {
  const [{ constant }] = fields;
  if (fields.every((field) => field === fields[0] || (constant !== undefined && field.constant === constant)))
    return fields[0];
  return {
    evaluate({ dimension, points, normals, cellOf }, out) {
      const search = (q: number): number => {
        const point = pointAt(points, q, dimension);
        return locate(mesh, point)?.cell ?? cellsNear(mesh, point, 0)[0] ?? 0;
      };
      const cells = Int32Array.from(out.keys(), cellOf ?? search);
      for (const [label, places] of placesByLabel(cells.map((cell) => labels[cell]))) {
        const sample = {
          dimension,
          points: pick(points, places, dimension),
          normals: normals && pick(normals, places, dimension),
          cellOf: (k: number) => cells[places[k]],
        };
        valuesOf(fields[label], sample).forEach((value, k) => (out[places[k]] = value));
      }
    },
  };
}
