import type { Bounds, Vector } from './shape.js';

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export const norm = (a: Vector): number => Math.sqrt(dot(a, a));

/** |a − b| */
export function separation(a: Vector, b: Vector): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2;
  return Math.sqrt(sum);
}

/** a + t b */
export function along(a: Vector, t: number, b: Vector): number[] {
  if (a.length === 2) return [a[0] + t * b[0], a[1] + t * b[1]];
  if (a.length === 3) return [a[0] + t * b[0], a[1] + t * b[1], a[2] + t * b[2]];
  const sum = [];
  for (let i = 0; i < a.length; i++) sum.push(a[i] + t * b[i]);
  return sum;
}

/** A copy of one vector of an interleaved array. It costs less than a view, and keeps the code above to one type. */
export function vectorAt(vectors: Float64Array, index: number, dimension: number): number[] {
  const at = index * dimension;
  if (dimension === 2) return [vectors[at], vectors[at + 1]];
  return dimension === 3 ? [vectors[at], vectors[at + 1], vectors[at + 2]] : [vectors[at]];
}

export const minus = (a: Vector, b: Vector): number[] => along(a, -1, b);

export function unit(a: readonly number[]): number[] {
  const length = norm(a);
  return a.map((x) => x / length);
}

export function cross(a: Vector, b: Vector): number[] {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function largest(a: Vector): number {
  let most = 0;
  for (let i = 0; i < a.length; i++) most = Math.max(most, Math.abs(a[i]));
  return most;
}

/** The distance from a point to a box, 0 inside it. */
export function distanceToBounds(point: Vector, bounds: Bounds | undefined): number {
  if (!bounds) return 0;
  let sum = 0;
  for (let i = 0; i < point.length; i++) sum += Math.max(0, bounds.min[i] - point[i], point[i] - bounds.max[i]) ** 2;
  return Math.sqrt(sum);
}

/** The length below which two positions near `point` cannot be told apart, among lengths of the given magnitude. */
export const roundOff = (point: Vector, magnitude: number): number =>
  16 * Number.EPSILON * Math.max(largest(point), magnitude);

/** Unit vectors spread evenly over all directions, by dimension. None lies along an axis or a diagonal. */
export const DIRECTIONS: readonly (readonly number[][])[] = [
  [],
  [[1], [-1]],
  Array.from({ length: 16 }, (_, k) => [Math.cos(0.15 + (k * Math.PI) / 8), Math.sin(0.15 + (k * Math.PI) / 8)]),
  Array.from({ length: 32 }, (_, k) => {
    const z = (2 * k + 1) / 32 - 1;
    const angle = 0.15 + k * Math.PI * (3 - Math.sqrt(5));
    return [Math.sqrt(1 - z * z) * Math.cos(angle), Math.sqrt(1 - z * z) * Math.sin(angle), z];
  }),
];
