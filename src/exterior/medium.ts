import type { SideRule } from '../assembly/boundary-rule.js';
import type { Region } from '../assembly/region.js';
import { InputError } from '../errors.js';
import { meshBounds } from '../mesh/describe.js';
import type { Equation } from '../problem/equation.js';
import type { OpenKind } from '../problem/open.js';
import { placeOf, valuesOnSide } from './sides.js';

/** Coefficients that differ by less than this share count as equal. */
export const UNIFORM = 1e-8;

/** The κ of the space beyond some sides. Refuses an equation that is not Laplace's there. */
export function uniformMedium(
  region: Region,
  { diffusion, reaction }: Equation,
  sides: readonly SideRule[],
  kind: OpenKind,
): number {
  const [kappa] = valuesOnSide(diffusion[0], sides[0]);
  const { min, max } = meshBounds(region.mesh);
  const squareSize = min.reduce((sum, low, k) => sum + (max[k] - low) ** 2, 0);
  const stride = Math.sqrt(diffusion.length) + 1;
  for (const rule of sides) {
    const refuse = (key: string, need: string): InputError =>
      new InputError(
        `Beyond a "${kind}" boundary space is uniform, so on it ${need}. That fails near ${placeOf(rule)}. Move the boundary out past the materials.`,
        { key: [key] },
      );
    diffusion.forEach((field, k) => {
      const expected = k % stride === 0 ? kappa : 0;
      if (valuesOnSide(field, rule).some((value) => Math.abs(value - expected) > UNIFORM * kappa))
        throw refuse('diffusion', 'the coefficient must be one scalar');
    });
    if (valuesOnSide(reaction, rule).some((value) => Math.abs(value) * squareSize > UNIFORM * kappa))
      throw refuse('reaction', 'the reaction must be 0');
  }
  return kappa;
}
