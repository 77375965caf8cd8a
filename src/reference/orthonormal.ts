import { memoize } from '../memo.js';
import type { Table } from './basis.js';
import { type CellShape, referenceCell } from './cell.js';
import { JacobiFamily } from './jacobi.js';
import { barycentric, cellLattice } from './lattice.js';
import type { LineBasis } from './line-bases.js';
import { tabulateProducts } from './tensor-basis.js';

function legendreLine(order: number): LineBasis {
  const family = new JacobiFamily(order, 0, 0);
  return {
    order,
    evaluate(r, values, slopes) {
      family.at(r);
      for (let n = 0; n <= order; n++) {
        values[n] = Math.sqrt(n + 0.5) * family.value[n];
        slopes[n] = Math.sqrt(n + 0.5) * family.byX[n];
      }
    },
  };
}

/**
 * Mode (i₀, i₁, …) of a simplex is Πₖ √(sₖ₊₁ + (k + 1)/2) · Q_iₖ^(2sₖ + k, 0)(xₖ, tₖ), where sₖ = i₀ + … + iₖ₋₁,
 * tₖ = λ₀ + … + λₖ₊₁ and xₖ = 2λₖ₊₁ − tₖ. Each factor comes from one of `families[k]`, chosen by sₖ.
 */
const simplexModes = memoize((shape: CellShape, order: number) => {
  const families = referenceCell(shape).centre.map((_, k) =>
    Array.from({ length: k === 0 ? 1 : order + 1 }, (_, s) => new JacobiFamily(order - s, 2 * s + k, 0)),
  );
  const modes = cellLattice(shape, order).map((degrees) => {
    let [s, scale] = [0, 1];
    const factors = degrees.map((degree, k) => {
      const family = families[k][s];
      s += degree;
      scale *= Math.sqrt(s + (k + 1) / 2);
      return family;
    });
    return { degrees, factors, scale };
  });
  return { families, modes };
});

function tabulateSimplex(shape: CellShape, order: number, points: Float64Array): Table {
  const d = referenceCell(shape).dimension;
  const { families, modes } = simplexModes(shape, order);
  const [count, size] = [points.length / d, modes.length];
  const values = new Float64Array(count * size);
  const gradients = new Float64Array(count * size * d);
  const [lambda, gradient] = [new Float64Array(d + 1), new Float64Array(d)];
  for (let q = 0; q < count; q++) {
    barycentric(points, q, d, lambda);
    for (let k = 0, t = lambda[0]; k < d; k++) {
      t += lambda[k + 1];
      for (const family of families[k]) family.at(2 * lambda[k + 1] - t, t);
    }
    for (let i = 0; i < size; i++) {
      const { degrees, factors, scale } = modes[i];
      let value = scale;
      gradient.fill(0);
      for (let k = 0; k < d; k++) {
        const factor = factors[k].value[degrees[k]];
        const byX = factors[k].byX[degrees[k]];
        // Along axis k only xₖ changes; along a later axis xₖ rises by ½ and tₖ falls by ½.
        const later = (byX - factors[k].byT[degrees[k]]) / 2;
        for (let a = 0; a < d; a++) gradient[a] = gradient[a] * factor + value * (a < k ? 0 : a === k ? byX : later);
        value *= factor;
      }
      values[q * size + i] = value;
      for (let a = 0; a < d; a++) gradients[(q * d + a) * size + i] = gradient[a];
    }
  }
  return { values, gradients };
}

/**
 * The L²-orthonormal polynomials of a reference cell at any points: products of Legendre polynomials on a tensor
 * cell, and the Proriol-Koornwinder-Dubiner polynomials on a simplex. The first degree changes fastest.
 */
export function tabulateOrthonormal(shape: CellShape, order: number, points: Float64Array): Table {
  const { simplex, dimension } = referenceCell(shape);
  if (simplex) return tabulateSimplex(shape, order, points);
  return tabulateProducts(Array<LineBasis>(dimension).fill(legendreLine(order)), points);
}
