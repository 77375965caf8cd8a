import { formatPoint } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import type { Patch } from './blend.js';
import { VOID } from './layout.js';
import { checkCellCount } from './options.js';
import { type Criteria, remedyFor, subtended } from './quality.js';
import type { Segment } from './segment.js';
import { next, orientation, triangleOf, type Triangulation } from './triangulation.js';

/** A free vertex is not put where a segment subtends more than this: the segment is split instead, if it may be. */
const ENCROACHING = { free: (100 * Math.PI) / 180, fixed: (135 * Math.PI) / 180 };

export function patchOf(mesh: Triangulation, triangle: number): Patch & { vertices: number[] } {
  const vertices = mesh.starts.slice(3 * triangle, 3 * triangle + 3);
  const sides = mesh.segments.slice(3 * triangle, 3 * triangle + 3);
  return { vertices, sides, corners: vertices.map((vertex) => mesh.points[vertex]) };
}

/** The triangle that holds a point of the circumcircle of another, or else the segment that hides it or is too near it. */
function placeOf(mesh: Triangulation, start: number, point: Vector): number | Segment | undefined {
  const cavity = [start];
  let host: number | undefined;
  let [obstacle, worst]: [Segment | undefined, number] = [undefined, 0];
  for (const triangle of cavity) {
    let holds = true;
    for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
      const isBeyond = orientation(mesh.at(side), mesh.at(next(side)), point) < 0;
      holds &&= !isBeyond;
      const segment = mesh.segments[side];
      const neighbour = triangleOf(mesh.twins[side]);
      if (segment) {
        const angle = subtended(segment, point);
        const excess = isBeyond ? Math.PI + angle : angle - ENCROACHING[segment.border.fixed ? 'fixed' : 'free'];
        if (excess > worst) [obstacle, worst] = [segment, excess];
      } else if (!cavity.includes(neighbour) && mesh.encircles(neighbour, point)) cavity.push(neighbour);
    }
    if (holds) host = triangle;
  }
  return obstacle ?? host;
}

/** Next to a corner, segments are split at distances that are powers of two, so that those around it come out equal. */
function middleOf({ from, to, length }: Segment, { tangents }: Criteria): number {
  if (!tangents[from] === !tangents[to]) return 0.5;
  const share = 2 ** Math.round(Math.log2(length / 2)) / length;
  return tangents[to] ? share : 1 - share;
}

/** Ruppert's refinement, in rounds: free vertices go in at once, and segments are split at the end of each. */
export function refineTriangulation(mesh: Triangulation, criteria: Criteria): void {
  for (let isBusy = true; isBusy;) {
    const before = mesh.points.length;
    const splits = new Map<Segment, number>();
    const waiting: number[] = [];
    for (let triangle = 0, count = mesh.zones.length; triangle < count; triangle++) {
      if (!mesh.changed[triangle] || mesh.zones[triangle] === VOID) continue;
      mesh.changed[triangle] = 0;
      const patch = patchOf(mesh, triangle);
      const remedy = remedyFor(patch, patch.vertices, criteria);
      if (!remedy) continue;
      waiting.push(triangle);
      if ('segment' in remedy) {
        splits.set(remedy.segment, remedy.share);
        continue;
      }
      const place = placeOf(mesh, triangle, remedy.point);
      if (typeof place === 'number') mesh.insert(mesh.points.push(remedy.point) - 1, place);
      else if (place && !place.border.fixed && place.length > criteria.shortest && !splits.has(place)) {
        splits.set(place, middleOf(place, criteria));
      }
    }
    for (const [segment, share] of splits) {
      const [first] = mesh.split(segment, share);
      criteria.tangents[first.to] = first.tangentAt(first.to);
    }
    if (splits.size > 0) mesh.fillZones();
    for (const triangle of waiting) mesh.changed[triangle] = 1;
    isBusy = mesh.points.length > before;
    const place = formatPoint(mesh.points[mesh.points.length - 1]);
    checkCellCount(mesh.zones.length / 1.5, `Choose a larger size, or simplify the shapes near ${place}.`);
  }
}
