// A solution at any point, and on its panels.
import { perObject } from '../memo.js';
import type { PointValues } from '../problem/solution.js';
import { mediumAt } from './borders.js';
import { applyRow, conditionsOn, rowOf } from './equations.js';
import type { Influence, Target } from './influence.js';
import { GRADIENT, VALUE } from './kernel.js';
import { type Foot, nearestPanel, thickness } from './nearest.js';
import { nodesOf } from './nodes.js';
import type { Panel } from './panel.js';
import type { Layer, PanelSystem } from './system.js';

const pointTarget = (x: number, y: number, dx = 0, dy = 0): Target => ({ x, y, dx, dy, panel: undefined, s: -1 });

/** Adds the value and the gradient that the density on some panels gives at a target. */
// prettier-ignore
export function addPanels(
  influence: Influence, panels: readonly Panel[], density: Float64Array, target: Target, wanted: number, out: Float64Array,
): Float64Array {
  for (const panel of panels) {
    const weights = influence.of(panel, target, wanted);
    for (let j = 0; j < panel.unknowns.length; j++) {
      const mu = density[panel.unknowns[j]];
      out[0] += mu * weights[3 * j];
      out[1] += mu * weights[3 * j + 1];
      out[2] += mu * weights[3 * j + 2];
    }
  }
  return out;
}

export class Potential {
  private readonly jet = new Float64Array(3);

  constructor(
    readonly system: PanelSystem,
    readonly layer: Layer,
  ) {}

  private addLayer(target: Target, wanted: number, out: Float64Array): Float64Array {
    out[0] += this.layer.constant;
    return addPanels(this.system.influence, this.system.panels, this.layer.density, target, wanted, out);
  }

  /** u and its gradient, in an array that the next call overwrites. */
  private at(target: Target, wanted: number, spare = 0): Float64Array {
    const { jet } = this;
    if (this.layer.driven) this.system.sources.at(target.x + target.dx, target.y + target.dy, wanted, jet, spare);
    else jet.fill(0);
    return this.addLayer(target, wanted, jet);
  }

  /** u at a point of the domain or of its boundary, with `spare` digits fewer from the volume. */
  value(x: number, y: number, spare = 0): number {
    return this.at(pointTarget(x, y), VALUE, spare)[0];
  }

  /** Where to take the gradient for a point of a panel: just off it or, at a corner, a little way into the widest opening. */
  private beside({ panel, s, gap }: Foot, x: number, y: number): Target {
    const { origin, border, length } = panel;
    const step = new Float64Array(2);
    if (panel.power > 1 && s ** panel.power < 1e-7) {
      const ways = Array.from({ length: 32 }, (_, k) =>
        [Math.cos, Math.sin].map((f) => 1e-3 * length * f((k + 0.5) * (Math.PI / 16))),
      );
      const isOpen = ways.map(([dx, dy]) => this.holds(origin[0] + dx, origin[1] + dy));
      const room = (k: number): number =>
        [0, 1, 2, 3, 4, 5].findIndex((d) => !isOpen[(k + d) % 32] || !isOpen[(k + 32 - d) % 32]) >>> 0;
      const best = ways.reduce((found, _, k) => (room(k) > room(found) ? k : found), 0);
      return pointTarget(origin[0], origin[1], ...(ways[best] as [number, number]));
    }
    panel.normal(s, step);
    const [nx, ny] = step;
    const isLeft = border.right === 0 || (border.left > 0 && gap[0] * nx + gap[1] * ny >= 0);
    const distance = (isLeft ? 4 : -4) * thickness(panel, x, y);
    panel.chord(0, s, step);
    const dx = step[0] + distance * nx;
    return pointTarget(origin[0], origin[1], panel.revolved ? Math.max(dx, -origin[0]) : dx, step[1] + distance * ny);
  }

  private holds(x: number, y: number): boolean {
    const { problem } = this.system;
    const isRevolved = problem.coordinates === 'axisymmetric';
    if (!Number.isFinite(x + y) || (isRevolved && x < 0)) return false;
    // A shape may end on the axis, which is no boundary.
    return mediumAt(problem, [isRevolved ? Math.max(x, 1e-12 * problem.size) : x, y]) !== undefined;
  }

  /** See `Solution.evaluate`. Beyond the domain, u goes on linearly from the nearest boundary. */
  evaluate(points: Float64Array, beyond = false): PointValues {
    const values = new Float64Array(points.length / 2).fill(NaN);
    const gradients = new Float64Array(points.length).fill(NaN);
    const { panels, problem } = this.system;
    values.forEach((_, q) => {
      let [x, y] = points.subarray(2 * q);
      if (beyond && problem.coordinates === 'axisymmetric') x = Math.abs(x);
      if (beyond) y = Math.max(y, problem.ground ?? y);
      const isInside = this.holds(x, y);
      const foot = nearestPanel(panels, x, y, beyond && !isInside);
      if (!foot && !isInside) return;
      const [value, alongX, alongY] = this.at(foot ? this.beside(foot, x, y) : pointTarget(x, y), VALUE | GRADIENT);
      gradients.set([alongX, alongY], 2 * q);
      const [gapX, gapY] = foot?.gap ?? [0, 0];
      values[q] = foot ? this.value(x - gapX, y - gapY) + alongX * gapX + alongY * gapY : value;
    });
    return { values, gradients };
  }

  /** u and F at the nodes of a panel. What the conditions give is taken from them. */
  readonly traceOn = perObject((panel: Panel): { values: Float64Array; fluxes: Float64Array } => {
    const { system, layer, jet } = this;
    const { left, right, electrode } = panel.border;
    const conditions = conditionsOn(panel);
    const [values, fluxes] = [0, 0].map(() => new Float64Array(conditions.length));
    nodesOf(panel).forEach((node, j) => {
      const [a, , c] = conditions[j];
      const unknown = panel.unknowns[j];
      if (layer.driven) jet.set(system.known()[unknown]);
      else jet.fill(0);
      values[j] = this.addLayer(node, VALUE | GRADIENT, jet)[0];
      const row = rowOf(node, 0, 1);
      if (a === 0) fluxes[j] = layer.driven ? c : 0;
      else if (left * right === 0 && system.outline.shielding[electrode])
        fluxes[j] = (left + right) * layer.density[unknown];
      else fluxes[j] = applyRow(row, jet) + row.density * layer.density[unknown];
    });
    return { values, fluxes };
  });
}
