import { readFileSync } from 'node:fs';
import { box, createMesh } from '../src/index.js';
import { parseGmsh } from '../src/io/gmsh/read.js';
import { referenceCell } from '../src/reference/cell.js';

export const SHAPES = ['interval', 'triangle', 'quadrilateral', 'tetrahedron', 'hexahedron'] as const;

/** Every pairing of a cell with a basis that is defined on it. */
export const BASES = SHAPES.flatMap((shape) => {
  const count = { triangle: 2, tetrahedron: 1 }[shape] ?? 3;
  return (['lagrange', 'modal', 'wang-ball'] as const).slice(0, count).map((basis) => ({ shape, basis }));
});

export function unitBox(shape, cells) {
  const { centre } = referenceCell(shape);
  return box({ min: centre.map(() => 0), max: centre.map(() => 1), cells, shape });
}

export const shippedMesh = (name) => parseGmsh(readFileSync(new URL(`../meshes/${name}`, import.meta.url)), name);

/** A seeded generator of numbers in (0, 1). */
export function seeded(seed) {
  let state = 1 + ((seed * 2654435761) % 2147483646);
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

function permutation(length, random) {
  const keys = Array.from({ length }, random);
  return [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
}

/** The same straight cells with their vertices renumbered, and each cell turned or mirrored at random. */
export function shuffled(mesh, seed) {
  const random = seeded(seed);
  const d = mesh.dimension;
  const numbers = permutation(mesh.points.length / d, random);
  const points = new Float64Array(mesh.points.length);
  numbers.forEach((number, v) => points.set(mesh.points.subarray(v * d, (v + 1) * d), number * d));
  const cells = mesh.blocks.map(({ shape, count, vertices }) => {
    const cell = referenceCell(shape);
    const symmetry = () => {
      if (cell.simplex) return permutation(d + 1, random);
      const axes = permutation(d, random);
      const flips = axes.map(() => (random() < 0.5 ? -1 : 1));
      return cell.vertices.map((from) =>
        cell.vertices.findIndex((to) => axes.every((a, k) => to[k] === flips[k] * from[a])),
      );
    };
    const turned = Array.from({ length: count }, (_, c) =>
      symmetry().map((k) => numbers[vertices[c * cell.vertices.length + k]]),
    );
    return { shape, vertices: turned.flat() };
  });
  return createMesh({ dimension: d, points, cells });
}

/** The least-squares slope of log error against log size. */
export function slope(sizes, errors) {
  const [x, y] = [sizes.map(Math.log), errors.map(Math.log)];
  const mean = x.reduce((a, b) => a + b) / x.length;
  return x.reduce((sum, xi, i) => sum + (xi - mean) * y[i], 0) / x.reduce((sum, xi) => sum + (xi - mean) ** 2, 0);
}

export const largestGap = (a, b) => Array.from(a, (x, i) => Math.abs(x - b[i])).reduce((p, q) => Math.max(p, q), 0);

/** A cubic in as many variables as there are dimensions. */
export const CUBIC = ['', 'x^3 - x + 1', 'x^3 - 2*x^2*y + y^2 + x - 1', 'x^3 - x*y*z + z^2 - y'];
