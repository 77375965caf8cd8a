import { InputError } from '../errors.js';
import { arc } from './curve.js';
import { closedOutline, shapeOf } from './region.js';
import { bracketedRoot } from './roots.js';
import type { Region, Shape, Sheet, Vector } from './shape.js';
import { coordinates, namesOf, positive } from './validate.js';
import { along, largest, minus, separation } from './vector.js';

interface BallOptions {
  readonly center: Vector;
  readonly radius: number;
  readonly name?: string;
}

interface EllipseOptions {
  readonly center: Vector;
  readonly radii: Vector;
  /** From the x-axis to the axis of the first radius, anticlockwise, in radians. */
  readonly angle?: number;
  readonly name?: string;
}

/** The inside of one closed sheet. */
function enclosed(sheet: Sheet, magnitude: number, exact: boolean, clearance: (point: Vector) => number): Region {
  return {
    magnitude,
    exact,
    clearance,
    inside: (point) => sheet.value(point) <= 0,
    faces: (point, radius) => (Math.abs(clearance(point)) <= radius ? [{ sheet, part: 0 }] : []),
  };
}

function ball(options: BallOptions, dimension: number): Shape {
  const center = coordinates(options.center, [dimension], ['center']);
  const radius = positive(options.radius, ['radius']);
  const sheet: Sheet = {
    degree: 2,
    bounds: { min: center.map((c) => c - radius), max: center.map((c) => c + radius) },
    value(point) {
      const r = separation(point, center);
      return ((r - radius) * (r + radius)) / (2 * radius);
    },
    gradient(point, _, out) {
      for (let i = 0; i < dimension; i++) out[i] = (point[i] - center[i]) / radius;
    },
    feet(point) {
      const r = separation(point, center);
      return [r > 0 ? along(center, radius / r, minus(point, center)) : center.map((c, i) => (i ? c : c + radius))];
    },
  };
  const region = enclosed(sheet, largest(center) + radius, true, (point) => separation(point, center) - radius);
  const rim = dimension === 2 ? [arc(center, [radius, 0], [0, radius])] : [];
  return shapeOf(region, dimension, [{ names: namesOf(options.name) }], closedOutline(sheet.bounds, rim));
}

/** A disk. */
export const circle = (options: BallOptions): Shape => ball(options, 2);

/** A solid ball. */
export const sphere = (options: BallOptions): Shape => ball(options, 3);

/**
 * The points of (x/a)² + (y/b)² = 1, a ≥ b, that are locally nearest to (u, v) with u, v ≥ 0. At (a cos θ, b sin θ)
 * the squared distance has the derivative 2 g(θ), g = a u sin θ − b v cos θ − (a² − b²) sin θ cos θ. One minimum lies in the
 * point's own quadrant; from inside the evolute there is a second across the long axis.
 */
function ellipseFeet(a: number, b: number, u: number, v: number): number[][] {
  const focal = (a - b) * (a + b);
  const g = (t: number): number => (a * u - focal * Math.cos(t)) * Math.sin(t) - b * v * Math.cos(t);
  const root = (from: number, to: number): number =>
    g(from) >= 0 ? from : g(to) <= 0 ? to : bracketedRoot(g, from, to, g(from), g(to));
  const onAxis = a * u < focal ? Math.acos((a * u) / focal) : 0;
  const angles = [root(onAxis, Math.PI / 2)];
  const turn = -Math.atan2(Math.cbrt(b * v), Math.cbrt(a * u));
  if (v === 0 && onAxis > 0) angles.push(-onAxis);
  else if (g(turn) > 0) angles.push(root(-Math.PI / 2, turn));
  return angles.map((t) => [a * Math.cos(t), b * Math.sin(t)]);
}

/** A solid ellipse. */
export function ellipse(options: EllipseOptions): Shape {
  const center = coordinates(options.center, [2], ['center']);
  const [first, second] = coordinates(options.radii, [2], ['radii']).map((r, i) => positive(r, ['radii', i]));
  const { angle = 0 } = options;
  if (!Number.isFinite(angle)) throw new InputError(`Expected an angle in radians, not ${angle}.`, { key: ['angle'] });
  // (c, s) points along the long axis, and (u, v) are coordinates along the two axes.
  const [a, b] = [Math.max(first, second), Math.min(first, second)];
  const [c, s] = first >= second ? [Math.cos(angle), Math.sin(angle)] : [-Math.sin(angle), Math.cos(angle)];
  const u = (point: Vector): number => c * (point[0] - center[0]) + s * (point[1] - center[1]);
  const v = (point: Vector): number => c * (point[1] - center[1]) - s * (point[0] - center[0]);
  const level = (point: Vector): number => (u(point) / a) ** 2 + (v(point) / b) ** 2;
  const extent = [Math.hypot(a * c, b * s), Math.hypot(a * s, b * c)];
  const sheet: Sheet = {
    degree: 2,
    bounds: { min: minus(center, extent), max: along(center, 1, extent) },
    value: (point) => (b * (level(point) - 1)) / 2,
    gradient(point, _, out) {
      const [du, dv] = [(b * u(point)) / (a * a), v(point) / b];
      out[0] = c * du - s * dv;
      out[1] = s * du + c * dv;
    },
    feet(point) {
      const [su, sv] = [u(point) < 0 ? -1 : 1, v(point) < 0 ? -1 : 1];
      const feet = ellipseFeet(a, b, su * u(point), sv * v(point));
      return feet.map(([x, y]) => along(center, 1, [c * su * x - s * sv * y, s * su * x + c * sv * y]));
    },
  };
  const region = enclosed(sheet, largest(center) + a, false, (point) => b * (Math.sqrt(level(point)) - 1));
  const rim = arc(center, [a * c, a * s], [-b * s, b * c]);
  return shapeOf(region, 2, [{ names: namesOf(options.name) }], closedOutline(sheet.bounds, [rim]));
}
