import Flatbush from 'flatbush';
import { lerp, wedge } from '../geometry/curve.js';
import type { Vector } from '../geometry/shape.js';
import { spansOf } from '../geometry/spans.js';
import { minus, separation } from '../geometry/vector.js';
import { type Border, type Layout, VOID } from './layout.js';
import { checkCellCount, type MeshOptions } from './options.js';

/** A length that depends on the position. */
export type LengthField = (point: Vector) => number;

/** The distance to the nearest of some points. */
export function distanceTo(points: readonly Vector[]): LengthField {
  if (points.length === 0) return () => Infinity;
  const index = new Flatbush(points.length, 8);
  for (const point of points) index.add(point[0], point[1]);
  index.finish();
  return (point) => separation(point, points[index.neighbors(point[0], point[1], 1)[0]]);
}

const lengthOf = (borders: readonly Border[]): number =>
  borders.flatMap(({ curve }) => spansOf(curve)).reduce((sum, { a, b }) => sum + separation(a, b), 0);

function areaOf({ borders, vertices: [origin] }: Layout): number {
  let area = 0;
  for (const { curve, left, right } of borders) {
    const sign = Number(left !== VOID) - Number(right !== VOID);
    for (const { a, b } of spansOf(curve)) area += (sign * wedge(minus(a, origin), minus(b, origin))) / 2;
  }
  return area;
}

/** The longest edge that the options allow at each point. Refuses a size that would give too many cells. */
export function sizeField(layout: Layout, { size, growth = 0, points = [] }: MeshOptions): LengthField {
  const { borders } = layout;
  const rim = new Set(borders.flatMap(({ shapes, from, to }) => (shapes.includes(0) ? [from, to] : [])));
  const reaching = new Set(borders.flatMap(({ shapes, from, to }) => (rim.has(from) || rim.has(to) ? shapes : [])));
  const free = borders.filter(({ shapes }) => shapes.some((shape) => !reaching.has(shape)));
  const sources = free.length + points.length > 0 ? free : borders.filter(({ shapes }) => shapes.some((k) => k > 0));

  // An equilateral triangle has the area 0.43 h². A band at the distance d from the sources has h = size + growth · d.
  const uniform = areaOf(layout) / (0.43 * size * size) + lengthOf(borders) / size;
  if (growth === 0 || sources.length + points.length === 0) {
    checkCellCount(uniform);
    return () => size;
  }
  const edges = lengthOf(sources) / size;
  checkCellCount(Math.min(uniform, edges * (1 + 1 / (0.43 * growth))));
  const samples = sources
    .flatMap(({ curve }) => spansOf(curve))
    .flatMap(({ curve, t0, t1, a, b }) => {
      const count = Math.ceil(separation(a, b) / size);
      return Array.from({ length: count + 1 }, (_, k) => curve.point(lerp(t0, t1, k / count)));
    });
  const distance = distanceTo([...samples, ...points.map(({ at }) => at)]);
  return (point) => size + growth * Math.max(0, distance(point) - size / 2);
}
