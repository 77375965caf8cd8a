// About a thin wire on the axis of a body of revolution the solution goes as ln r, so cells must be as small as the
// wire is thin. Nothing in the plane of the mesh shows that: the wire's side is straight, and has no neighbour.
import { formatPoint } from '../errors.js';
import { lerp, tangent } from '../geometry/curve.js';
import { spansOf } from '../geometry/spans.js';
import { separation } from '../geometry/vector.js';
import { type Border, type Layout, VOID } from './layout.js';
import type { MeshOptions } from './options.js';

/** An edge's length over its distance from the axis: that aimed at, and that past which digits are lost. */
const [AIM, TOO_LONG] = [2, 6];
const MOST_EDGES = 1500;
const SAMPLES = 16;

export interface Slenderness {
  /** The longest edge at a parameter of a border. */
  sizeOn(border: Border, t: number): number;
  readonly warnings: readonly string[];
}

export function slenderness({ borders, tolerance }: Layout, { axisymmetric, size }: MeshOptions): Slenderness {
  if (!axisymmetric) return { sizeOn: () => Infinity, warnings: [] };
  /** The limit fades as the border turns away from the axis, and needs cells on the side that faces outwards. */
  const wanted = ({ curve, left, right, fixed }: Border, t: number): number => {
    const [[r], [, rise]] = [curve.point(t), tangent(curve, t)];
    return fixed || r <= tolerance || (rise > 0 ? right : left) === VOID ? Infinity : (AIM * r) / rise ** 4;
  };
  const stretches = borders
    .flatMap((border) =>
      spansOf(border.curve).flatMap(({ t0, t1, a, b }) =>
        Array.from({ length: SAMPLES }, (_, k) => {
          const t = lerp(t0, t1, (k + 0.5) / SAMPLES);
          return { border, t, length: separation(a, b) / SAMPLES, edge: wanted(border, t) };
        }),
      ),
    )
    .filter(({ edge }) => edge < size);
  const lengthOf = (some: typeof stretches): number => some.reduce((sum, { length }) => sum + length, 0);
  const shortest = Math.max(lengthOf(stretches), size) / MOST_EDGES;
  const coarse = stretches.filter(({ edge }) => (edge * TOO_LONG) / AIM < Math.min(shortest, size));
  const isLost = lengthOf(coarse) > Math.max(lengthOf(stretches) / 20, TOO_LONG * shortest);
  const middle = coarse[coarse.length >> 1];
  return {
    sizeOn: (border, t) => Math.max(wanted(border, t), shortest),
    warnings: isLost
      ? [
          `Near ${formatPoint(middle.border.curve.point(middle.t))} a body along the axis is too thin for its length to be resolved by cells, so results may be far off. Use "method: boundary-element", which has no such limit.`,
        ]
      : [],
  };
}
