// The triangles in which cells meet the plane of a picture: all of a plane cell, or a cut through a solid one.
import { memoize } from '../../memo.js';
import { CellMap } from '../../mesh/cell-map.js';
import type { CellBlock, Mesh } from '../../mesh/mesh.js';
import { type CellShape, referenceCell } from '../../reference/cell.js';
import { cellLattice, equispacedPoints } from '../../reference/lattice.js';

/** The plane on which one coordinate of space has a given value. */
export interface Plane {
  readonly axis: number;
  readonly level: number;
}

export interface Section {
  /** The points in the reference cell, in space, and in the picture's plane. */
  readonly reference: Float64Array;
  readonly points: Float64Array;
  readonly flat: Float64Array;
  /** Three point numbers for each triangle. */
  readonly triangles: readonly number[];
}

const orderings = (items: readonly number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, k) => orderings(items.toSpliced(k, 1)).map((rest) => [item, ...rest]));

/**
 * A cell's lattice, and the corners of the simplices between its points. In Freudenthal's triangulation each is a path
 * that takes one step along every axis. On a simplex, the step along axis k also goes back along axis k − 1.
 */
const latticeOf = memoize((shape: CellShape, divisions: number) => {
  const lattice = cellLattice(shape, divisions);
  const index = new Map(lattice.map((point, k) => [`${point}`, k]));
  const back = referenceCell(shape).simplex ? 1 : 0;
  const step = (point: number[], axis: number): number[] =>
    point.map((i, k) => (k === axis ? i + 1 : k === axis - 1 ? i - back : i));
  const paths = orderings([...lattice[0].keys()]);
  const simplices = lattice.flatMap((start) =>
    paths.flatMap((axes) => {
      let point = start;
      const corners = [start, ...axes.map((axis) => (point = step(point, axis)))].map((corner) =>
        index.get(`${corner}`),
      );
      return corners.includes(undefined) ? [] : (corners as number[]);
    }),
  );
  return { reference: equispacedPoints(shape, divisions), simplices };
});

/** Marching tetrahedra: the plane crosses the edges that have one end below it. */
function cut({ points, reference }: CellMap, tetrahedra: readonly number[], { axis, level }: Plane): Section {
  const height = (k: number): number => points[3 * k + axis] - level;
  const numbers = new Map<number, number>();
  const [inCell, inSpace, triangles]: number[][] = [[], [], []];
  const crossing = (a: number, b: number): number => {
    const edge = a * points.length + b;
    if (!numbers.has(edge)) {
      const t = height(a) / (height(a) - height(b));
      for (let i = 0; i < 3; i++) {
        inCell.push(reference[3 * a + i] + t * (reference[3 * b + i] - reference[3 * a + i]));
        inSpace.push(points[3 * a + i] + t * (points[3 * b + i] - points[3 * a + i]));
      }
      numbers.set(edge, numbers.size);
    }
    return numbers.get(edge) as number;
  };
  for (let at = 0; at < tetrahedra.length; at += 4) {
    let count = 0;
    for (let k = at; k < at + 4; k++) if (height(tetrahedra[k]) < 0) count++;
    if (count % 4 === 0) continue;
    const corners = tetrahedra.slice(at, at + 4);
    const [below, above] = [corners.filter((k) => height(k) < 0), corners.filter((k) => height(k) >= 0)];
    const strip = below.flatMap((a) => above.map((b) => crossing(a, b)));
    triangles.push(...strip.slice(0, 3), ...(count === 2 ? strip.slice(1) : []));
  }
  const space = Float64Array.from(inSpace);
  return {
    reference: Float64Array.from(inCell),
    points: space,
    flat: space.filter((_, at) => at % 3 !== axis),
    triangles,
  };
}

/** Gives the section of any cell of a block, on a lattice of so many divisions. It lasts until the next call. */
export function sectionsOf(mesh: Mesh, block: CellBlock, plane?: Plane): (cell: number, divisions: number) => Section {
  const tools: { map: CellMap; simplices: number[] }[] = [];
  return (cell, divisions) => {
    if (!tools[divisions]) {
      const { reference, simplices } = latticeOf(block.shape, divisions);
      tools[divisions] = { map: new CellMap(mesh, block, reference), simplices };
    }
    const { map, simplices } = tools[divisions];
    const { points, reference } = map.moveTo(cell);
    return plane ? cut(map, simplices, plane) : { reference, points, flat: points, triangles: simplices };
  };
}

/** The points of space at these points of a picture's plane. */
export function lifted(flat: Float64Array, plane?: Plane): Float64Array {
  if (!plane) return flat;
  const points = new Float64Array(1.5 * flat.length).fill(plane.level);
  flat.forEach((coordinate, at) => (points[3 * (at >> 1) + (at % 2) + (at % 2 >= plane.axis ? 1 : 0)] = coordinate));
  return points;
}
