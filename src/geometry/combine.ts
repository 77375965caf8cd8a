import { InputError } from '../errors.js';
import { extentOf, shapeOf } from './region.js';
import type { Bounds, Outline, Region, Shape } from './shape.js';
import { enclose } from './spans.js';
import { namesOf } from './validate.js';
import { separation } from './vector.js';

interface Named {
  readonly name?: string;
}

function commonDimension(shapes: readonly Shape[]): number | undefined {
  if (!Array.isArray(shapes) || shapes.length === 0) throw new InputError('Expected a list of at least one shape.');
  let dimension: number | undefined;
  shapes.forEach((shape: Shape, k) => {
    if (!shape?.region) throw new InputError('Expected a shape, such as a circle or a polygon.', { key: [k] });
    dimension ??= shape.dimension;
    if ((shape.dimension ?? dimension) !== dimension) {
      throw new InputError(`This shape is ${shape.dimension}D, but those before it are ${dimension}D.`, { key: [k] });
    }
  });
  return dimension;
}

/** A box around what some boxes have in common: the smallest of them, which unlike their intersection is never empty. */
const overlap = (boxes: readonly Bounds[]): Bounds | undefined =>
  boxes.toSorted((a, b) => separation(a.min, a.max) - separation(b.min, b.max))[0];

/** The extent of the first shape that has one. */
function firstExtent([shape, ...others]: readonly Shape[]): Bounds | undefined {
  try {
    return extentOf(shape);
  } catch (error) {
    if (error instanceof InputError && others.length > 0) return firstExtent(others);
    throw error;
  }
}

/** The intersection of the shapes, each complemented where its sign is −1, and itself complemented if `outer` is −1. */
function combine(shapes: readonly Shape[], signOf: (k: number) => number, outer: number, { name }: Named): Shape {
  const dimension = commonDimension(shapes);
  let count = 0;
  const members = shapes.map(({ region, parts }, k) => {
    count += parts.length;
    return { region, sign: signOf(k), offset: count - parts.length };
  });
  const combined: Region = {
    magnitude: members.reduce((most, { region }) => Math.max(most, region.magnitude), 0),
    exact: false,
    inside(point) {
      for (const { region, sign } of members) if (region.inside(point) !== sign > 0) return outer < 0;
      return outer > 0;
    },
    clearance(point, reach) {
      let most = -Infinity;
      for (let k = 0; k < members.length && most < reach; k++) {
        most = Math.max(most, members[k].sign * members[k].region.clearance(point, reach));
      }
      return outer * most;
    },
    faces: (point, radius) =>
      members.flatMap(({ region, offset }) =>
        region.faces(point, radius).map(({ sheet, part }) => ({ sheet, part: part + offset })),
      ),
  };
  const own = namesOf(name);
  const parts = shapes.flatMap((shape) => shape.parts.map(({ names }) => ({ names: [...names, ...own] })));
  const boxes = shapes.filter((_, k) => signOf(k) === outer).map(({ outline }) => outline.bounds);
  const known = boxes.filter((box) => box !== undefined);
  const bounds = outer > 0 ? overlap(known) : known.length === boxes.length ? enclose(known) : undefined;
  const outline: Outline = {
    thin: shapes.some((shape) => shape.outline.thin),
    bounds,
    curves(within) {
      const window = bounds ?? within ?? (outer > 0 ? firstExtent(shapes.filter((_, k) => signOf(k) > 0)) : undefined);
      return shapes.flatMap((shape, k) =>
        shape.outline.curves(window).map((piece) => ({ ...piece, part: piece.part + members[k].offset })),
      );
    },
  };
  return shapeOf(combined, dimension, parts, outline);
}

/** What lies in any of the shapes. */
export const union = (shapes: readonly Shape[], options: Named = {}): Shape => combine(shapes, () => -1, -1, options);

/** What lies in all of the shapes. */
export const intersection = (shapes: readonly Shape[], options: Named = {}): Shape =>
  combine(shapes, () => 1, 1, options);

/** What lies in the first shape and in none of the others. */
export const difference = (shapes: readonly Shape[], options: Named = {}): Shape =>
  combine(shapes, (k) => (k === 0 ? 1 : -1), 1, options);
