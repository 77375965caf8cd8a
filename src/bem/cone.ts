// Quadrature over a triangle for a kernel that is singular in it or near it. The triangle is cut into cones from its
// point nearest to the singularity. Their Jacobians cancel 1/ρ, and the substitution t = b sinh(μw) spreads the rest.
import type { Quadrature } from '../reference/quadrature.js';
import { unitGauss } from './panel.js';
import type { Triangle } from './triangle.js';

const CORNERS = [
  [0, 0],
  [1, 0],
  [0, 1],
  [0, 0],
];
/** A point this close to a triangle, for its size, counts as in it. */
const TOUCHING = 1e-10;

/** The point (ξ, η) of a triangle nearest to a target, the distance, and the map there. */
export interface Apex {
  readonly xi: number;
  readonly eta: number;
  readonly gap: number;
  readonly jet: Float64Array;
}

/** The share of the way along side k at which it is nearest to (ξ, η), and its distance and length, under a linear map. */
function footOnSide(
  k: number,
  xi: number,
  eta: number,
  jet: Float64Array,
): { share: number; gap: number; length: number } {
  const a = CORNERS[k + 1][0] - CORNERS[k][0];
  const b = CORNERS[k + 1][1] - CORNERS[k][1];
  const sideX = jet[2] * a + jet[4] * b;
  const sideY = jet[3] * a + jet[5] * b;
  const x = jet[2] * (xi - CORNERS[k][0]) + jet[4] * (eta - CORNERS[k][1]);
  const y = jet[3] * (xi - CORNERS[k][0]) + jet[5] * (eta - CORNERS[k][1]);
  const square = sideX * sideX + sideY * sideY;
  const share = Math.min(Math.max((x * sideX + y * sideY) / square, 0), 1);
  return { share, gap: Math.sqrt((x - share * sideX) ** 2 + (y - share * sideY) ** 2), length: Math.sqrt(square) };
}

const onSide = (k: number, share: number, axis: number): number =>
  CORNERS[k][axis] + share * (CORNERS[k + 1][axis] - CORNERS[k][axis]);

/** By Newton's method, with each step brought back into the triangle. */
export function apexOf(triangle: Triangle, x: number, y: number): Apex {
  const jet = new Float64Array(6);
  let [xi, eta] = [1 / 3, 1 / 3];
  triangle.map(xi, eta, jet);
  for (let count = triangle.degree > 1 ? 6 : 1; count > 0; count--) {
    const determinant = jet[2] * jet[5] - jet[3] * jet[4];
    const a = xi + ((x - jet[0]) * jet[5] - (y - jet[1]) * jet[4]) / determinant;
    const b = eta + ((y - jet[1]) * jet[2] - (x - jet[0]) * jet[3]) / determinant;
    xi = a;
    eta = b;
    for (let k = 0, least = Infinity; k < 3 && !(a >= 0 && b >= 0 && a + b <= 1); k++) {
      const { share, gap } = footOnSide(k, a, b, jet);
      if (gap >= least) continue;
      least = gap;
      xi = onSide(k, share, 0);
      eta = onSide(k, share, 1);
    }
    triangle.map(xi, eta, jet);
  }
  return { xi, eta, gap: Math.sqrt((x - jet[0]) ** 2 + (y - jet[1]) ** 2), jet };
}

const gaussRules: Quadrature[] = [];

/** A rule on [0, 1] for branch points at ±ib and, with a power of 3, for t ln t. `smooth` points would do without them. */
function gradedRule(b: number, power: number, digits: number, smooth: number): Quadrature {
  const mu = Math.asinh(1 / b);
  // The branch points move to w = ±iπ/2μ, on the Bernstein ellipse with this ln ρ.
  const logRho = Math.acosh(Math.PI / (2 * mu) + Math.sqrt(1 + (Math.PI / (2 * mu)) ** 2));
  const forKernel = (digits * Math.LN10) / (2 * logRho);
  const count = Math.ceil(power > 1 ? Math.max(1.5 * forKernel, 1.2 * digits) + 1.5 * smooth : forKernel + smooth + 1);
  const plain = (gaussRules[count] ??= unitGauss(count));
  const [points, weights] = [new Float64Array(count), new Float64Array(count)];
  for (let q = 0; q < count; q++) {
    const lower = power > 1 ? plain.points[q] ** 2 : 1;
    points[q] = b * Math.sinh(mu * lower * plain.points[q]);
    weights[q] = plain.weights[q] * power * lower * mu * Math.sqrt(b * b + points[q] ** 2);
  }
  return { points, weights };
}

/**
 * A rule good to about so many digits, for a density that `smooth` Gauss points each way integrate. A ring's kernel also
 * changes over its `radius`.
 */
export function coneRule({ xi, eta, gap, jet }: Apex, radius: number, digits: number, smooth: number): Quadrature {
  const cones = [];
  for (let k = 0; k < 3; k++) {
    const { share, gap: height, length } = footOnSide(k, xi, eta, jet);
    const [a, b] = [onSide(k, share, 0) - xi, onSide(k, share, 1) - eta];
    for (const end of [0, 1]) {
      const [c, d] = [onSide(k, end, 0) - xi - a, onSide(k, end, 1) - eta - b];
      const area = Math.abs(a * d - b * c);
      if (area < 1e-13) continue;
      const width = Math.abs(end - share) * length;
      const reach = Math.hypot(height, width);
      const isIn = gap < TOUCHING * length;
      const scale = isIn ? (radius > TOUCHING * length ? radius : Infinity) : gap;
      const radial = gradedRule(Math.min(scale / reach, 10), isIn ? 3 : 1, digits, smooth);
      cones.push({
        a,
        b,
        c,
        d,
        area,
        radial,
        across: gradedRule(Math.min((height + gap) / width, 10), 1, digits, smooth),
      });
    }
  }
  const count = cones.reduce((sum, { radial, across }) => sum + radial.points.length * across.points.length, 0);
  const [points, weights] = [new Float64Array(2 * count), new Float64Array(count)];
  let q = 0;
  for (const { a, b, c, d, area, radial, across } of cones) {
    for (let j = 0; j < across.points.length; j++) {
      for (let i = 0; i < radial.points.length; i++, q++) {
        const t = radial.points[i];
        points[2 * q] = xi + t * (a + across.points[j] * c);
        points[2 * q + 1] = eta + t * (b + across.points[j] * d);
        weights[q] = area * t * radial.weights[i] * across.weights[j];
      }
    }
  }
  return { points, weights };
}
