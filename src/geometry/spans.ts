import Flatbush from 'flatbush';
import { type Curve, lerp, tangent, turning, wedge } from './curve.js';
import { bracketedRoot } from './roots.js';
import type { Bounds, Vector } from './shape.js';
import { dot, minus, separation } from './vector.js';

/** A part of a curve that turns so little that it is a graph over its chord, from a to b. */
export interface Span extends Bounds {
  readonly curve: Curve;
  readonly t0: number;
  readonly t1: number;
  readonly a: number[];
  readonly b: number[];
  /** A bound of its distance from the chord. */
  readonly sag: number;
}

const MAX_TURN = 0.4;

export function spanOf(curve: Curve, t0: number, t1: number): Span {
  const [a, b] = [curve.point(t0), curve.point(t1)];
  const chord = minus(b, a);
  const offset = (s: number): number => Math.abs(wedge(chord, minus(curve.point(lerp(t0, t1, s)), a)));
  const sag = curve.straight ? 0 : (1.25 * Math.max(offset(0.25), offset(0.5), offset(0.75))) / separation(a, b) || 0;
  const [min, max] = [a.map((x, i) => Math.min(x, b[i]) - sag), a.map((x, i) => Math.max(x, b[i]) + sag)];
  return { curve, t0, t1, a, b, sag, min, max };
}

export function spansOf(curve: Curve, t0 = 0, t1 = 1): Span[] {
  if (t1 - t0 < 1e-7 || turning(curve, t0, t1) <= MAX_TURN) return [spanOf(curve, t0, t1)];
  return [...spansOf(curve, t0, (t0 + t1) / 2), ...spansOf(curve, (t0 + t1) / 2, t1)];
}

/** The parameter of the span's point that is nearest to the given one. */
export function footOn({ curve, t0, t1, a, b }: Span, point: Vector): number {
  const pull = (t: number): number => dot(minus(curve.point(t), point), tangent(curve, t));
  const [start, end] = [pull(t0), pull(t1)];
  if (start < 0 && end > 0) return bracketedRoot(pull, t0, t1, start, end);
  return separation(a, point) <= separation(b, point) ? t0 : t1;
}

export const distanceToSpan = (span: Span, point: Vector): number =>
  separation(span.curve.point(footOn(span, point)), point);

/** The smallest box around some boxes in the plane. */
export function enclose(boxes: readonly Bounds[]): Bounds {
  const min = [0, 1].map((i) => boxes.reduce((least, box) => Math.min(least, box.min[i]), Infinity));
  const max = [0, 1].map((i) => boxes.reduce((most, box) => Math.max(most, box.max[i]), -Infinity));
  return { min, max };
}

export const pointBox = (point: Vector): Bounds => ({ min: point, max: point });

/** A search for the numbers of those boxes that come within `margin` of another. */
export function boxSearch(boxes: readonly Bounds[]): (box: Bounds, margin: number) => number[] {
  if (boxes.length === 0) return () => [];
  const index = new Flatbush(boxes.length, 8);
  for (const { min, max } of boxes) index.add(min[0], min[1], max[0], max[1]);
  index.finish();
  return ({ min, max }, margin) => index.search(min[0] - margin, min[1] - margin, max[0] + margin, max[1] + margin);
}
