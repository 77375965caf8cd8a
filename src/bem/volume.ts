// The potential ∫ G f/κ of the sources in the volume, by cell integration.
import { affineCells, mapCell } from '../mesh/cell-map.js';
import { cellCount, type Mesh } from '../mesh/mesh.js';
import { memoize } from '../memo.js';
import { valuesOf } from '../problem/field.js';
import { cellQuadrature, type Quadrature } from '../reference/quadrature.js';
import { mediumAt } from './borders.js';
import { apexOf, coneRule } from './cone.js';
import { kernel } from './kernel.js';
import type { Medium, PanelProblem } from './problem.js';
import { latticeOf, Triangle } from './triangle.js';

/** A cell is quartered if its source needs more Gauss points each way than this. */
const SMOOTH = 8;
/** Past this many Gauss points each way, cones are cheaper. */
const MOST_POINTS = 24;
const MAX_CELLS = 1500;

const gaussRule = memoize((n: number): Quadrature => {
  const { points, weights } = cellQuadrature('triangle', n);
  return { points: points.map((x) => (x + 1) / 2), weights: weights.map((w) => w / 4) };
});

const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);

class Cell {
  readonly centre: number[];
  /** Of a circle about the centre that holds the cell. */
  readonly radius: number;
  /** ∫|f/κ|. */
  readonly gross: number;
  /** How many Gauss points each way its source needs. */
  smooth = SMOOTH;
  private readonly known: Quadrature[] = [];

  constructor(
    readonly triangle: Triangle,
    readonly medium: Medium,
    private readonly revolved: boolean,
  ) {
    const { points } = this.charges(
      { points: Float64Array.of(1 / 3, 1 / 3, ...latticeOf(2).flat()), weights: new Float64Array(7) },
      false,
    );
    this.centre = [points[0], points[1]];
    this.radius = Math.max(
      ...[2, 4, 6, 8, 10, 12].map((at) => Math.hypot(points[at] - points[0], points[at + 1] - points[1])),
    );
    this.gross = sum(this.gauss(SMOOTH + 4).weights.map(Math.abs));
  }

  /** A rule's points in space, with the share of ∫ f/κ that each stands for. */
  charges(rule: Quadrature, withSource = true): Quadrature {
    const { source, coefficient } = this.medium;
    const [points, weights] = [new Float64Array(rule.points.length), new Float64Array(rule.weights.length)];
    const jet = new Float64Array(6);
    for (let q = 0; q < weights.length; q++) {
      const area = this.triangle.map(rule.points[2 * q], rule.points[2 * q + 1], jet);
      points[2 * q] = jet[0];
      points[2 * q + 1] = jet[1];
      weights[q] = (rule.weights[q] * area * (this.revolved ? 2 * Math.PI * jet[0] : 1)) / coefficient;
    }
    const values = withSource && valuesOf(source, { dimension: 2, points });
    if (values) for (let q = 0; q < weights.length; q++) weights[q] *= values[q];
    return { points, weights };
  }

  gauss(n: number): Quadrature {
    return (this.known[n] ??= this.charges(gaussRule(n)));
  }

  /** About the error in ∫ f/κ with n points each way. */
  missed(n: number): number {
    const exact = sum(this.gauss(SMOOTH + 4).weights);
    return Math.max(...[n, n + 1].map((count) => Math.abs(sum(this.gauss(count).weights) - exact)));
  }
}

function cellsOf(mesh: Mesh, problem: PanelProblem): Cell[] {
  const jet = new Float64Array(6);
  return Array.from({ length: cellCount(mesh) }, (_, cell) => cell).flatMap((cell) => {
    const degree = affineCells(mesh)[cell] ? 1 : (mesh.blocks.find(({ curved }) => curved)?.curved?.order ?? 1);
    const reference = Float64Array.from(latticeOf(degree).flat(), (x) => 2 * x - 1);
    const triangle = Triangle.through(degree, mapCell(mesh, cell, reference).points);
    triangle.map(1 / 3, 1 / 3, jet);
    const medium = mediumAt(problem, [jet[0], jet[1]]);
    return medium && medium.source.constant !== 0
      ? new Cell(triangle, medium, problem.coordinates === 'axisymmetric')
      : [];
  });
}

export class VolumeSources {
  /** ∫ f/κ and ∫|f/κ|. */
  readonly net: number;
  readonly gross: number;
  /** The share of the source that the cells fail to resolve. */
  readonly missed: number;
  private readonly cells: Cell[];
  private readonly revolved: boolean;
  private readonly digits: number;
  /** Along a jump small cells are so many that together they count. These digits more keep them from being left out. */
  private readonly crowd: number;
  private readonly term = new Float64Array(3);

