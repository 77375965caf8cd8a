// Cuts borders into panels, each short beside its distance from whatever makes the density vary.
import { InputError } from '../errors.js';
import { lerp, tangent, turning } from '../geometry/curve.js';
import { append } from '../geometry/cut-curves.js';
import type { Vector } from '../geometry/shape.js';
import { boxSearch, distanceToSpan, pointBox, type Span, spanOf, spansOf } from '../geometry/spans.js';
import { dot, minus, separation } from '../geometry/vector.js';
import type { Border, Outline } from './borders.js';
import { type Corner, cornersOf } from './corners.js';
import type { PanelProblem } from './problem.js';

/** A stretch of a border. One that ends in a corner starts there, so t0 may be the larger. */
export interface Piece {
  readonly border: Border;
  readonly t0: number;
  readonly t1: number;
  /** See `Corner`. */
  readonly power: number;
}

/** The matrix of this many takes 1.2 GB, twice over while it is factorised. */
export const MAX_UNKNOWNS = 12_000;
const MAX_TURN = Math.PI / 6;
/** The ratio of the lengths of successive layers in a corner. */
const LAYER_RATIO = 3;
/** A panel's density converges like ρ^−order if it is analytic in the Bernstein ellipse ρ. This is the least ρ. */
const LEAST_ELLIPSE = 5.5;
/** No panel is halved below this share of its border. */
const FINEST = 1e-9;

export function checkUnknowns(count: number): void {
  if (count <= MAX_UNKNOWNS) return;
  const [about, limit] = [Number(count.toPrecision(3)), MAX_UNKNOWNS].map((n) => n.toLocaleString('en-US'));
  const reason = `Boundary elements would need ${about} unknowns or more, and the limit of their dense matrix is ${limit}.`;
  const mend = 'Choose a larger size or, if there are many corners, a lower order; or use finite elements.';
  throw new InputError(`${reason} ${mend}`, { key: ['mesh', 'size'] });
}

/** Whether the parabola through a gap's widths at s = −1, 0, 1 has a zero, real or not, within the least ellipse. */
function closesNearby([before, middle, after]: readonly number[]): boolean {
  const [a, b] = [(before + after) / 2 - middle, (after - before) / 2];
  const discriminant = b * b - 4 * a * middle;
  const [x, y] =
    discriminant >= 0
      ? [(2 * middle) / (Math.abs(b) + Math.sqrt(discriminant)), 0]
      : [b / (2 * a), Math.sqrt(-discriminant) / (2 * a)];
  return Math.hypot(x - 1, y) + Math.hypot(x + 1, y) < LEAST_ELLIPSE + 1 / LEAST_ELLIPSE;
}

/** A test of whether a stretch of a border is too long for the corners, point sources and narrowing gaps near it. */
function crowding(
  { vertices, borders }: Outline,
  { pointSources, ground, coordinates }: PanelProblem,
  corners: ReadonlyMap<number, Corner>,
): (border: Border, span: Span) => boolean {
  const spots = [...[...corners.keys()].map((vertex) => vertices[vertex]), ...pointSources.map(({ at }) => at)];
  const spotsNear = boxSearch(spots.map(pointBox));
  const spans = borders.flatMap((border) => spansOf(border.curve).map((span) => ({ border, span })));
  const spansNear = boxSearch(spans.map(({ span }) => span));
  const mirrors = [
    ...(ground === undefined ? [] : [(point: Vector) => point[1] - ground]),
    ...(coordinates === 'axisymmetric' ? [(point: Vector) => point[0]] : []),
  ];
  return (border, span) => {
    const { a, b, t0, t1 } = span;
    const length = separation(a, b);
    const isEnd = (spot: Vector): boolean =>
      (t0 === 0 && spot === vertices[border.from]) || (t1 === 1 && spot === vertices[border.to]);
    if (spotsNear(span, length).some((k) => !isEnd(spots[k]) && distanceToSpan(span, spots[k]) < 0.9 * length))
      return true;

    const samples = [a, border.curve.point((t0 + t1) / 2), b];
    const direction = tangent(border.curve, (t0 + t1) / 2);
    const facing = new Map<Border, Span[]>();
    for (const other of spansNear(span, 3 * length).map((k) => spans[k])) {
      if (other.border !== border || dot(direction, minus(other.span.b, other.span.a)) < 0)
        append(facing, other.border, other.span);
    }
    const gaps = [
      ...mirrors,
      ...[...facing.values()].map((list) => (point: Vector) => Math.min(...list.map((s) => distanceToSpan(s, point)))),
    ];
    const ends = [vertices[border.from], vertices[border.to]];
    const tips = [t0 === 0 && border.from, t1 === 1 && border.to].flatMap((end) =>
      end !== false && corners.has(end) ? [vertices[end]] : [],
    );
    return gaps.some((gap) => {
      // Where a gap ends at a corner, the field fringes on the scale of its width, however even that is.
      if (tips.map(gap).some((width) => width > 1e-6 * length && width < 0.3 * length)) return true;
      const widths = samples.map(gap);
      const least = Math.min(...widths);
      if (least > 1.5 * length || !closesNearby(widths)) return false;
      // A gap that closes at an end of this border is left to the corner there.
      return ends.every((end) => gap(end) > 1e-6 * length || least < 0.3 * (distanceToSpan(span, end) - length));
    });
  };
}

/** Orders 0 and 1 are the classical methods, on even panels. Higher orders adapt theirs to the geometry. */
export function divide(outline: Outline, problem: PanelProblem): Piece[] {
  const { size, order } = problem;
  const corners = order > 1 ? cornersOf(outline, problem) : new Map<number, Corner>();
  const isCrowded = order > 1 ? crowding(outline, problem, corners) : () => false;
  const pieces: Piece[] = [];
  const add = (piece: Piece): void => checkUnknowns(pieces.push(piece) * (order > 1 ? order + 1 : 1));

  function grade(border: Border, tip: number, far: number, { layers, power }: Corner): void {
    const stop = (layer: number): number => lerp(tip, far, LAYER_RATIO ** -layer);
    for (let layer = 0; layer < layers; layer++) add({ border, t0: stop(layer + 1), t1: stop(layer), power: 1 });
    add({ border, t0: tip, t1: stop(layers), power });
  }
  function halve(border: Border, t0: number, t1: number): void {
    const span = spanOf(border.curve, t0, t1);
    const [first, last] = [t0 === 0 && corners.get(border.from), t1 === 1 && corners.get(border.to)];
    const isLong = separation(span.a, span.b) > 1.3 * size || turning(border.curve, t0, t1) > 1.3 * MAX_TURN;
    if (t1 - t0 > FINEST && (isLong || (first && last) || isCrowded(border, span))) {
      halve(border, t0, (t0 + t1) / 2);
      halve(border, (t0 + t1) / 2, t1);
    } else if (first) grade(border, t0, t1, first);
    else if (last) grade(border, t1, t0, last);
    else add({ border, t0, t1, power: 1 });
  }
  for (const border of outline.borders) {
    const spans = spansOf(border.curve);
    const length = spans.reduce((sum, { a, b }) => sum + separation(a, b), 0);
    const turn = spans.reduce((sum, { t0, t1 }) => sum + turning(border.curve, t0, t1), 0);
    const count = Math.ceil(Math.max(length / size, turn / MAX_TURN) * (1 - 1e-9));
    checkUnknowns(count * (order > 1 ? order + 1 : 1));
    for (let k = 0; k < count; k++) halve(border, k / count, (k + 1) / count);
  }
  return pieces;
}
