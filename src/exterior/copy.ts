// The second ball of Dorny's inversion, meshed in layers between the rim and its centre. It shares the rim's vertices
// with the problem's mesh, and so its unknowns there, and lies over that mesh in space.
import type { SideRule } from '../assembly/boundary-rule.js';
import { separation } from '../geometry/vector.js';
import { product } from '../linalg/row-major.js';
import { addScaled } from '../linalg/vector.js';
import { mapCell } from '../mesh/cell-map.js';
import { blockOf, type CellBlock, cellCount, cellVertices, type Mesh, pointAt, vertexCount } from '../mesh/mesh.js';
import { concatenate } from '../problem/places.js';
import { type CellShape, referenceCell } from '../reference/cell.js';
import { createBasis, lagrange } from '../reference/element.js';
import { barycentric } from '../reference/lattice.js';
import type { Rim } from './rim.js';
import { sideVertices } from './sides.js';

/** Each layer is this much thicker than the one outside it. */
const GROWTH = 2;
/** The ratio of the layers about a centre at which the solution is singular. */
const GRADING = 0.3;

/** How a layer under a side is cut into cells: each corner as [the side's corner, levels below the layer's top]. */
type Cut = readonly (readonly (readonly [number, number])[])[];
// prettier-ignore
const LAYERS: Record<number, { shape: CellShape; cut: Cut }> = {
  2: { shape: 'quadrilateral', cut: [[[0, 0], [1, 0], [1, 1], [0, 1]]] },
  // With the corners in ascending order, neighbouring prisms agree on their diagonals.
  3: { shape: 'tetrahedron', cut: [[[0, 0], [1, 0], [2, 0], [0, 1]], [[1, 0], [2, 0], [0, 1], [1, 1]], [[2, 0], [0, 1], [1, 1], [2, 1]]] },
  4: { shape: 'hexahedron', cut: [[[0, 0], [1, 0], [2, 0], [3, 0], [0, 1], [1, 1], [2, 1], [3, 1]]] },
};

export interface Copy {
  /** The problem's cells, and then the copy's. */
  readonly glued: Mesh;
  /** The copy's cells alone, numbered from 0, for finding points. */
  readonly alone: Mesh;
  /** The number in `glued` of the copy's first cell. */
  readonly first: number;
  /** The radius of each level, as a share of the rim's. Simplices fill the ball inside the last, unless that is 0. */
  readonly levels: readonly number[];
  /** The vertex of the rim that a vertex of the copy lies under, or −1 for the centre. */
  above(vertex: number): number;
}

export interface CopyOptions {
  /** Whether the centre may have simplices. If not, the inner faces of the last layer shrink to the centre. */
  readonly simplices: boolean;
  /** The number of further layers that shrink geometrically towards the centre. */
  readonly graded: number;
}

/** A harmonic of degree l falls like ρˡ below the rim, so the layers start as thin as the rim's finest side. */
function levelsOf({ mesh, sides, radius }: Rim, { simplices, graded }: CopyOptions): number[] {
  const d = mesh.dimension;
  let thickness = 0.5;
  for (const rule of sides) {
    const corners = sideVertices(mesh, rule).map((v) => pointAt(mesh.points, v, d));
    const around = corners.reduce((sum, corner, k) => sum + separation(corner, corners[(k + 1) % corners.length]), 0);
    thickness = Math.min(thickness, around / corners.length / radius);
  }
  const levels = [1];
  for (let level = 1; level >= 2 * thickness; thickness *= GROWTH) levels.push((level -= thickness));
  for (let k = 0; k < graded; k++) levels.push(GRADING * levels[levels.length - 1]);
  return simplices ? levels : [...levels, 0];
}

type Blend = (atCorners: readonly ArrayLike<number>[]) => Float64Array;

/** Interpolates vectors from a cell's corners to the nodes of its geometry. */
function blender(shape: CellShape, order: number): Blend {
  const { vertices, simplex, dimension: d } = referenceCell(shape);
  const nodes = createBasis(shape, lagrange(order)).nodes as Float64Array;
  const rows = Array.from({ length: nodes.length / d }, (_, q) => {
    const row = Float64Array.from(vertices, (corner) =>
      corner.reduce((w, r, k) => (w * (1 + r * nodes[q * d + k])) / 2, 1),
    );
    if (simplex) barycentric(nodes, q, d, row);
    return row;
  });
  const weights = concatenate(rows);
  return (atCorners) => product(weights, concatenate(atCorners), vertices.length);
}

