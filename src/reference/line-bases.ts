import type { BasisFamily } from './basis.js';
import { JacobiFamily } from './jacobi.js';
import { gaussLobatto } from './quadrature.js';

/** Polynomials 0 … `order` on [−1, 1]. The first is 1 at −1, the last is 1 at 1, and the rest vanish at both ends. */
export interface LineBasis {
  readonly order: number;
  readonly nodes?: Float64Array;
  evaluate(r: number, values: Float64Array, slopes: Float64Array): void;
}

/** ℓᵢ(r) = Πⱼ≠ᵢ (r − rⱼ)/(rᵢ − rⱼ) at the Gauss-Lobatto nodes, as running products from the left and the right. */
function lagrangeLine(order: number): LineBasis {
  const nodes = gaussLobatto(order + 1).points;
  const scales = nodes.map((x, i) => 1 / nodes.reduce((product, y, j) => (i === j ? product : product * (x - y)), 1));
  return {
    order,
    nodes,
    evaluate(r, values, slopes) {
      for (let i = 0, product = 1, slope = 0; i <= order; i++) {
        values[i] = product;
        slopes[i] = slope;
        slope = slope * (r - nodes[i]) + product;
        product *= r - nodes[i];
      }
      for (let i = order, product = 1, slope = 0; i >= 0; i--) {
        slopes[i] = (slopes[i] * product + values[i] * slope) * scales[i];
        values[i] *= product * scales[i];
        slope = slope * (r - nodes[i]) + product;
        product *= r - nodes[i];
      }
    },
  };
}

/** The two linear functions and the bubbles (1 − r²)/4 · Pᵢ₋₁^(1,1)(r), whose derivatives are orthogonal. */
function modalLine(order: number): LineBasis {
  const family = new JacobiFamily(order - 2, 1, 1);
  return {
    order,
    evaluate(r, values, slopes) {
      const bubble = ((1 - r) * (1 + r)) / 4;
      family.at(r);
      for (let i = 1; i < order; i++) {
        values[i] = bubble * family.value[i - 1];
        slopes[i] = bubble * family.byX[i - 1] - (r / 2) * family.value[i - 1];
      }
      values[0] = (1 - r) / 2;
      values[order] = (1 + r) / 2;
      slopes[0] = -0.5;
      slopes[order] = 0.5;
    },
  };
}

/** With x = (1 + r)/2, Aᵢ = (2x)ⁱ (1 − x)^min(i + 2, m − i) for i ≤ m/2, and Aₘ₋ᵢ(x) = Aᵢ(1 − x). */
function wangBallLine(order: number): LineBasis {
  return {
    order,
    evaluate(r, values, slopes) {
      for (let index = 0; index <= order; index++) {
        const direction = 2 * index <= order ? 1 : -1;
        const i = Math.min(index, order - index);
        const j = Math.min(i + 2, order - i);
        const rising = 1 + direction * r;
        const falling = (1 - direction * r) / 2;
        values[index] = rising ** i * falling ** j;
        const first = i === 0 ? 0 : i * rising ** (i - 1) * falling ** j;
        slopes[index] = direction * (first - (j / 2) * rising ** i * falling ** (j - 1));
      }
    },
  };
}

export const LINE_BASES: Record<BasisFamily, (order: number) => LineBasis> = {
  lagrange: lagrangeLine,
  modal: modalLine,
  'wang-ball': wangBallLine,
};
