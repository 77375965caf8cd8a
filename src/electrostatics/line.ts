import { InputError } from '../errors.js';
import { EPS0, MU0 } from '../expression/vocabulary.js';
import { constantField } from '../problem/field.js';
import { Circuit } from './circuit.js';
import type { System } from './method.js';
import type { Model } from './model.js';
import type { LineParameters } from './solution.js';

/** The same cross-section with no dielectrics. Their shapes stay, so that the mesh and its errors do too. */
export const inVacuum = (model: Model): Model => ({
  ...model,
  materials: model.materials.map((material) => ({
    ...material,
    permittivity: [constantField(1)],
    conductivity: constantField(0),
    energy: undefined,
  })),
});

/** The voltage across the line: from the lowest given voltage, or ground, to the highest. */
export function swingOf({ conductors, dimension, coordinates }: Model, grounded: boolean): number {
  if (dimension !== 2 || coordinates !== 'cartesian')
    throw new InputError('Line parameters are those of a cross-section: a 2D problem in Cartesian coordinates.');
  const voltages = [...conductors.flatMap(({ voltage }) => voltage ?? []), ...(grounded ? [0] : [])];
  const swing = Math.max(...voltages) - Math.min(...voltages);
  if (swing > 0) return swing;
  throw new InputError('A line needs two conductors at different voltages, such as 1 for the signal and 0 for ground.');
}

/** With C = ΣQV / V² for the voltage V across the line, and C₀ the same in vacuum, L = μ₀ε₀/C₀ and Z = √(L/C). */
export async function lineParameters(
  model: Model,
  system: System,
  discretize: (model: Model) => Promise<System>,
): Promise<LineParameters> {
  const swing = swingOf(model, system.grounded);
  const targets = model.conductors.map(({ voltage }) => ({ voltage, charge: 0 }));
  const capacitanceOf = async (filled: System): Promise<number> => {
    const { voltages, response } = await new Circuit(model, filled).settle(targets, false);
    return voltages.reduce((sum, voltage, i) => sum + voltage * response.charges[i], 0) / swing ** 2;
  };
  const capacitance = await capacitanceOf(system);
  const empty = model.materials.length > 0 ? await capacitanceOf(await discretize(inVacuum(model))) : capacitance;
  const inductance = (MU0 * EPS0) / empty;
  return {
    capacitance,
    inductance,
    impedance: Math.sqrt(inductance / capacitance),
    effectivePermittivity: capacitance / empty,
    velocity: 1 / Math.sqrt(inductance * capacitance),
  };
}
