import type { Basis, BasisFamily, Table } from './basis.js';
import type { CellShape } from './cell.js';
import { lattice } from './lattice.js';
import { LINE_BASES, type LineBasis } from './line-bases.js';
import { tensorPoints } from './quadrature.js';

/** All products of one function from each factor, the first factor's index changing fastest. */
export function tabulateProducts(factors: readonly LineBasis[], points: Float64Array): Table {
  const d = factors.length;
  const count = points.length / d;
  const lengths = [0, 1, 2].map((k) => (k < d ? factors[k].order + 1 : 1));
  const size = lengths[0] * lengths[1] * lengths[2];
  const along = lengths.map((length) => new Float64Array(length).fill(1));
  const slopes = lengths.map((length) => new Float64Array(length));
  const [[u, v, w], [du, dv, dw]] = [along, slopes];
  const values = new Float64Array(count * size);
  const gradients = new Float64Array(count * size * d);
  for (let q = 0; q < count; q++) {
    for (let k = 0; k < d; k++) factors[k].evaluate(points[q * d + k], along[k], slopes[k]);
    for (let c = 0, i = 0; c < w.length; c++) {
      for (let b = 0; b < v.length; b++) {
        for (let a = 0; a < u.length; a++, i++) {
          values[q * size + i] = u[a] * v[b] * w[c];
          gradients[q * d * size + i] = du[a] * v[b] * w[c];
          if (d > 1) gradients[(q * d + 1) * size + i] = u[a] * dv[b] * w[c];
          if (d > 2) gradients[(q * d + 2) * size + i] = u[a] * v[b] * dw[c];
        }
      }
    }
  }
  return { values, gradients };
}

/** The product of one-dimensional bases, on an interval, a quadrilateral or a hexahedron. */
export function tensorBasis(shape: CellShape, family: BasisFamily, orders: readonly number[]): Basis {
  const factors = orders.map((order) => LINE_BASES[family](order));
  const points = lattice(false, orders);
  const nodes = factors.flatMap((factor) => (factor.nodes ? [factor.nodes] : []));
  return {
    shape,
    family,
    order: Math.max(...orders),
    orders,
    size: points.length,
    lattice: points,
    nodes: nodes.length > 0 ? tensorPoints(nodes) : undefined,
    factors,
    tabulate: (at) => tabulateProducts(factors, at),
  };
}
