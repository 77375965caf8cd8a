// Table 1: the Lebesgue constant max Σ|hᵢ| of the warp-and-blend nodes, in the triangle and in a disk around it.
import { type Basis, createBasis, lagrange } from 'lobatto/reference';
import { agrees } from '../claims.js';
import type { Outcome } from '../experiment.js';

const INSIDE = [1.0, 1.67, 2.11, 2.66, 3.12, 3.7, 4.27, 4.96, 5.74, 6.67];
const OUTSIDE = [2.76, 1.42e1, 8.03e1, 4.67e2, 2.73e3, 1.6e4, 9.44e4, 5.59e5, 3.32e6, 1.99e7];

/** The disk about the centroid (−1/3, −1/3), in which the maximum lies on the rim. */
const rim = (radius: number): number[][] =>
  Array.from({ length: 1440 }, (_, k) => [Math.cos, Math.sin].map((f) => radius * f((Math.PI * k) / 720) - 1 / 3));

/** A lattice on the sixth of the triangle that its symmetries repeat. */
function lattice(n: number): number[][] {
  const points = [];
  for (let i = 0; 3 * i <= n; i++) {
    for (let j = i; i + 2 * j <= n; j++) points.push([(2 * i) / n - 1, (2 * j) / n - 1]);
  }
  return points;
}

function lebesgue(basis: Basis, points: number[][]): number {
  const { values } = basis.tabulate(Float64Array.from(points.flat()));
  const sums = points.map((_, q) =>
    values.subarray(q * basis.size, (q + 1) * basis.size).reduce((sum, h) => sum + Math.abs(h), 0),
  );
  return Math.max(...sums);
}

export default async function (): Promise<Outcome> {
  const bases = INSIDE.map((_, k) => createBasis('triangle', lagrange(k + 1)));
  const over = (points: number[][]): number[] => bases.map((basis) => lebesgue(basis, points));
  const [inside, outside] = [over(lattice(300)), over(rim(1.75))];
  return {
    claims: [
      agrees('In the triangle, P = 1…10', INSIDE, inside, 0.005),
      {
        ...agrees('In the disk, P = 1…10', OUTSIDE, over(rim(0.98 * 1.75)), 0.01),
        differs:
          'At the stated radius, 1.75, the published values are 2 to 18% too low. All ten match the radius 0.98 × 1.75, used here, as if the samples had stopped short of the rim.',
      },
    ],
    tables: [
      {
        name: 'lebesgue',
        title: 'Lebesgue constants',
        columns: [
          { name: 'P', format: 'count' },
          ...['triangle', 'published'].map((name) => ({ name, of: 'inside', format: 'rough' }) as const),
          ...['disk', 'published'].map((name) => ({ name, of: 'outside', format: 'scientific' }) as const),
        ],
        rows: inside.map((value, k) => [k + 1, value, INSIDE[k], outside[k], OUTSIDE[k]]),
      },
    ],
  };
}
