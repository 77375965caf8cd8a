// Every node has the equation a·u + b·F = c, where F = κ∂ₙu is summed over the two sides, each with its outward normal.
// For the normal ν towards the left, F = ½(κ_left + κ_right) μ + (κ_right − κ_left) ∂u/∂ν, with the principal value.
import { valuesOf } from '../problem/field.js';
import type { Influence } from './influence.js';
import { GRADIENT, VALUE } from './kernel.js';
import { type Node, sampleOn, sheetOn } from './nodes.js';
import type { Panel } from './panel.js';

/** The combination value · u + alongX · ∂u/∂x + alongY · ∂u/∂y + density · μ at a node. */
export interface Row {
  readonly node: Node;
  readonly value: number;
  readonly alongX: number;
  readonly alongY: number;
  readonly density: number;
}

/** a·u + b·F, with the κ of the node's own border unless others are given. */
export function rowOf(
  node: Node,
  a: number,
  b: number,
  border: { left: number; right: number } = node.panel.border,
): Row {
  const { normals } = node.panel;
  const jump = b * (border.right - border.left);
  const [alongX, alongY] = [jump * normals[2 * node.j], jump * normals[2 * node.j + 1]];
  return { node, value: a, alongX, alongY, density: (b * (border.left + border.right)) / 2 };
}

/** A row's combination of a function with this value and gradient. */
export const applyRow = ({ value, alongX, alongY }: Row, jet: ArrayLike<number>): number =>
  value * jet[0] + alongX * jet[1] + alongY * jet[2];

/** (a, b, c) at each node of a panel. On an electrode, c lacks the voltage. */
export function conditionsOn(panel: Panel): [number, number, number][] {
  const { electrode, condition } = panel.border;
  if (electrode >= 0) return Array.from(panel.unknowns, () => [1, 0, 0]);
  if (!condition) return Array.from(sheetOn(panel), (sheet) => [0, 1, sheet]);
  const sample = sampleOn(panel);
  const [epsilons, values, fluxes] = [condition.epsilon, condition.value, condition.flux].map((f) =>
    valuesOf(f, sample),
  );
  return Array.from(epsilons, (epsilon, j) =>
    epsilon === Infinity ? [0, 1, fluxes[j]] : [1, epsilon, values[j] + epsilon * fluxes[j]],
  );
}

/** Adds what the unknowns of a panel give to each row i, at `out[unknown · stride + i · step]`. */
// prettier-ignore
export function addPanel(
  influence: Influence, panel: Panel, rows: readonly Row[], out: Float64Array, stride: number, step: number,
): void {
  const { unknowns } = panel;
  for (let i = 0; i < rows.length; i++) {
    const { node, value, alongX, alongY, density } = rows[i];
    if (node.panel === panel) out[unknowns[node.j] * stride + i * step] += density;
    const wanted = (value === 0 ? 0 : VALUE) | (alongX === 0 && alongY === 0 ? 0 : GRADIENT);
    if (wanted === 0) continue;
    const weights = influence.of(panel, node, wanted);
    for (let j = 0; j < unknowns.length; j++) {
      const slope = wanted & GRADIENT ? alongX * weights[3 * j + 1] + alongY * weights[3 * j + 2] : 0;
      out[unknowns[j] * stride + i * step] += value * weights[3 * j] + slope;
    }
  }
}
