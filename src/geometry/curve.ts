type Vector = ArrayLike<number>;

/** A smooth curve in the plane, over 0 ≤ t ≤ 1. Given `out`, its methods write there and allocate nothing. */
export interface Curve {
  /** Whether it is a segment, run through at constant speed. */
  readonly straight: boolean;
  /** Whether it is closed, and goes on smoothly for t beyond 1. */
  readonly periodic?: boolean;
  point(t: number, out?: number[]): number[];
  /** With respect to t. It may vanish at an end of a Bézier curve; `tangent` gives the direction there too. */
  derivative(t: number, out?: number[]): number[];
}

export function pair(x: number, y: number, out: number[] = [0, 0]): number[] {
  out[0] = x;
  out[1] = y;
  return out;
}

/** Exact at both ends, and in a coordinate that does not change. */
export const lerp = (a: number, b: number, t: number): number => (t < 0.5 ? a + t * (b - a) : b - (1 - t) * (b - a));

export const segment = (a: Vector, b: Vector): Curve => ({
  straight: true,
  point: (t, out) => pair(lerp(a[0], b[0], t), lerp(a[1], b[1], t), out),
  derivative: (_, out) => pair(b[0] - a[0], b[1] - a[1], out),
});

/** center + u cos θ + v sin θ, for θ from `start` to `start + sweep`. */
export function arc(center: Vector, u: Vector, v: Vector, start = 0, sweep = 2 * Math.PI): Curve {
  return {
    straight: false,
    periodic: sweep === 2 * Math.PI,
    point(t, out) {
      const c = Math.cos(start + t * sweep);
      const s = Math.sin(start + t * sweep);
      return pair(center[0] + (c * u[0] + s * v[0]), center[1] + (c * u[1] + s * v[1]), out);
    },
    derivative(t, out) {
      const c = sweep * Math.cos(start + t * sweep);
      const s = sweep * Math.sin(start + t * sweep);
      return pair(c * v[0] - s * u[0], c * v[1] - s * u[1], out);
    },
  };
}

/** The cubic Bézier curve with these control points. */
export function bezier(a: Vector, b: Vector, c: Vector, d: Vector): Curve {
  const quadratic = (p: number, q: number, r: number, t: number): number => lerp(lerp(p, q, t), lerp(q, r, t), t);
  const value = (i: number, t: number): number =>
    lerp(quadratic(a[i], b[i], c[i], t), quadratic(b[i], c[i], d[i], t), t);
  const slope = (i: number, t: number): number => 3 * quadratic(b[i] - a[i], c[i] - b[i], d[i] - c[i], t);
  return {
    straight: false,
    point: (t, out) => pair(value(0, t), value(1, t), out),
    derivative: (t, out) => pair(slope(0, t), slope(1, t), out),
  };
}

/** The part of a curve from t0 to t1, moved by as little as it takes to run exactly from `from` to `to`. */
export function stretch(
  curve: Curve,
  t0: number,
  t1: number,
  from: Vector = curve.point(t0),
  to: Vector = curve.point(t1),
): Curve {
  if (curve.straight) return segment(from, to);
  const [start, end] = [curve.point(t0), curve.point(t1)];
  const [x0, y0, x1, y1] = [from[0] - start[0], from[1] - start[1], to[0] - end[0], to[1] - end[1]];
  return {
    straight: false,
    point(t, out) {
      if (t === 0) return pair(from[0], from[1], out);
      if (t === 1) return pair(to[0], to[1], out);
      const p = curve.point(lerp(t0, t1, t), out);
      return pair(p[0] + lerp(x0, x1, t), p[1] + lerp(y0, y1, t), p);
    },
    derivative(t, out) {
      const d = curve.derivative(lerp(t0, t1, t), out);
      return pair((t1 - t0) * d[0], (t1 - t0) * d[1], d);
    },
  };
}

/** The unit tangent. At an end it is the limit from within, so that it exists where the derivative vanishes. */
export function tangent(curve: Curve, t: number): number[] {
  let d = curve.derivative(t);
  if (t === 0 || t === 1) {
    const within = curve.derivative(Math.abs(t - 1e-7));
    if (Math.hypot(d[0], d[1]) < 0.5 * Math.hypot(within[0], within[1])) d = within;
  }
  const speed = Math.hypot(d[0], d[1]) || 1;
  return pair(d[0] / speed, d[1] / speed, d);
}

/** a × b in the plane. */
export const wedge = (a: Vector, b: Vector): number => a[0] * b[1] - a[1] * b[0];

/** The angle from a to b, anticlockwise, in (−π, π]. */
export const angleBetween = (a: Vector, b: Vector): number => Math.atan2(wedge(a, b), a[0] * b[0] + a[1] * b[1]);

/** The angle through which the tangent turns from t0 to t1, left and right turns both counting. */
export function turning(curve: Curve, t0: number, t1: number): number {
  if (curve.straight) return 0;
  let [sum, last] = [0, tangent(curve, t0)];
  for (let k = 1; k <= 6; k++) {
    const next = tangent(curve, lerp(t0, t1, k / 6));
    sum += Math.abs(angleBetween(last, next));
    last = next;
  }
  return sum;
}
