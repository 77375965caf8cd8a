import { lerp, tangent, wedge } from './curve.js';
import { bracketedRoot } from './roots.js';
import { distanceToSpan, footOn, type Span } from './spans.js';
import { along, dot, minus, unit } from './vector.js';

/** A point common to two curves, at the parameter t of the first. */
interface Meeting {
  readonly t: number;
  readonly kind: (typeof BY_PRECISION)[number];
}

/** Where curves touch, round-off moves crossings far along them, but not the point of parallel tangents. */
const BY_PRECISION = ['end', 'touch', 'crossing'] as const;

/** Both spans are graphs over the bisector of their chords: they meet at the zeros of the difference in height. */
function spanMeetings(first: Span, second: Span, tolerance: number): Meeting[] {
  const [p, q] = [first, second].map(({ a, b }) => unit(minus(b, a)));
  const axis = unit(along(p, dot(p, q) < 0 ? -1 : 1, q));
  const abscissa = (point: number[]): number => dot(minus(point, first.a), axis);
  const parameterAt = ({ curve, t0, t1, a, b }: Span, u: number): number => {
    const [start, end] = [abscissa(a) - u, abscissa(b) - u];
    if (start * end >= 0) return Math.abs(start) < Math.abs(end) ? t0 : t1;
    if (curve.straight) return start / (start - end);
    return bracketedRoot((t) => abscissa(curve.point(t)) - u, t0, t1, start, end);
  };
  const ends = [abscissa(second.a), abscissa(second.b)];
  // A crossing at the joint of two spans must not slip between them.
  const low = Math.max(0, Math.min(...ends)) - tolerance / 4;
  const high = Math.min(abscissa(first.b), Math.max(...ends)) + tolerance / 4;
  if (!(high > low)) return [];
  const height = (u: number): number =>
    wedge(axis, minus(first.curve.point(parameterAt(first, u)), second.curve.point(parameterAt(second, u))));
  const slope = (u: number): number =>
    wedge(tangent(first.curve, parameterAt(first, u)), tangent(second.curve, parameterAt(second, u)));

  const steps = first.curve.straight && second.curve.straight ? 1 : 6;
  const samples = Array.from({ length: steps + 1 }, (_, k) => lerp(low, high, k / steps));
  const zeros = (f: (u: number) => number, stops: number[], noise: number): number[] => {
    const values = stops.map(f);
    return stops.flatMap((u, k) => {
      if (Math.abs(values[k]) <= noise) return [u];
      return values[k] * values[k + 1] < 0 ? [bracketedRoot(f, u, stops[k + 1], values[k], values[k + 1])] : [];
    });
  };
  const turns = steps > 1 ? zeros(slope, samples, 1e-14) : [];
  const stops = [...samples, ...turns].sort((a, b) => a - b);
  return [
    ...turns
      .filter((u) => Math.abs(height(u)) <= tolerance)
      .map((u) => ({ t: parameterAt(first, u), kind: 'touch' as const })),
    ...zeros(height, stops, tolerance / 64).map((u) => ({ t: parameterAt(first, u), kind: 'crossing' as const })),
  ];
}

/**
 * The points where two curves cross or touch, other than at their ends, from those pairs of their spans that lie close.
 * A stretch along which they stay within `tolerance` gives one point, or none if either curve ends in it.
 */
export function curveMeetings(pairs: readonly (readonly [Span, Span])[], tolerance: number): number[][] {
  const [{ curve }, other] = pairs[0];
  const found = pairs.flatMap(([first, second]) => spanMeetings(first, second, tolerance));
  if (curve === other.curve || found.length === 0) return found.map(({ t }) => curve.point(t));

  const seconds = [...new Set(pairs.map(([, second]) => second))];
  const isShared = (t: number): boolean => seconds.some((span) => distanceToSpan(span, curve.point(t)) <= tolerance);
  for (const t of [0, 1]) {
    if (isShared(t)) found.push({ t, kind: 'end' });
    const end = other.curve.point(t);
    for (const [first] of pairs) {
      if (distanceToSpan(first, end) <= tolerance) found.push({ t: footOn(first, end), kind: 'end' });
    }
  }
  const kept: Meeting[] = [];
  found.sort((a, b) => a.t - b.t);
  found.forEach((meeting, k) => {
    if (k === 0 || !isShared(lerp(found[k - 1].t, meeting.t, 0.382))) kept.push(meeting);
    else if (BY_PRECISION.indexOf(meeting.kind) < BY_PRECISION.indexOf(kept[kept.length - 1].kind)) {
      kept[kept.length - 1] = meeting;
    }
  });
  return kept.filter(({ kind }) => kind !== 'end').map(({ t }) => curve.point(t));
}
