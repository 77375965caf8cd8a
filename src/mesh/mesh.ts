import type { CellShape } from '../reference/cell.js';

/** Cells of one shape, numbered `first` … `first + count - 1` in their mesh. Either orientation is allowed. */
export interface CellBlock {
  readonly shape: CellShape;
  readonly first: number;
  readonly count: number;
  /** The corners of each cell in turn, in the order of the reference cell's vertices. */
  readonly vertices: Int32Array;
  /** For curved cells: the position of each Lagrange node of the given order, cell by cell. */
  readonly curved?: { readonly order: number; readonly nodes: Float64Array };
}

/** A named set of cells, facets, edges or vertices. Groups may overlap. */
export interface MeshGroup {
  /** For a Gmsh group without a name, its number. Groups of different dimensions may share a name. */
  readonly name: string;
  /** The number of a Gmsh group, which also selects it. */
  readonly tag?: number;
  readonly dimension: number;
  /** Cell numbers if the group has the mesh's dimension; otherwise the vertices of each member, `width` apiece. */
  readonly members: Int32Array;
  readonly width: number;
}

/** A conforming mesh. It is never changed once made, so what is derived from it can be remembered. */
export interface Mesh {
  readonly dimension: number;
  /** The coordinates of the cells' corners, interleaved. Every point belongs to a cell. */
  readonly points: Float64Array;
  readonly blocks: readonly CellBlock[];
  readonly groups: readonly MeshGroup[];
  /** What the reader or generator found doubtful. Every solution on the mesh repeats these. */
  readonly warnings?: readonly string[];
}

export const cellCount = ({ blocks }: Mesh): number => blocks.reduce((sum, block) => sum + block.count, 0);

export const vertexCount = (mesh: Mesh): number => mesh.points.length / mesh.dimension;

export function blockOf({ blocks }: Mesh, cell: number): CellBlock {
  let index = 0;
  while (cell >= blocks[index].first + blocks[index].count) index++;
  return blocks[index];
}

/** The corners of a cell. */
export function cellVertices(mesh: Mesh, cell: number): Int32Array {
  const { vertices, first, count } = blockOf(mesh, cell);
  const width = vertices.length / count;
  return vertices.subarray((cell - first) * width, (cell - first + 1) * width);
}

/** Point number `index` of an array of interleaved coordinates, as a view. */
export const pointAt = (points: Float64Array, index: number, dimension: number): Float64Array =>
  points.subarray(index * dimension, (index + 1) * dimension);
