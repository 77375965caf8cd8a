// The unknowns: the density μ of the single layer u = ∮ G μ at the nodes of the panels, where the equations hold too.
import { type Sample, valuesOf } from '../problem/field.js';
import type { Border, Outline } from './borders.js';
import { checkUnknowns, divide } from './divide.js';
import type { Target } from './influence.js';
import { Panel, panelBasis } from './panel.js';
import type { PanelProblem } from './problem.js';

export interface Node extends Target {
  readonly panel: Panel;
  /** Its number within the panel. */
  readonly j: number;
}

export const nodeOf = (panel: Panel, j: number): Node => ({
  x: panel.origin[0],
  y: panel.origin[1],
  dx: panel.offsets[2 * j],
  dy: panel.offsets[2 * j + 1],
  panel,
  s: panel.basis.points[j],
  j,
});

export const nodesOf = (panel: Panel): Node[] => Array.from(panel.unknowns, (_, j) => nodeOf(panel, j));

/** Whether a border is a conductor's, and its charge follows from μ alone, with no derivative at a vertex. */
const isPlain = ({ electrode, left, right }: Border, { shielding }: Outline): boolean =>
  electrode >= 0 && (left === right || (left * right === 0 && shielding[electrode]));

/** A panel's nodes as a sample for data, with the normals that point out of the domain. */
export function sampleOn({ origin, offsets, normals, border }: Panel): Sample {
  const points = offsets.map((offset, at) => origin[at % 2] + offset);
  return { dimension: 2, points, normals: border.left > 0 ? normals.map((n) => -n) : normals };
}

/** The sum of the sources that lie on a panel, at its nodes. */
export function sheetOn(panel: Panel): Float64Array {
  const sum = new Float64Array(panel.unknowns.length);
  for (const sheet of panel.border.sheets) valuesOf(sheet, sampleOn(panel)).forEach((value, j) => (sum[j] += value));
  return sum;
}

/** The panels, and a node for each unknown. At order 1 the density is continuous on conductors, as in Nagel's method. */
export function layPanels(outline: Outline, problem: PanelProblem): { panels: Panel[]; nodes: Node[] } {
  const { order, coordinates } = problem;
  const nodes: Node[] = [];
  const shared = new Map<string, number>();
  const panels = divide(outline, problem).map((piece) => {
    const { border, t0, t1 } = piece;
    const panel = new Panel(
      piece,
      panelBasis(order, order === 1 && isPlain(border, outline)),
      coordinates === 'axisymmetric',
    );
    panel.unknowns.forEach((_, j) => {
      const place = panel.basis.continuous ? `${border.curve.point(j === 0 ? t0 : t1)}` : undefined;
      panel.unknowns[j] = shared.get(place ?? '') ?? nodes.push(nodeOf(panel, j)) - 1;
      if (place) shared.set(place, panel.unknowns[j]);
    });
    return panel;
  });
  checkUnknowns(nodes.length);
  return { panels, nodes };
}
