import { angleBetween, type Curve, lerp, turning, wedge } from '../geometry/curve.js';
import { append } from '../geometry/cut-curves.js';
import { bracketedRoot } from '../geometry/roots.js';
import type { Bounds, Vector } from '../geometry/shape.js';
import { boxSearch, pointBox, spansOf } from '../geometry/spans.js';
import { along, minus, separation } from '../geometry/vector.js';
import type { Border, Layout } from './layout.js';
import { checkCellCount } from './options.js';
import { Segment } from './segment.js';

/** The longest edge at a parameter of a border. */
type SizeOn = (border: Border, t: number) => number;

/** The angle through which a side of a cell may turn. */
const MAX_TURN = Math.PI / 6;
/** Curves that leave a vertex at a smaller angle than this form a cusp. */
const CUSP_ANGLE = 1e-3;
/** The width, in tolerances, at which a cusp is closed off by straight sides. */
const CUSP_WIDTH = 32;

/** Parameters that cut a curve into at least `least` parts, each with the same share of its length and its turning. */
function stopsAlong(curve: Curve, sizeAt: (t: number) => number, least: number, tolerance: number): number[] {
  const samples = [{ t: 0, demand: 0 }];
  const sample = (t0: number, t1: number): void => {
    const [a, middle, b] = [t0, (t0 + t1) / 2, t1].map((t) => curve.point(t));
    const length = separation(a, middle) + separation(middle, b);
    const bend = Math.min(turning(curve, t0, t1) / MAX_TURN, length / (64 * tolerance));
    const demand = Math.max(length / sizeAt((t0 + t1) / 2), bend);
    if (demand > 0.4) {
      sample(t0, (t0 + t1) / 2);
      sample((t0 + t1) / 2, t1);
    } else samples.push({ t: t1, demand: samples[samples.length - 1].demand + demand });
  };
  for (const { t0, t1 } of spansOf(curve)) sample(t0, t1);
  const total = samples[samples.length - 1].demand;
  const count = Math.max(least, Math.ceil(total - 1e-6));
  let at = 1;
  return Array.from({ length: count + 1 }, (_, k) => {
    if (k === 0 || k === count) return k / count;
    const demand = (total * k) / count;
    while (samples[at].demand < demand) at++;
    const [before, after] = [samples[at - 1], samples[at]];
    return lerp(before.t, after.t, (demand - before.demand) / (after.demand - before.demand));
  });
}

function divideBorder(points: number[][], border: Border, sizeOn: SizeOn, tolerance: number): Segment[] {
  const { curve, from, to, fixed, slit } = border;
  const stops = fixed ? [0, 1] : stopsAlong(curve, (t) => sizeOn(border, t), slit ? 2 : 1, tolerance);
  const vertices = [from, ...stops.slice(1, -1).map((t) => points.push(curve.point(t)) - 1), to];
  return stops
    .slice(1)
    .map((t, k) => new Segment({ points, tolerance }, border, vertices[k], vertices[k + 1], stops[k], t));
}

/** The direction in which a segment leaves one of its vertices: that of its chord, or of its tangent. */
export function leaving(segment: Segment, vertex: number, by: 'chord' | 'tangent'): number[] {
  const direction = by === 'chord' ? segment.chord : segment.tangentAt(vertex);
  return vertex === segment.from ? direction : direction.map((x) => -x);
}

/** The segments at each of the first `count` vertices. */
export function segmentsAt(segments: Iterable<Segment>, count: number): Map<number, Segment[]> {
  const at = new Map<number, Segment[]>();
  for (const segment of segments)
    for (const end of [segment.from, segment.to]) if (end < count) append(at, end, segment);
  return at;
}

