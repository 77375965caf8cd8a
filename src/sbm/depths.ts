import type { Shape } from '../geometry/shape.js';
import { dot, minus, vectorAt } from '../geometry/vector.js';
import { cellSize } from '../mesh/cell-map.js';
import { blockOf, cellCount, cellVertices, type Mesh, vertexCount } from '../mesh/mesh.js';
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
  /** 1 for each cell that the boundary may pass through. Every point of a cell is within two sizes of one of its corners. */
  readonly near: Uint8Array;
}

export function place(mesh: Mesh, domain: Shape): Placement {
  const d = mesh.dimension;
  const sizes = new Float64Array(cellCount(mesh));
  const [depths, counts] = [new Float64Array(vertexCount(mesh)), new Int32Array(vertexCount(mesh))];
  for (const { vertices, first, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let c = 0; c < count; c++) {
      const size = (sizes[first + c] = cellSize(mesh, first + c));
      for (let at = c * width; at < (c + 1) * width; at++) {
        depths[vertices[at]] += size;
        counts[vertices[at]]++;
      }
    }
  }
  for (let v = 0; v < depths.length; v++) {
    const size = depths[v] / counts[v];
    depths[v] = -domain.distance(vectorAt(mesh.points, v, d), size) / size;
  }
  return { mesh, domain, sizes, depths, near: nearCells(mesh, depths) };
}

function nearCells(mesh: Mesh, depths: Float64Array): Uint8Array {
  const near = new Uint8Array(cellCount(mesh));
  for (const { vertices, first, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let at = 0; at < vertices.length; at++)
      if (Math.abs(depths[vertices[at]]) < 2) near[first + Math.floor(at / width)] = 1;
  }
  return near;
}

/** The points of a cell's corners, or of those among them that are listed. */
export function cornerPoints(mesh: Mesh, cell: number, corners?: readonly number[]): number[][] {
  const vertices = cellVertices(mesh, cell);
  return (corners ?? [...vertices.keys()]).map((k) => vectorAt(mesh.points, vertices[k], mesh.dimension));
}

/** The mean of a cell's corners. Too few are needed to repay `cellCentres`. */
export function centreOf(mesh: Mesh, cell: number): number[] {
  const { points, dimension: d } = mesh;
  const { vertices, first, count } = blockOf(mesh, cell);
  const width = vertices.length / count;
  const centre = [];
  for (let i = 0; i < d; i++) {
    let sum = 0;
    for (let k = 0; k < width; k++) sum += points[vertices[(cell - first) * width + k] * d + i] / width;
    centre.push(sum);
  }
  return centre;
}

/** Whether a reference point lies in a facet that is part of the mesh's own boundary. */
export function isOnMeshBoundary(mesh: Mesh, cell: number, reference: Float64Array): boolean {
  const { facets, normals, vertices } = referenceCell(blockOf(mesh, cell).shape);
  for (let f = 0; f < facets.length; f++) {
    if (oppositeSide(mesh, sideOf(cell, f)) >= 0) continue;
    if (Math.abs(dot(normals[f], minus(reference, vertices[facets[f][0]]))) < 1e-9) return true;
  }
  return false;
}
