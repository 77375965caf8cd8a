import { angleBetween, lerp } from '../geometry/curve.js';
import { largest, minus, separation } from '../geometry/vector.js';
import { blend, doubleArea, longestSide, type Patch } from './blend.js';
import type { Singularity } from './corners.js';
import type { Border } from './layout.js';

/** A triangle within a patch, whose map it inherits, so that no subdivision can turn it inside out. */
export interface Cell {
  readonly vertices: readonly number[];
  /** The border along the side from each vertex to the next. */
  readonly borders: readonly (Border | undefined)[];
  readonly zone: number;
  readonly patch: Patch;
  /** The barycentric coordinates of its vertices in the patch. */
  readonly places: readonly number[][];
}

/** σ: each layer about a corner is this much smaller than the one around it. */
const RATIO = 0.3;
/** Cells at a strong corner are no wider than this, to keep their far sides away from it. */
const WIDEST = (80 * Math.PI) / 180;

/**
 * At order p the error in energy norm is about ρ⁻ᵖ in each layer, with ρ = (1 + √σ) / (1 − √σ), and after L layers
 * amplitude · (σᴸ / p²)^exponent in the cells at the corner. This is the L that makes them equal.
 */
function layersFor({ exponent, amplitude }: Singularity, order: number): number {
  const error = Math.max(((1 - Math.sqrt(RATIO)) / (1 + Math.sqrt(RATIO))) ** order, 1e-8);
  return Math.floor((Math.log(error / amplitude) / exponent + 2 * Math.log(order)) / Math.log(RATIO) + 0.4);
}

/** Cuts the cells about each corner into layers that shrink geometrically. Adds to `cells` and `points`. */
export function gradeCorners(
  cells: Cell[],
  points: number[][],
  corners: ReadonlyMap<number, readonly Singularity[]>,
  order: number,
): void {
  const around = points.map((): number[] => []);
  cells.forEach(({ vertices }, cell) => vertices.forEach((vertex) => around[vertex].push(cell)));

  const splitEdge = (from: number, to: number, share: number): void => {
    const middle = around.push([]) - 1;
    for (const index of around[from].filter((cell) => cells[cell].vertices.includes(to))) {
      const cell = cells[index];
      const [i, j] = [from, to].map((vertex) => cell.vertices.indexOf(vertex));
      const place = cell.places[i].map((lambda, k) => lerp(lambda, cell.places[j][k], share));
      points[middle] = blend(cell.patch, place);
      const half = (moved: number): Cell => ({
        ...cell,
        vertices: cell.vertices.with(moved, middle),
        places: cell.places.with(moved, place),
        borders: cell.borders.with((moved + 1) % 3 === 3 - i - j ? moved : (moved + 2) % 3, undefined),
      });
      cells[index] = half(j);
      const added = cells.push(half(i)) - 1;
      around[middle].push(index, added);
      around[cell.vertices[3 - i - j]].push(added);
      around[to][around[to].indexOf(index)] = added;
    }
  };
  const cornersOf = (cell: number): number[][] => cells[cell].vertices.map((vertex) => points[vertex]);

  const graded = [...corners].map(([vertex, terms]) => {
    const isHeld = (cell: number): boolean =>
      cells[cell].borders.some((border, k) => border?.fixed && cells[cell].vertices[(k + 2) % 3] !== vertex);
    if (around[vertex].length === 0 || around[vertex].some(isHeld)) return { vertex, layers: 0, isStrong: false };
    // Round-off in the coordinates must stay small against the thinnest cell.
    const thinnest = Math.min(...around[vertex].map(cornersOf).map((p) => doubleArea(p) / longestSide(p)));
    const magnitude = Math.max(...around[vertex].flatMap(cornersOf).map(largest));
    const room = Math.log((1e-11 * magnitude) / thinnest) / Math.log(RATIO);
    const layers = Math.min(Math.floor(room), Math.max(...terms.map((term) => layersFor(term, order))));
    return { vertex, layers, isStrong: layers > 0 && terms.some(({ exponent }) => exponent < 0.9) };
  });
  for (const { vertex } of graded.filter(({ isStrong }) => isStrong)) {
    for (const cell of [...around[vertex]]) {
      const { vertices, borders } = cells[cell];
      const k = (vertices.indexOf(vertex) + 1) % 3;
      const [p, q] = [vertices[k], vertices[(k + 1) % 3]];
      const angle = angleBetween(minus(points[p], points[vertex]), minus(points[q], points[vertex]));
      if (angle > WIDEST && !borders[k]?.fixed) splitEdge(p, q, 0.5);
    }
  }
  for (const { vertex, layers } of graded) {
    for (let layer = 0; layer < layers; layer++) {
      const ends = [...new Set(around[vertex].flatMap((cell) => cells[cell].vertices))].filter((end) => end !== vertex);
      // Taking the longest edges first cuts each piece of the layer along its shorter diagonal.
      ends.sort((p, q) => separation(points[q], points[vertex]) - separation(points[p], points[vertex]));
      for (const end of ends) splitEdge(vertex, end, RATIO);
    }
  }
}