/** A cell that filled a cusp would have det J = 0 at the tip. So the last stretch, too thin to matter, is made straight. */
function bluntCusps(segments: Set<Segment>, { vertices, tolerance }: Layout): void {
  const at = segmentsAt(segments, vertices.length);
  for (const [vertex, around] of at) {
    const angle = (p: Segment, q: Segment): number =>
      Math.abs(angleBetween(leaving(p, vertex, 'tangent'), leaving(q, vertex, 'tangent')));
    const pairs = around
      .flatMap((p, k) => around.slice(0, k).map((q) => [p, q]))
      .filter(([p, q]) => !(p.flat && q.flat) && angle(p, q) < CUSP_ANGLE);
    if (pairs.length === 0) continue;
    const pointAt = ({ border: { curve }, t0, t1, a, b, flat, length }: Segment, radius: number): number[] => {
      const at = (s: number): number[] => (flat ? along(a, s, minus(b, a)) : curve.point(lerp(t0, t1, s)));
      const excess = (s: number): number => separation(at(s), vertices[vertex]) - radius;
      return at(bracketedRoot(excess, 0, 1, excess(0), length - 2 * radius - excess(0)));
    };
    const isOpen = (radius: number): boolean =>
      pairs.every(([p, q]) => separation(pointAt(p, radius), pointAt(q, radius)) > CUSP_WIDTH * tolerance);
    let radius = Math.min(...pairs.flat().map(({ length }) => length)) / 2;
    while (isOpen(radius / 2)) radius /= 2;
    for (const segment of new Set(pairs.flat())) {
      if (segment.border.fixed) continue;
      const parts = segment.split(segment.share(pointAt(segment, radius)));
      const [tip, rest] = segment.from === vertex ? parts : parts.toReversed();
      segments.delete(segment);
      segments.add(tip.flattened()).add(rest);
      const far = at.get(segment.from + segment.to - vertex);
      far?.splice(far.indexOf(segment), 1, rest);
    }
  }
}

function distanceToChord(segment: Segment, point: Vector): number {
  return separation(point, along(segment.a, Math.min(Math.max(segment.share(point), 0), 1), segment.chord));
}

/** Whether the room between each segment and its chord may reach into that of the other. */
function interfere(p: Segment, q: Segment): boolean {
  const shared = [p.from, p.to].find((vertex) => vertex === q.from || vertex === q.to);
  if (shared !== undefined) {
    const angle = Math.abs(angleBetween(leaving(p, shared, 'chord'), leaving(q, shared, 'chord')));
    return angle < 5 * (p.sag / p.length + q.sag / q.length);
  }
  const straddles = (e: Segment, f: Segment): boolean =>
    wedge(e.chord, minus(f.a, e.a)) * wedge(e.chord, minus(f.b, e.a)) < 0;
  const gaps = [distanceToChord(p, q.a), distanceToChord(p, q.b), distanceToChord(q, p.a), distanceToChord(q, p.b)];
  return Math.min(...gaps) < p.sag + q.sag || (straddles(p, q) && straddles(q, p));
}

const boxOf = ({ a, b, sag }: Segment): Bounds => ({
  min: a.map((x, i) => Math.min(x, b[i]) - sag),
  max: a.map((x, i) => Math.max(x, b[i]) + sag),
});

/** Halves curved segments until their chords, and those of any parts of them, lie to each other as the curves do. */
function separate(start: Segment[], { vertices, marked }: Layout): Segment[] {
  const marksNear = boxSearch(marked.map((vertex) => pointBox(vertices[vertex])));
  let segments = start;
  for (;;) {
    const near = boxSearch(segments.map(boxOf));
    const isCrowded = (p: Segment): boolean =>
      turning(p.border.curve, p.t0, p.t1) > 1.25 * MAX_TURN ||
      near(boxOf(p), 0).some((k) => segments[k] !== p && segments[k].sag <= 2 * p.sag && interfere(p, segments[k])) ||
      marksNear(boxOf(p), 0).some(
        (k) => marked[k] !== p.from && marked[k] !== p.to && distanceToChord(p, vertices[marked[k]]) < p.sag,
      );
    const suspects = segments.filter((p) => !p.flat && !p.border.fixed);
    const crowded = new Set(suspects.filter(isCrowded));
    if (crowded.size === 0) return segments;
    segments = segments.flatMap((segment) => (crowded.has(segment) ? segment.split(0.5) : [segment]));
    checkCellCount(4 * segments.length, 'Two curves run too close together for too long: join them, or widen the gap.');
  }
}

/** The borders as segments whose chords do not cross. Their inner vertices are added to `points`. */
export function divideBorders(layout: Layout, points: number[][], sizeOn: SizeOn): Segment[] {
  const segments = new Set(layout.borders.flatMap((border) => divideBorder(points, border, sizeOn, layout.tolerance)));
  bluntCusps(segments, layout);
  return separate([...segments], layout);
}
