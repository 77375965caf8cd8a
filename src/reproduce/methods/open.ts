// Every open boundary, on a Gaussian source in free space and on Biswas's first charge in an endless pipe.
import {
  box,
  type Condition,
  dirichlet,
  generateMesh,
  circle,
  lagrange,
  open,
  type OpenKind,
  type Problem,
  type Solution,
  solve,
} from 'lobatto';
import { byDifferences, byWaveguide, CASES, exactPotential, percentErrors } from '../biswas/pipe.js';
import { atMost } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { bestOf, compare, type Trial } from './timing.js';

/** The source lies off the centre of the box, about which `abc1` would be exact. Far from it, u is 1 / distance. */
const PEAK = 2 / Math.sqrt(Math.PI) / 0.14;

const inSpace = (sides: Condition): Omit<Problem, 'mesh' | 'element'> => ({
  coordinates: 'axisymmetric',
  source: (r, z) => (2 * PEAK * Math.exp(-(r * r + (z - 0.3) ** 2) / 0.14 ** 2)) / 0.14 ** 2,
  boundaries: { '*': sides },
});
const cylinder = (cells: number): Problem['mesh'] => box({ min: [0, -1], max: [1, 1], cells: [cells, 2 * cells] });

function freeSpace(cells: number, order: number): Trial[] {
  const sidesOf = (kind: string): Condition => (kind === 'grounded' ? dirichlet(0) : open(kind as OpenKind));
  const ball = (): Problem['mesh'] =>
    generateMesh({ domain: circle({ center: [0, 0], radius: 1.5 }), size: 0.2, order, axisymmetric: true });
  return [
    ...['kelvin', 'green', 'harmonic-matching', 'abc1'].map((kind): Trial => [
      kind,
      `elements of order ${order}`,
      () =>
        solve({ ...inSpace(sidesOf(kind)), mesh: kind === 'kelvin' ? ball() : cylinder(6), element: lagrange(order) }),
    ]),
    ...['kelvin', 'green', 'harmonic-matching', 'abc3', 'abc-mix', 'abc2', 'abc1', 'grounded'].map((kind): Trial => [
      kind,
      `differences, ${cells} × ${2 * cells}`,
      () => solve({ ...inSpace(sidesOf(kind)), mesh: cylinder(cells), method: 'finite-difference' }),
    ]),
  ];
}

/** The largest relative error at points along the cylinder's side and ends, 0.1 within them. */
function edgeError(solution: Solution): number {
  const points = Array.from({ length: 10 }, (_, k) => [
    [k / 10, -0.9],
    [0.9, k / 5 - 0.9],
    [k / 10, 0.9],
  ]).flat();
  return Math.max(...points.map(([r, z]) => Math.abs((solution.value([r, z]) ?? NaN) * Math.hypot(r, z - 0.3) - 1)));
}

export default async function ({ quick }: Context): Promise<Outcome> {
  const [cells, order, across, repeats] = quick ? [30, 6, 12, 1] : [100, 8, 40, 3];
  const space = await compare(
    'free-space',
    'A Gaussian in free space: the largest relative error near the sides',
    freeSpace(cells, order),
    edgeError,
    repeats,
  );
  const [pipe] = CASES;
  const exact = exactPotential(pipe, across, 100);
  const depths = { 'harmonic-matching': 0.4, 'boundary-potential': undefined, 'abc-mix': undefined, abc1: undefined };
  const trials: Trial[] = [
    ['waveguide', `2³ elements of order ${order}`, () => byWaveguide(pipe, 2, order)],
    ...Object.entries(depths).map(([kind, depth]): Trial => [
      kind,
      `differences, ${across}³`,
      () => byDifferences(pipe, across, kind as OpenKind, depth),
    ]),
  ];
  const tube = await compare(
    'pipe',
    'An endless pipe: the mean relative error',
    trials,
    (solution) => percentErrors(solution, pipe, exact)[0] / 100,
    repeats,
  );
  const exactKinds = [bestOf(space.errors, 'kelvin'), bestOf(space.errors, 'green'), bestOf(tube.errors, 'waveguide')];
  return {
    claims: [
      atMost('Elements with kelvin, green and waveguide', '', exactKinds, quick ? 1e-4 : 1e-6),
      atMost('Differences with green', '', bestOf(space.errors, 'green, differences'), quick ? 1e-2 : 1e-3),
    ],
    tables: [space.table, tube.table],
  };
}
