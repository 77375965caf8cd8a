// How panels shrink into the vertices at which the density is singular.
import { angleBetween, tangent } from '../geometry/curve.js';
import { append } from '../geometry/cut-curves.js';
import { type Border, isOnGround, type Outline } from './borders.js';
import type { PanelProblem } from './problem.js';

export interface Corner {
  /** How many times the panel at the vertex is cut down. */
  readonly layers: number;
  /** The last panel has the parameter u = s^power, in which a density u^(λ−1) du becomes s^(power·λ−1) ds. */
  readonly power: number;
}

/** Curves that leave a vertex closer together than this form a cusp, which round-off closes if panels go deep. */
const CUSP = 1e-3;
const STRAIGHT = 1e-7;

const isAlike = (a: Border, b: Border): boolean =>
  a.electrode === b.electrode &&
  a.condition === b.condition &&
  a.left + a.right === b.left + b.right &&
  a.sheets.length === b.sheets.length;

/** The corner at each vertex that is one. A curve that ends on the axis or on the ground goes on in its image. */
export function cornersOf({ vertices, borders }: Outline, problem: PanelProblem): Map<number, Corner> {
  const { order, coordinates } = problem;
  const around = new Map<number, { border: Border; leaving: number[] }[]>();
  for (const border of borders) {
    append(around, border.from, { border, leaving: tangent(border.curve, 0) });
    append(around, border.to, { border, leaving: tangent(border.curve, 1).map((x) => -x) });
  }
  const corners = new Map<number, Corner>();
  for (const [vertex, own] of around) {
    const onAxis = coordinates === 'axisymmetric' && vertices[vertex][0] === 0;
    const onGround = isOnGround(problem, vertices[vertex]);
    const images = own.map(({ border, leaving: [dx, dy] }) => ({ border, leaving: onAxis ? [-dx, dy] : [dx, -dy] }));
    const ends = onAxis || onGround ? [...own, ...images] : own;
    const angles = ends.flatMap((a, k) => ends.slice(0, k).map((b) => Math.abs(angleBetween(a.leaving, b.leaving))));
    const isJoint = ends.length === 2 && isAlike(ends[0].border, ends[1].border);
    const bend = isJoint ? Math.PI - angles[0] : Math.PI;
    const isSmooth = ends[0].border === ends[1]?.border || ends.every(({ border }) => border.curve.straight);
    if (bend < STRAIGHT && isSmooth) continue;
    const layers = (share: number): number => Math.ceil(share * order);
    if (bend < STRAIGHT || angles.some((angle) => angle < CUSP)) {
      corners.set(vertex, { layers: Math.min(layers(0.4), 5), power: 1 });
    } else if (ends.length === 1 && ends[0].border.sheets.length === 0) {
      // The free edge of a plate has the powers u^(k − ½) alone.
      corners.set(vertex, { layers: layers(0.3), power: 2 });
    } else corners.set(vertex, { layers: layers(0.45 * Math.min(1, bend)), power: Math.min(Math.max(order, 3), 6) });
  }
  return corners;
}
