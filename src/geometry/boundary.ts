import { bracketedRoot, sampledRoots } from './roots.js';
import type { BoundaryPoint, Face, Region, Sheet, Vector } from './shape.js';
import { along, cross, DIRECTIONS, distanceToBounds, dot, minus, norm, roundOff, separation, unit } from './vector.js';

/** Sheets closer than this count as one. A level set's round-off is not known, so `scale` enters with a margin. */
export const thickness = (region: Region, point: Vector, scale: number): number =>
  roundOff(point, Math.max(region.magnitude, 16 * scale));

/** The sheet's unit normal, if it passes within `tolerance` of the point. */
function normalIfOn(sheet: Sheet, point: number[], scale: number, tolerance: number): number[] | undefined {
  if (distanceToBounds(point, sheet.bounds) > tolerance) return undefined;
  const gradient = point.slice();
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

/** 1 if the region lies behind the sheet at a point of it and not in front, −1 for the reverse, and otherwise 0. */
function sideAt(region: Region, sheet: Sheet, base: Vector, ways: readonly Vector[], step: number): number {
  let side = 0;
  for (let sign = -1; sign <= 1; sign += 2) {
    let off: number[] | undefined;
    for (let k = 0; k < ways.length && !off; k++) {
      const probe = along(base, sign * step, ways[k]);
      if (sign * sheet.value(probe) > 0) off = probe;
    }
    if (!off) return 0;
    if (region.inside(off)) side -= sign;
  }
  return side;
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
  if (region.exact && Math.abs(region.clearance(point, 8 * tolerance)) > 4 * tolerance) return undefined;
  const through: (Face & { normal: number[]; facing: number })[] = [];
  for (const { sheet, part } of region.faces(point, tolerance)) {
    const normal = normalIfOn(sheet, point, scale, tolerance);
    if (normal) through.push({ sheet, part, normal, facing: Math.abs(dot(normal, direction)) });
  }
  const alone = through.length === 1;
  if (!alone)
    through.sort((a, b) => (Math.abs(a.facing - b.facing) > 1e-12 * norm(direction) ? b.facing - a.facing : 0));
  for (const { sheet, part, normal } of through) {
    // At a kink of a level set the normal may run along the other face, so other ways off the sheet are tried too.
    const ways = alone && sheet.degree > 2 ? [normal, ...DIRECTIONS[point.length]] : [normal];
    for (const base of alone ? [point] : tangents(normal).map((t) => along(point, 4096 * tolerance, t))) {
      if (distanceToBounds(base, sheet.bounds) > 2 * tolerance) continue;
      const side = sideAt(region, sheet, base, ways, 2 * tolerance);
      if (side !== 0) return { point, normal: normal.map((n) => side * n + 0), part };
    }
  }
  return undefined;
}

/** Adds the parameters in [0, 1] at which a sheet's function may vanish along a segment. */
function addMeetings(found: number[], sheet: Sheet, from: Vector, direction: Vector): void {
  const f = (t: number): number => sheet.value(along(from, t, direction));
  if (sheet.degree > 2) {
    found.push(...sampledRoots(f, 1, 32, 0));
    return;
  }
  const start = f(0);
  const end = f(1);
  const vertex = sheet.degree === 2 ? 0.5 - (end - start) / (4 * (start - 2 * f(0.5) + end)) : NaN;
  if (vertex > 0 && vertex < 1) {
    const turn = f(vertex);
    if (Math.sign(start) * turn < 0) found.push(bracketedRoot(f, 0, vertex, start, turn));
    found.push(vertex);
    if (Math.sign(turn) * end < 0) found.push(bracketedRoot(f, vertex, 1, turn, end));
  } else if (Math.sign(start) * end < 0) found.push(bracketedRoot(f, 0, 1, start, end));
}

/** See `Shape.crossing`. */
export function firstCrossing(region: Region, from: Vector, to: Vector): BoundaryPoint | undefined {
  const direction = minus(to, from);
  const length = separation(from, to);
  const scale = length || region.magnitude || 1;
  const faces = region.faces(along(from, 0.5, direction), length / 2 + thickness(region, from, scale));
  if (faces.length === 0) return undefined;
  const stops = [0];
  for (const { sheet } of faces) addMeetings(stops, sheet, from, direction);
  if (stops.length > 2) stops.sort((a, b) => a - b);
  stops.push(1);
  for (const t of stops) {
    const hit = boundaryAt(region, t === 1 ? Array.from(to) : along(from, t, direction), scale, direction);
    if (hit) return hit;
  }
  return undefined;
}
