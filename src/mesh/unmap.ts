// From physical points back to the reference coordinates of a cell.
import { perObject } from '../memo.js';
import { referenceCell } from '../reference/cell.js';
import { type Polynomial, polynomialOf } from '../reference/evaluate.js';
import { affineCells, CellMap, gatherNodes, geometryOf, invertSmall } from './cell-map.js';
import { blockOf, type CellBlock, type Mesh } from './mesh.js';

const centreMaps = perObject((mesh: Mesh) => {
  const centre = (block: CellBlock): Float64Array => Float64Array.from(referenceCell(block.shape).centre);
  return new Map(mesh.blocks.map((block) => [block, new CellMap(mesh, block, centre(block))]));
});

/** The map of a cell at its centre. The next call moves it. */
export const centreMap = (mesh: Mesh, cell: number): CellMap =>
  (centreMaps(mesh).get(blockOf(mesh, cell)) as CellMap).moveTo(cell);

function unmapAffine(mesh: Mesh, cell: number, points: Float64Array): Float64Array {
  const d = mesh.dimension;
  const { inverses, points: middle, reference: centre } = centreMap(mesh, cell);
  const reference = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += d) {
    for (let i = 0; i < d; i++) {
      let step = 0;
      for (let j = 0; j < d; j++) step += inverses[i * d + j] * (points[at + j] - middle[j]);
      reference[at + i] = centre[i] + step;
    }
  }
  return reference;
}

/** One coordinate in a cell, as an offset from that of its first node, so that a mesh far out loses no digits. */
interface Coordinate {
  readonly origin: number;
  readonly offset: Polynomial;
}

/** Points tend to come cell by cell, so the coordinates of so many recent cells are kept. */
const MOST_KEPT = 1024;
const kept = perObject<Mesh, Map<number, Coordinate[]>>(() => new Map());

function coordinatesOf(mesh: Mesh, cell: number): Coordinate[] {
  const recent = kept(mesh);
  const known = recent.get(cell);
  if (known) return known;
  const [d, block] = [mesh.dimension, blockOf(mesh, cell)];
  const { basis } = geometryOf(block);
  const nodes = new Float64Array(basis.size * d);
  gatherNodes(mesh, block, cell - block.first, nodes);
  const coordinates = Array.from({ length: d }, (_, i) => {
    const offsets = new Float64Array(basis.size).map((_, m) => nodes[m * d + i] - nodes[i]);
    return { origin: nodes[i], offset: polynomialOf(basis, offsets) };
  });
  if (recent.size >= MOST_KEPT) recent.clear();
  recent.set(cell, coordinates);
  return coordinates;
}

const [place, value, slopes, miss] = [3, 1, 3, 3].map((length) => new Float64Array(length));
const [jacobian, inverse] = [new Float64Array(9), new Float64Array(9)];

/** One step of Newton's method on `place`, of at most unit length. Returns the length that it would have had. */
function stepTowards(coordinates: readonly Coordinate[], points: Float64Array, at: number): number {
  const d = coordinates.length;
  for (let i = 0; i < d; i++) {
    value[0] = slopes[0] = slopes[1] = slopes[2] = 0;
    coordinates[i].offset(place, value, slopes);
    miss[i] = points[at + i] - coordinates[i].origin - value[0];
    for (let j = 0; j < d; j++) jacobian[i * d + j] = slopes[j];
  }
  invertSmall(jacobian, 0, d, inverse);
  let square = 0;
  for (let i = 0; i < d; i++) {
    slopes[i] = 0;
    for (let j = 0; j < d; j++) slopes[i] += inverse[i * d + j] * miss[j];
    square += slopes[i] * slopes[i];
  }
  const length = Math.sqrt(square);
  for (let i = 0; i < d; i++) place[i] += slopes[i] / Math.max(1, length);
  return length;
}

/**
 * The reference coordinates of physical points, inside the cell or outside. They are NaN for a point that the map of a
 * curved cell does not reach.
 */
export function unmapCell(mesh: Mesh, cell: number, points: Float64Array): Float64Array {
  if (affineCells(mesh)[cell]) return unmapAffine(mesh, cell, points);
  const d = mesh.dimension;
  const { centre } = referenceCell(blockOf(mesh, cell).shape);
  const coordinates = coordinatesOf(mesh, cell);
  const reference = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += d) {
    for (let i = 0; i < d; i++) place[i] = centre[i];
    let length = Infinity;
    for (let iteration = 0; iteration < 20 && length > 1e-9; iteration++) length = stepTowards(coordinates, points, at);
    for (let i = 0; i < d; i++) reference[at + i] = length < 1e-6 ? place[i] : NaN;
  }
  return reference;
}
