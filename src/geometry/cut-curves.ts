import type { Curve } from './curve.js';
import { curveMeetings } from './meetings.js';
import type { Vector } from './shape.js';
import { boxSearch, distanceToSpan, footOn, pointBox, type Span, spansOf } from './spans.js';
import { separation } from './vector.js';

/** The part of curve number `source` between two vertices, with none on the way. */
export interface Cut {
  readonly source: number;
  readonly t0: number;
  readonly t1: number;
  readonly from: number;
  readonly to: number;
}

interface Network {
  readonly tolerance: number;
  readonly vertices: number[][];
  /** The vertex of each given point. */
  readonly marked: number[];
  /** Each list holds the cuts that coincide, in the order of their curves, and how far they stray from the first. */
  readonly bundles: { readonly cuts: Cut[]; spread: number }[];
}

/** Points within `tolerance` of an earlier one join it. */
function cluster(points: readonly Vector[], tolerance: number): { vertices: number[][]; vertexOf: Int32Array } {
  const near = boxSearch(points.map(pointBox));
  const vertexOf = new Int32Array(points.length).fill(-1);
  const vertices: number[][] = [];
  points.forEach((point, k) => {
    if (vertexOf[k] >= 0) return;
    for (const other of near(pointBox(point), tolerance)) if (vertexOf[other] < 0) vertexOf[other] = vertices.length;
    vertices.push(Array.from(point));
  });
  return { vertices, vertexOf };
}

export function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  if (!lists.get(key)?.push(value)) lists.set(key, [value]);
}

/**
 * Cuts curves wherever they meet one another or one of the points. Details about as small as the tolerance would be
 * merged in one test and kept apart in the next, so it is raised, a few times at most, until there are none.
 */
export function cutCurves(curves: readonly Curve[], points: readonly Vector[], tolerance: number, tries = 4): Network {
  const spansByCurve = curves.map((curve) => spansOf(curve));
  const spans = spansByCurve.flat();
  const sourceOf = spansByCurve.flatMap((list, source) => list.map(() => source));
  const near = boxSearch(spans);

  const pairs = new Map<number, [Span, Span][]>();
  spans.forEach((span, i) => {
    for (const j of near(span, 2 * tolerance)) {
      const isNew = j > (sourceOf[i] === sourceOf[j] ? i + 1 : i);
      if (isNew) append(pairs, sourceOf[i] * curves.length + sourceOf[j], [span, spans[j]]);
    }
  });
  const ends = curves.flatMap((curve) => [curve.point(0), curve.point(1)]);
  const meetings = [...pairs.values()].flatMap((list) => curveMeetings(list, tolerance));
  const { vertices, vertexOf } = cluster([...points, ...ends, ...meetings], 2 * tolerance);

  const verticesNear = boxSearch(vertices.map(pointBox));
  if (tries > 1 && vertices.some((point) => verticesNear(pointBox(point), 16 * tolerance).length > 1)) {
    return cutCurves(curves, points, 10 * tolerance, tries - 1);
  }

  const stops = curves.map((_, source) => [0, 1].map((t) => ({ t, vertex: vertexOf[points.length + 2 * source + t] })));
  vertices.forEach((point, vertex) => {
    for (const k of near(pointBox(point), 3 * tolerance)) {
      if (distanceToSpan(spans[k], point) > 3 * tolerance) continue;
      stops[sourceOf[k]].splice(-1, 0, { t: footOn(spans[k], point), vertex });
    }
  });

  const bundles: Network['bundles'] = [];
  const between = new Map<number, Network['bundles']>();
  stops.forEach((list, source) => {
    list.sort((a, b) => a.t - b.t);
    for (let k = 1; k < list.length; k++) {
      const cut = { source, t0: list[k - 1].t, t1: list[k].t, from: list[k - 1].vertex, to: list[k].vertex };
      const middle = curves[source].point((cut.t0 + cut.t1) / 2);
      if (cut.from === cut.to && separation(middle, vertices[cut.from]) <= 8 * tolerance) continue;
      const key = Math.min(cut.from, cut.to) * vertices.length + Math.max(cut.from, cut.to);
      const gapTo = ({ cuts: [{ source, t0, t1 }] }: Network['bundles'][number]): number =>
        Math.min(...spansOf(curves[source], t0, t1).map((span) => distanceToSpan(span, middle)));
      const twin = between.get(key)?.find((bundle) => gapTo(bundle) <= 6 * tolerance);
      if (twin) {
        twin.cuts.push(cut);
        twin.spread = Math.max(twin.spread, gapTo(twin));
      } else append(between, key, bundles[bundles.push({ cuts: [cut], spread: 0 }) - 1]);
    }
  });
  return { vertices, marked: Array.from(vertexOf.subarray(0, points.length)), bundles, tolerance };
}
