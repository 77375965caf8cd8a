// One problem that every method can solve: a coaxial line with radii 1 and 3, at 1 and 0 V.
import {
  annulus,
  box,
  circle,
  difference,
  dirichlet,
  generateMesh,
  lagrange,
  levelSet,
  type Solution,
  solve,
  solveElectrostatics,
} from 'lobatto';
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { bestOf, compare, type Trial } from './timing.js';

const inner = circle({ center: [0, 0], radius: 1, name: 'inner' });
const outer = circle({ center: [0, 0], radius: 3, name: 'outer' });
const domain = difference([outer, inner]);
const boundaries = { inner: dirichlet(1), outer: dirichlet(0) };
const square = (cells: number, shape?: 'triangle'): ReturnType<typeof box> =>
  box({ min: [-3.2, -3.2], max: [3.2, 3.2], cells, shape });

/** The largest error in volts at 200 points of a spiral from r = 1.1 to 2.9. */
function errorOf(solution: Solution): number {
  const errors = Array.from({ length: 200 }, (_, k) => {
    const r = 1.1 + (1.8 * k) / 199;
    return Math.abs((solution.value([r * Math.cos(k), r * Math.sin(k)]) ?? NaN) - Math.log(3 / r) / Math.log(3));
  });
  return Math.max(...errors);
}

const METHODS: Record<
  string,
  [settings: (n: number) => string, run: (n: number) => Promise<Solution>, levels: number[], bound: number]
> = {
  'fitted elements': [
    (p) => `size 0.5, order ${p}`,
    (order) => solve({ mesh: generateMesh({ domain, size: 0.5, order }), element: lagrange(order), boundaries }),
    [4, 10],
    1e-8,
  ],
  'shifted boundary': [
    (p) => `16² × 2 triangles, order ${p}`,
    (order) => solve({ mesh: square(16, 'triangle'), domain, element: lagrange(order), boundaries }),
    [4, 10],
    1e-6,
  ],
  annulus: [
    (p) => `2 cells, 4 modes, order ${p}`,
    (order) =>
      solve({ mesh: annulus({ inner: 1, outer: 3, cells: 2, modes: 4 }), element: lagrange(order), boundaries }),
    [4, 10],
    1e-8,
  ],
  'boundary elements': [
    (p) => `size 1, order ${p}`,
    (order) =>
      solveElectrostatics({
        method: 'boundary-element',
        mesh: { size: 1 },
        element: lagrange(order),
        domain,
        conductors: { inner: { voltage: 1 }, outer: { voltage: 0 } },
      }),
    [4, 10],
    1e-8,
  ],
  'finite differences': [
    (n) => `${n}² cells`,
    (cells) =>
      solveElectrostatics({
        method: 'finite-difference',
        mesh: square(cells),
        conductors: {
          core: { shape: inner, voltage: 1 },
          shield: { shape: levelSet({ value: (x, y) => 3 - Math.hypot(x, y) }), voltage: 0 },
        },
      }),
    [80, 320],
    1e-3,
  ],
};

export default async function ({ quick }: Context): Promise<Outcome> {
  const methods = Object.entries(METHODS);
  const trials = methods.flatMap(([name, [settings, run, levels]]) =>
    levels.slice(0, quick ? 1 : 2).map((n): Trial => [name, settings(n), () => run(n)]),
  );
  const { table, errors } = await compare(
    'methods',
    'A coaxial line: the largest error in volts, and the best time of three',
    trials,
    errorOf,
    quick ? 1 : 3,
  );
  return {
    claims: methods.map(([name, [, , , bound]]) =>
      atMost(`Error of ${name}`, '', bestOf(errors, name), quick ? 2e-3 : bound),
    ),
    tables: [table],
  };
}
