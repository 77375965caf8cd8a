import { addScaled, dot, norm, scaled } from './vector.js';

/** The small least-squares problem of GMRES, for a first residual of norm 1. */
export class HessenbergSystem {
  // The matrix's columns and the right-hand side g, both turned by the Givens rotations so far.
  private readonly columns: number[][] = [];
  private readonly rotations: [number, number][] = [];
  private readonly g = [1];

  get residual(): number {
    return Math.abs(this.g[this.columns.length]);
  }

  /**
   * Takes the image w of the last vector of an orthonormal basis, spoils it, and adds its new part to the basis.
   * False if the process has broken down.
   */
  extend(basis: Float64Array[], w: Float64Array): boolean {
    const { columns, rotations, g } = this;
    const j = columns.length;
    const h = basis.map((v) => {
      const projection = dot(v, w);
      addScaled(w, -projection, v);
      return projection;
    });
    const length = norm(w);
    rotations.forEach(
      ([cos, sin], i) => ([h[i], h[i + 1]] = [cos * h[i] + sin * h[i + 1], cos * h[i + 1] - sin * h[i]]),
    );
    const radius = Math.hypot(h[j], length);
    if (!(radius > 0 && radius < Infinity)) return false;
    const [cos, sin] = [h[j] / radius, length / radius];
    rotations.push([cos, sin]);
    h[j] = radius;
    columns.push(h);
    [g[j], g[j + 1]] = [cos * g[j], -sin * g[j]];
    basis.push(length > 0 ? scaled(1 / length, w) : w);
    return true;
  }

  /** The best coefficient of each vector whose image has been taken. */
  solution(): number[] {
    const { columns } = this;
    const y = this.g.slice(0, columns.length);
    for (let j = y.length - 1; j >= 0; j--) {
      y[j] /= columns[j][j];
      for (let i = 0; i < j; i++) y[i] -= y[j] * columns[j][i];
    }
    return y;
  }
}
