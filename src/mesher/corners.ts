import { angleBetween, lerp, tangent } from '../geometry/curve.js';
import { norm, separation } from '../geometry/vector.js';
import { leaving, segmentsAt } from './divide.js';
import { type Border, type Layout, VOID } from './layout.js';
import type { MeshPoint } from './options.js';
import type { Segment } from './segment.js';

/** A term amplitude · r^exponent that a solution may have about a vertex. */
export interface Singularity {
  readonly exponent: number;
  readonly amplitude: number;
}

/** The tip of a plate; it also stands for what cannot be bounded without knowing the data. */
const STRONGEST: Singularity = { exponent: 0.5, amplitude: 1 };

/** The room between a border and the next one anticlockwise. */
interface Sector {
  readonly first: Border;
  readonly last: Border;
  readonly angle: number;
  readonly meshed: boolean;
}

function sectorsAt(vertex: number, around: readonly Segment[]): Sector[] {
  const ends = around
    .map((segment) => {
      const chord = leaving(segment, vertex, 'chord');
      const order = Math.atan2(chord[1], chord[0]);
      return { segment, order, direction: order + angleBetween(chord, leaving(segment, vertex, 'tangent')) };
    })
    .sort((p, q) => p.order - q.order);
  return ends.map(({ segment: { border, from }, direction }, k) => {
    const next = ends[(k + 1) % ends.length];
    const angle = Math.max(next.direction - direction + (k + 1 < ends.length ? 0 : 2 * Math.PI), 1e-9);
    const meshed = (from === vertex ? border.left : border.right) !== VOID;
    return { first: border, last: next.segment.border, angle, meshed };
  });
}

const isWall = ({ left, right, plate }: Border): boolean => plate || left === VOID || right === VOID;

/** A corner of the angle θ has the exponent π/θ. As it flattens, its term merges into the smooth one. */
function corner(angle: number): Singularity {
  const exponent = Math.PI / angle;
  return { exponent, amplitude: Math.min(1, 3 * Math.abs(exponent - 1)) };
}

/** The worst case, over all conditions and contrasts, in neighbouring sectors that reach from wall to wall or all round. */
function singularityOf(fan: readonly Sector[]): Singularity {
  const [first, last] = [fan[0].first, fan[fan.length - 1].last];
  // A sector at the axis goes on in its mirror image.
  const angles = fan.map((sector) => (sector.first.axis !== sector.last.axis ? 2 : 1) * sector.angle);
  const widest = Math.max(...angles);
  const isClosed = !isWall(first) || (first.axis && last.axis);
  if (isClosed) return fan.length <= 2 ? corner(widest) : STRONGEST;
  const isMixed = !first.axis && !last.axis && first.names.join() !== last.names.join();
  if (fan.length === 1 && !isMixed) return corner(widest);
  // A change of condition or of material acts at worst like a Neumann side opposite a Dirichlet side.
  const exponent = Math.max(Math.PI / (2 * widest), 0.4);
  return fan.length > 2 || (fan.length > 1 && isMixed)
    ? { ...STRONGEST, exponent: Math.min(exponent, 0.5) }
    : { exponent, amplitude: 1 };
}

/** Where two curves join, a jump in curvature gives r² log r, and a Bézier curve that starts at rest gives r^1.5. */
function jointSingularity(vertex: number, joined: readonly Segment[]): Singularity {
  const curvatures = joined.map(({ border: { curve }, t0, t1, from }) => {
    const [near, far] = from === vertex ? [t0, t1] : [t1, t0];
    const next = lerp(near, far, 1e-4);
    if (norm(curve.derivative(near)) < 0.5 * norm(curve.derivative(next))) return Infinity;
    return (
      angleBetween(tangent(curve, near), tangent(curve, next)) / separation(curve.point(near), curve.point(next)) || 0
    );
  });
  if (curvatures.includes(Infinity)) return { exponent: 1, amplitude: 0.1 };
  const jump = Math.abs(curvatures[0] + curvatures[1]) * Math.min(...joined.map(({ length }) => length));
  return { exponent: 2, amplitude: joined.length === 2 && jump > 1e-3 && !joined.some((s) => s.border.axis) ? 1 : 0 };
}

/** The singular terms at each vertex of the layout that has any. */
export function findCorners(
  layout: Layout,
  segments: readonly Segment[],
  points: readonly MeshPoint[],
): Map<number, Singularity[]> {
  const corners = new Map<number, Singularity[]>();
  for (const [vertex, around] of segmentsAt(segments, layout.vertices.length)) {
    const sectors = sectorsAt(vertex, around);
    const start = Math.max(
      0,
      sectors.findIndex(({ first }) => isWall(first)),
    );
    const fans: Sector[][] = [];
    for (const sector of [...sectors.slice(start), ...sectors.slice(0, start)]) {
      if (fans.length === 0 || isWall(sector.first)) fans.push([]);
      fans[fans.length - 1].push(sector);
    }
    const terms = [...fans.filter(([{ meshed }]) => meshed).map(singularityOf), jointSingularity(vertex, around)];
    const felt = terms.filter(({ amplitude }) => amplitude > 1e-7);
    if (felt.length > 0) corners.set(vertex, felt);
  }
  points.forEach(({ graded }, k) => graded && corners.set(layout.marked[k], [STRONGEST]));
  return corners;
}