  /** The mesh's cells are quartered until they resolve the source. */
  constructor(mesh: Mesh | undefined, problem: PanelProblem) {
    this.revolved = problem.coordinates === 'axisymmetric';
    this.digits = Math.min(Math.max(problem.order + 3, 6), 13);
    let cells = mesh ? cellsOf(mesh, problem) : [];
    const grossOf = (): number => cells.reduce((total, cell) => total + cell.gross, 0);
    for (;;) {
      const allowed = 0.1 ** (this.digits + 1) * grossOf();
      cells = cells.filter(({ gross }) => gross > allowed / 100);
      const rough = new Set(cells.filter((cell) => cell.missed(SMOOTH) > allowed));
      if (rough.size === 0 || cells.length + 3 * rough.size > MAX_CELLS) break;
      cells = cells.flatMap((cell) =>
        rough.has(cell) ? cell.triangle.quarters().map((part) => new Cell(part, cell.medium, this.revolved)) : cell,
      );
    }
    this.gross = grossOf();
    this.missed = cells.reduce((total, cell) => total + cell.missed(SMOOTH) / this.gross, 0);
    // Digits that the cells miss are not worth integrating for, which over so many cells would take minutes.
    const reachable = Math.max(Math.ceil(-Math.log10(this.missed)) + 1, 3);
    this.crowd = reachable < this.digits ? Math.log10(cells.length) : 0;
    this.digits = Math.min(this.digits, reachable);
    const allowed = 0.1 ** (this.digits + 1) * this.gross;
    this.cells = cells;
    for (const cell of cells) while (cell.smooth > 1 && cell.missed(cell.smooth - 1) <= allowed) cell.smooth--;
    this.net = cells.reduce((total, cell) => total + sum(cell.gauss(SMOOTH + 4).weights), 0);
  }

  /** ∫ f over each cell, as its positive and its negative part. */
  totals(): number[] {
    return this.cells.flatMap((cell) => {
      const net = sum(cell.gauss(SMOOTH + 4).weights);
      return [net + cell.gross, net - cell.gross].map((part) => (cell.medium.coefficient * part) / 2);
    });
  }

  /** Adds the potential and its gradient at a point to `out`. It may do with `spare` digits fewer. */
  add(x: number, y: number, wanted: number, out: Float64Array, spare = 0): void {
    const { revolved, term } = this;
    for (const cell of this.cells) {
      const { centre, radius, smooth, gross } = cell;
      const digits = this.digits - spare + Math.log10(gross / this.gross);
      if (digits < -1 - this.crowd) continue;
      // n points miss the kernel by ρ^−2n, where the Bernstein ellipse ρ reaches to the target.
      const countAt = (gap: number): number => {
        const forKernel = gap > 0 ? (Math.max(digits, 0) * Math.LN10) / (2 * Math.asinh(gap / radius)) : Infinity;
        return Math.ceil(Math.max(forKernel, smooth) + Math.min(forKernel, smooth) / 2);
      };
      let count = countAt(Math.sqrt((x - centre[0]) ** 2 + (y - centre[1]) ** 2) - radius);
      const apex = count > 12 ? apexOf(cell.triangle, x, y) : undefined;
      if (apex) count = countAt(apex.gap);
      const { points, weights } =
        apex && count > MOST_POINTS
          ? cell.charges(coneRule(apex, revolved ? x : Infinity, Math.max(digits, 1), smooth))
          : cell.gauss(count > 10 ? count + (count % 2) : count);
      for (let q = 0; q < weights.length; q++) {
        const dx = x - points[2 * q];
        const dy = y - points[2 * q + 1];
        // Rounding can put a point on the axis or across it, where its ring has no charge and no kernel.
        if ((dx === 0 && dy === 0) || (revolved && dx >= x)) continue;
        kernel(revolved, x, dx, dy, weights[q], wanted, term, 0);
        out[0] += term[0];
        out[1] += term[1];
        out[2] += term[2];
      }
    }
  }

  /** ∫ f g, to about eight digits. The function is told how many digits it can spare at each point. */
  integrate(g: (x: number, y: number, spare: number) => number): number {
    let total = 0;
    for (const cell of this.cells) {
      const spare = Math.max(this.digits - 8, 0) - Math.log10(cell.gross / this.gross);
      if (spare > this.digits + this.crowd) continue;
      const { points, weights } = cell.gauss(Math.ceil(Math.max(cell.smooth, 2 + Math.min(this.digits - spare, 8))));
      weights.forEach(
        (weight, q) => (total += cell.medium.coefficient * weight * g(points[2 * q], points[2 * q + 1], spare)),
      );
    }
    return total;
  }
}
