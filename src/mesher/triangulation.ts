import { incircle, orient2d } from 'robust-predicates';
import { formatPoint, SolveError } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { enclose, pointBox } from '../geometry/spans.js';
import { separation } from '../geometry/vector.js';
import { VOID } from './layout.js';
import type { Segment } from './segment.js';

/** Triangle t has the sides 3t, 3t + 1 and 3t + 2, anticlockwise. */
export const triangleOf = (side: number): number => Math.floor(side / 3);
export const next = (side: number): number => (side % 3 === 2 ? side - 2 : side + 1);
export const previous = (side: number): number => (side % 3 === 0 ? side + 2 : side - 1);

/** Positive if a, b, c run anticlockwise. The sign is exact. */
export const orientation = (a: Vector, b: Vector, c: Vector): number => -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);

export const meshingFailure = (point: Vector): SolveError =>
  new SolveError(
    `The shapes could not be meshed near ${formatPoint(point)}. If they almost touch there, join them or move them apart.`,
  );

/** A constrained Delaunay triangulation, within a triangle far larger than the points it starts with. */
export class Triangulation {
  /** The vertex at which each side starts. */
  readonly starts: number[] = [];
  /** The same edge in the neighbouring triangle, or −1. */
  readonly twins: number[] = [];
  /** The segment along each side, which no flip removes. */
  readonly segments: (Segment | undefined)[] = [];
  /** The zone of each triangle. Changes to the segments outdate these until `fillZones` is called. */
  readonly zones: number[] = [VOID];
  /** 1 for each triangle that has changed since its user last cleared the flag. */
  readonly changed: number[] = [1];
  /** A side that starts at each vertex. */
  private readonly outgoing: number[] = [];
  /** The corners of the triangle around everything. */
  private readonly far: number[];

  constructor(
    readonly points: number[][],
    segments: readonly Segment[],
  ) {
    const count = points.length;
    const { min, max } = enclose(points.map(pointBox));
    const reach = 4 * separation(min, max);
    points.push(
      [min[0] - reach, min[1] - reach],
      [min[0] + 3 * reach, min[1] - reach],
      [min[0] - reach, min[1] + 3 * reach],
    );
    this.far = [count, count + 1, count + 2];
    this.far.forEach((vertex, side) => this.setSide(side, vertex, -1, undefined));
    // Coarse to fine: points taken in order along a curve would each flip a great many edges.
    for (let stride = 2 ** Math.ceil(Math.log2(count + 1)); stride >= 1; stride /= 2) {
      for (let k = stride; k <= count; k += 2 * stride) {
        this.insert(k - 1, this.locate(points[k - 1], k > stride ? triangleOf(this.outgoing[k - stride - 1]) : 0));
      }
    }
    for (const segment of segments) this.constrain(segment);
    this.fillZones();
  }

  /** The point at which a side starts. */
  at(side: number): number[] {
    return this.points[this.starts[side]];
  }

  /** The triangle that holds a point, by a walk from another. */
  locate(point: Vector, start: number): number {
    // Where edges are constrained, a walk that always tried the sides in one order could go round in circles.
    for (let triangle = start, dice = 1; ; dice = (dice * 75) % 65537) {
      let side = 3 * triangle + (dice % 3);
      let tried = 0;
      for (; tried < 3 && orientation(this.at(side), this.at(next(side)), point) >= 0; tried++) side = next(side);
      if (tried === 3) return triangle;
      if (this.twins[side] < 0) throw meshingFailure(point);
      triangle = triangleOf(this.twins[side]);
    }
  }

