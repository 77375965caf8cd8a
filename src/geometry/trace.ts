import { formatPoint, InputError } from '../errors.js';
import { type Curve, lerp, tangent } from './curve.js';
import { bracketedRoot, sampledRoots, snap } from './roots.js';
import type { Bounds, Vector } from './shape.js';
import { distanceToSpan, type Span, spansOf } from './spans.js';
import { along, distanceToBounds, largest, minus, separation } from './vector.js';
import { type PlaneFunction, zeroGraph } from './zero-graph.js';

/** A part of a zero set is found if it crosses one of this many lines each way across the window. */
const LINES = 96;
const MAX_STEPS = 20_000;

/** Turns from straight ahead to almost straight back, finer at both ends. */
const TURNS = [
  ...Array.from({ length: 31 }, (_, k) => ((k + 1) * Math.PI) / 32),
  ...Array.from({ length: 10 }, (_, k) => Math.PI * (1 - 2 ** -(k + 6))),
];

/** The zero of f at the distance `step` from a point that takes the least turn from `heading`, with f < 0 on the left. */
function ahead(f: PlaneFunction, from: Vector, heading: Vector, step: number): number[] | undefined {
  // Angles are kept away from 0, where the root finder's relative tolerance would be too strict.
  const straight = Math.atan2(heading[1], heading[0]) + 4 * Math.PI;
  const at = (angle: number): number[] => along(from, step, [Math.cos(angle), Math.sin(angle)]);
  const g = (angle: number): number => f(at(angle)) || -Number.MIN_VALUE;
  let [last, value] = [straight, g(straight)];
  for (const turn of TURNS) {
    const angle = straight + Math.sign(value) * turn;
    const next = g(angle);
    if (next < 0 !== value < 0) return at(bracketedRoot((a) => f(at(a)), last, angle, value, next));
    [last, value] = [angle, next];
  }
  return undefined;
}

const passes = (spans: readonly Span[], point: Vector, margin: number): boolean =>
  spans.some((span) => distanceToBounds(point, span) <= margin && distanceToSpan(span, point) <= margin);

/** The one curve that two make, if one series resolves them. */
function join(f: PlaneFunction, first: Curve, second: Curve, noise: number): Curve | undefined {
  const joined = zeroGraph(f, first.point(0), second.point(1), noise);
  return joined && passes(spansOf(joined), second.point(0), 64 * noise) ? joined : undefined;
}

/** A short curve may straddle a jump in curvature. This hands the part before the jump to the curve before it. */
function moveJoint(f: PlaneFunction, first: Curve, second: Curve, noise: number): Curve[] {
  const [start, joint, end] = [first.point(0), second.point(0), second.point(1)];
  let pieces = [first, second];
  let [low, high] = [0, separation(joint, end)];
  if (high > 1e-3 * separation(start, joint)) return pieces;
  while (high - low > 1e4 * noise) {
    const point = ahead(f, joint, minus(end, joint), (low + high) / 2);
    const longer = point && zeroGraph(f, start, point, noise);
    if (!longer) high = (low + high) / 2;
    else {
      low = (low + high) / 2;
      const rest = zeroGraph(f, point, end, noise);
      if (rest) pieces = [longer, rest];
    }
  }
  return pieces;
}

/** As few curves as resolve a chain of them. */
function merge(f: PlaneFunction, curves: readonly Curve[], noise: number): Curve[] {
  const merged = [curves[0]];
  for (const curve of curves.slice(1)) {
    const last = merged.pop() as Curve;
    const joined = join(f, last, curve, noise);
    merged.push(...(joined ? [joined] : moveJoint(f, last, curve, noise)));
  }
  const last = merged[merged.length - 1];
  const across =
    merged.length > 2 && separation(last.point(1), merged[0].point(0)) === 0 && join(f, last, merged[0], noise);
  return across ? [across, ...merged.slice(1, -1)] : merged;
}

/**
 * Follows the zero set from a point of it until it closes or leaves the window. Steps halve until a series resolves
 * them, so they close in on a kink, and shrink to round-off there.
 */
