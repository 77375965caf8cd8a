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
  // Where each mode stands when the last degree changes fastest.
  const rank = (i: number): number => modes[i].degrees.reduce((key, degree) => key * (order + 1) + degree, 0);
  const nested = Int32Array.from([...modes.keys()].sort((a, b) => rank(a) - rank(b)));
  return { families, modes, nested };
});

function tabulateSimplex(shape: CellShape, order: number, points: Float64Array): Table {
  const d = referenceCell(shape).dimension;
  const { families, modes } = simplexModes(shape, order);
  const size = modes.length;
  const values = new Float64Array((points.length / d) * size);
  const gradients = new Float64Array(points.length * size);
  const lambda = new Float64Array(d + 1);
  for (let q = 0; q < points.length / d; q++) {
    barycentric(points, q, d, lambda);
    for (let k = 0, t = lambda[0]; k < d; k++) {
      t += lambda[k + 1];
      for (let s = 0; s < families[k].length; s++) families[k][s].at(2 * lambda[k + 1] - t, t);
    }
    for (let i = 0; i < size; i++) {
      // Along its own axis a factor's x rises by 1. Along a later axis its x rises by ½ and its t falls by ½.
      const { degrees, factors, scale } = modes[i];
      const a = scale * factors[0].value[degrees[0]];
      const aOwn = scale * factors[0].byX[degrees[0]];
      const aLater = (aOwn - scale * factors[0].byT[degrees[0]]) / 2;
      const b = factors[1].value[degrees[1]];
      const bOwn = factors[1].byX[degrees[1]];
      const c = d > 2 ? factors[2].value[degrees[2]] : 1;
      values[q * size + i] = a * b * c;
      gradients[q * d * size + i] = aOwn * b * c;
      gradients[(q * d + 1) * size + i] = (aLater * b + a * bOwn) * c;
      if (d === 2) continue;
      const bLater = (bOwn - factors[1].byT[degrees[1]]) / 2;
      gradients[(q * d + 2) * size + i] = (aLater * b + a * bLater) * c + a * b * factors[2].byX[degrees[2]];
    }
  }
  return { values, gradients };
}

/** Adds Σ cᵢψᵢ at each point to `values`, and its gradient to `gradients`. The cᵢ are those of `nestedSum`. */
type NestedSum = (c: Float64Array, points: Float64Array, values: Float64Array, gradients: Float64Array) => void;

const inner = new Float64Array(2);

const sumOnTriangle =
  (first: JacobiFamily, second: readonly JacobiFamily[]): NestedSum =>
  (c, points, values, gradients) => {
    for (let q = 0; q < values.length; q++) {
      const y = points[2 * q + 1];
      const { value, byX, byT } = first.at(points[2 * q] + (1 + y) / 2, (1 - y) / 2);
      for (let i = 0, at = 0; i < second.length; at += second.length - i++) {
        second[i].sum(c, at, y, inner);
        values[q] += value[i] * inner[0];
        gradients[2 * q] += byX[i] * inner[0];
        gradients[2 * q + 1] += ((byX[i] - byT[i]) / 2) * inner[0] + value[i] * inner[1];
      }
    }
  };

const sumOnTetrahedron =
  (first: JacobiFamily, second: readonly JacobiFamily[], third: readonly JacobiFamily[]): NestedSum =>
  (c, points, values, gradients) => {
    for (let q = 0; q < values.length; q++) {
      const y = points[3 * q + 1];
      const z = points[3 * q + 2];
      const a = first.at(points[3 * q] + 1 + (y + z) / 2, -(y + z) / 2);
      for (let i = 0, at = 0; i < second.length; i++) {
        const b = second[i].at(y + (1 + z) / 2, (1 - z) / 2);
        let sum = 0;
        let byY = 0;
        let byZ = 0;
        for (let j = 0; i + j < third.length; at += third.length - i - j++) {
          third[i + j].sum(c, at, z, inner);
          sum += b.value[j] * inner[0];
          byY += b.byX[j] * inner[0];
          byZ += ((b.byX[j] - b.byT[j]) / 2) * inner[0] + b.value[j] * inner[1];
        }
        const later = ((a.byX[i] - a.byT[i]) / 2) * sum;
        values[q] += a.value[i] * sum;
        gradients[3 * q] += a.byX[i] * sum;
        gradients[3 * q + 1] += later + a.value[i] * byY;
        gradients[3 * q + 2] += later + a.value[i] * byZ;
      }
    }
  };

/** A simplex's modes as a nested sum, whose coefficient k is `scales[k]` times that of orthonormal mode `modes[k]`. */
export function nestedSum(shape: CellShape, order: number): { modes: Int32Array; scales: number[]; add: NestedSum } {
  const { families, modes, nested } = simplexModes(shape, order);
  const [[first], second, third] = families;
  return {
    modes: nested,
    scales: Array.from(nested, (i) => modes[i].scale),
    add: third ? sumOnTetrahedron(first, second, third) : sumOnTriangle(first, second),
  };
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
