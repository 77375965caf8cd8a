// The fast Poisson solver of a uniform Cartesian box, by sines and cosines along each axis.
import { contract } from '../linalg/dense.js';
import type { LinearMap } from '../linalg/krylov.js';
import { inScratch, transpose } from '../linalg/row-major.js';
import { scratch, withScratch } from '../linalg/scratch.js';
import { type Grid, sidesOf } from './grid.js';

/** The second difference's eigenvectors by rows, normalised against the nodes' widths, and their eigenvalues. */
function modesOf(n: number, h: number, [low, high]: boolean[]): { vectors: Float64Array; eigenvalues: Float64Array } {
  const vectors = new Float64Array((n + 1) ** 2);
  const eigenvalues = new Float64Array(n + 1).fill(Infinity);
  for (let mode = 0; mode <= n - Number(low) - Number(high); mode++) {
    const angle = (Math.PI * (mode + (Number(low) + Number(high)) / 2)) / n;
    const row = new Float64Array(n + 1).map((_, i) => (low ? Math.sin(angle * i) : Math.cos(angle * i)));
    const length = Math.sqrt(row.reduce((sum, v, i) => sum + v * v * (i % n === 0 ? h / 2 : h), 0));
    row.forEach((v, i) => (vectors[mode * (n + 1) + i] = v / length));
    eigenvalues[mode] = ((2 / h) * Math.sin(angle / 2)) ** 2;
  }
  return { vectors, eigenvalues };
}

/** A⁻¹ for κ = 1, with u = 0 on the sides that are fixed throughout and no flux through the others. */
export function separableInverse(grid: Grid, fixed: Uint8Array): LinearMap {
  const { cells, spacing, strides, size } = grid;
  const isFixed = sidesOf(grid).map(({ nodes }) => nodes.every((node) => fixed[node]));
  const modes = cells.map((n, k) => modesOf(n, spacing[k], isFixed.slice(2 * k, 2 * k + 2)));
  const sums = new Float64Array(size);
  modes.forEach(({ eigenvalues }, k) => {
    for (let at = 0; at < size; at++) sums[at] += eigenvalues[Math.floor(at / strides[k]) % eigenvalues.length];
  });
  // With no side fixed, the constant takes the place of the slowest wave.
  sums[0] ||= Math.min(...cells.map((n, k) => (Math.PI / (n * spacing[k])) ** 2));
  const forward = modes.map(({ vectors }) => vectors);
  const back = forward.map((vectors, k) => transpose(vectors, cells[k] + 1));
  return (r) =>
    withScratch(() => {
      let [x, y] = [inScratch(r), scratch(size)];
      const transform = (matrix: Float64Array, k: number): void => {
        const n = cells[k] + 1;
        contract(inScratch(matrix), n, n, x, y, size / (n * strides[k]), strides[k], false);
        [x, y] = [y, x];
      };
      forward.forEach(transform);
      for (let at = 0; at < size; at++) x[at] /= sums[at];
      back.forEach(transform);
      return x.slice();
    });
}
