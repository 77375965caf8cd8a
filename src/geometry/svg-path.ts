import svgpath from 'svgpath';
import { InputError } from '../errors.js';
import { angleBetween, arc, bezier, type Curve, segment, stretch, wedge } from './curve.js';
import { parabolaRoots } from './roots.js';
import { along, dot, largest, minus, norm, roundOff, separation } from './vector.js';

/** Curves that follow one another. */
export interface Subpath {
  readonly curves: Curve[];
  readonly closed: boolean;
}

/** An SVG arc from its end points, with radii that are too small scaled up as the standard says. */
function ellipticalArc(from: number[], to: number[], [rx, ry, degrees, large, sweep]: number[]): Curve {
  if (rx === 0 || ry === 0) return segment(from, to);
  const [c, s] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
  // In units of the radii the ellipse is a unit circle, and `half` is half of the chord.
  const chord = minus(to, from);
  const given = [dot(chord, [c, s]) / (2 * Math.abs(rx)), dot(chord, [-s, c]) / (2 * Math.abs(ry))];
  const growth = norm(given) > 1 - 1e-14 ? norm(given) : 1;
  const half = given.map((x) => x / growth);
  const rise = growth !== 1 ? 0 : ((large === sweep ? -1 : 1) * Math.sqrt(1 - dot(half, half))) / norm(half);
  const centre = [-rise * half[1], rise * half[0]];
  const [start, end] = [-1, 1].map((sign) => minus(along([0, 0], sign, half), centre));
  const turn = angleBetween(start, end);
  const angle = turn > 0 === (sweep === 1) ? turn : turn - Math.sign(turn) * 2 * Math.PI;
  const u = [c, s].map((x) => x * Math.abs(rx) * growth);
  const v = [-s, c].map((x) => x * Math.abs(ry) * growth);
  const center = along(along(along(from, 0.5, chord), centre[0], u), centre[1], v);
  return stretch(arc(center, u, v, Math.atan2(start[1], start[0]), angle), 0, 1, from, to);
}

/** A cubic as smooth curves: a segment if it is one, and otherwise split at its cusp if it has one. */
function cubic(a: number[], b: number[], c: number[], d: number[]): Curve[] {
  const size = separation(a, b) + separation(b, c) + separation(c, d);
  const curve = bezier(a, b, c, d);
  const stops = [0];
  for (const i of [0, 1]) {
    const [start, middle, end] = [0, 0.5, 1].map((t) => curve.derivative(t)[i]);
    for (const t of parabolaRoots(start, middle, end, 0)) {
      const isNew = [1, ...stops].every((stop) => Math.abs(t - stop) > 1e-6);
      if (isNew && norm(curve.derivative(t)) < 1e-9 * size) stops.push(t);
    }
  }
  const legs = [b, c, d].map((point) => minus(point, a));
  const straight = legs.every((leg, k) => Math.abs(wedge(leg, legs[(k + 1) % 3])) <= size * roundOff(a, size));
  stops.sort((s, t) => s - t);
  return stops.map((t, k) => stretch({ ...curve, straight }, t, stops[k + 1] ?? 1));
}

/** The subpaths of SVG path data. One is closed if it ends where it starts. */
export function parsePath(data: string): Subpath[] {
  const refuse = (reason: string): InputError => new InputError(reason, { key: ['data'] });
  const example = '"M 0 0 H 2 A 1 1 0 0 1 0 0 Z"';
  if (typeof data !== 'string') throw refuse(`Expected SVG path data, such as ${example}.`);
  const parsed = svgpath(data);
  if (parsed.err)
    throw refuse(`This is not SVG path data, such as ${example}: ${parsed.err.replace('SvgPath: ', '')}.`);

  const subpaths: Subpath[] = [];
  let curves: Curve[] = [];
  let [start, here] = [
    [0, 0],
    [0, 0],
  ];
  let magnitude = 0;
  const finish = (): void => {
    if (curves.length > 0) subpaths.push({ curves, closed: here === start });
    curves = [];
  };
  for (const [command, ...v] of parsed.abs().unshort().segments as [string, ...number[]][]) {
    if (!v.every(Number.isFinite)) throw refuse('The numbers of a path must be finite.');
    const ends: Record<string, number[]> = { H: [v[0], here[1]], V: [here[0], v[0]], Z: start };
    let to = ends[command.toUpperCase()] ?? v.slice(-2);
    if (command === 'M') {
      finish();
      start = here = to;
      continue;
    }
    // Relative steps add up to the starting point only to round-off.
    magnitude = Math.max(magnitude, largest(here), largest(to));
    const isAt = (point: number[]): boolean => separation(point, to) <= 1e-12 * magnitude;
    if (isAt(start)) to = start;
    const control = v.slice(0, 2);
    if (command === 'C' && !(isAt(here) && isAt(control))) curves.push(...cubic(here, control, v.slice(2, 4), to));
    else if (isAt(here)) to = here;
    else if (command === 'A') curves.push(ellipticalArc(here, to, v));
    else if (command === 'Q') {
      const [b, c] = [here, to].map((end) => along(end, 2 / 3, minus(control, end)));
      curves.push(...cubic(here, b, c, to));
    } else curves.push(segment(here, to));
    here = to;
    if (command.toUpperCase() === 'Z') finish();
  }
  finish();
  if (subpaths.length === 0) throw refuse(`This path draws nothing. Expected path data such as ${example}.`);
  return subpaths;
}
