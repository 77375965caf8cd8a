// u = u₀ + ∮ G μ + c, where u₀ is known. The constant c comes with the equation that all sources sum to zero. It stands
// for the level of u in the open plane, and removes the singular matrix of the logarithm on a curve of capacity 1.
import { lazy } from '../memo.js';
import type { SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import { isOnGround, type Outline, outlineOf } from './borders.js';
import { connected, conserve } from './conservation.js';
import { DenseSystem } from './dense-system.js';
import { addPanel, applyRow, conditionsOn, type Row, rowOf } from './equations.js';
import { Influence } from './influence.js';
import { checkIslands } from './islands.js';
import { GRADIENT, VALUE } from './kernel.js';
import { layPanels, type Node, nodesOf } from './nodes.js';
import type { Panel } from './panel.js';
import type { PanelProblem } from './problem.js';
import { Sources } from './sources.js';

/** A solution of the equations. */
export interface Layer {
  /** μ at each node. */
  readonly density: Float64Array;
  readonly constant: number;
  /** Whether u₀ and the data of the boundaries act. */
  readonly driven: boolean;
  readonly backwardError: number;
}

/** A problem on its panels. */
export class PanelSystem {
  readonly outline: Outline;
  readonly panels: readonly Panel[];
  readonly nodes: readonly Node[];
  readonly influence: Influence;
  readonly sources: Sources;
  /** The length or area that each unknown stands for. */
  readonly measures: Float64Array;
  /** Whether anything but the electrodes fixes the level of u. */
  readonly grounded: boolean;
  /** Whether the problem has a domain, and only fluxes on its boundary. */
  readonly floating: boolean;
  private readonly rows: Row[];
  private readonly data: number[];
  private readonly hasConstant: boolean;
  private dense?: DenseSystem;

  constructor(readonly problem: PanelProblem) {
    const { domain, ground, coordinates, order, electrodes } = problem;
    this.outline = outlineOf(problem);
    ({ panels: this.panels, nodes: this.nodes } = layPanels(this.outline, problem));
    this.influence = new Influence(order, ground);
    this.measures = new Float64Array(this.nodes.length);
    for (const { unknowns, measures } of this.panels) unknowns.forEach((k, j) => (this.measures[k] += measures[j]));
    const conditions = new Map(this.panels.map((panel) => [panel, conditionsOn(panel)]));
    const triples = this.nodes.map(({ panel, j }) => conditions.get(panel)?.[j] ?? []);
    this.rows = triples.map(([a, b], i) => rowOf(this.nodes[i], a, b));
    this.data = triples.map(([, , c]) => c);
    const decays = !domain && (ground !== undefined || coordinates === 'axisymmetric');
    this.grounded = decays || this.rows.some(({ value, node }) => value !== 0 && node.panel.border.electrode < 0);
    this.floating = domain !== undefined && !this.grounded && electrodes.length === 0;
    this.hasConstant = domain !== undefined || (!decays && electrodes.length > 0);
    if (domain) checkIslands(this.panels, this.rows);
    this.sources = new Sources(problem, this.panels);
  }

  /** The order of the matrix. */
  get size(): number {
    return this.nodes.length + Number(this.hasConstant);
  }

  get roundOff(): number {
    return this.dense?.roundOff ?? 0;
  }

  standsOnGround(panels: readonly Panel[]): boolean {
    const ends = panels.flatMap(({ border }) => [border.from, border.to]);
    return ends.some((vertex) => isOnGround(this.problem, this.outline.vertices[vertex]));
  }

  async factorize(control: SolveControl): Promise<this> {
    const { size: n, rows, panels, measures } = this;
    const matrix = new Float64Array(n * n);
    for (const [k, panel] of panels.entries()) {
      if (k % 16 === 0) await checkpoint(control, 'assemble', k / panels.length);
      addPanel(this.influence, panel, rows, matrix, n, 1);
    }
    const sets = connected(panels);
    for (const set of sets) if (!this.standsOnGround(set)) conserve(this.influence, set, sets, matrix, n);
    if (this.hasConstant) {
      // If only fluxes are given, c is free. A uniform flux through the walls, which makes them compatible, takes its place.
      rows.forEach((row, i) => {
        const { left, right } = row.node.panel.border;
        matrix[(n - 1) * n + i] = this.floating ? Number(left * right === 0) * (left + right) : row.value;
        matrix[i * n + n - 1] = measures[i];
      });
    }
    await checkpoint(control, 'factorize', 0);
    this.dense = new DenseSystem(
      matrix,
      Float64Array.from({ length: n }, (_, i) => measures[i] ?? 0),
    );
    return this;
  }

  /** The sum of the given sources and fluxes, and of their magnitudes. */
  readonly given = lazy(() => {
    const parts = [
      ...this.sources.volume.totals(),
      ...this.problem.pointSources.map(({ strength }) => strength),
      ...this.rows.map(({ value }, i) => (value === 0 ? this.data[i] * this.measures[i] : 0)),
    ];
    return { net: parts.reduce((a, b) => a + b, 0), gross: parts.reduce((a, b) => a + Math.abs(b), 0) };
  });

  /** u₀ and its gradient at each node. */
  readonly known = lazy(() =>
    this.nodes.map(({ x, y, dx, dy }) => this.sources.at(x + dx, y + dy, VALUE | GRADIENT, new Float64Array(3))),
  );

  /** `values`, by node, are added to the voltages. */
  solve(voltages: readonly number[], driven: boolean, values?: Float64Array): Layer {
    const { rows, data, size, floating } = this;
    const right = new Float64Array(size);
    right.set(values ?? []);
    rows.forEach((row, i) => {
      right[i] +=
        (voltages[row.node.panel.border.electrode] ?? 0) + (driven ? data[i] - applyRow(row, this.known()[i]) : 0);
    });
    if (this.hasConstant && driven) right[size - 1] = -this.sources.net;
    const { x, backwardError } = (this.dense as DenseSystem).solve(right);
    return {
      density: x.subarray(0, rows.length),
      constant: floating ? 0 : (x[rows.length] ?? 0),
      driven,
      backwardError,
    };
  }

  /**
   * Each electrode's ∮F, as a weight for each unknown and the part of u₀. Where u is constant behind it, F = κμ, which
   * converges twice as fast as a derivative does.
   */
  private readonly meters = lazy(() =>
    this.problem.electrodes.map((_, k) => {
      const weights = new Float64Array(this.nodes.length);
      const rows: Row[] = [];
      for (const panel of this.panels.filter(({ border }) => border.electrode === k)) {
        const { left, right } = panel.border;
        if (left * right === 0 && this.outline.shielding[k])
          panel.unknowns.forEach((unknown, j) => (weights[unknown] += (left + right) * panel.measures[j]));
        else rows.push(...nodesOf(panel).map((node) => rowOf(node, 0, panel.measures[node.j])));
      }
      for (const panel of this.panels) addPanel(this.influence, panel, rows, weights, 1, 0);
      const known = (row: Row): number => applyRow(row, this.known()[row.node.panel.unknowns[row.node.j]]);
      return { weights, known: lazy(() => rows.reduce((sum, row) => sum + known(row), 0)) };
    }),
  );

  /** ∮ κ∂ₙu over each electrode. */
  charges({ density, driven }: Layer): number[] {
    return this.meters().map(({ weights, known }) =>
      weights.reduce((sum, weight, i) => sum + weight * density[i], driven ? known() : 0),
    );
  }
}
