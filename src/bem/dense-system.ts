import { SolveError } from '../errors.js';
import { eliminateLU } from '../linalg/dense.js';
import { PanelSweeper } from '../linalg/panel.js';
import { inScratch } from '../linalg/row-major.js';
import { withScratch } from '../linalg/scratch.js';

/** The factors take the matrix's place, so residuals are judged on this many rows, which are set aside. */
const KEPT_ROWS = 32;

/** A column-major matrix, which is replaced by its LU factors. */
export class DenseSystem {
  private readonly pivots: Int32Array;
  private readonly kept: { index: number; row: Float64Array }[];
  /** The share of the solution that rounding spoils, with each unknown counted by its weight. */
  readonly roundOff: number;

  constructor(
    private readonly matrix: Float64Array,
    weights: Float64Array,
  ) {
    const n = weights.length;
    this.kept = Array.from({ length: Math.min(n, KEPT_ROWS) }, (_, k) => {
      const index = Math.floor((k * n) / Math.min(n, KEPT_ROWS));
      return { index, row: weights.map((_, j) => matrix[j * n + index]) };
    });
    const known = weights.map((weight, j) => (weight > 0 ? Math.cos(j) : 0));
    const found = new Float64Array(n);
    for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) found[i] += matrix[j * n + i] * known[j];
    this.pivots = new Int32Array(n);
    withScratch(() => {
      const front = inScratch(matrix);
      if (n > 0) eliminateLU(front, n, n, this.pivots);
      matrix.set(front);
    });
    this.substitute(found);
    const total = weights.reduce((sum, weight) => sum + weight, 0);
    this.roundOff = weights.reduce((sum, weight, j) => sum + (weight * Math.abs(found[j] - known[j])) / total, 0);
    if (!(this.roundOff < 1))
      throw new SolveError('The boundary element matrix is singular. Look for surfaces that all but coincide.');
  }

  private substitute(x: Float64Array): void {
    const n = x.length;
    withScratch(() => {
      const sweeper = new PanelSweeper(this.matrix, n, false);
      sweeper.x.set(x);
      sweeper.forward(0, n, n, this.pivots, 0);
      sweeper.backward(0, n, n, this.pivots, 0);
      x.set(sweeper.x);
    });
  }

  /** x in A x = b, and the largest |b − A x| / (|A| |x| + |b|) of the rows that were kept. */
  solve(b: Float64Array): { x: Float64Array; backwardError: number } {
    const x = b.slice();
    this.substitute(x);
    const errors = this.kept.map(({ index, row }) => {
      let [residual, size] = [b[index], Math.abs(b[index])];
      for (let j = 0; j < x.length; j++) {
        residual -= row[j] * x[j];
        size += Math.abs(row[j] * x[j]);
      }
      return Math.abs(residual) / size || 0;
    });
    return { x, backwardError: Math.max(0, ...errors) };
  }
}
