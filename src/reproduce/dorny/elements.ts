// Sections 6 and 8 by finite elements: both conductors at ±1000 in all space, from their shapes alone.
import { circle, lagrange, levelSet, type Shape, solveElectrostatics } from 'lobatto';
import { plotSolution } from 'lobatto/plot';
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { EXAMPLES } from './examples.js';

/** The conductor at sign · 1000. */
const SHAPES: Record<string, (sign: number) => Shape> = {
  cylinders: (sign) => circle({ center: [0, (65 / 8) * sign], radius: 33 / 8 }),
  spheroids: (sign) =>
    levelSet({ value: (r, z) => Math.hypot(r, z - 7 * sign) - 1 / (8 / 33 + 1 / Math.hypot(r, z + 7 * sign)) }),
};

/** The nodes of the paper's grid within a = 20, and points out to a million times as far. */
const NEAR = Array.from({ length: 21 * 21 }, (_, k) => [k % 21, Math.floor(k / 21)]).filter(
  ([x, y]) => Math.hypot(x, y) <= 20,
);
const FAR = Array.from({ length: 60 }, (_, k) =>
  [Math.abs(Math.cos(k)), Math.sin(k)].map((x) => 20 * x * 10 ** (k / 10)),
);

export default async function ({ quick }: Context): Promise<Outcome> {
  const orders = quick ? [10] : [2, 4, 6, 8, 10];
  const rows: [string, number, number, number, number][] = [];
  const pictures: Record<string, () => Promise<string>> = {};
  for (const { name, coordinates, exact } of EXAMPLES) {
    const [upper, lower] = [1, -1].map((sign) => ({ shape: SHAPES[name](sign), voltage: 1000 * sign }));
    for (const order of orders) {
      const solution = await solveElectrostatics({
        coordinates,
        mesh: { size: 1.5 },
        element: lagrange(order),
        conductors: { upper, lower },
      });
      const error = ([x, y]: number[]): number =>
        Math.abs((solution.value([x, y]) ?? NaN) - Math.min(exact(x, y), 1000)) / 1000;
      rows.push([name, order, solution.dofs, Math.max(...NEAR.map(error)), Math.max(...FAR.map(error))]);
      pictures[name] = () => plotSolution(solution);
    }
  }
  return {
    claims: rows
      .filter(([, order]) => order === 10)
      .flatMap(([name, , , near, far]) => [
        atMost(`Two ${name}: largest error within a = 20, over 1000`, '0.003', near, 1e-8),
        atMost(`Two ${name}: the same out to 10⁶ a`, 'not given', far, 1e-8),
      ]),
    tables: [
      {
        name: 'elements',
        title: 'Largest error over the conductors’ potential',
        columns: [
          { name: 'example', format: 'text' },
          ...['order', 'unknowns'].map((name) => ({ name, format: 'count' }) as const),
          ...['within a', 'beyond'].map((name) => ({ name, format: 'scientific' }) as const),
        ],
        rows,
      },
    ],
    pictures,
  };
}
