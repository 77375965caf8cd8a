import { InputError } from '../errors.js';
import { firstCrossing } from './boundary.js';
import { closestPoint, REACH } from './closest.js';
import type { Curve } from './curve.js';
import type { BoundaryPart, Bounds, Outline, Region, Shape, Vector } from './shape.js';
import { enclose, spansOf } from './spans.js';
import { along, DIRECTIONS, roundOff, separation } from './vector.js';

/** Whether the point is in the closure of the interior. A seam is judged by what lies around it. */
function contains(region: Region, point: Vector): boolean {
  const tolerance = roundOff(point, region.magnitude || 1e-100);
  const clearance = region.clearance(point, 2 * tolerance);
  if (Math.abs(clearance) > tolerance / 2) return clearance < 0;
  return region.exact || DIRECTIONS[point.length].some((u) => region.inside(along(point, tolerance, u)));
}

function distance(region: Region, point: Vector, scale: number): number {
  const reach = (REACH / 2) * scale;
  const clearance = region.clearance(point, reach);
  if (region.exact || Math.abs(clearance) >= reach) return clearance;
  const nearest = closestPoint(region, point, scale, reach);
  const gap = nearest ? separation(nearest.point, point) : reach;
  return gap > 0 && contains(region, point) ? -gap : gap;
}

/** The outline of a primitive that these curves enclose. */
export const closedOutline = (bounds: Bounds | undefined, curves: readonly Curve[]): Outline => ({
  thin: false,
  bounds,
  curves: () => curves.map((curve) => ({ curve, part: 0, plate: false })),
});

/** A box around a shape in the plane, for which its level sets may have to be traced. */
export const extentOf = ({ outline }: Shape): Bounds =>
  outline.bounds ?? enclose(outline.curves().flatMap(({ curve }) => spansOf(curve)));

/** The shape that answers for a region. */
export function shapeOf(
  region: Region,
  dimension: number | undefined,
  parts: readonly BoundaryPart[],
  outline: Outline,
): Shape {
  const checked = (point: Vector): Vector => {
    if (point.length === (dimension ?? point.length)) return point;
    throw new InputError(`This shape is ${dimension}D, but was asked about a point with ${point.length} coordinates.`);
  };
  return {
    dimension,
    parts,
    region,
    outline,
    contains: (point) => contains(region, checked(point)),
    distance: (point, scale) => distance(region, checked(point), scale),
    closest: (point, scale) => closestPoint(region, checked(point), scale, REACH * scale),
    crossing: (from, to) => firstCrossing(region, checked(from), checked(to)),
  };
}
