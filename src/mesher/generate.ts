import type { Mesh } from '../mesh/mesh.js';
import { tangledCells } from '../mesh/tangled.js';
import { assembleMesh } from './assemble.js';
import { bulge } from './blend.js';
import { findCorners } from './corners.js';
import { divideBorders } from './divide.js';
import { type Cell, gradeCorners } from './grading.js';
import { layOut, VOID } from './layout.js';
import { type MeshOptions, validateMeshOptions } from './options.js';
import { patchOf, refineTriangulation } from './refinement.js';
import { distanceTo, sizeField } from './sizing.js';
import { slenderness } from './slender.js';
import { meshingFailure, Triangulation } from './triangulation.js';

const WHOLE_PATCH = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

function cellsOf(triangulation: Triangulation): Cell[] {
  return triangulation.zones.flatMap((zone, triangle) => {
    if (zone === VOID) return [];
    const patch = patchOf(triangulation, triangle);
    const borders = patch.sides.map((side) => side?.border);
    return [{ vertices: patch.vertices, borders, zone, patch, places: WHOLE_PATCH }];
  });
}

/** A mesh of triangles fitted to some shapes in the plane: curved along their boundaries, and graded into corners. */
export function generateMesh(options: MeshOptions): Mesh {
  validateMeshOptions(options);
  const layout = layOut(options);
  const sizeAt = sizeField(layout, options);
  const points = [...layout.vertices];
  const { sizeOn, warnings } = slenderness(layout, options);
  const segments = divideBorders(layout, points, (border, t) =>
    Math.min(sizeAt(border.curve.point(t)), sizeOn(border, t)),
  );
  const corners = findCorners(layout, segments, options.points ?? []);

  const tangents = points.map((): number[] | undefined => undefined);
  for (const segment of segments) {
    for (const end of [segment.from, segment.to]) if (!corners.has(end)) tangents[end] = segment.tangentAt(end);
  }
  const distanceToCorner = distanceTo([...corners.keys()].map((vertex) => points[vertex]));
  const triangulation = new Triangulation(points, segments);
  refineTriangulation(triangulation, { sizeAt, distanceToCorner, tangents, shortest: 16 * layout.tolerance });

  const cells = cellsOf(triangulation);
  if (options.graded !== false) gradeCorners(cells, points, corners, options.order);
  // The patches are sound, but a cell only interpolates its patch, which at a low order may not be close enough.
  const bent = cells.filter(({ patch }) => bulge(patch) > 1 / 8);
  const [tangled] = bent.length > 0 ? tangledCells(assembleMesh(bent, points, layout.marked, options)) : [];
  if (tangled) throw meshingFailure(tangled.point);
  return { ...assembleMesh(cells, points, layout.marked, options), ...(warnings.length > 0 && { warnings }) };
}
