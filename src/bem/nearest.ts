import type { Panel } from './panel.js';

export interface Foot {
  readonly panel: Panel;
  readonly s: number;
  /** From the panel's point at s to the given one. */
  readonly gap: readonly number[];
}

const step = new Float64Array(2);

/** The distance from a panel within which a point (x, y) is taken to lie on it. */
export const thickness = (panel: Panel, x: number, y: number): number =>
  1e-9 * panel.length + 16 * Number.EPSILON * (Math.abs(x) + Math.abs(y));

/** The nearest point of the panels: at any distance, or only if the given point lies on them. */
export function nearestPanel(panels: readonly Panel[], x: number, y: number, anyDistance: boolean): Foot | undefined {
  let [best, least]: [Foot | undefined, number] = [undefined, Infinity];
  for (const panel of panels) {
    const dx = x - panel.origin[0];
    const dy = y - panel.origin[1];
    const limit = anyDistance ? least : Math.min(least, thickness(panel, x, y));
    if (Math.sqrt((dx - panel.centre[0]) ** 2 + (dy - panel.centre[1]) ** 2) > panel.length + limit) continue;
    const s = panel.foot(dx, dy, step);
    const distance = Math.hypot(step[0], step[1]);
    if (distance < limit) [best, least] = [{ panel, s, gap: [step[0], step[1]] }, distance];
  }
  return best;
}
