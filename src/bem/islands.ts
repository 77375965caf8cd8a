import { formatPoint, InputError } from '../errors.js';
import { lerp } from '../geometry/curve.js';
import { connected } from './conservation.js';
import type { Row } from './equations.js';
import { type Panel, unitGauss } from './panel.js';

/** The area ∮ x dy, or the volume ∮ πr² dz, of the domain within some walls. That of a hole is negative. */
export function enclosed(panels: readonly Panel[]): number {
  const { points, weights } = unitGauss(12);
  let sum = 0;
  for (const { border, piece, revolved } of panels) {
    const side = Math.sign(border.left) - Math.sign(border.right);
    points.forEach((s, q) => {
      const t = lerp(piece.t0, piece.t1, s);
      const [x] = border.curve.point(t);
      const rise = border.curve.derivative(t)[1] * Math.abs(piece.t1 - piece.t0);
      sum += side * weights[q] * rise * (revolved ? Math.PI * x * x : x - panels[0].origin[0]);
    });
  }
  return sum;
}

/** The angle that some walls span as seen from a point: 2π if the domain that they enclose holds it. */
function spanned(walls: readonly Panel[], x: number, y: number): number {
  let angle = 0;
  for (const { piece, border, revolved } of walls) {
    const ends = [piece.t0, piece.t1].sort((a, b) => a - b).map((t) => border.curve.point(t));
    for (const mirror of revolved ? [1, -1] : [1]) {
      const [[ax, ay], [bx, by]] = ends.map(([px, py]) => [mirror * px - x, py - y]);
      angle += (border.left > 0 ? mirror : -mirror) * Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    }
  }
  return angle;
}

/** Refuses a domain in several parts, if nothing fixes the level of u in one of them. */
export function checkIslands(panels: readonly Panel[], rows: readonly Row[]): void {
  const walls = panels.filter(({ border }) => border.left * border.right === 0);
  const outer = connected(walls).filter((loop) => enclosed(loop) > 0);
  if (outer.length < 2) return;
  const held = rows.filter(({ value }) => value !== 0).map(({ node }) => node);
  const adrift = outer.find(
    (loop) => !held.some((n) => loop.includes(n.panel) || spanned(loop, n.x + n.dx, n.y + n.dy) > 1),
  );
  if (!adrift) return;
  const reason = `The part of the domain at ${formatPoint(adrift[0].origin)} has only fluxes on its boundary.`;
  throw new InputError(`${reason} Solve it by itself, or use finite elements.`, { key: ['boundaries'] });
}
