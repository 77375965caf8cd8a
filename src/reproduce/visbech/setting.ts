// What the paper's experiments share.
import { circle, type Enforcement, type Problem } from 'lobatto';
import type { Context } from '../experiment.js';

export const RADIUS = 0.375;

/** (87), in a background square of the given side. */
export const exactIn = (side: number): string => `cos(${5 / side}*pi*x)*sin(${5 / side}*pi*y) + 2*x - y`;

/** The body-fitted method, and the three shifted ones. */
const MAPPINGS = { CBM: undefined, 'SBM-e': 'extrapolation', 'SBM-ei': 'mixed', 'SBM-i': 'interpolation' } as const;
export type Method = keyof typeof MAPPINGS;

/** (42) and (41). */
export const DIRICHLET_FORMS = {
  Aubin: { form: 'aubin', test: 'surrogate' },
  Nitsche: { form: 'nitsche', test: 'true' },
} as const;

/** (80) and (78). */
export const ROBIN_FORMS = {
  Aubin: { form: 'aubin', test: 'true' },
  Nitsche: { form: 'nitsche', test: 'true' },
} as const;

/** The paper keeps every cut cell, and takes 1/γ = 2/h. */
export const variant = (method: Method, form: Enforcement): Enforcement => ({
  ...form,
  penalty: 2,
  ...(method !== 'CBM' && { mapping: MAPPINGS[method], sliver: 0 }),
});

/** The disk on a mesh of size 1/n whose rim is on the circle, or a quarter of a cell inside or outside it. */
export async function alignedDisk(
  context: Context,
  method: Method,
  n: number,
): Promise<Pick<Problem, 'mesh' | 'domain'>> {
  const kind = method === 'CBM' ? 'fitted' : method === 'SBM-e' ? 'inner' : 'outer';
  const mesh = await context.mesh(`aligned/${kind}-${n}.msh`);
  return method === 'CBM' ? { mesh } : { mesh, domain: circle({ center: [0.5, 0.5], radius: RADIUS }) };
}
