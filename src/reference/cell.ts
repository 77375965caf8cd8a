export const CELL_SHAPES = ['interval', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'] as const;
/** The shapes that a cell may have. */
export type CellShape = (typeof CELL_SHAPES)[number];

/** The cube [−1, 1]ᵈ, or the simplex in its corner at (−1, …, −1). Vertices are numbered as in Gmsh and VTK. */
export interface ReferenceCell {
  readonly shape: CellShape;
  readonly dimension: number;
  /** The interval counts as a tensor cell. */
  readonly simplex: boolean;
  readonly vertices: readonly (readonly number[])[];
  /** `entities[k]` lists the vertices, edges or faces of dimension k, each as its vertices in order around it. */
  readonly entities: readonly (readonly (readonly number[])[])[];
  /** The entities of dimension d − 1. */
  readonly facets: readonly (readonly number[])[];
  /** The outward unit normal of each facet. */
  readonly normals: readonly (readonly number[])[];
  readonly centre: readonly number[];
  /** The vertex at the far end of each axis from vertex 0. */
  readonly axisEnds: readonly number[];
}

/** Lists are written as words of digits: `'01 12'` is [[0, 1], [1, 2]]. */
const digits = (words: string): number[][] => words.split(' ').map((word) => [...word].map(Number));

function define(shape: CellShape, corners: string, ...edgesAndFaces: string[]): ReferenceCell {
  const vertices = digits(corners).map((corner) => corner.map((bit) => 2 * bit - 1));
  const dimension = vertices[0].length;
  const entities = [vertices.map((_, v) => [v]), ...edgesAndFaces.map(digits)];
  const facets = entities[dimension - 1];
  const axes = vertices[0].map((_, axis) => axis);
  const normals = facets.map((facet) => {
    const flat = axes.find((axis) => facet.every((v) => vertices[v][axis] === vertices[facet[0]][axis]));
    if (flat === undefined) return axes.map(() => 1 / Math.sqrt(dimension));
    return axes.map((axis) => (axis === flat ? vertices[facet[0]][axis] : 0));
  });
  return {
    shape,
    dimension,
    simplex: dimension > 1 && vertices.length === dimension + 1,
    vertices,
    entities,
    facets,
    normals,
    centre: axes.map((axis) => vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length),
    axisEnds: axes.map((axis) => vertices.findIndex((vertex) => vertex.every((r, k) => r === (k === axis ? 1 : -1)))),
  };
}

const CELLS: Record<CellShape, ReferenceCell> = {
  interval: define('interval', '0 1'),
  triangle: define('triangle', '00 10 01', '01 12 20'),
  quadrilateral: define('quadrilateral', '00 10 11 01', '01 12 23 30'),
  tetrahedron: define('tetrahedron', '000 100 010 001', '01 12 20 03 13 23', '021 013 032 123'),
  hexahedron: define(
    'hexahedron',
    '000 100 110 010 001 101 111 011',
    '01 12 23 30 45 56 67 74 04 15 26 37',
    '0321 0154 1265 2376 3047 4567',
  ),
};

/** The vertices, edges and faces of the reference cell of a shape. */
export const referenceCell = (shape: CellShape): ReferenceCell => CELLS[shape];

/** The shape of a cell's facets. Those of an interval are points, which have none. */
export const FACET_SHAPES: Record<CellShape, CellShape | undefined> = {
  interval: undefined,
  triangle: 'interval',
  quadrilateral: 'interval',
  tetrahedron: 'triangle',
  hexahedron: 'quadrilateral',
};

/** How far a reference point lies outside the cell, in reference lengths; zero or less inside. */
export function excess(cell: ReferenceCell, point: ArrayLike<number>): number {
  let [farthest, sum] = [-Infinity, 0];
  for (let k = 0; k < cell.dimension; k++) {
    farthest = Math.max(farthest, cell.simplex ? -1 - point[k] : Math.abs(point[k]) - 1);
    sum += point[k];
  }
  return cell.simplex ? Math.max(farthest, sum - 2 + cell.dimension) : farthest;
}

/**
 * A polynomial of order P that is at most 1 on the cell can reach about exp(P · growth) at a reference point outside,
 * and so can an error. It is arcosh Σ|λᵢ| on a simplex, and Σ arcosh |rₖ| over the axes that leave a tensor cell.
 */
export function growth(cell: ReferenceCell, point: ArrayLike<number>): number {
  let sum = 0;
  let last = 1;
  for (let k = 0; k < cell.dimension; k++) {
    sum += cell.simplex ? Math.abs(1 + point[k]) / 2 : Math.acosh(Math.max(1, Math.abs(point[k])));
    last -= (1 + point[k]) / 2;
  }
  return cell.simplex ? Math.acosh(Math.max(1, sum + Math.abs(last))) : sum;
}

/** The derivatives of a cell's reference coordinates along each axis of one of its facets. */
export function facetTangents(cell: ReferenceCell, facet: number): number[][] {
  const corners = cell.facets[facet].map((v) => cell.vertices[v]);
  const ends = [corners[1], corners[corners.length - 1]].slice(0, cell.dimension - 1);
  return ends.map((end) => end.map((r, k) => (r - corners[0][k]) / 2));
}

/** Carries points from a facet's own reference shape into the cell's. The facet of an interval has one point. */
export function ontoFacet(cell: ReferenceCell, facet: number, points: Float64Array): Float64Array {
  const d = cell.dimension;
  const origin = cell.vertices[cell.facets[facet][0]];
  const tangents = facetTangents(cell, facet);
  const count = d === 1 ? 1 : points.length / (d - 1);
  const result = new Float64Array(count * d);
  for (let q = 0; q < count; q++) {
    for (let k = 0; k < d; k++) {
      let r = origin[k];
      for (let a = 0; a < d - 1; a++) r += (points[q * (d - 1) + a] + 1) * tangents[a][k];
      result[q * d + k] = r;
    }
  }
  return result;
}
