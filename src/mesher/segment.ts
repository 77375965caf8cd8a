import { lerp, tangent } from '../geometry/curve.js';
import { bracketedRoot } from '../geometry/roots.js';
import type { Vector } from '../geometry/shape.js';
import { spanOf } from '../geometry/spans.js';
import { dot, minus, norm, unit } from '../geometry/vector.js';
import type { Border } from './layout.js';

/** The vertices of a mesh in the making, and the layout's tolerance. */
export interface Draft {
  readonly points: number[][];
  readonly tolerance: number;
}

/** The part of a border between two neighbouring vertices of the mesh: a and b, with the numbers `from` and `to`. */
export class Segment {
  readonly a: number[];
  readonly b: number[];
  readonly chord: number[];
  readonly length: number;
  /** A bound of its distance from the chord. */
  readonly sag: number;
  /** Whether the chord stands for the curve: where asked for, and where they differ by about the tolerance. */
  readonly flat: boolean;
  /** Whether the curve's own parameter is even enough to map a cell with. */
  private readonly even: boolean;

  constructor(
    private readonly draft: Draft,
    readonly border: Border,
    readonly from: number,
    readonly to: number,
    readonly t0: number,
    readonly t1: number,
    flat: boolean = border.curve.straight,
  ) {
    [this.a, this.b] = [draft.points[from], draft.points[to]];
    this.chord = minus(this.b, this.a);
    this.length = norm(this.chord);
    const sag = flat ? 0 : spanOf(border.curve, t0, t1).sag;
    this.flat = sag <= draft.tolerance / 2 || this.length <= 32 * draft.tolerance;
    this.sag = this.flat ? 0 : sag;
    const speeds = this.flat ? [1] : [0, 0.5, 1].map((s) => norm(border.curve.derivative(lerp(t0, t1, s))));
    this.even = Math.max(...speeds) < 2.5 * Math.min(...speeds);
  }

  /** How far along the chord a point lies, from 0 to 1. */
  share(point: Vector): number {
    return dot(minus(point, this.a), this.chord) / this.length ** 2;
  }

  /** The unit tangent at one of its vertices. */
  tangentAt(vertex: number): number[] {
    return this.flat ? unit(this.chord) : tangent(this.border.curve, vertex === this.from ? this.t0 : this.t1);
  }

  /** From the chord to the curve, at s between 0 and 1. */
  offset(s: number): number[] {
    const point = this.border.curve.point(this.even ? lerp(this.t0, this.t1, s) : this.parameterOver(s));
    for (let i = 0; i < 2; i++) point[i] -= lerp(this.a[i], this.b[i], s);
    return point;
  }

  /** Its two parts on either side of a new point, which lies over the given share of the chord. */
  split(share: number): [Segment, Segment] {
    const { draft, border, flat, a, b } = this;
    const t = flat ? lerp(this.t0, this.t1, share) : this.parameterOver(share);
    const middle = draft.points.push(flat ? a.map((x, i) => lerp(x, b[i], share)) : border.curve.point(t)) - 1;
    return [
      new Segment(draft, border, this.from, middle, this.t0, t, flat),
      new Segment(draft, border, middle, this.to, t, this.t1, flat),
    ];
  }

  flattened(): Segment {
    return new Segment(this.draft, this.border, this.from, this.to, this.t0, this.t1, true);
  }

  private parameterOver(share: number): number {
    return bracketedRoot((t) => this.share(this.border.curve.point(t)) - share, this.t0, this.t1, -share, 1 - share);
  }
}
