// −∇·(μ⁻¹∇A) = J in the plane is electrostatics with φ = A, εᵣ = 1/μᵣ and ρ = ε₀μ₀J.
import { InputError } from '../errors.js';
import { EPS0, MU0 } from '../expression/vocabulary.js';
import type { Shape, Vector } from '../geometry/shape.js';
import { coordinates as vectorOf } from '../geometry/validate.js';
import { lazy } from '../memo.js';
import { checked, constantField, type Datum, type Field, valuesOf } from '../problem/field.js';
import type { SolveControl } from '../problem/problem.js';
import { datumField } from '../problem/resolve.js';
import type { Solution } from '../problem/solution.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { checkKeys } from '../problem/validate.js';
import { NEUTRALITY } from './circuit.js';
import { givenCharge, hasActiveWalls } from './elements/energy.js';
import { formulate } from './elements/formulation.js';
import { filledField } from './elements/layout.js';
import { isGrounded, layOut, regionFor, systemOn } from './elements/system.js';
import { dipoleAlongField, isUnbounded } from './far-field.js';
import { ONE, scaledField, ZERO } from './fields.js';
import type { Model, ModelMaterial } from './model.js';
import { checkPlacement } from './placement.js';
import type { ElectrostaticProblem, Tensor } from './problem.js';
import { bodiesOf, finite, materialTensor, settingOf } from './validate.js';

/** A body that is permeable, carries a current, or both. */
export interface MagneticMaterial {
  /** Without one, the material's name is that of a region of the mesh. */
  readonly shape?: Shape;
  /** Relative to μ₀. Default 1. */
  readonly permeability?: Tensor;
  /** In amperes along z, spread evenly over the material. */
  readonly current?: number;
  /** In A/m², in place of `current`. */
  readonly currentDensity?: Datum;
}

/** Steady currents along z. With neither a `domain` nor a given mesh, the problem fills the plane. */
export interface MagnetostaticProblem extends Pick<
  ElectrostaticProblem,
  'mesh' | 'domain' | 'element' | 'enforce' | 'solver'
> {
  /** Later materials cover earlier ones. */
  readonly materials?: Readonly<Record<string, MagneticMaterial>>;
  /** The uniform B far away, in teslas. */
  readonly appliedField?: Vector;
  /** A value is one of A, in T·m. A flux is μ⁻¹∂ₙA, in A/m. With none, B meets the boundary at right angles. */
  readonly boundaries?: ElectrostaticProblem['boundaries'];
}

/** The vector potential A along z, in T·m. Its fluxes are ∮ μ⁻¹∂ₙA, in amperes. */
export interface MagnetostaticSolution extends Solution {
  /** @internal The electrostatic problem that stands for this one. Pictures take the shapes from it. */
  readonly model: Model;
  /** B = (∂A/∂y, −∂A/∂x). Null outside the domain. */
  field(point: Vector): number[] | null;
  /** In J/m. */
  energy(): number;
  /** 2W/I² in H/m, where I is all the current that flows one way. Undefined with no current, or with another source. */
  inductance(): number | undefined;
}

const KEYS = ['mesh', 'domain', 'element', 'materials', 'appliedField', 'boundaries', 'enforce', 'solver'];
const SCALE = EPS0 * MU0;

/** B·μ⁻¹B = ∇A·ν∇A, with ν = μ / det μ. */
function reluctivity(permeability: readonly Field[]): Field[] {
  const entry = (k: number): Field => {
    const of = ([a, b, , d]: number[]): number => (d === undefined ? 1 / a : [a, b, b, d][k] / (a * d - b * b));
    const constants = permeability.flatMap(({ constant }) => constant ?? []);
    if (constants.length === permeability.length) return constantField(of(constants));
    return {
      evaluate(sample, out) {
        const values = permeability.map((field) => valuesOf(field, sample));
        for (let q = 0; q < out.length; q++) out[q] = of(values.map((column) => column[q]));
      },
    };
  };
  const mixed = entry(1);
  return permeability.length === 1 ? [entry(0)] : [entry(0), mixed, mixed, entry(3)];
}

