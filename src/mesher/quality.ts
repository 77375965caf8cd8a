import { angleBetween, wedge } from '../geometry/curve.js';
import type { Vector } from '../geometry/shape.js';
import { along, dot, minus, separation } from '../geometry/vector.js';
import { doubleArea, isCurved, isGentle, type Patch } from './blend.js';
import type { Segment } from './segment.js';
import type { LengthField } from './sizing.js';

const degrees = (angle: number): number => (angle * Math.PI) / 180;
const MIN_ANGLE = degrees(26);
/** No angle of a cell exceeds this where it faces a segment. */
const MAX_ANGLE = degrees(120);

/** What the cells must live up to. */
export interface Criteria {
  readonly sizeAt: LengthField;
  readonly distanceToCorner: LengthField;
  /** The unit tangent at each vertex where a border passes smoothly. */
  readonly tangents: (number[] | undefined)[];
  /** Nothing shorter is refined. */
  readonly shortest: number;
}

/** How to mend a triangle: by a vertex on a segment, over a share of its chord, or by a free vertex. */
export type Remedy = { readonly segment: Segment; readonly share: number } | { readonly point: number[] };

/** The angle that a segment's chord subtends at a point. */
export const subtended = ({ a, b }: Segment, point: Vector): number =>
  Math.abs(angleBetween(minus(a, point), minus(b, point)));

/** The circumcentre, or a point nearer to the shortest side ab if that makes a good triangle with it (Üngör). */
function offCentre(a: Vector, b: Vector, smallestAngle: number): number[] {
  const height = Math.min(0.5 / Math.tan(smallestAngle), 0.47 / Math.tan(MIN_ANGLE / 2));
  const side = minus(b, a);
  return along(along(a, 0.5, side), height, [-side[1], side[0]]);
}

/**
 * Whether a slender triangle may stay because it spans a narrow gap. The solution varies slowly along a gap as long as
 * its width does, and no corner is near.
 */
function spansGap({ corners, sides }: Patch, vertices: readonly number[], criteria: Criteria): boolean {
  return sides.some((side, k) => {
    const across = criteria.tangents[vertices[(k + 2) % 3]];
    if (!side || !across) return false;
    const slopes = [side.from, side.to]
      .map((end) => side.tangentAt(end))
      .map((t) => Math.abs(wedge(t, across) / dot(t, across)));
    const width = doubleArea(corners) / side.length;
    const share = side.share(corners[(k + 2) % 3]);
    return (
      side.length > width &&
      side.length * Math.max(...slopes) <= width &&
      Math.max(-share, share - 1) * side.length <= width &&
      corners.every((corner) => side.length <= 2 * criteria.distanceToCorner(corner))
    );
  });
}

/** What a triangle with these vertices needs, if anything. */
export function remedyFor(patch: Patch, vertices: readonly number[], criteria: Criteria): Remedy | undefined {
  const { corners, sides } = patch;
  const canSplit = (side: Segment | undefined): side is Segment =>
    side !== undefined && !side.border.fixed && side.length > criteria.shortest;
  for (let k = 0; k < 3; k++) {
    const [segment, apex] = [sides[k], corners[(k + 2) % 3]];
    if (!canSplit(segment) || subtended(segment, apex) <= MAX_ANGLE) continue;
    // Facing the apex squarely lines up the two sides of a gap.
    const share = segment.share(apex);
    if (Math.min(share, 1 - share) * segment.length > criteria.shortest / 8) return { segment, share };
  }

  const lengths = corners.map((corner, k) => separation(corner, corners[(k + 1) % 3]));
  const k = lengths.indexOf(Math.min(...lengths));
  const [a, b, c] = [corners[k], corners[(k + 1) % 3], corners[(k + 2) % 3]];
  const smallest = angleBetween(minus(a, c), minus(b, c));
  const circumradius = lengths[k] / (2 * Math.sin(smallest));
  const isLarge = circumradius > 0.72 * criteria.sizeAt([0, 1].map((i) => (a[i] + b[i] + c[i]) / 3));
  // The angle between two segments is the user's.
  const isWedge =
    sides[(k + 1) % 3] &&
    sides[(k + 2) % 3] &&
    Math.max(...lengths) ** 2 < lengths.reduce((sum, l) => sum + l * l, 0) * 0.6;
  const isSlender = smallest < MIN_ANGLE && !isWedge && !spansGap(patch, vertices, criteria);
  if (isLarge || (isSlender && lengths[k] > criteria.shortest)) return { point: offCentre(a, b, smallest) };

  if (!isCurved(patch) || isGentle(patch)) return undefined;
  const [segment] = sides.filter(canSplit).sort((p, q) => q.sag - p.sag);
  return segment?.sag > 0 ? { segment, share: 0.5 } : undefined;
}