function follow(f: PlaneFunction, seed: number[], window: Bounds, noise: number, tries = 3): Curve[] {
  const size = separation(window.min, window.max);
  const restart = Math.max(1e-6 * size, 1024 * noise);
  const curves: Curve[] = [];
  let [here, heading, step, turned] = [seed, [0.8, 0.6], restart, true];
  for (let count = 0; count < MAX_STEPS; count++) {
    const next = ahead(f, here, heading, step);
    const curve = next && zeroGraph(f, here, next, noise);
    // Only a fresh start may turn a corner: a short step would cut it off unnoticed.
    const direction = next ? minus(next, here) : heading;
    if (!next || !curve || (!turned && direction[0] * heading[0] + direction[1] * heading[1] < 0.9 * step)) {
      step /= 2;
      if (step > noise) continue;
      if (turned) break;
      [step, turned] = [restart, true];
      continue;
    }
    if (curves.length > 1 && passes(spansOf(curve), seed, 64 * noise)) {
      const last = zeroGraph(f, here, seed, noise);
      if (last) return merge(f, [...curves, last], noise);
    }
    curves.push(curve);
    if (distanceToBounds(next, window) > 0) return merge(f, curves, noise);
    if (step > 256 * noise) heading = tangent(curve, 1);
    [here, step, turned] = [next, Math.min(2 * step, size / 16), false];
  }
  // A formula with cancellation has more round-off than its coordinates do.
  if (tries > 1) return follow(f, seed, window, 16 * noise, tries - 1);
  const place = formatPoint(here.map((x) => snap(x, restart)));
  throw new InputError(
    `The level set cannot be traced near ${place}: it has a cusp there, or is rough. Draw it as a path.`,
  );
}

/** The zeros of f along a segment. */
function zerosAlong(f: PlaneFunction, from: number[], to: number[]): number[][] {
  const at = (t: number): number[] => [lerp(from[0], to[0], t), lerp(from[1], to[1], t)];
  return sampledRoots((t) => f(at(t)), 1, LINES, 0).map(at);
}

/** A little more than the box, by amounts that keep the lines of the search off lines of symmetry. */
function widen({ min, max }: Bounds): Bounds {
  const size = minus(max, min);
  return { min: along(min, -0.0137, size), max: along(max, 0.0171, size) };
}

/** The zero set of f in the last of some boxes, as curves with f < 0 on their left. Each box is searched for parts of it. */
export function traceZeroSet(f: PlaneFunction, boxes: readonly Bounds[]): Curve[] {
  const window = widen(boxes[boxes.length - 1]);
  const size = separation(window.min, window.max);
  const noise = 32 * Number.EPSILON * Math.max(size, largest(window.min), largest(window.max));
  const across = ({ min, max }: Bounds, share: number): number[][] => {
    const [x, y] = [0, 1].map((i) => lerp(min[i], max[i], share));
    return [...zerosAlong(f, [x, min[1]], [x, max[1]]), ...zerosAlong(f, [min[0], y], [max[0], y])];
  };
  // Curves that enter the window come first, so that every later seed lies on a closed one.
  const entries = [...across(window, 0), ...across(window, 1)].filter((seed) => {
    const next = ahead(f, seed, [0.8, 0.6], 1e-6 * size);
    return next && distanceToBounds(next, window) === 0;
  });
  const inner = boxes.flatMap((box) =>
    Array.from({ length: LINES - 1 }, (_, k) => across(widen(box), (k + 1) / LINES)),
  );
  const curves: Curve[] = [];
  const spans: Span[] = [];
  for (const seed of [...entries, ...inner.flat()]) {
    if (distanceToBounds(seed, window) > 0 || passes(spans, seed, 1e-7 * size)) continue;
    if (!ahead(f, seed, [0.8, 0.6], 1e-6 * size)) continue;
    const found = follow(f, seed, window, noise);
    curves.push(...found);
    spans.push(...found.flatMap((curve) => spansOf(curve)));
  }
  return curves;
}