/** The electrostatic model, as yet without the whole `currents` of its materials. */
export function magneticModel(problem: MagnetostaticProblem): { model: Model; currents: number[] } {
  checkKeys(problem, KEYS, []);
  const setting = settingOf(problem);
  if (setting.dimension !== 2) throw new InputError('Magnetostatics needs a 2D mesh.', { key: ['mesh'] });
  const bodies = bodiesOf(problem.materials, 'materials', ['shape', 'permeability', 'current', 'currentDensity'], 2);
  const materials = bodies.map(({ name, key, shape, permeability = 1, current, currentDensity }): ModelMaterial => {
    if (current !== undefined && currentDensity !== undefined)
      throw new InputError('Give either "current" or "currentDensity", not both.', { key: [...key, 'current'] });
    const densityKey = [...key, 'currentDensity'];
    return {
      name,
      key,
      shape,
      permittivity: reluctivity(materialTensor(permeability, setting, [...key, 'permeability'])),
      chargeDensity: scaledField(checked(datumField(currentDensity ?? 0, setting, densityKey), densityKey), SCALE),
      conductivity: ZERO,
      surfaceCharge: ZERO,
    };
  });
  const [bx, by] = vectorOf(problem.appliedField ?? [0, 0], [2], ['appliedField']);
  const boundaries = Object.entries(problem.boundaries ?? {}).map(([name, condition]) => {
    const scaled = (part: 'flux' | 'epsilon', factor: number): Field =>
      scaledField(datumField(condition[part], setting, ['boundaries', name]), factor);
    const hasFlux = condition?.kind === 'neumann' || condition?.kind === 'robin';
    return [
      name,
      hasFlux ? { ...condition, flux: scaled('flux', SCALE), epsilon: scaled('epsilon', 1 / SCALE) } : condition,
    ];
  });
  const model = {
    ...setting,
    problem: { ...problem, materials: undefined, boundaries: Object.fromEntries(boundaries) },
    conductors: [],
    materials,
    chargeDensity: ZERO,
    pointCharges: [],
    appliedField: bx === 0 && by === 0 ? undefined : [by, -bx],
  };
  checkPlacement(model);
  if (model.fillsSpace && materials.length === 0)
    throw new InputError('The problem is empty. Add a material with a current.', { key: ['materials'] });
  return { model, currents: bodies.map(({ current = 0, key }) => finite(current, [...key, 'current'])) };
}

/** Solves for the vector potential of steady currents in the plane, by finite elements. It rejects as `solve` does. */
export async function solveMagnetostatics(
  problem: MagnetostaticProblem,
  control: SolveControl = {},
): Promise<MagnetostaticSolution> {
  const watch = new Stopwatch();
  const { model: bare, currents } = magneticModel(problem);
  const layout = await layOut(bare);
  const outline = formulate(bare, layout);
  const region = regionFor(outline, control);
  const materials = bare.materials.map((material, k) => {
    if (currents[k] === 0) return material;
    const indicator = filledField(
      layout,
      ZERO,
      currents.map((_, j) => (j === k ? ONE : ZERO)),
    );
    const area = givenCharge({ ...outline, chargeDensity: indicator }, region).net;
    if (area > 0) return { ...material, chargeDensity: constantField((SCALE * currents[k]) / area) };
    throw new InputError('The material has no area in the domain to carry it.', { key: [...material.key, 'current'] });
  });
  const model = { ...bare, materials };
  const formulation = formulate(model, layout);
  const { net, gross } = givenCharge(formulation, region);
  const isDriven = hasActiveWalls(formulation) || model.appliedField !== undefined;
  if (!isGrounded(formulation, region) && !hasActiveWalls(formulation) && Math.abs(net) > NEUTRALITY * gross) {
    const why = isUnbounded(model) ? 'In the open plane their energy is then infinite' : 'No boundary carries the rest';
    const mend = 'Add the return current, or a boundary with "dirichlet: 0" to carry it.';
    throw new InputError(`The currents sum to ${Number((net / SCALE).toPrecision(4))} A. ${why}. ${mend}`, {
      key: ['materials'],
    });
  }
  const response = await (await systemOn(model, layout, control)).respond({ voltages: [], sources: true });
  watch.lap('solve');
  const { potential } = response;
  const energy = lazy(() => {
    const { appliedField } = model;
    const inField = appliedField && isUnbounded(model) ? -dipoleAlongField(model, potential, appliedField) / 2 : 0;
    return (response.sourceEnergy() + inField) / SCALE;
  });
  const current = (gross + Math.abs(net)) / 2 / SCALE;
  return {
    ...potential,
    seconds: watch.seconds(),
    model,
    flux: scaledField(potential.flux, 1 / SCALE),
    fluxes: () => Object.fromEntries(Object.entries(potential.fluxes()).map(([name, flux]) => [name, flux / SCALE])),
    field(point) {
      const gradient = potential.gradient(point);
      return gradient && [gradient[1], 0 - gradient[0]];
    },
    energy,
    inductance: () => (current > 0 && !isDriven ? (2 * energy()) / current ** 2 : undefined),
  };
}
