// The values of a plane solution at the pixels of a picture, quickly enough to follow a drag. Each cell is sampled on
// a lattice and filled by linear interpolation, so that no pixel has to be located in the mesh.
import type { Shape } from '../../geometry/shape.js';
import { memoize } from '../../memo.js';
import { CellMap } from '../../mesh/cell-map.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { PlanePanel } from '../../plot/panel.js';
import { finiteValues } from '../../plot/quantity.js';
import type { Solution } from '../../problem/solution.js';
import type { CellShape } from '../../reference/cell.js';
import { cellLattice, equispacedPoints } from '../../reference/lattice.js';
import type { View } from '../protocol.js';
import { Pixels } from './pixels.js';

/** The spacing of samples in CSS pixels, for the solution and for its error, which has finer detail. */
const [VALUE_SPACING, ERROR_SPACING] = [6, 3];
const MOST_DIVISIONS = 64;

/** The points of a cell's lattice, and the corners of the triangles between them. */
const latticeOf = memoize((shape: CellShape, divisions: number) => {
  const index = new Map(cellLattice(shape, divisions).map(([i, j], k) => [`${i} ${j}`, k]));
  const triangles = cellLattice(shape, divisions).flatMap(([i, j]) => {
    const [a, b, c, d] = [`${i} ${j}`, `${i + 1} ${j}`, `${i} ${j + 1}`, `${i + 1} ${j + 1}`].map((key) =>
      index.get(key),
    );
    return [
      [a, b, c],
      [b, d, c],
    ]
      .filter((corners) => !corners.includes(undefined))
      .flat() as number[];
  });
  return { reference: equispacedPoints(shape, divisions), triangles };
});

type Sampler = (cell: number, reference: Float64Array, points: Float64Array) => Float64Array;

function fillCells(pixels: Pixels, mesh: Mesh, spacing: number, most: number, sample: Sampler): void {
  for (const block of mesh.blocks) {
    const mapFor = memoize(
      (divisions: number) => new CellMap(mesh, block, latticeOf(block.shape, divisions).reference),
    );
    const rough = mapFor(block.curved ? 3 : 1);
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      const size = pixels.visibleSize(rough.moveTo(cell).points);
      if (size === 0) continue;
      const divisions = Math.min(Math.ceil(size / spacing), block.curved ? MOST_DIVISIONS : most);
      const { points, reference } = mapFor(divisions).moveTo(cell);
      pixels.fillTriangles(points, sample(cell, reference, points), latticeOf(block.shape, divisions).triangles);
    }
  }
}

/** Clears what the active cells cover beyond the true domain, and returns what they leave of it. */
function trim(pixels: Pixels, domain: Shape, background: Mesh, spacing: number): number[] {
  const inside = pixels.mask((point) => domain.contains(point));
  const { values } = pixels;
  const gap: number[] = [];
  for (let at = 0; at < values.length; at++) {
    if (!inside[at]) values[at] = NaN;
    else if (Number.isNaN(values[at])) gap.push(at);
  }
  if (gap.length === 0) return gap;
  const meshed = new Pixels(pixels.panel);
  fillCells(meshed, background, spacing, 1, (_, __, points) => points);
  return gap.filter((at) => !Number.isNaN(meshed.values[at]));
}

/** By rows from the top, and NaN outside the domain. */
export function planeValues(solution: Solution, panel: PlanePanel, { isError, density }: View): Float64Array {
  const { piecewise, embedding, farField, exact } = solution;
  const shown = (values: Float64Array, points: Float64Array): Float64Array =>
    isError && exact ? finiteValues(exact, points, 2).map((truth, q) => values[q] - truth) : values;
  const spacing = density * (isError ? ERROR_SPACING : VALUE_SPACING);
  const pixels = new Pixels(panel);
  const most = isError ? MOST_DIVISIONS : Math.min(MOST_DIVISIONS, 8 * piecewise.order + 8);
  fillCells(pixels, piecewise.mesh, spacing, most, (cell, reference, points) =>
    shown(piecewise.sample(cell, reference).values, points),
  );
  const fill = (places: readonly number[], beyond: boolean): void =>
    pixels.fillByBlocks(places, Math.round(spacing), (points) =>
      shown(solution.evaluate(points, beyond).values, points),
    );
  if (embedding) fill(trim(pixels, embedding.domain, embedding.background, spacing), true);
  if (farField) {
    // The straight sides of the drawn triangles stop a little short of the circle.
    const [[x0, y0], reach] = [farField.center, 0.99 * farField.radius];
    const far = pixels.mask(([x, y]) => Math.hypot(x - x0, y - y0) > reach);
    const places: number[] = [];
    for (let at = 0; at < far.length; at++) if (far[at] && Number.isNaN(pixels.values[at])) places.push(at);
    fill(places, false);
  }
  return pixels.values;
}
