import { InputError } from '../errors.js';
import { perObject } from '../memo.js';
import { excess, referenceCell } from '../reference/cell.js';
import { cellIndex } from './cell-index.js';
import { CellMap, unmapCell } from './cell-map.js';
import { blockOf, type Mesh } from './mesh.js';

/** A point of a mesh, as a cell and reference coordinates in it. */
export interface Location {
  readonly cell: number;
  readonly reference: Float64Array;
}

const centreMaps = perObject((mesh: Mesh) => {
  const centre = (block: Mesh['blocks'][number]): Float64Array => Float64Array.from(referenceCell(block.shape).centre);
  return new Map(mesh.blocks.map((block) => [block, new CellMap(mesh, block, centre(block))]));
});

/** The cells whose bounding boxes come within `radius` of a point, in ascending order. */
export function cellsNear(mesh: Mesh, point: ArrayLike<number>, radius: number): number[] {
  if (point.length !== mesh.dimension) {
    throw new InputError(`The mesh is ${mesh.dimension}D, but the point has ${point.length} coordinates.`);
  }
  return cellIndex(mesh).near(point, radius);
}

/** A cell that holds the point, its boundary included to round-off; undefined outside the mesh. */
export function locate(mesh: Mesh, point: ArrayLike<number>): Location | undefined {
  const d = mesh.dimension;
  const maps = centreMaps(mesh);
  const guess = [0, 0, 0];
  let nearest: Location | undefined;
  let least = Infinity;
  for (const cell of cellsNear(mesh, point, 0)) {
    const map = (maps.get(blockOf(mesh, cell)) as CellMap).moveTo(cell);
    // Round-off in x reaches the reference coordinates through J⁻¹.
    let tolerance = 1e-10;
    for (let i = 0; i < d; i++) {
      guess[i] = map.reference[i];
      for (let j = 0; j < d; j++) {
        guess[i] += map.inverses[i * d + j] * (point[j] - map.points[j]);
        tolerance += 16 * Number.EPSILON * Math.abs(map.inverses[i * d + j] * point[j]);
      }
    }
    const reference = map.step === 0 ? guess : unmapCell(mesh, cell, Float64Array.from(point));
    const outside = excess(map.cell, reference);
    if (!(outside <= tolerance && outside < least)) continue;
    least = outside;
    nearest = { cell, reference: new Float64Array(d) };
    for (let i = 0; i < d; i++) nearest.reference[i] = reference[i];
    if (outside <= 0) break;
  }
  return nearest;
}
