import type { Shape, Vector } from '../../geometry/shape.js';
import { separation } from '../../geometry/vector.js';
import { CellMap, cellSize } from '../../mesh/cell-map.js';
import { cellCount, type Mesh, pointAt } from '../../mesh/mesh.js';
import { unmapCell } from '../../mesh/unmap.js';
import { excess, type ReferenceCell, referenceCell } from '../../reference/cell.js';

/** How a shape lies on a mesh: 1 for each cell in it, and for each that its edge runs through. */
export interface Cover {
  readonly inside: Uint8Array;
  readonly cut: Uint8Array;
}

/** The centre, then points just within the corners and the middles of the edges. */
function probesOf({ centre, vertices, entities }: ReferenceCell, slack: number): Float64Array {
  const middles = (entities[1] ?? []).map(([a, b]) => vertices[a].map((r, i) => (r + vertices[b][i]) / 2));
  const within = [...vertices, ...middles].map((point) => point.map((r, i) => r + 3 * slack * (centre[i] - r)));
  return Float64Array.from([centre, ...within].flat());
}

/**
 * An edge may stray into a cell by the share `slack` of its size without cutting it. Only what lies in `domain` counts,
 * so that a cell across an embedded boundary goes on with the material that it has within.
 */
export function coverOf(mesh: Mesh, shape: Shape, slack: number, domain?: Shape): Cover {
  const d = mesh.dimension;
  const [inside, cut] = [new Uint8Array(cellCount(mesh)), new Uint8Array(cellCount(mesh))];
  for (const block of mesh.blocks) {
    const reference = referenceCell(block.shape);
    const map = new CellMap(mesh, block, probesOf(reference, slack));
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      const probes = Array.from({ length: map.moveTo(cell).count }, (_, q) => pointAt(map.points, q, d));
      const [centre, size] = [probes[0], cellSize(mesh, cell)];
      const reach = 1.2 * Math.max(...probes.map((probe) => separation(probe, centre)));
      const clearance = shape.region.clearance(centre, reach);
      inside[cell] = Number(clearance < 0);
      if (Math.abs(clearance) >= reach) continue;

      const counts = (point: Vector): boolean => !domain || domain.distance(point, size) < -1e-6 * size;
      const answers = probes.filter(counts).map((probe) => shape.contains(probe));
      const rim = answers.length === 0 ? domain?.closest(centre, size) : undefined;
      if (rim) answers.push(shape.contains(rim.point.map((x, i) => x - 1e-3 * size * rim.normal[i])));
      inside[cell] = Number(answers[0] ?? false);
      const nearest = shape.closest(centre, size)?.point;
      const enters =
        nearest !== undefined &&
        separation(nearest, centre) < reach &&
        counts(nearest) &&
        excess(reference, unmapCell(mesh, cell, Float64Array.from(nearest))) < -2 * slack;
      cut[cell] = Number(enters || answers.includes(!answers[0]));
    }
  }
  return { inside, cut };
}
