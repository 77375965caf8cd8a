import { memoize } from '../../memo.js';
import { CELL_SHAPES, type CellShape, referenceCell } from '../../reference/cell.js';
import { type NodeOrder, orderedLattice } from '../node-order.js';

/** One of Gmsh's numbered kinds of element. */
export interface ElementType {
  /** Undefined for a point. */
  readonly shape?: CellShape;
  readonly dimension: number;
  readonly order: number;
  readonly corners: number;
  /** The lattice point of each node, corners first. */
  readonly lattice: number[][];
  /** Whether it has nodes on its vertices and edges alone. */
  readonly serendipity: boolean;
}

export const POINT_TYPE = 15;

/** Gmsh's numbers for complete elements of order 1, 2, … */
export const TYPE_NUMBERS: Record<CellShape, number[]> = {
  interval: [1, 8, 26, 27, 28, 62, 63, 64, 65, 66],
  triangle: [2, 9, 21, 23, 25, 42, 43, 44, 45, 46],
  quadrilateral: [3, 10, 36, 37, 38, 47, 48, 49, 50, 51],
  tetrahedron: [4, 11, 29, 30, 31, 71, 72, 73, 74, 75],
  hexahedron: [5, 12, 92, 93, 94, 95, 96, 97, 98],
};

const SERENDIPITY: Partial<Record<number, CellShape>> = { 16: 'quadrilateral', 17: 'hexahedron' };

const GMSH_ORDER: NodeOrder = {
  rows: false,
  entities: {
    interval: '',
    triangle: '01 12 20',
    quadrilateral: '01 12 23 30',
    tetrahedron: '01 12 20 30 32 31  021 013 032 312',
    hexahedron: '01 03 04 12 15 23 26 37 45 47 56 67  0321 0154 0473 1265 2376 4567',
  },
};

/** The element with a given number, if it is one that can be read. */
export const elementType = memoize((number: number): ElementType | undefined => {
  if (number === POINT_TYPE) return { dimension: 0, order: 1, corners: 1, lattice: [[]], serendipity: false };
  const shape = SERENDIPITY[number] ?? CELL_SHAPES.find((candidate) => TYPE_NUMBERS[candidate].includes(number));
  if (!shape) return undefined;
  const serendipity = number in SERENDIPITY;
  const order = serendipity ? 2 : TYPE_NUMBERS[shape].indexOf(number) + 1;
  const { dimension, vertices, entities } = referenceCell(shape);
  const complete = orderedLattice(GMSH_ORDER, shape, order);
  const lattice = serendipity ? complete.slice(0, vertices.length + entities[1].length) : complete;
  return { shape, dimension, order, corners: vertices.length, lattice, serendipity };
});

const span = (first: number, last: number): number[] => Array.from({ length: last - first + 1 }, (_, k) => first + k);
const ONE_SHAPE = 'Mesh the volume with tetrahedra alone or hexahedra alone.';
const COMPLETE = 'Mesh again with Mesh.SecondOrderIncomplete = 0.';

const REFUSED: [name: string, mend: string, numbers: number[]][] = [
  ['prisms (wedges)', ONE_SHAPE, [6, 13, 18, ...span(89, 91), ...span(106, 117)]],
  ['pyramids', ONE_SHAPE, [7, 14, 19, ...span(118, 132)]],
  ['incomplete triangles', COMPLETE, [20, 22, 24, ...span(52, 56)]],
  ['incomplete quadrilaterals of order 3 or more', COMPLETE, [...span(39, 41), ...span(57, 61)]],
  ['incomplete tetrahedra', COMPLETE, [32, 33, ...span(79, 83), 137]],
  ['incomplete hexahedra of order 3 or more', COMPLETE, span(99, 105)],
  ['polygons or polyhedra', 'Mesh again without cutting cells.', [34, 35, 69]],
];

/** Why elements with a number that `elementType` does not know are refused. */
export function refusalOfType(number: number): string {
  const known = REFUSED.find(([, , numbers]) => numbers.includes(number));
  if (known) return `The mesh has ${known[0]}, Gmsh element type ${number}, which are not supported. ${known[1]}`;
  return `Element type ${number} is not a Gmsh point, line, triangle, quadrilateral, tetrahedron or hexahedron.`;
}
