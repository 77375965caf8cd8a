import { inverse, product } from '../linalg/row-major.js';
import type { Basis, Table } from './basis.js';
import { JacobiFamily } from './jacobi.js';
import { barycentric, cellLattice } from './lattice.js';
import { tabulateOrthonormal } from './orthonormal.js';
import { warpBlendNodes } from './warp-blend.js';

/** The Lagrange basis at the warp-and-blend nodes: the orthonormal basis times the inverse Vandermonde matrix. */
export function simplexLagrange(shape: 'triangle' | 'tetrahedron', order: number): Basis {
  const lattice = cellLattice(shape, order);
  const size = lattice.length;
  const nodes = warpBlendNodes(shape, order);
  const fromModes = inverse(tabulateOrthonormal(shape, order, nodes).values, size);
  return {
    shape,
    family: 'lagrange',
    order,
    orders: lattice[0].map(() => order),
    size,
    lattice,
    nodes,
    tabulate(points) {
      const { values, gradients } = tabulateOrthonormal(shape, order, points);
      return { values: product(values, fromModes, size), gradients: product(gradients, fromModes, size) };
    },
  };
}

/** A function of the barycentric coordinates: it returns its value and writes its three partial derivatives. */
type Mode = (lambda: Float64Array, partials: Float64Array) => number;

/** λₐ λ_b Qₙ^(1,1)(λ_b − λₐ, λₐ + λ_b), which on its edge is a bubble of the modal interval. */
function edgeMode(a: number, b: number, n: number): Mode {
  const family = new JacobiFamily(n, 1, 1);
  return (lambda, partials) => {
    const { value, byX, byT } = family.at(lambda[b] - lambda[a], lambda[a] + lambda[b]);
    const bubble = lambda[a] * lambda[b];
    partials[a] = lambda[b] * value[n] + bubble * (byT[n] - byX[n]);
    partials[b] = lambda[a] * value[n] + bubble * (byT[n] + byX[n]);
    return bubble * value[n];
  };
}

/** Mode m of the edge from vertex 0 to vertex 1, times λ₂ Pₙ^(2m + 3, 1)(2λ₂ − 1). */
function interiorMode(m: number, n: number): Mode {
  const edge = edgeMode(0, 1, m);
  const family = new JacobiFamily(n, 2 * m + 3, 1);
  return (lambda, partials) => {
    const across = edge(lambda, partials);
    const { value, byX } = family.at(2 * lambda[2] - 1);
    const upward = lambda[2] * value[n];
    partials[0] *= upward;
    partials[1] *= upward;
    partials[2] = across * (value[n] + 2 * lambda[2] * byX[n]);
    return across * upward;
  };
}

function triangleMode(weights: number[]): Mode {
  const [a, b, c] = [0, 1, 2].filter((v) => weights[v] > 0);
  if (c !== undefined) return interiorMode(weights[1] - 1, weights[2] - 1);
  if (b !== undefined) return edgeMode(a, b, weights[b] - 1);
  return (lambda, partials) => {
    partials[a] = 1;
    return lambda[a];
  };
}

/** The hierarchical basis of the triangle: raising the order adds functions and changes none. */
export function modalTriangle(order: number): Basis {
  const lattice = cellLattice('triangle', order);
  const size = lattice.length;
  const modes = lattice.map(([i, j]) => triangleMode([order - i - j, i, j]));
  const tabulate = (points: Float64Array): Table => {
    const count = points.length / 2;
    const [values, gradients] = [new Float64Array(count * size), new Float64Array(2 * count * size)];
    const [lambda, partials] = [new Float64Array(3), new Float64Array(3)];
    for (let q = 0; q < count; q++) {
      barycentric(points, q, 2, lambda);
      for (let i = 0; i < size; i++) {
        values[q * size + i] = modes[i](lambda, partials.fill(0));
        for (let k = 0; k < 2; k++) gradients[(2 * q + k) * size + i] = (partials[k + 1] - partials[0]) / 2;
      }
    }
    return { values, gradients };
  };
  return { shape: 'triangle', family: 'modal', order, orders: [order, order], size, lattice, tabulate };
}
