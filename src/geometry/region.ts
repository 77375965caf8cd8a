import { InputError } from '../errors.js';
import { firstCrossing } from './boundary.js';
import { closestPoint, REACH } from './closest.js';
import type { BoundaryPart, Region, Shape, Vector } from './shape.js';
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

/** The shape that answers for a region. */
export function shapeOf(region: Region, dimension: number | undefined, parts: readonly BoundaryPart[]): Shape {
  const checked = (point: Vector): Vector => {
    if (point.length === (dimension ?? point.length)) return point;
    throw new InputError(`This shape is ${dimension}D, but was asked about a point with ${point.length} coordinates.`);
  };
  return {
    dimension,
    parts,
    region,
    contains: (point) => contains(region, checked(point)),
    distance: (point, scale) => distance(region, checked(point), scale),
    closest: (point, scale) => closestPoint(region, checked(point), scale, REACH * scale),
    crossing: (from, to) => firstCrossing(region, checked(from), checked(to)),
  };
}
