import { InputError } from '../errors.js';
import { segment } from './curve.js';
import { closedOutline, shapeOf } from './region.js';
import type { Bounds, Region, Shape, Sheet, Vector } from './shape.js';
import { coordinates, namesOf } from './validate.js';
import { distanceToBounds, largest } from './vector.js';

/** The side of a box whose outward normal is `sign` along `axis`. */
function side(box: Bounds, axis: number, sign: number): Sheet {
  const level = (sign < 0 ? box.min : box.max)[axis];
  const [min, max] = [box.min, box.max].map((corner) => Array.from(corner).with(axis, level));
  return {
    degree: 1,
    bounds: { min, max },
    value: (point) => sign * (point[axis] - level),
    gradient(_point, _scale, out) {
      out.fill(0)[axis] = sign;
    },
    feet: (point) => [min.map((low, i) => Math.min(Math.max(point[i], low), max[i]))],
  };
}

/** An interval, a rectangle or a box, by the number of coordinates. */
export function rectangle(options: Bounds & { readonly name?: string }): Shape {
  const min = coordinates(options.min, [1, 2, 3], ['min']);
  const max = coordinates(options.max, [min.length], ['max']);
  const flat = min.findIndex((low, i) => low >= max[i]);
  if (flat >= 0) {
    const reason = `max must exceed min along every axis, but along ${'xyz'[flat]} it is ${max[flat]} and min is ${min[flat]}.`;
    throw new InputError(reason, { key: ['max'] });
  }
  const box = { min, max };
  const faces = min.flatMap((_, axis) => [-1, 1].map((sign) => ({ sheet: side(box, axis, sign), part: 0 })));
  const clearance = (point: Vector): number => {
    let excess = -Infinity;
    for (let i = 0; i < min.length; i++) excess = Math.max(excess, min[i] - point[i], point[i] - max[i]);
    return excess > 0 ? distanceToBounds(point, box) : excess;
  };
  const region: Region = {
    magnitude: Math.max(largest(min), largest(max)),
    exact: true,
    clearance,
    inside: (point) => clearance(point) <= 0,
    faces: (point, radius) => faces.filter(({ sheet }) => distanceToBounds(point, sheet.bounds) <= radius),
  };
  const corners = min.length === 2 ? [min, [max[0], min[1]], max, [min[0], max[1]]] : [];
  const sides = corners.map((corner, k) => segment(corner, corners[(k + 1) % 4]));
  return shapeOf(region, min.length, [{ names: namesOf(options.name) }], closedOutline(box, sides));
}
