import type { BoundaryProblem } from '../assembly/boundary-form.js';
import { InputError } from '../errors.js';
import { constantField } from '../problem/field.js';
import type { OpenKind } from '../problem/open.js';
import { asymptoticExterior } from './asymptotic.js';
import type { Exterior, OpenDomain } from './closure.js';
import { greenExterior } from './green.js';
import { kelvinExterior } from './kelvin.js';
import { placeOf, refuseSide } from './sides.js';
import { waveguideExterior } from './waveguide.js';

const KINDS: Partial<Record<OpenKind, (domain: OpenDomain) => Exterior>> = {
  kelvin: kelvinExterior,
  green: greenExterior,
  waveguide: waveguideExterior,
  abc1: (domain) => asymptoticExterior(domain, 'abc1'),
  'harmonic-matching': (domain) => asymptoticExterior(domain, 'harmonic-matching'),
};

/** How finite elements treat a domain's open boundaries, if it has any. */
export function exteriorOf(domain: OpenDomain, hasIntegrand: boolean): Exterior | undefined {
  const { region, conditions } = domain;
  let found: OpenKind | undefined;
  for (const rule of region.sides) {
    for (const piece of new Set(rule.pieces)) {
      const kind = conditions[piece].opening?.kind;
      if (!kind) continue;
      const refuse = (reason: string): InputError =>
        new InputError(reason, { key: ['boundaries', region.pieces[piece].key as string] });
      if (!KINDS[kind])
        throw refuse(
          `Only the method "finite-difference" has "${kind}". Finite elements have "${Object.keys(KINDS).join('", "')}".`,
        );
      if (region.mesh.dimension === 1)
        throw refuse('An open boundary needs a 2D or 3D mesh. On a line, use a Robin condition.');
      if (hasIntegrand)
        throw refuse('An open boundary knows nothing of a further cell integrand. Use a Robin condition.');
      if (region.pieces[piece].interior)
        throw refuseSide(
          region,
          rule,
          `An open boundary cannot lie inside the mesh, as it does near ${placeOf(rule)}.`,
        );
      if (kind !== (found ??= kind))
        throw refuse(`The open boundaries of a problem must be of one kind, but these are "${found}" and "${kind}".`);
    }
  }
  return found && KINDS[found]?.(domain);
}

/** The boundary as fluxes and checks see it: an open part fixes no flux, and has no value of its own to miss. */
export function asReported(boundary: BoundaryProblem): BoundaryProblem {
  const { region, conditions } = boundary;
  return {
    ...boundary,
    region: { ...region, checkpoints: region.checkpoints.filter(({ piece }) => !conditions[piece].opening) },
    conditions: conditions.map((condition) =>
      condition.opening ? { ...condition, epsilon: constantField(0) } : condition,
    ),
  };
}
