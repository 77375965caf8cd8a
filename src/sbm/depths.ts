import type { Shape } from '../geometry/shape.js';
import { dot, minus } from '../geometry/vector.js';
import { cellSize } from '../mesh/cell-map.js';
import { blockOf, cellCount, cellVertices, type Mesh, pointAt, vertexCount } from '../mesh/mesh.js';
import { oppositeSide, sideOf } from '../mesh/topology.js';
import { referenceCell } from '../reference/cell.js';

/** A vertex this near the boundary, in cell sizes, is on it. */
export const ON_BOUNDARY = 1e-9;

/** How a domain lies in a mesh, as far as the mesh's vertices can tell. */
export interface Placement {
  readonly mesh: Mesh;
  readonly domain: Shape;
  /** The size of each cell. */
  readonly sizes: Float64Array;
  /** How far inside the domain each vertex is, in units of the size of the cells around it. Negative outside. */
  readonly depths: Float64Array;
}

export function place(mesh: Mesh, domain: Shape): Placement {
  const sizes = new Float64Array(cellCount(mesh)).map((_, cell) => cellSize(mesh, cell));
  const [sums, counts] = [new Float64Array(vertexCount(mesh)), new Int32Array(vertexCount(mesh))];
  for (const { vertices, first, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let at = 0; at < vertices.length; at++) {
      sums[vertices[at]] += sizes[first + Math.floor(at / width)];
      counts[vertices[at]]++;
    }
  }
  const depths = sums.map((sum, v) => {
    const size = sum / counts[v];
    return -domain.distance(pointAt(mesh.points, v, mesh.dimension), size) / size;
  });
  return { mesh, domain, sizes, depths };
}

/** Whether the boundary may pass through a cell. Every point of a cell is within two sizes of one of its corners. */
export const isNearBoundary = ({ mesh, depths }: Placement, cell: number): boolean =>
  cellVertices(mesh, cell).some((v) => Math.abs(depths[v]) < 2);

/** The points of a cell's corners, or of those among them that are listed. */
export function cornerPoints(mesh: Mesh, cell: number, corners?: readonly number[]): Float64Array[] {
  const vertices = cellVertices(mesh, cell);
  return (corners ?? [...vertices.keys()]).map((k) => pointAt(mesh.points, vertices[k], mesh.dimension));
}

/** Whether a reference point lies in a facet that is part of the mesh's own boundary. */
export function isOnMeshBoundary(mesh: Mesh, cell: number, reference: Float64Array): boolean {
  const { facets, normals, vertices } = referenceCell(blockOf(mesh, cell).shape);
  return facets.some(
    (facet, f) =>
      Math.abs(dot(normals[f], minus(reference, vertices[facet[0]]))) < 1e-9 && oppositeSide(mesh, sideOf(cell, f)) < 0,
  );
}
