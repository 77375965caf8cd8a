// Example 4: W = α|p|⁴(0.01 + βy), here with β = 1.
import { EPS0, solveElectrostatics } from 'lobatto';
import { atMost, matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';
import { BLOCK, blockOf, QUARTIC } from './block.js';

const energy = `${QUARTIC} * (0.01 + y)`;

/** The root of an increasing function between 0 and 100. */
function root(f: (x: number) => number): number {
  let [low, high] = [0, 100];
  for (let k = 0; k < 60; k++)
    [low, high] = f((low + high) / 2) < 0 ? [(low + high) / 2, high] : [low, (low + high) / 2];
  return low;
}

/** With insulating sides D is uniform. In units of ε₀, E = (0.01 + y)(p/4)³ = D − p, and ∫E dy = 2 has a closed form in p. */
function uniformDisplacement(): number {
  const voltage = (d: number): number => {
    const [bottom, top] = [0.01, 1.01].map((c) => root((p) => c * (p / 4) ** 3 + p - d));
    const primitive = (p: number): number => 64 * (d ** 2 / p ** 3 - (2.5 * d) / p ** 2 + 2 / p);
    return primitive(top) - primitive(bottom);
  };
  return EPS0 * root((d) => voltage(d) - 2);
}

export default async function (): Promise<Outcome> {
  const [coarse, solution] = [
    await solveElectrostatics(blockOf({ energy }, 3)),
    await solveElectrostatics(blockOf({ energy }, 5)),
  ];
  const closed = await solveElectrostatics({ ...blockOf({ energy }, 8), domain: BLOCK });
  const charges = [coarse, solution].map(({ conductors }) => conductors.top.charge);
  return {
    claims: [
      matches(
        'Charge with insulating sides, against the closed form',
        2 * uniformDisplacement(),
        closed.conductors.top.charge,
        1e-7,
        9,
      ),
      matches('Charge in open space: order 5 against order 3', charges[0], charges[1], 1e-3, 6),
      atMost('Newton steps in open space', 'a gradient flow', solution.solver.newton?.iterations ?? NaN, 15),
    ],
    pictures: picturesOf(solution),
  };
}
