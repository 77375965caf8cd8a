import { cutQuadrature } from '../../src/geometry/cut-quadrature.js';
import { cellQuadrature, gauss } from '../../src/reference/quadrature.js';

const ORDERS = [
  [],
  [[0]],
  [
    [0, 1],
    [1, 0],
  ],
  [
    [0, 1, 2],
    [0, 2, 1],
    [1, 0, 2],
    [1, 2, 0],
    [2, 0, 1],
    [2, 1, 0],
  ],
];

/** The cell, or facet, r ↦ origin + Σ (1 + rⱼ)/2 · edgesⱼ. */
export function affineCell(origin, edges, simplex) {
  const d = edges.length;
  const map = (r, point, jacobian) => {
    for (let i = 0; i < origin.length; i++) {
      let offset = 0;
      for (let j = 0; j < d; j++) offset += (1 + r[j]) * (jacobian[i * d + j] = edges[j][i] / 2);
      point[i] = origin[i] + offset;
    }
  };
  return { dimension: d, spaceDimension: origin.length, simplex, affine: true, map };
}

/** The cube [start, start + size]ᵈ in nᵈ boxes, or in their simplices, half of which are inverted. */
export function grid(d, n, simplex, { start = 0, size = 1, jitter = (x) => x } = {}) {
  const vertex = (index) => jitter(index.map((i) => start + (size * i) / n));
  return Array.from({ length: n ** d }, (_, c) => {
    const index = Array.from({ length: d }, (_, k) => Math.floor(c / n ** k) % n);
    const origin = vertex(index);
    const edge = (axes) => vertex(index.map((i, k) => i + Number(axes.includes(k)))).map((x, i) => x - origin[i]);
    if (!simplex)
      return affineCell(
        origin,
        index.map((_, k) => edge([k])),
        false,
      );
    return ORDERS[d].map((order) =>
      affineCell(
        origin,
        order.map((_, k) => edge(order.slice(0, k + 1))),
        true,
      ),
    );
  }).flat();
}

/** The cells bent by xᵢ ↦ xᵢ + 0.04 sin 2πxᵢ · cos 3xᵢ₊₁, which keeps the unit cube. */
export function bend(cells) {
  return cells.map((cell) => {
    const d = cell.dimension;
    const [x, j] = [new Float64Array(d), new Float64Array(d * d)];
    const map = (r, point, jacobian) => {
      cell.map(r, x, j);
      for (let i = 0; i < d; i++) {
        const [k, a] = [(i + 1) % d, 2 * Math.PI * x[i]];
        point[i] = x[i] + 0.04 * Math.sin(a) * Math.cos(3 * x[k]);
        const own = 1 + 0.08 * Math.PI * Math.cos(a) * Math.cos(3 * x[k]);
        const other = -0.12 * Math.sin(a) * Math.sin(3 * x[k]);
        for (let c = 0; c < d; c++) jacobian[i * d + c] = own * j[i * d + c] + other * j[k * d + c];
      }
    };
    return { ...cell, affine: false, map };
  });
}

function determinant(j) {
  if (j.length < 9) return j.length === 1 ? j[0] : j[0] * j[3] - j[1] * j[2];
  return j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]);
}

/** Sums over cells: the measures, and both sides of the divergence theorem for the field (x³, 0, 0). */
export function integrate(shape, cells, n) {
  const d = cells[0].dimension;
  const name =
    d === 1
      ? 'interval'
      : cells[0].simplex
        ? ['triangle', 'tetrahedron'][d - 2]
        : ['quadrilateral', 'hexahedron'][d - 2];
  const whole = cellQuadrature(name, n);
  const sums = {
    volume: 0,
    area: 0,
    onFacets: 0,
    divergence: 0,
    flux: 0,
    cut: 0,
    rough: 0,
    points: 0,
    lightest: Infinity,
  };
  const parts = shape.parts.map(() => 0);
  const [r, x, jacobian] = [new Float64Array(d), new Float64Array(d), new Float64Array(d * d)];
  for (const cell of cells) {
    const { kind, rough, volume, surface } = cutQuadrature(shape, cell, gauss(n));
    const [reference, weights] = kind === 'inside' ? [whole.points, whole.weights] : [volume.reference, volume.weights];
    const own = { volume: 0, area: 0, onFacets: 0, divergence: 0, flux: 0 };
    weights.forEach((w, q) => {
      for (let i = 0; i < d; i++) r[i] = reference[q * d + i];
      cell.map(r, x, jacobian);
      const weight = kind === 'inside' ? w * Math.abs(determinant(jacobian)) : w;
      own.volume += weight;
      own.divergence += 3 * x[0] ** 2 * weight;
      sums.lightest = Math.min(sums.lightest, w);
    });
    surface.weights.forEach((w, q) => {
      own.area += w;
      own.onFacets += w * surface.onFacet[q];
      own.flux += w * surface.points[q * d] ** 3 * surface.normals[q * d];
      parts[surface.parts[q]] += w;
      sums.lightest = Math.min(sums.lightest, w);
    });
    for (const key in own) sums[key] += own[key];
    sums.rough += Number(rough);
    sums.cut += Number(kind === 'cut');
    sums.points += volume.weights.length;
  }
  return { ...sums, parts };
}
