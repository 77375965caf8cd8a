import { InputError } from '../errors.js';
import { type Curve, segment, tangent, wedge } from './curve.js';
import { Edge } from './polygon.js';
import { shapeOf } from './region.js';
import { bracketedRoot, sampledRoots } from './roots.js';
import type { Bounds, Region, Shape, Sheet, Vector } from './shape.js';
import { boxSearch, distanceToSpan, enclose, footOn, pointBox, type Span, spanOf, spansOf } from './spans.js';
import { parsePath, type Subpath } from './svg-path.js';
import { coordinates, namesOf } from './validate.js';
import { distanceToBounds, largest, minus, roundOff, separation } from './vector.js';

/** A curve as the zero set of the distance to it, which is negative on its left and runs on along its end tangents. */
class CurveSheet implements Sheet {
  readonly degree = Infinity;
  readonly bounds: Bounds;

  constructor(
    private readonly curve: Curve,
    private readonly spans: readonly Span[],
  ) {
    this.bounds = enclose(spans);
  }

  value(point: Vector): number {
    const t = this.nearest(point);
    return wedge(minus(point, this.curve.point(t)), tangent(this.curve, t));
  }

  gradient(point: Vector, _scale: number, out: number[]): void {
    const [x, y] = tangent(this.curve, this.nearest(point));
    out[0] = y;
    out[1] = -x;
  }

  feet(point: Vector): number[][] {
    const feet = this.spans.map((span) => footOn(span, point));
    const isLocal = (t: number, k: number): boolean =>
      t === this.spans[k].t0 ? (feet[k - 1] ?? t) === t : t < this.spans[k].t1 || t === 1;
    return [this.nearest(point), ...feet.filter(isLocal)].map((t) => this.curve.point(t));
  }

  private nearest(point: Vector): number {
    let reach = this.spans.reduce((least, { a }) => Math.min(least, separation(a, point)), Infinity);
    let [best, least] = [0, Infinity];
    for (const span of this.spans) {
      if (distanceToBounds(point, span) > reach) continue;
      const t = footOn(span, point);
      const gap = separation(this.curve.point(t), point);
      if (gap < least) [best, least, reach] = [t, gap, Math.min(gap, reach)];
    }
    return best;
  }
}

/** Spans along each of which y only rises or only falls. */
function monotoneSpans(curve: Curve): Span[] {
  const turns = curve.straight ? [] : sampledRoots((t) => curve.derivative(t)[1], 1, 16, 0);
  const stops = [...new Set([0, 1, ...turns.filter((t) => t > 1e-9 && t < 1 - 1e-9)])].sort((s, t) => s - t);
  return curve.straight ? [spanOf(curve, 0, 1)] : stops.slice(1).flatMap((t, k) => spansOf(curve, stops[k], t));
}

/** Whether the ray from the point to the right crosses a monotone span. */
function rayCrosses({ curve, t0, t1, a, b, min }: Span, point: Vector): boolean {
  if (a[1] > point[1] === b[1] > point[1]) return false;
  if (point[0] < min[0]) return true;
  const height = (t: number): number => curve.point(t)[1] - point[1];
  const t = a[1] === point[1] ? t0 : b[1] === point[1] ? t1 : bracketedRoot(height, t0, t1, height(t0), height(t1));
  // The side of the tangent decides, since x is ill-conditioned where the curve is nearly level.
  return wedge(tangent(curve, t), minus(point, curve.point(t))) > 0 === b[1] > a[1];
}

/** What an odd number of the closed subpaths surround, together with the curves of the open ones. */
function shapeOfSubpaths(subpaths: readonly Subpath[], name: string | undefined): Shape {
  const curves = subpaths.flatMap(({ curves, closed }) => curves.map((curve) => ({ curve, part: 0, plate: !closed })));
  const spans = curves.flatMap(({ curve, plate }) => {
    const list = monotoneSpans(curve);
    const sheet = curve.straight ? new Edge(curve.point(0), curve.point(1)) : new CurveSheet(curve, list);
    return list.map((span) => ({ ...span, plate, sheet }));
  });
  const search = boxSearch(spans);
  const near = (point: Vector, radius: number): typeof spans => search(pointBox(point), radius).map((k) => spans[k]);
  const bounds = enclose(spans);
  const magnitude = Math.max(largest(bounds.min), largest(bounds.max));
  const thin = curves.some(({ plate }) => plate);

  const inside = (point: Vector): boolean => {
    const width = roundOff(point, magnitude);
    if (thin && near(point, width).some((span) => span.plate && distanceToSpan(span, point) <= width)) return true;
    const ahead = search({ min: point, max: [Infinity, point[1]] }, 0);
    return ahead.filter((k) => !spans[k].plate && rayCrosses(spans[k], point)).length % 2 === 1;
  };
  const region: Region = {
    magnitude,
    // Subpaths may run along one another, and are no boundary there.
    exact: false,
    inside,
    clearance(point, reach) {
      const least = near(point, reach).reduce((gap, span) => Math.min(gap, distanceToSpan(span, point)), reach);
      return least > 0 && inside(point) ? -least : least;
    },
    faces(point, radius) {
      const close = near(point, radius).filter((span) => distanceToSpan(span, point) <= radius);
      return [...new Set(close.map(({ sheet }) => sheet))].map((sheet) => ({ sheet, part: 0 }));
    },
  };
  return shapeOf(region, 2, [{ names: namesOf(name) }], { thin, bounds, curves: () => curves });
}

/** The shape that SVG path data draws, with y upwards. A subpath within another is a hole; an open one is a plate. */
export const path = (options: { readonly data: string; readonly name?: string }): Shape =>
  shapeOfSubpaths(parsePath(options.data), options.name);

/** A thin plate through some points. It has no interior, even if it ends where it starts. */
export function polyline({ points, name }: { readonly points: readonly Vector[]; readonly name?: string }): Shape {
  if (!Array.isArray(points)) throw new InputError('Expected a list of points [x, y].', { key: ['points'] });
  const given = points.map((point, k) => coordinates(point, [2], ['points', k]));
  const corners = given.filter((point, k) => k === 0 || separation(point, given[k - 1]) > roundOff(point, 0));
  if (corners.length < 2) {
    throw new InputError(`A polyline needs at least 2 distinct points, not ${corners.length}.`, { key: ['points'] });
  }
  const curves = corners.slice(1).map((point, k) => segment(corners[k], point));
  return shapeOfSubpaths([{ curves, closed: false }], name);
}
