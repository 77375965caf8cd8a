// Sections 6 and 8: one quadrant around two conductors at ±1000, with h = 1 and a double disk of radius a = 20.
// The text does not give the conductors. Ours are equipotentials of two charges at y = ±7 that cross the axis at y = 4.
import {
  box,
  circle,
  type Coordinates,
  dirichlet,
  levelSet,
  open,
  type Shape,
  type Solution,
  solveElectrostatics,
} from 'lobatto';
import { atMost, between } from '../claims.js';
import type { Outcome } from '../experiment.js';

/** The largest square whose corner lies within a = 20. */
const SIDE = 14;
/** A single disk of this radius has as many nodes as the double one. */
const GROUNDED = 20 * Math.SQRT2;

const cylinders = (x: number, y: number): number =>
  (1000 * Math.log(Math.hypot(x, y + 7) / Math.hypot(x, y - 7))) / Math.log(11 / 3);
const spheroids = (r: number, z: number): number => 4125 * (1 / Math.hypot(r, z - 7) - 1 / Math.hypot(r, z + 7));

export const EXAMPLES: { name: string; coordinates: Coordinates; exact: typeof cylinders; shape: Shape }[] = [
  {
    name: 'cylinders',
    coordinates: 'cartesian',
    exact: cylinders,
    shape: circle({ center: [0, 65 / 8], radius: 33 / 8 }),
  },
  {
    name: 'spheroids',
    coordinates: 'axisymmetric',
    exact: spheroids,
    shape: levelSet({ value: (r, z) => Math.hypot(r, z - 7) - 1 / (8 / 33 + 1 / Math.hypot(r, z + 7)) }),
  },
];

type Example = (typeof EXAMPLES)[number];

function run({ coordinates, shape, exact }: Example, outside: 'disk' | 'exact' | 'grounded', h = 1): Promise<Solution> {
  const side = outside === 'grounded' ? 30 : SIDE;
  const shield = { shape: levelSet({ value: (x, y) => GROUNDED - Math.hypot(x, y) }), voltage: 0 };
  const far = { disk: open('kelvin'), exact: dirichlet(exact), grounded: dirichlet(0) }[outside];
  return solveElectrostatics({
    method: 'finite-difference',
    coordinates,
    mesh: box({ min: [0, 0], max: [side, side], cells: side / h }),
    conductors: { inner: { shape, voltage: 1000 }, ...(outside === 'grounded' && { shield }) },
    boundaries: { ymin: dirichlet(0), xmax: far, ymax: far },
    solver: { kind: 'sor' },
  });
}

/** The largest difference at the nodes of the square outside the conductor, in percent of 1000. */
function worst({ exact }: Example, solution: Solution, other?: Solution): number {
  const nodes = Array.from({ length: (SIDE + 1) ** 2 }, (_, k) => [k % (SIDE + 1), Math.floor(k / (SIDE + 1))]);
  const gap = ([x, y]: number[]): number => (solution.value([x, y]) ?? NaN) - (other?.value([x, y]) ?? exact(x, y));
  return Math.max(...nodes.filter(([x, y]) => exact(x, y) < 1000).map((node) => Math.abs(gap(node)) / 10));
}

export default async function (): Promise<Outcome> {
  const rows: [string, ...number[]][] = [];
  for (const example of EXAMPLES) {
    const [own, finer] = [await run(example, 'disk'), await run(example, 'disk', 0.5)];
    const [given, shielded] = [await run(example, 'exact'), await run(example, 'grounded')];
    rows.push([
      example.name,
      ...[own, finer, given, shielded].map((each) => worst(example, each)),
      worst(example, own, given),
    ]);
  }
  const [[, ...plane], [, ...revolved]] = rows;
  const differs =
    'The conductors are our own, and we hold their surfaces where he held nearby nodes at the exact values. Most of the error arises there: it stays with exact values on the sides.';
  return {
    claims: [
      {
        ...atMost('Cylinders: largest error, in % of 1000', 'under 0.3', plane[0], 0.35),
        differs:
          'The conductors are our own, and the largest error is on the side of the square, towards the rim, on which he finds up to 1.1%.',
      },
      { ...atMost('Spheroids: largest error, in % of 1000', '0.3', revolved[0], 1.5), differs },
      atMost('What the double disk changes against exact sides, in %', '0.3 in all', [plane[4], revolved[4]], 0.35),
      between('Cylinders in a grounded circle, with as many nodes', 'up to 20', plane[3], 10, 25),
    ],
    tables: [
      {
        name: 'examples',
        title: 'Largest error in % of the conductor’s potential, at the nodes of the 14 × 14 square',
        columns: [
          { name: 'example', format: 'text' },
          ...['double disk', 'with h = 1/2', 'exact sides', 'grounded circle', 'disk against exact sides'].map(
            (name) => ({ name, format: 'rough' }) as const,
          ),
        ],
        rows,
      },
    ],
  };
}
