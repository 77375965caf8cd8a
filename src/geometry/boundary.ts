import { bracketedRoot, sampledRoots } from './roots.js';
import type { BoundaryPoint, Region, Sheet, Vector } from './shape.js';
import { along, cross, DIRECTIONS, distanceToBounds, dot, minus, norm, roundOff, separation, unit } from './vector.js';

/** Sheets closer than this count as one. A level set's round-off is not known, so `scale` enters with a margin. */
export const thickness = (region: Region, point: Vector, scale: number): number =>
  roundOff(point, Math.max(region.magnitude, 16 * scale));

/** The sheet's unit normal, if it passes within `tolerance` of the point. */
function normalIfOn(sheet: Sheet, point: Vector, scale: number, tolerance: number): number[] | undefined {
  if (distanceToBounds(point, sheet.bounds) > tolerance) return undefined;
  const gradient = Array.from(point, () => 0);
  sheet.gradient(point, scale, gradient);
  const slope = norm(gradient);
  return slope > 0 && Math.abs(sheet.value(point)) <= tolerance * slope ? unit(gradient) : undefined;
}

function tangents(normal: number[]): number[][] {
  if (normal.length === 1) return [[0]];
  if (normal.length === 2) return [1, -1].map((sign) => [-sign * normal[1], sign * normal[0]]);
  const first = unit(cross(normal, Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0]));
  const second = cross(normal, first);
  return DIRECTIONS[2].map(([c, s]) => first.map((x, i) => c * x + s * second[i]));
}

/**
 * The point as a point of the region's boundary, if it is one: some face through it must have the region on one side
 * only. Where faces meet, each is probed a little way along itself, and the one that best faces `direction` is taken.
 */
export function boundaryAt(
  region: Region,
  point: number[],
  scale: number,
  direction: Vector,
): BoundaryPoint | undefined {
  const tolerance = thickness(region, point, scale);
  const through = region.faces(point, tolerance).flatMap(({ sheet, part }) => {
    const normal = normalIfOn(sheet, point, scale, tolerance);
    return normal ? [{ sheet, part, normal, facing: Math.abs(dot(normal, direction)) }] : [];
  });
  through.sort((a, b) => (Math.abs(a.facing - b.facing) > 1e-12 * norm(direction) ? b.facing - a.facing : 0));
  for (const { sheet, part, normal } of through) {
    const bases = through.length === 1 ? [point] : tangents(normal).map((t) => along(point, 4096 * tolerance, t));
    for (const base of bases) {
      if (distanceToBounds(base, sheet.bounds) > 2 * tolerance) continue;
      // At a kink of a level set the normal may run along the other face, so other ways off the sheet are tried too.
      const ways = [normal, ...(through.length === 1 && sheet.degree > 2 ? DIRECTIONS[point.length] : [])];
      const [back, front] = [-1, 1].map((sign) =>
        ways.find((way) => sign * sheet.value(along(base, 2 * sign * tolerance, way)) > 0),
      );
      if (!back || !front) continue;
      const behind = region.inside(along(base, -2 * tolerance, back));
      if (behind === region.inside(along(base, 2 * tolerance, front))) continue;
      return { point, normal: normal.map((n) => (behind ? n : -n) + 0), part };
    }
  }
  return undefined;
}

/** The parameters in [0, 1] at which f, a sheet's function along a segment, may vanish. */
function meetings(f: (t: number) => number, degree: number): number[] {
  if (degree > 2) return sampledRoots(f, 1, 32, 0);
  const [start, end] = [f(0), f(1)];
  const vertex = degree === 2 ? 0.5 - (end - start) / (4 * (start - 2 * f(0.5) + end)) : NaN;
  const turns = vertex > 0 && vertex < 1 ? [vertex] : [];
  const stops = [0, ...turns, 1];
  const roots = stops.slice(1).flatMap((b, k) => {
    const a = stops[k];
    return Math.sign(f(a)) * f(b) < 0 ? [bracketedRoot(f, a, b, f(a), f(b))] : [];
  });
  return [...roots, ...turns];
}

/** See `Shape.crossing`. */
export function firstCrossing(region: Region, from: Vector, to: Vector): BoundaryPoint | undefined {
  const direction = minus(to, from);
  const length = separation(from, to);
  const scale = length || region.magnitude || 1;
  const faces = region.faces(along(from, 0.5, direction), length / 2 + thickness(region, from, scale));
  if (faces.length === 0) return undefined;
  const found = faces.flatMap(({ sheet }) => meetings((t) => sheet.value(along(from, t, direction)), sheet.degree));
  for (const t of [0, ...found.sort((a, b) => a - b), 1]) {
    const hit = boundaryAt(region, t === 1 ? Array.from(to) : along(from, t, direction), scale, direction);
    if (hit) return hit;
  }
  return undefined;
}
