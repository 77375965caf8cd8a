// A model on its mesh as a Poisson problem, with κ = ε₀εᵣ, so that the flux into a conductor is its charge.
import { InputError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import type { Mesh } from '../../mesh/mesh.js';
import type { ProblemData } from '../../poisson/prepare.js';
import { type Condition, dirichlet, neumann, open } from '../../problem/conditions.js';
import { constantField, type Field, type Sample } from '../../problem/field.js';
import type { Problem } from '../../problem/problem.js';
import { isUnbounded } from '../far-field.js';
import { scaledField, sumField, ZERO } from '../fields.js';
import type { Excitation } from '../method.js';
import type { Model } from '../model.js';
import { facetGroup, facetsOfGroup, withGroups } from './facets.js';
import { FIRST_MATERIAL, filledField, filledTensor, groupNamed, type Layout, MIXED } from './layout.js';

export interface Formulation {
  readonly model: Model;
  readonly layout: Layout;
  /** With all conductors at 0 V and all sources on. */
  readonly problem: Problem & { readonly mesh: Mesh };
  /** ε₀εᵣ: one field, or d × d by rows. */
  readonly permittivity: readonly Field[];
  readonly chargeDensity: Field;
  /** The surface charge on each of the facet groups that were added for it. */
  readonly sheets: ReadonlyMap<string, Field>;
  /** The conditions on all other boundaries that are no conductors. */
  readonly walls: Readonly<Record<string, Condition>>;
  dataFor(excitation: Excitation): ProblemData;
  /** What nonlinear materials add to D and to the coenergy ½E·D of `permittivity`, given ∇φ at points of one cell. */
  nonlinear?(sample: Sample, gradients: Float64Array): { polarizations: Float64Array; coenergies: Float64Array };
}

/** One group for each combination of charged surfaces that share facets. A conductor or a condition covers them. */
function chargedSheets(model: Model, layout: Layout): { mesh: Mesh; sheets: Map<string, Field> } {
  const { materials, conductors, problem } = model;
  const { mesh } = layout;
  const owners = new Map<number, number[]>();
  materials.forEach(({ surfaceCharge, key }, k) => {
    if (surfaceCharge.constant === 0) return;
    const facets = layout.surfaceOf(k);
    if (facets.length === 0)
      throw new InputError('The material has no surface within the domain.', { key: [...key, 'surfaceCharge'] });
    for (const facet of facets) owners.set(facet, [...(owners.get(facet) ?? []), k]);
  });
  for (const name of [...conductors.map((conductor) => conductor.name), ...Object.keys(problem.boundaries ?? {})]) {
    const group = owners.size > 0 && groupNamed(mesh, name, mesh.dimension - 1);
    if (group) for (const facet of facetsOfGroup(mesh, group)) owners.delete(facet);
  }
  const [sheets, members] = [new Map<string, Field>(), new Map<string, number[]>()];
  for (const [facet, list] of owners) {
    const name = `${list.map((k) => materials[k].name).join(' and ')} (surface)`;
    if (!sheets.has(name)) {
      sheets.set(name, list.map((k) => materials[k].surfaceCharge).reduce(sumField));
      members.set(name, []);
    }
    members.get(name)?.push(facet);
  }
  return {
    mesh: withGroups(
      mesh,
      [...members].map(([name, facets]) => facetGroup(mesh, name, facets)),
    ),
    sheets,
  };
}

/** An applied field comes in through an open boundary or, if there is none, as the potential of the unnamed sides. */
export function wallsOf(model: Model, { rim, ground, domain }: Partial<Layout>): Record<string, Condition> {
  const { problem, appliedField } = model;
  // Sides with no condition are meant to be insulating, also where only a conductor makes the domain an embedded one.
  const unnamed = domain && !problem.domain ? { '*': neumann(0) } : undefined;
  const walls = {
    ...unnamed,
    ...(rim && { [rim]: open('kelvin') }),
    ...(ground && { [ground]: dirichlet(0) }),
    ...problem.boundaries,
  };
  if (!appliedField) return walls;
  const key = ['appliedField'];
  if (!isUnbounded(model)) {
    if (problem.boundaries?.['*'])
      throw new InputError('In a closed domain it sets the potential of the sides with no condition. Remove "*".', {
        key,
      });
    const [ex, ey = 0, ez = 0] = appliedField;
    return { ...walls, '*': dirichlet((x, y, z) => -(ex * x + ey * y + ez * z)) };
  }
  const opened = Object.entries(walls).map(([name, condition]): [string, Condition] => {
    if (!condition.opening) return [name, condition];
    if (condition.opening.kind === 'kelvin')
      return [name, open('kelvin', { appliedGradient: appliedField.map((e) => -e) })];
    throw new InputError(`It cannot come in through "${condition.opening.kind}". Use "open: kelvin".`, { key });
  });
  return Object.fromEntries(opened);
}

const withoutData = (condition: Condition): Condition => ({
  ...condition,
  value: 0,
  flux: 0,
  ...(condition.opening && { opening: { ...condition.opening, appliedGradient: undefined } }),
});

export function formulate(model: Model, layout: Layout): Formulation {
  const { materials, conductors, pointCharges } = model;
  const { element, exact, enforce, solver } = model.problem;
  const { mesh, sheets } = chargedSheets(model, layout);
  const absolute = materials.map((material) => material.permittivity.map((entry) => scaledField(entry, EPS0)));
  const permittivity = filledTensor(layout, constantField(EPS0), absolute);
  const densities = materials.map((material) => sumField(model.chargeDensity, material.chargeDensity));
  const chargeDensity = filledField(layout, model.chargeDensity, densities, ZERO);
  const walls = wallsOf(model, layout);
  const others = [...Object.entries(walls), ...[...sheets].map(([name, sigma]) => [name, neumann(sigma)] as const)];

  const dataFor = ({ voltages, sources }: Excitation): ProblemData => ({
    source: sources ? chargeDensity : 0,
    pointSources: sources ? pointCharges.map(({ at, charge }) => ({ at, strength: charge })) : [],
    exact: sources ? exact : undefined,
    boundaries: Object.fromEntries([
      ...others.map(([name, condition]) => [name, sources ? condition : withoutData(condition)]),
      ...conductors.map(({ name }, i) => [name, dirichlet(voltages[i])]),
    ]),
  });
  const d = mesh.dimension;
  const rows = Array.from({ length: d }, (_, i) => permittivity.slice(i * d, (i + 1) * d));
  const problem = {
    mesh,
    domain: layout.domain,
    coordinates: model.coordinates,
    element,
    enforce,
    solver,
    diffusion: permittivity.length > 1 ? rows : permittivity[0],
    ...dataFor({ voltages: conductors.map(() => 0), sources: true }),
  };
  return { model, layout, problem, permittivity, chargeDensity, sheets, walls, dataFor };
}

/** Warns of each material that has neither a cell nor a charged surface. */
export function unusedMaterials({ materials }: Model, { labels }: Layout): string[] {
  const used = new Set(labels);
  return materials
    .filter(({ surfaceCharge }, k) => !used.has(MIXED) && !used.has(FIRST_MATERIAL + k) && surfaceCharge.constant === 0)
    .map(({ name }) => `The material "${name}" has no effect: it is outside the domain, or other bodies cover it.`);
}
