import { InputError, type KeyPath } from '../../errors.js';
import { lazy } from '../../memo.js';
import { regionOf } from '../../poisson/discretization.js';
import { memoryLimit } from '../../poisson/memory.js';
import { prepareFor } from '../../poisson/prepare.js';
import type { Region } from '../../assembly/region.js';
import type { SolveControl } from '../../problem/problem.js';
import { checkpoint } from '../../problem/progress.js';
import type { Solution } from '../../problem/solution.js';
import { validateProblem } from '../../problem/validate.js';
import { netChargeError, NEUTRALITY } from '../circuit.js';
import { isPlane } from '../far-field.js';
import type { Excitation, Method, Response, System } from '../method.js';
import type { Model } from '../model.js';
import { checkContact, contactsOf } from '../placement.js';
import { contactsOnMesh, embeddedContacts, wallContacts } from './contacts.js';
import { chargeEnergy, fieldEnergy, givenCharge, hasActiveWalls } from './energy.js';
import { conductorForces } from './forces.js';
import { formulate, type Formulation, unusedMaterials } from './formulation.js';
import { layOutOnMesh } from './given-mesh.js';
import type { Layout } from './layout.js';
import { type Singularities, singularitiesOf } from './point-charges.js';
import { resolutionWarnings } from './resolution.js';

/** The model on its given mesh, or on one that is made to fit it. */
export async function layOut(model: Model): Promise<Layout> {
  const { mesh } = model.problem;
  return 'size' in mesh ? (await import('./fitted-mesh.js')).layOutFitted(model, mesh.size) : layOutOnMesh(model, mesh);
}

export function regionFor({ model, problem }: Formulation, control: SolveControl): Region {
  validateProblem(problem);
  try {
    return regionOf(problem, problem.mesh, memoryLimit(control));
  } catch (error) {
    const isOfConductor = error instanceof InputError && error.place.key?.[0] === 'domain' && !model.problem.domain;
    throw isOfConductor ? error.at({ key: ['conductors'] }) : error;
  }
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

/** A model on its layout, checked, before any matrix is made. */
export interface SetUp extends Pick<System, 'grounded' | 'contacts'> {
  readonly formulation: Formulation;
  readonly region: Region;
  readonly doubts: readonly string[];
  given(): { net: number; gross: number };
}

export function setUpOn(model: Model, layout: Layout, control: SolveControl): SetUp {
  const { conductors } = model;
  const formulation = formulate(model, layout);
  const known = [...contactsOf(model), ...embeddedContacts(model, layout)];
  known.forEach(checkContact);
  const region = regionFor(formulation, control);
  const contacts = contactsOnMesh(model, region, known);
  contacts.forEach(checkContact);
  const shorts = wallContacts(formulation, region);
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
  const doubts = [
    ...layout.warnings,
    ...shorts,
    ...unusedMaterials(model, layout),
    ...resolutionWarnings(formulation, region),
  ];
  return { formulation, region, grounded, contacts, doubts, given };
}

/** Finite elements on a layout. */
export async function systemOn(model: Model, layout: Layout, control: SolveControl): Promise<System> {
  const setUp = setUpOn(model, layout, control);
  const { formulation, region } = setUp;
  const singularities = await singularitiesOf(formulation, region, control);
  const prepared = await inOwnTerms(model, prepareFor(1 + model.conductors.length, formulation.problem, control));
  return systemWith(setUp, singularities, (given) => inOwnTerms(model, prepared.solve(formulation.dataFor(given))));
}

/** The system whose potentials `solve` finds. */
export function systemWith(
  setUp: SetUp,
  singularities: Singularities,
  solve: (excitation: Excitation) => Promise<Solution>,
): System {
  const { formulation, region, grounded, contacts, given } = setUp;
  const { conductors } = formulation.model;
  const doubts = [...setUp.doubts, ...singularities.warnings];

  async function respond(excitation: Excitation): Promise<Response> {
    const { voltages, sources } = excitation;
    const solved = await solve(excitation);
    const fluxes = lazy(() => solved.fluxes());
    const charges = conductors.map(({ name }) => (Object.hasOwn(fluxes(), name) ? fluxes()[name] : 0));
    const aboutForces = new Set<string>();
    const potential = {
      ...(sources ? singularities.sharpen(solved) : solved),
      fluxes,
      get warnings() {
        return [...doubts, ...solved.warnings, ...aboutForces];
      },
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
      forces: () => conductorForces(formulation, region, potential, (warning) => aboutForces.add(warning)),
    };
  }
  return { grounded, contacts, respond };
}

export const finiteElements: Method = async (model, control) => {
  await checkpoint(control, 'mesh', 0);
  return systemOn(model, await layOut(model), control);
};
