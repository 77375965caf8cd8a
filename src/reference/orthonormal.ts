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

/** Calls `take` with the value and the three derivatives of each mode i at each point q. */
function visitSimplexModes(
  shape: CellShape,
  order: number,
  points: Float64Array,
  take: (q: number, i: number, value: number, dr: number, ds: number, dt: number) => void,
): void {
  const d = referenceCell(shape).dimension;
  const { families, modes } = simplexModes(shape, order);
  const lambda = new Float64Array(d + 1);
  for (let q = 0; q < points.length / d; q++) {
    barycentric(points, q, d, lambda);
    for (let k = 0, t = lambda[0]; k < d; k++) {
      t += lambda[k + 1];
      for (const family of families[k]) family.at(2 * lambda[k + 1] - t, t);
    }
    for (let i = 0; i < modes.length; i++) {
      // Along its own axis a factor's x rises by 1. Along a later axis its x rises by ½ and its t falls by ½.
      const { degrees, factors, scale } = modes[i];
      const a = scale * factors[0].value[degrees[0]];
      const aOwn = scale * factors[0].byX[degrees[0]];
      const aLater = (aOwn - scale * factors[0].byT[degrees[0]]) / 2;
      const b = factors[1].value[degrees[1]];
      const bOwn = factors[1].byX[degrees[1]];
      const bLater = (bOwn - factors[1].byT[degrees[1]]) / 2;
      const c = d > 2 ? factors[2].value[degrees[2]] : 1;
      const cOwn = d > 2 ? factors[2].byX[degrees[2]] : 0;
      take(q, i, a * b * c, aOwn * b * c, (aLater * b + a * bOwn) * c, (aLater * b + a * bLater) * c + a * b * cOwn);
    }
  }
}

function tabulateSimplex(shape: CellShape, order: number, points: Float64Array): Table {
  const d = referenceCell(shape).dimension;
  const size = simplexModes(shape, order).modes.length;
  const values = new Float64Array((points.length / d) * size);
  const gradients = new Float64Array(points.length * size);
  visitSimplexModes(shape, order, points, (q, i, value, dr, ds, dt) => {
    values[q * size + i] = value;
    gradients[q * d * size + i] = dr;
    gradients[(q * d + 1) * size + i] = ds;
    if (d > 2) gradients[(q * d + 2) * size + i] = dt;
  });
  return { values, gradients };
}

/** Adds Σ cᵢψᵢ at each point to `values`, and its gradient to `gradients`. */
export function sumSimplexModes(
  shape: CellShape,
  order: number,
  c: Float64Array,
  points: Float64Array,
  values: Float64Array,
  gradients: Float64Array,
): void {
  const d = referenceCell(shape).dimension;
  visitSimplexModes(shape, order, points, (q, i, value, dr, ds, dt) => {
    values[q] += c[i] * value;
    gradients[q * d] += c[i] * dr;
    gradients[q * d + 1] += c[i] * ds;
    if (d > 2) gradients[q * d + 2] += c[i] * dt;
  });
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
