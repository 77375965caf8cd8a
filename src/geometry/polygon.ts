import Flatbush from 'flatbush';
import { formatPoint, InputError } from '../errors.js';
import { segment } from './curve.js';
import { closedOutline, shapeOf } from './region.js';
import type { Bounds, Region, Shape, Sheet, Vector } from './shape.js';
import { enclose } from './spans.js';
import { coordinates, namesOf } from './validate.js';
import { largest, minus, roundOff, separation, unit } from './vector.js';

/** An edge from a to b, with the polygon on its left. */
export class Edge implements Sheet {
  readonly degree = 1;
  readonly bounds: Bounds;
  readonly a: number[];
  readonly b: number[];
  private readonly tangent: number[];
  private readonly length: number;

  constructor(a: number[], b: number[]) {
    [this.a, this.b] = [a, b];
    this.bounds = { min: a.map((x, i) => Math.min(x, b[i])), max: a.map((x, i) => Math.max(x, b[i])) };
    this.tangent = unit(minus(b, a));
    this.length = separation(a, b);
  }

  value(point: Vector): number {
    return this.tangent[1] * (point[0] - this.a[0]) - this.tangent[0] * (point[1] - this.a[1]);
  }

  gradient(_point: Vector, _scale: number, out: number[]): void {
    out[0] = this.tangent[1];
    out[1] = -this.tangent[0];
  }

  feet(point: Vector): number[][] {
    const s = this.arc(point);
    return [s <= 0 ? [...this.a] : s >= this.length ? [...this.b] : this.a.map((x, i) => x + s * this.tangent[i])];
  }

  distance(point: Vector): number {
    const s = this.arc(point);
    return s <= 0
      ? separation(point, this.a)
      : s >= this.length
        ? separation(point, this.b)
        : Math.abs(this.value(point));
  }

  private arc(point: Vector): number {
    return this.tangent[0] * (point[0] - this.a[0]) + this.tangent[1] * (point[1] - this.a[1]);
  }
}

/** The distinct vertices, anticlockwise. */
function outline(points: readonly Vector[]): { vertices: number[][]; magnitude: number } {
  if (!Array.isArray(points)) throw new InputError('Expected a list of points [x, y].', { key: ['points'] });
  const given = points.map((point, k) => coordinates(point, [2], ['points', k]));
  const magnitude = given.reduce((most, point) => Math.max(most, largest(point)), 0);
  const vertices = given.filter(
    (point, k) => separation(point, given[(k + 1) % given.length]) > roundOff(point, magnitude),
  );
  if (vertices.length < 3) {
    throw new InputError(`A polygon needs at least 3 distinct points, not ${vertices.length}.`, { key: ['points'] });
  }
  const spokes = vertices.map((point) => minus(point, vertices[0]));
  const area = spokes.slice(1).reduce((sum, [x, y], k) => sum + spokes[k][0] * y - spokes[k][1] * x, 0);
  return { vertices: area < 0 ? vertices.reverse() : vertices, magnitude };
}

/** Refuses edges that cross, touch or fold back on one another. */
function checkSimple(edges: readonly Edge[], index: Flatbush, tolerance: number): void {
  const straddles = (e: Edge, f: Edge): boolean =>
    Math.min(e.value(f.a), e.value(f.b)) < -tolerance && Math.max(e.value(f.a), e.value(f.b)) > tolerance;
  const touches = (e: Edge, f: Edge): boolean => f.a !== e.a && f.a !== e.b && e.distance(f.a) <= tolerance;
  for (const e of edges) {
    const { min, max } = e.bounds;
    for (const k of index.search(min[0] - tolerance, min[1] - tolerance, max[0] + tolerance, max[1] + tolerance)) {
      const f = edges[k];
      if (!touches(e, f) && !(straddles(e, f) && straddles(f, e))) continue;
      const [first, second] = [e, f].map(({ a, b }) => `${formatPoint(a)} to ${formatPoint(b)}`);
      throw new InputError(
        `The polygon intersects itself: the edge from ${first} meets the edge from ${second}. List the points in order around it.`,
        { key: ['points'] },
      );
    }
  }
}

/** A simple polygon, convex or not, from its vertices in either order. */
export function polygon(options: { readonly points: readonly Vector[]; readonly name?: string }): Shape {
  const { vertices, magnitude } = outline(options.points);
  const edges = vertices.map((a, k) => new Edge(a, vertices[(k + 1) % vertices.length]));
  const index = new Flatbush(edges.length, 8);
  for (const { bounds } of edges) index.add(bounds.min[0], bounds.min[1], bounds.max[0], bounds.max[1]);
  index.finish();
  checkSimple(edges, index, roundOff([], magnitude));

  const near = (point: Vector, radius: number): number[] =>
    index.search(point[0] - radius, point[1] - radius, point[0] + radius, point[1] + radius);
  // A ray to the right from an inner point crosses an odd number of edges.
  const inside = (point: Vector): boolean => {
    let odd = false;
    for (const k of index.search(point[0], point[1], Infinity, point[1])) {
      const rising = edges[k].b[1] > point[1];
      if (rising !== edges[k].a[1] > point[1] && rising === edges[k].value(point) < 0) odd = !odd;
    }
    return odd;
  };
  const region: Region = {
    magnitude,
    exact: true,
    inside,
    clearance(point, reach) {
      let least = reach;
      for (const k of near(point, reach)) least = Math.min(least, edges[k].distance(point));
      return least > 0 && inside(point) ? -least : least;
    },
    faces: (point, radius) =>
      near(point, radius)
        .filter((k) => edges[k].distance(point) <= radius)
        .map((k) => ({ sheet: edges[k], part: 0 })),
  };
  const sides = edges.map(({ a, b }) => segment(a, b));
  const box = enclose(edges.map(({ bounds }) => bounds));
  return shapeOf(region, 2, [{ names: namesOf(options.name) }], closedOutline(box, sides));
}
