import { InputError } from '../errors.js';
import { excess, type ReferenceCell } from '../reference/cell.js';
import { cellIndex } from './cell-index.js';
import type { Mesh } from './mesh.js';
import { oppositeSide, sideCell, sideOf } from './topology.js';
import { centreMap, unmapCell } from './unmap.js';

/** A point of a mesh, as a cell and reference coordinates in it. */
export interface Location {
  readonly cell: number;
  readonly reference: Float64Array;
}

/** The cells whose bounding boxes come within `radius` of a point, in ascending order. */
export function cellsNear(mesh: Mesh, point: ArrayLike<number>, radius: number): number[] {
  if (point.length !== mesh.dimension) {
    throw new InputError(`The mesh is ${mesh.dimension}D, but the point has ${point.length} coordinates.`);
  }
  return cellIndex(mesh).near(point, radius);
}

/** A cell that may hold a point, with the reference coordinates that its map, linearised at the centre, gives. */
interface Candidate {
  readonly cell: number;
  readonly shape: ReferenceCell;
  readonly affine: boolean;
  readonly guess: number[];
  readonly outside: number;
  /** How far outside the cell round-off can put a point, in reference lengths. */
  readonly tolerance: number;
}

function candidate(mesh: Mesh, cell: number, point: ArrayLike<number>): Candidate {
  const d = mesh.dimension;
  const map = centreMap(mesh, cell);
  const guess = map.cell.centre.slice();
  let tolerance = 1e-10;
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      guess[i] += map.inverses[i * d + j] * (point[j] - map.points[j]);
      tolerance += 16 * Number.EPSILON * Math.abs(map.inverses[i * d + j] * point[j]);
    }
  }
  return { cell, shape: map.cell, affine: map.step === 0, guess, outside: excess(map.cell, guess), tolerance };
}

/** Steps that `locateFrom` takes before it gives up. */
const STEPS = 8;

/** As `locate`, for a point close to a known cell. It walks there across facets, and seldom needs the mesh's index. */
export function locateFrom(mesh: Mesh, start: number, point: ArrayLike<number>): Location | undefined {
  for (let step = 0, cell = start; step < STEPS && cell >= 0; step++) {
    const { shape, affine, guess } = candidate(mesh, cell, point);
    const reference = affine ? new Float64Array(guess) : unmapCell(mesh, cell, Float64Array.from(point));
    // A point on a facet has several cells, and `locate` chooses among them.
    if (excess(shape, reference) < -1e-9) return { cell, reference };
    let exit = -1;
    let farthest = 1e-9;
    for (let f = 0; f < shape.facets.length; f++) {
      const corner = shape.vertices[shape.facets[f][0]];
      let beyond = 0;
      for (let k = 0; k < guess.length; k++) beyond += shape.normals[f][k] * (guess[k] - corner[k]);
      if (beyond <= farthest) continue;
      exit = f;
      farthest = beyond;
    }
    cell = exit < 0 ? -1 : sideCell(oppositeSide(mesh, sideOf(cell, exit)));
  }
  return locate(mesh, point);
}

/** A cell that holds the point, its boundary included to round-off; undefined outside the mesh. */
export function locate(mesh: Mesh, point: ArrayLike<number>): Location | undefined {
  const curved: Candidate[] = [];
  for (const cell of cellsNear(mesh, point, 0)) {
    const next = candidate(mesh, cell, point);
    if (!next.affine) curved.push(next);
    else if (next.outside <= next.tolerance) return { cell, reference: new Float64Array(next.guess) };
  }
  // Newton's method is dear, so the likeliest cell goes first.
  for (const { cell, shape, tolerance } of curved.sort((a, b) => a.outside - b.outside)) {
    const reference = unmapCell(mesh, cell, Float64Array.from(point));
    if (excess(shape, reference) <= tolerance) return { cell, reference };
  }
  return undefined;
}
