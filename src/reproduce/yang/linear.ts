// Example 1: a linear dielectric, here with χ = 4, and a point charge by its right side.
import { EPS0, solveElectrostatics } from 'lobatto';
import { matches } from '../claims.js';
import type { Outcome } from '../experiment.js';
import { picturesOf } from '../pictures.js';
import { blockOf } from './block.js';

const pointCharges = [{ at: [1.1, 0.5], charge: 6 * EPS0 }];

export default async function (): Promise<Outcome> {
  const solution = await solveElectrostatics({
    ...blockOf({ energy: '(px^2 + py^2) / (2 * 4 * eps0)' }, 5),
    pointCharges,
  });
  const panels = await solveElectrostatics({
    ...blockOf({ permittivity: 5 }, 6),
    pointCharges,
    method: 'boundary-element',
  });
  const [ours, theirs] = [solution, panels].map(({ conductors, value }) => ({
    charges: [conductors.top.charge, conductors.bottom.charge],
    outside: value([2, 1]) ?? NaN,
  }));
  return {
    claims: [
      {
        ...matches('Charges, against boundary elements with εᵣ = 1 + χ', theirs.charges, ours.charges, 1e-5, 7),
        differs:
          'The paper has W = ½ε₀ p·χp for ε = ε₀(1 + χ). With E = ∂W/∂p it must be W = p·χ⁻¹p / (2ε₀), used here.',
      },
      matches('Potential outside the block, against the same', theirs.outside, ours.outside, 1e-4, 7),
    ],
    pictures: picturesOf(solution),
  };
}
