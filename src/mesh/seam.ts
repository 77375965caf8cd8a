import { referenceCell } from '../reference/cell.js';
import { meshBounds } from './describe.js';
import { blockOf, cellVertices, type Mesh, pointAt } from './mesh.js';
import { boundarySides, sideCell, sideFacet } from './topology.js';

/** No row of a mesh's vertices is likely to stand at right angles to this. */
const OBLIQUE = [0.5772156649, 0.3183098862, 0.1414213562];

/** A point at which two vertices of the boundary coincide, if there is one: the sign of parts that were never joined. */
export function findSeam(mesh: Mesh): Float64Array | undefined {
  const vertices = new Set<number>();
  for (const side of boundarySides(mesh)) {
    const corners = cellVertices(mesh, sideCell(side));
    const { facets } = referenceCell(blockOf(mesh, sideCell(side)).shape);
    for (const v of facets[sideFacet(side)]) vertices.add(corners[v]);
  }
  const { min, max } = meshBounds(mesh);
  const tolerance = 1e-14 * Math.max(...min.map(Math.abs), ...max.map(Math.abs));
  const sorted = Array.from(vertices, (v) => pointAt(mesh.points, v, mesh.dimension))
    .map((point) => ({ point, height: point.reduce((sum, x, i) => sum + x * OBLIQUE[i], 0) }))
    .sort((a, b) => a.height - b.height);
  return sorted.find(
    ({ point }, k) => k > 0 && point.every((x, i) => Math.abs(x - sorted[k - 1].point[i]) <= tolerance),
  )?.point;
}
