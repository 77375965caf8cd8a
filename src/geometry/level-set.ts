import { InputError } from '../errors.js';
import { lazy } from '../memo.js';
import { REACH } from './closest.js';
import { numericalGradient } from './differences.js';
import { findExtent } from './extent.js';
import { descend } from './projection.js';
import { shapeOf } from './region.js';
import { bracketedRoot } from './roots.js';
import type { Outline, Region, Shape, Sheet, Vector } from './shape.js';
import { traceZeroSet } from './trace.js';
import { namesOf, notANumber } from './validate.js';
import { along, DIRECTIONS, distanceToBounds, dot, largest, norm, roundOff, unit } from './vector.js';

interface LevelSetOptions {
  /** Negative inside. Coordinates beyond the dimension are 0. */
  readonly value: (x: number, y: number, z: number) => number;
  readonly gradient?: (x: number, y: number, z: number) => ArrayLike<number>;
  readonly name?: string;
}

/** The zero set of a user's function. Its value is NaN wherever the function has none, which searches steer clear of. */
class LevelSheet implements Sheet {
  readonly degree = Infinity;
  readonly bounds = undefined;
  private readonly options: LevelSetOptions;

  constructor(options: LevelSetOptions) {
    this.options = options;
  }

  readonly value = (point: Vector): number => {
    const value = this.sample(point);
    if (!Number.isNaN(value)) return value;
    // An isolated gap, such as 0/0 at a centre, takes the value just beside it.
    return this.sample(along(point, 1e-15 * (largest(point) || 1e-15), [0.83, 0.47, 0.29]));
  };

  gradient(point: Vector, scale: number, out: number[]): void {
    const given = this.options.gradient?.(point[0], point.length > 1 ? point[1] : 0, point.length > 2 ? point[2] : 0);
    if (given) {
      if (!(given.length >= point.length)) {
        throw new InputError(`The gradient must be a list of ${point.length} numbers.`, { key: ['gradient'] });
      }
      for (let i = 0; i < point.length; i++) out[i] = given[i];
      const slope = norm(out);
      if (slope > 0 && slope < Infinity) return;
    }
    numericalGradient(this.value, point, scale, out);
  }

  /** Sends out rays in step, and descends from the hits that are nearer than those of the neighbouring rays. */
  feet(point: Vector, scale: number): number[][] {
    const value = this.value(point);
    if (value === 0) return [Array.from(point)];
    const slope = Array.from(point, () => 0);
    this.gradient(point, scale, slope);
    const downhill = unit(slope.map((g) => -Math.sign(value) * g));
    const rays = [...(Number.isFinite(norm(downhill)) ? [downhill] : []), ...DIRECTIONS[point.length]];
    const hits: { ray: number[]; length: number }[] = [];
    let limit = REACH * scale;
    let next = Math.min(scale / 4, Math.max(scale / 64, (1.5 * Math.abs(value)) / norm(slope) || 0));
    for (let last = 0; last < limit; last = next, next += Math.min(next, scale / 4 + next / 8)) {
      for (let k = rays.length - 1; k >= 0; k--) {
        const f = (t: number): number => this.value(along(point, t, rays[k]));
        const end = f(next);
        if (!(Math.sign(value) * end <= 0)) continue;
        const length = end === 0 ? next : bracketedRoot(f, last, next, f(last), end);
        hits.push({ ray: rays.splice(k, 1)[0], length });
        limit = Math.min(limit, 1.5 * length + scale);
      }
    }
    const feet = hits
      .filter((hit) => !hits.some(({ ray, length }) => length < hit.length && dot(ray, hit.ray) > 0.7))
      .map(({ ray, length }) => along(point, length, ray))
      .map((start) => descend([this], point, start, scale) ?? start);
    // A piece that is small for its distance slips between the rays, but Newton's method may still be drawn to it.
    const drawn = hits.some(({ ray }) => ray === downhill) ? undefined : descend([this], point, point, scale);
    return (drawn ? [...feet, drawn] : feet).map((foot) => this.settle(foot, scale));
  }

  /** Moves a point onto the sheet without the gradient, which at a kink can leave Newton's method just short of it. */
  private settle(point: number[], scale: number): number[] {
    const value = this.value(point);
    for (const reach of [1 / 4, 16, 4096].map((factor) => factor * roundOff(point, scale))) {
      for (const way of DIRECTIONS[point.length]) {
        const f = (t: number): number => this.value(along(point, t, way));
        const end = f(reach);
        if (value === 0 || Math.sign(value) * end > 0 || Number.isNaN(end)) continue;
        return along(point, end === 0 ? reach : bracketedRoot(f, 0, reach, value, end), way);
      }
    }
    return point;
  }

  private sample(point: Vector): number {
    return this.options.value(point[0], point.length > 1 ? point[1] : 0, point.length > 2 ? point[2] : 0);
  }
}

function tracedOutline(sheet: Sheet): Outline {
  // The searches go far afield, where the function may well have no value.
  const f = (point: Vector): number => {
    const value = sheet.value(point);
    return Number.isNaN(value) ? 1e300 : Math.max(-1e300, Math.min(value, 1e300));
  };
  const extent = lazy(() => findExtent(f));
  return {
    thin: false,
    bounds: undefined,
    curves(within) {
      const own = extent();
      const isSmaller = own && within && [own.min, own.max].every((corner) => distanceToBounds(corner, within) === 0);
      const boxes = isSmaller ? [own, within] : [within ?? own ?? []].flat();
      if (boxes.length > 0) return traceZeroSet(f, boxes).map((curve) => ({ curve, part: 0, plate: false }));
      throw new InputError(
        'The region where the level set is negative has no end, or was not found. Intersect it with a rectangle.',
      );
    },
  };
}

/** The region where a function is negative. The function need not be a distance, and may have kinks. */
export function levelSet(options: LevelSetOptions): Shape {
  for (const key of options.gradient === undefined ? (['value'] as const) : (['value', 'gradient'] as const)) {
    if (typeof options[key] !== 'function') throw new InputError('Expected a function of x, y and z.', { key: [key] });
  }
  const sheet = new LevelSheet({ ...options });
  const defined = (point: Vector): number => {
    const value = sheet.value(point);
    if (typeof value === 'number' && !Number.isNaN(value)) return value;
    throw notANumber(point);
  };
  const region: Region = {
    magnitude: 0,
    exact: false,
    inside: (point) => defined(point) <= 0,
    // The boundary is taken to be out of reach if, along every axis, the function changes by much less than its value.
    clearance(point, reach) {
      const value = defined(point);
      const moved = Array.from(point);
      let squares = 0;
      for (let i = 0; i < moved.length; i++) {
        moved[i] = point[i] + reach;
        const ahead = Math.abs(sheet.value(moved) / value - 1);
        moved[i] = point[i] - reach;
        squares += Math.max(ahead || 0, Math.abs(sheet.value(moved) / value - 1) || 0) ** 2;
        moved[i] = point[i];
      }
      return Math.sign(value) * (squares < 0.8 ? reach : Number.MIN_VALUE);
    },
    faces: () => [{ sheet, part: 0 }],
  };
  return shapeOf(region, undefined, [{ names: namesOf(options.name) }], tracedOutline(sheet));
}
