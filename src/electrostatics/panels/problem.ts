// A model as a problem for boundary elements, with κ = ε₀εᵣ.
import { coefficientField } from '../../bem/borders.js';
import type { Inclusion, PanelProblem } from '../../bem/problem.js';
import { InputError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { circle } from '../../geometry/round.js';
import { beyondPanels, resolveOnPanels, uniformValue } from '../../poisson/panels.js';
import { dirichlet } from '../../problem/conditions.js';
import type { Problem } from '../../problem/problem.js';
import type { ResolvedExact } from '../../problem/resolve.js';
import { enclosingBall } from '../extent.js';
import { sumField } from '../fields.js';
import type { Model, ModelMaterial } from '../model.js';

function inclusionOf(material: ModelMaterial, { chargeDensity }: Model): Inclusion {
  const { name, key, shape, permittivity, conductivity, surfaceCharge } = material;
  if (!shape) throw beyondPanels('a material without a "shape"', key);
  if (conductivity.constant !== 0) throw beyondPanels('a conductivity', [...key, 'conductivity']);
  const relative = uniformValue(permittivity);
  if (relative === undefined)
    throw beyondPanels('a permittivity that varies or has directions', [...key, 'permittivity']);
  const source = sumField(chargeDensity, material.chargeDensity);
  return { name, key, shape, coefficient: EPS0 * relative, source, sheet: surfaceCharge };
}

/** In a closed domain, an applied field is the potential of the sides with no condition. */
function wallsOf({ problem: { boundaries }, appliedField, fillsSpace }: Model): Problem['boundaries'] {
  if (!appliedField || fillsSpace) return boundaries;
  if (boundaries?.['*']) {
    const reason = 'In a closed domain it sets the potential of the sides with no condition. Remove "*".';
    throw new InputError(reason, { key: ['appliedField'] });
  }
  return { ...boundaries, '*': dirichlet((x, y) => -(appliedField[0] * x + appliedField[1] * y)) };
}

export function panelProblemOf(model: Model): PanelProblem & { exact?: ResolvedExact } {
  const { problem, coordinates, conductors, materials, chargeDensity, pointCharges, fillsSpace } = model;
  const { mesh, domain, element, exact, enforce, solver, groundPlane } = problem;
  const media = {
    background: { coefficient: EPS0, source: chargeDensity },
    inclusions: materials.map((material) => inclusionOf(material, model)),
  };
  const common = { mesh, domain, coordinates, element, exact, enforce, solver };
  const resolved = resolveOnPanels({
    ...common,
    diffusion: coefficientField(media),
    source: 0,
    boundaries: wallsOf(model),
  });
  // This refuses a problem that is empty, or has no end.
  const { radius } = enclosingBall(model);
  const isSpread = fillsSpace && chargeDensity.constant !== 0;
  const bare = { conductors: [], materials: [], pointCharges: [], problem: { ...problem, groundPlane: undefined } };
  const cloud = isSpread ? enclosingBall({ ...model, ...bare }) : undefined;
  return {
    ...resolved,
    ...media,
    size: Math.min(resolved.size, 4 * radius),
    ground: groundPlane,
    support: cloud && circle({ center: cloud.center, radius: 1.05 * cloud.radius }),
    electrodes: conductors,
    pointSources: pointCharges.map(({ at, charge }) => ({ at, strength: charge })),
    appliedGradient: fillsSpace ? model.appliedField?.map((e) => -e) : undefined,
  };
}