  /** Whether a point lies strictly within a triangle's circumcircle. */
  encircles(triangle: number, point: Vector): boolean {
    const a = this.at(3 * triangle);
    const b = this.at(3 * triangle + 1);
    const c = this.at(3 * triangle + 2);
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], point[0], point[1]) > 0;
  }

  /** Adds a vertex that lies in the triangle, or on a side of it that is no segment. */
  insert(vertex: number, triangle: number): void {
    const { starts, twins, segments, zones } = this;
    const old = [0, 1, 2]
      .map((k) => 3 * triangle + k)
      .map((side) => ({ start: starts[side], twin: twins[side], segment: segments[side] }));
    if (old.some(({ start }) => separation(this.points[start], this.points[vertex]) === 0))
      throw meshingFailure(this.points[vertex]);
    const bases = [3 * triangle, starts.length, starts.length + 3];
    zones.push(zones[triangle], zones[triangle]);
    for (let k = 0; k < 6; k++) {
      starts.push(-1);
      twins.push(-1);
      segments.push(undefined);
    }
    old.forEach(({ start, twin, segment }, k) => {
      this.setSide(bases[k], start, twin, segment);
      this.setSide(bases[k] + 1, old[(k + 1) % 3].start, bases[(k + 1) % 3] + 2, undefined);
      this.setSide(bases[k] + 2, vertex, bases[(k + 2) % 3] + 1, undefined);
    });
    this.legalize(bases);
  }

  /** The side from one vertex to another, or −1. */
  private find(from: number, to: number): number {
    // The triangles do not go all round a far vertex.
    if (this.far.includes(from)) return this.twins[this.find(to, from)];
    return this.sidesFrom(from).find((side) => this.starts[next(side)] === to) ?? -1;
  }

  /** Replaces a segment by its two parts, whose common vertex may lie off the chord. */
  split(segment: Segment, share: number): [Segment, Segment] {
    const side = this.find(segment.from, segment.to);
    const parts = segment.split(share);
    this.segments[side] = this.segments[this.twins[side]] = undefined;
    this.insert(parts[0].to, this.locate(parts[0].b, triangleOf(side)));
    for (const part of parts) this.constrain(part);
    const chord = this.find(segment.from, segment.to);
    if (chord >= 0) this.legalize([chord]);
    return parts;
  }

  /** Spreads the zones beside the segments over the triangles. */
  fillZones(): void {
    const { starts, twins, segments, zones } = this;
    const isSet = new Uint8Array(zones.length);
    segments.forEach((segment, side) => {
      if (!segment) return;
      const zone = starts[side] === segment.from ? segment.border.left : segment.border.right;
      for (const stack = [side]; stack.length > 0;) {
        const triangle = triangleOf(stack.pop() as number);
        if (isSet[triangle] && zones[triangle] !== zone) throw meshingFailure(segment.a);
        if (isSet[triangle]) continue;
        isSet[triangle] = 1;
        if (zones[triangle] !== zone) this.changed[triangle] = 1;
        zones[triangle] = zone;
        for (let k = 3 * triangle; k < 3 * triangle + 3; k++) if (!segments[k] && twins[k] >= 0) stack.push(twins[k]);
      }
    });
  }

  private sidesFrom(vertex: number): number[] {
    const sides = [this.outgoing[vertex]];
    for (let side = this.twins[previous(sides[0])]; side !== sides[0]; side = this.twins[previous(side)])
      sides.push(side);
    return sides;
  }

  private setSide(side: number, start: number, twin: number, segment: Segment | undefined): void {
    this.starts[side] = start;
    this.twins[side] = twin;
    this.segments[side] = segment;
    this.outgoing[start] = side;
    this.changed[triangleOf(side)] = 1;
    if (twin >= 0) this.twins[twin] = side;
  }

  /** Turns the edge ab between the triangles abc and bad into cd. It stays at `side`. */
  private flip(side: number): void {
    const { starts, twins, segments } = this;
    const twin = twins[side];
    const outer = [next(side), previous(side), next(twin), previous(twin)];
    const [bc, ca, ad, db] = outer.map((k) => [starts[k], twins[k], segments[k]] as const);
    this.setSide(side, db[0], twin, undefined);
    this.setSide(twin, ca[0], side, undefined);
    this.setSide(next(side), ...ca);
    this.setSide(previous(side), ...ad);
    this.setSide(next(twin), ...db);
    this.setSide(previous(twin), ...bc);
  }

  /** Lawson's flips, from these sides on until all edges but the segments are Delaunay. */
  private legalize(stack: number[]): void {
    for (let side = stack.pop(); side !== undefined; side = stack.pop()) {
      const twin = this.twins[side];
      if (twin < 0 || this.segments[side] || !this.encircles(triangleOf(twin), this.at(previous(side)))) continue;
      this.flip(side);
      stack.push(next(side), previous(side), next(twin), previous(twin));
    }
  }

  /** The edges that a segment crosses, as pairs of vertices. */
  private crossedBy({ from, to, a, b }: Segment): number[][] {
    const offside = (side: number): number => orientation(a, b, this.at(side));
    const first = this.sidesFrom(from).find((side) => offside(next(side)) < 0 && offside(previous(side)) > 0);
    if (first === undefined) throw meshingFailure(a);
    const crossed: number[][] = [];
    for (let side = next(first); ;) {
      if (this.segments[side]) throw meshingFailure(this.at(side));
      crossed.push([this.starts[side], this.starts[next(side)]]);
      const twin = this.twins[side];
      if (this.starts[previous(twin)] === to) return crossed;
      if (offside(previous(twin)) === 0) throw meshingFailure(this.at(previous(twin)));
      side = offside(previous(twin)) > 0 ? next(twin) : previous(twin);
    }
  }

  /** Makes a segment an edge, by flipping away those that cross it (Sloan). */
  private constrain(segment: Segment): void {
    const { from, to, a, b } = segment;
    const queue = this.find(from, to) < 0 ? this.crossedBy(segment) : [];
    const touched: number[] = [];
    const parts = (p: Vector, q: Vector, r: Vector, s: Vector): boolean =>
      Math.sign(orientation(p, q, r)) * Math.sign(orientation(p, q, s)) < 0;
    for (const [start, end] of queue) {
      const side = this.find(start, end);
      const twin = this.twins[side];
      if (parts(this.at(previous(side)), this.at(previous(twin)), this.at(side), this.at(twin))) {
        this.flip(side);
        touched.push(side, next(side), previous(side), next(twin), previous(twin));
      }
      if (parts(a, b, this.at(side), this.at(twin))) queue.push([this.starts[side], this.starts[twin]]);
    }
    const side = this.find(from, to);
    if (this.segments[side]) throw meshingFailure(a);
    for (const k of [side, this.twins[side]]) {
      this.segments[k] = segment;
      this.changed[triangleOf(k)] = 1;
    }
    this.legalize(touched);
  }
}
