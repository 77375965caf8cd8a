import { InputError, type KeyPath } from '../../errors.js';
import { lazy } from '../../memo.js';
import { regionOf } from '../../poisson/discretization.js';
import { memoryLimit } from '../../poisson/memory.js';
import { prepareFor } from '../../poisson/prepare.js';
import type { Region } from '../../assembly/region.js';
import type { SolveControl } from '../../problem/problem.js';
import { checkpoint } from '../../problem/progress.js';
import { validateProblem } from '../../problem/validate.js';
import { netChargeError, NEUTRALITY } from '../circuit.js';
import { isPlane } from '../far-field.js';
import type { Excitation, Method, Response, System } from '../method.js';
import type { Model } from '../model.js';
import { checkContact, contactsOf } from '../placement.js';
import { checkGround, contactsOnMesh } from './contacts.js';
import { chargeEnergy, fieldEnergy, givenCharge, hasActiveWalls } from './energy.js';
import { conductorForces } from './forces.js';
import { formulate, type Formulation, unusedMaterials } from './formulation.js';
import { layOutOnMesh } from './given-mesh.js';
import type { Layout } from './layout.js';
import { singularitiesOf } from './point-charges.js';

/** The model on its given mesh, or on one that is made to fit it. */
export async function layOut(model: Model): Promise<Layout> {
  const { mesh } = model.problem;
  return 'size' in mesh ? (await import('./fitted-mesh.js')).layOutFitted(model, mesh.size) : layOutOnMesh(model, mesh);
}

export function regionFor({ problem }: Formulation, control: SolveControl): Region {
  validateProblem(problem);
  return regionOf(problem, problem.mesh, memoryLimit(control));
}

/** Reports a fault of the Poisson problem under the key of the part of the model that it came from. */
export const inOwnTerms = <R>({ conductors }: Model, work: Promise<R>): Promise<R> =>
  work.catch((error) => {
    if (!(error instanceof InputError)) throw error;
    const [head, name] = error.place.key ?? [];
    const keys: Record<string, KeyPath | undefined> = {
      diffusion: ['materials'],
      source: ['chargeDensity'],
      pointSources: ['pointCharges', name, 'at'],
      boundaries: conductors.find((conductor) => conductor.name === name)?.key,
    };
    throw error.at({ key: keys[head] ?? error.place.key });
  });

export function isGrounded({ model, walls }: Formulation, { sides, pieces }: Region): boolean {
  const keys = new Set(sides.flatMap((rule) => Array.from(rule.pieces, (piece) => pieces[piece].key)));
  return Object.entries(walls).some(([key, { kind, opening, epsilon }]) => {
    if (!keys.has(key)) return false;
    if (kind === 'open') return opening?.kind !== 'kelvin' || !isPlane(model);
    return (typeof epsilon === 'object' ? epsilon.constant : epsilon) !== Infinity;
  });
}

/** Finite elements on a layout. */
export async function systemOn(model: Model, layout: Layout, control: SolveControl): Promise<System> {
  const { conductors } = model;
  const formulation = formulate(model, layout);
  const region = regionFor(formulation, control);
  const contacts = contactsOnMesh(model, region, contactsOf(model));
  contacts.forEach(checkContact);
  checkGround(formulation, region);
  const grounded = isGrounded(formulation, region);
  const given = lazy(() => givenCharge(formulation, region));
  if (!grounded && conductors.length === 0 && !hasActiveWalls(formulation)) {
    const { net, gross } = given();
    const key = [
      model.pointCharges.length > 0
        ? 'pointCharges'
        : model.chargeDensity.constant === 0
          ? 'materials'
          : 'chargeDensity',
    ];
    if (Math.abs(net) > NEUTRALITY * gross) throw netChargeError(model, net, key);
  }
  const singularities = await singularitiesOf(formulation, region, control);
  const prepared = await inOwnTerms(model, prepareFor(1 + conductors.length, formulation.problem, control));
  const doubts = [...layout.warnings, ...unusedMaterials(model, layout), ...singularities.warnings];

  async function respond(excitation: Excitation): Promise<Response> {
    const { voltages, sources } = excitation;
    const solved = await inOwnTerms(model, prepared.solve(formulation.dataFor(excitation)));
    const fluxes = lazy(() => solved.fluxes());
    const charges = conductors.map(({ name }) => (Object.hasOwn(fluxes(), name) ? fluxes()[name] : 0));
    const potential = {
      ...(sources ? singularities.sharpen(solved) : solved),
      fluxes,
      warnings: [...doubts, ...solved.warnings],
    };
    return {
      potential,
      charges,
      farPotential: solved.farField?.value,
      grossCharge: () =>
        Object.values(fluxes()).reduce((sum, flux) => sum + Math.abs(flux), sources ? given().gross : 0),
      sourceEnergy() {
        if (!sources) return 0;
        const { discrete, regular } = singularities.energies(solved);
        if (!hasActiveWalls(formulation)) return chargeEnergy(formulation, region, solved) + regular;
        const onConductors = voltages.reduce((sum, voltage, i) => sum + (voltage * charges[i]) / 2, 0);
        return fieldEnergy(formulation, region, solved) - onConductors - discrete + regular;
      },
      forces: () => conductorForces(formulation, region, potential),
    };
  }
  return { grounded, contacts, respond };
}

export const finiteElements: Method = async (model, control) => {
  const special = model.materials.find(({ conductivity, energy }) => conductivity.constant !== 0 || energy);
  if (special) throw new InputError('This method takes only linear, lossless materials.', { key: special.key });
  await checkpoint(control, 'mesh', 0);
  return systemOn(model, await layOut(model), control);
};
