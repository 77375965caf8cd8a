// Example 3: W = α₁px² + α₂py², which is the permittivity 1 + 1/(2ε₀αᵢ) along each axis. Here that is 9 and 3.
import { circle, lagrange, solveElectrostatics } from 'lobatto';
import { matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';
import { blockOf } from './block.js';

const energy = '(px^2 / 8 + py^2 / 2) / (2 * eps0)';

export default async function (): Promise<Outcome> {
  const solution = await solveElectrostatics(blockOf({ energy }, 4));
  const tensor = await solveElectrostatics(
    blockOf(
      {
        permittivity: [
          [9, 0],
          [0, 3],
        ],
      },
      4,
    ),
  );
  const rod = await solveElectrostatics({
    mesh: { size: 0.7 },
    element: lagrange(8),
    materials: { rod: { shape: circle({ center: [0, 0], radius: 1 }), energy } },
    appliedField: [1, 1],
  });
  return {
    claims: [
      matches(
        'Charge, against the permittivity tensor',
        tensor.conductors.top.charge,
        solution.conductors.top.charge,
        1e-10,
        10,
      ),
      matches(
        'Field in a round rod in a uniform field, against 2E/(1 + εᵢ)',
        [0.2, 0.5],
        rod.field([0.2, 0.3]) ?? [],
        1e-7,
        9,
      ),
    ],
    pictures: picturesOf(solution),
  };
}