/** How far a curved side stands off the flat one, above each node of a cell whose corners lie under these vertices. */
function bulgeOf(mesh: Mesh, { cell }: SideRule, above: readonly number[], blend: Blend): Float64Array {
  const [own, { vertices }] = [cellVertices(mesh, cell), referenceCell(blockOf(mesh, cell).shape)];
  const { points } = mapCell(mesh, cell, blend(above.map((v) => vertices[own.indexOf(v)])));
  return addScaled(points, -1, blend(above.map((v) => pointAt(mesh.points, v, mesh.dimension))));
}

export function meshCopy(rim: Rim, options: CopyOptions): Copy {
  const { mesh, sides, vertices: rimVertices, centre } = rim;
  const d = mesh.dimension;
  const levels = levelsOf(rim, options);
  const [start, last] = [vertexCount(mesh), levels.length - 1];
  const places = new Map(rimVertices.map((v, k) => [v, k]));
  const numberOf = (v: number, level: number): number =>
    level === 0 ? v : start + (level - 1) * rimVertices.length + (places.get(v) as number);
  const middle = start + last * rimVertices.length;
  const points = new Float64Array(d * (middle + Number(options.simplices)));
  points.set(mesh.points);
  if (options.simplices) points.set(centre, d * middle);
  for (let level = 1; level <= last; level++) {
    for (const v of rimVertices)
      points.set(
        centre.map((c, k) => c + levels[level] * (mesh.points[v * d + k] - c)),
        d * numberOf(v, level),
      );
  }

  const cornersOf = (rule: SideRule): number[] => {
    const corners = sideVertices(mesh, rule);
    return corners.length === 3 ? corners.sort((a, b) => a - b) : corners;
  };
  const { shape, cut } = LAYERS[cornersOf(sides[0]).length];
  const order = sides.reduce((highest, { cell }) => Math.max(highest, blockOf(mesh, cell).curved?.order ?? 1), 1);
  const blend = blender(shape, order);
  // The rim's bulge shrinks with the radius, and besides fades out towards the straight cells at the centre.
  const bulges = levels.map((rho) => (options.simplices ? (rho * (rho - levels[last])) / (1 - levels[last]) : rho));

  const [vertices, nodes]: ArrayLike<number>[][] = [[], []];
  for (const rule of sides) {
    const top = cornersOf(rule);
    for (const cell of cut) {
      const bulge =
        order > 1 &&
        bulgeOf(
          mesh,
          rule,
          cell.map(([k]) => top[k]),
          blend,
        );
      for (let level = 0; level < last; level++) {
        const corners = cell.map(([k, down]) => numberOf(top[k], level + down));
        vertices.push(corners);
        if (!bulge) continue;
        const share = blend(cell.map(([, down]) => [bulges[level + down]]));
        nodes.push(
          blend(corners.map((v) => pointAt(points, v, d))).map((x, at) => x + share[Math.floor(at / d)] * bulge[at]),
        );
      }
    }
  }
  const count = vertices.length;
  const curved = order > 1 ? { order, nodes: concatenate(nodes) } : undefined;
  const blocks: CellBlock[] = [{ shape, first: 0, count, vertices: Int32Array.from(concatenate(vertices)), curved }];
  if (options.simplices) {
    const fan = Int32Array.from(sides.flatMap((rule) => [middle, ...cornersOf(rule).map((v) => numberOf(v, last))]));
    blocks.push({ shape: d === 2 ? 'triangle' : 'tetrahedron', first: count, count: sides.length, vertices: fan });
  }
  const first = cellCount(mesh);
  const shifted = blocks.map((block) => ({ ...block, first: first + block.first }));
  return {
    glued: { dimension: d, points, blocks: [...mesh.blocks, ...shifted], groups: [] },
    alone: { dimension: d, points, blocks, groups: [] },
    first,
    levels,
    above: (v) => (v < start ? v : v === middle ? -1 : rimVertices[(v - start) % rimVertices.length]),
  };
}
