import { inverse, product } from '../linalg/row-major.js';
import { memoize } from '../memo.js';
import { cellLattice } from '../reference/lattice.js';

/** A cell's map from the triangle ξ, η ≥ 0, ξ + η ≤ 1, as monomials about its centre. */
export class Triangle {
  constructor(
    readonly degree: number,
    /** Of (ξ − ⅓)ⁱ(η − ⅓)ʲ, for x and y in turn, with j and then i falling. */
    private readonly coefficients: Float64Array,
  ) {}

  /** The triangle through these positions of the points `latticeOf(degree)`. */
  static through(degree: number, positions: Float64Array): Triangle {
    const [x, y] = positions;
    const offsets = positions.map((position, at) => position - (at % 2 ? y : x));
    const coefficients = product(fitting(degree), offsets, positions.length / 2);
    coefficients[coefficients.length - 2] += x;
    coefficients[coefficients.length - 1] += y;
    return new Triangle(degree, coefficients);
  }

  /** Writes x, y, ∂x/∂ξ, ∂y/∂ξ, ∂x/∂η and ∂y/∂η, and returns the Jacobian's magnitude. */
  map(xi: number, eta: number, out: Float64Array): number {
    const { degree, coefficients: c } = this;
    const a = xi - 1 / 3;
    const b = eta - 1 / 3;
    let x = 0;
    let y = 0;
    let xa = 0;
    let ya = 0;
    let xb = 0;
    let yb = 0;
    for (let count = 1, at = 0; count <= degree + 1; count++) {
      let rowX = 0;
      let rowY = 0;
      let slopeX = 0;
      let slopeY = 0;
      for (let i = 0; i < count; i++, at += 2) {
        slopeX = slopeX * a + rowX;
        slopeY = slopeY * a + rowY;
        rowX = rowX * a + c[at];
        rowY = rowY * a + c[at + 1];
      }
      xb = xb * b + x;
      yb = yb * b + y;
      x = x * b + rowX;
      y = y * b + rowY;
      xa = xa * b + slopeX;
      ya = ya * b + slopeY;
    }
    out[0] = x;
    out[1] = y;
    out[2] = xa;
    out[3] = ya;
    out[4] = xb;
    out[5] = yb;
    return Math.abs(xa * yb - ya * xb);
  }

  quarters(): Triangle[] {
    // Each is (ξ₀, η₀) + scale · (ξ, η).
    const parts = [
      [0, 0, 0.5],
      [0.5, 0, 0.5],
      [0, 0.5, 0.5],
      [0.5, 0.5, -0.5],
    ];
    const jet = new Float64Array(6);
    return parts.map(([xi, eta, scale]) => {
      const positions = latticeOf(this.degree).flatMap(([a, b]) => {
        this.map(xi + scale * a, eta + scale * b, jet);
        return [jet[0], jet[1]];
      });
      return Triangle.through(this.degree, Float64Array.from(positions));
    });
  }
}

export const latticeOf = memoize((degree: number): number[][] =>
  cellLattice('triangle', degree).map(([i, j]) => [i / degree, j / degree]),
);

const fitting = memoize((degree: number): Float64Array => {
  const powers: number[][] = [];
  for (let j = degree; j >= 0; j--) for (let i = degree - j; i >= 0; i--) powers.push([i, j]);
  const table = latticeOf(degree).flatMap(([a, b]) => powers.map(([i, j]) => (a - 1 / 3) ** i * (b - 1 / 3) ** j));
  return inverse(Float64Array.from(table), powers.length);
});
