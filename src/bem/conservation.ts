// In a body of high κ, the flux is κ times a small difference of large terms. The nodes' rule misses Gauss's law for those
// terms by a little, which κ would magnify into a false source. So that defect is taken out of the body's equations.
import { append } from '../geometry/cut-curves.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import type { Border } from './borders.js';
import { addPanel, rowOf } from './equations.js';
import type { Influence } from './influence.js';
import { nodesOf } from './nodes.js';
import type { Panel } from './panel.js';

/** Below this ratio of κ there is too little to gain. */
const CONTRAST = 20;

/** The panels, in sets that hang together. */
export function connected(panels: readonly Panel[]): Panel[][] {
  const joined = new DisjointSets(panels.reduce((most, { border }) => Math.max(most, border.from, border.to), 0) + 1);
  for (const { border } of panels) joined.join(border.from, border.to);
  const sets = new Map<number, Panel[]>();
  for (const panel of panels) append(sets, joined.root(panel.border.from), panel);
  return [...sets.values()];
}

const isSteep = ({ left, right, electrode, condition }: Border): boolean =>
  electrode < 0 && !condition && left * right > 0 && Math.max(left, right) > CONTRAST * Math.min(left, right);

/** Corrects the n × n matrix for one of the connected sets of panels, which must not stand on the ground. */
// prettier-ignore
export function conserve(
  influence: Influence, own: readonly Panel[], sets: readonly Panel[][], matrix: Float64Array, n: number,
): void {
  const steep = own.filter(({ border }) => isSteep(border));
  const higher = ({ border }: Panel): number => Math.max(border.left, border.right);
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const measureOf = (panels: readonly Panel[]): number => panels.reduce((total, { measures }) => total + sum(measures), 0);
  for (const kappa of new Set(steep.map(higher))) {
    const rows = own.flatMap((panel) => {
      const sides = { left: Number(panel.border.left === kappa), right: Number(panel.border.right === kappa) };
      return nodesOf(panel).map((node) => rowOf(node, 0, panel.measures[node.j], sides));
    });
    const surface = steep.filter((panel) => higher(panel) === kappa);
    const equations = surface.flatMap(({ unknowns }) => [...unknowns]);
    const share = kappa / measureOf(surface);
    for (const set of sets) {
      // ∮∂ₙu around the medium κ, for each unknown of the set. It should be 0, 1 or −1 times that unknown's source.
      const defects = new Float64Array(n);
      for (const panel of set) addPanel(influence, panel, rows, defects, 1, 0);
      const enclosed = Math.round(sum(defects) / measureOf(set));
      for (const { unknowns, measures } of set) unknowns.forEach((k, j) => (defects[k] -= enclosed * measures[j]));
      defects.forEach((defect, j) => {
        if (defect !== 0) for (const i of equations) matrix[j * n + i] -= share * defect;
      });
    }
  }
}
