import { addPanel, applyRow, type Row, rowOf } from '../../bem/equations.js';
import { nodesOf } from '../../bem/nodes.js';
import type { Panel } from '../../bem/panel.js';
import type { Layer, PanelSystem } from '../../bem/system.js';
import { EPS0 } from '../../expression/vocabulary.js';
import type { Excitation } from '../method.js';

/** All space around a body, as the flux with which it answers a potential on the body's surface. */
export class Outside {
  readonly surface: readonly Panel[];
  private readonly rows: Row[];
  /** F at the surface's nodes for each unknown, by rows. */
  private readonly matrix: Float64Array;
  /** In the open plane with no conductor, nothing fixes the level. A flux in proportion to the far potential then makes that 0. */
  private readonly anchor: number;

  /** The body is the last of the system's electrodes. */
  constructor(private readonly system: PanelSystem) {
    const { panels, nodes, influence, problem, grounded, measures } = system;
    this.surface = panels.filter(({ border }) => border.electrode === problem.electrodes.length - 1);
    this.rows = this.surface.flatMap(nodesOf).map((node) => rowOf(node, 0, 1));
    this.matrix = new Float64Array(this.rows.length * nodes.length);
    for (const panel of panels) addPanel(influence, panel, this.rows, this.matrix, 1, nodes.length);
    this.anchor = grounded || problem.electrodes.length > 1 ? 0 : EPS0 / measures.reduce((a, b) => a + b);
  }

  /** Both `trace` and the fluxes are numbered as the system's nodes are. */
  answer(trace: Float64Array, { voltages, sources }: Excitation): { layer: Layer; fluxes: Float64Array } {
    const { system, matrix } = this;
    const layer = system.solve(voltages, sources, trace);
    const { density } = layer;
    const fluxes = new Float64Array(trace.length);
    this.rows.forEach((row, i) => {
      const node = row.node.panel.unknowns[row.node.j];
      let flux = this.anchor * layer.constant + (sources ? applyRow(row, system.known()[node]) : 0);
      for (let j = 0; j < density.length; j++) flux += matrix[i * density.length + j] * density[j];
      fluxes[node] = flux;
    });
    return { layer, fluxes };
  }
}
