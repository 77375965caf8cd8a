import { InputError } from '../errors.js';
import { lazy } from '../memo.js';
import { valuesOf } from '../problem/field.js';
import { type OnGrid, type SolveControl, withElement } from '../problem/problem.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { Circuit } from './circuit.js';
import { checkApart, idleWarnings, withinConductors } from './conductors.js';
import { dipoleAlongField, isUnbounded } from './far-field.js';
import { lineParameters } from './line.js';
import type { LossySolution } from './lossy/solution.js';
import type { Method, System } from './method.js';
import type { Model } from './model.js';
import type { ElectrostaticProblem, MethodName } from './problem.js';
import type { ElectrostaticSolution } from './solution.js';
import { modelOf } from './validate.js';

const METHODS: Partial<Record<MethodName, (isNonlinear: boolean) => Promise<Method>>> = {
  'finite-element': async (isNonlinear) =>
    isNonlinear
      ? (await import('./nonlinear/elements.js')).nonlinearElements
      : (await import('./elements/system.js')).finiteElements,
  'boundary-element': async () => (await import('./panels/system.js')).boundaryElements,
  'finite-difference': async () => (await import('./differences.js')).finiteDifferences,
};

async function discretize(model: Model, control: SolveControl): Promise<System> {
  const { method = 'finite-element' } = model.problem;
  const load = METHODS[method];
  if (!load) throw new InputError(`The method "${method}" is not available.`, { key: ['method'] });
  return (await load(model.materials.some(({ energy }) => energy !== undefined)))(model, control);
}

type Given = ElectrostaticProblem | OnGrid<ElectrostaticProblem>;

/** Solves for the potential around conductors, by the problem's method. It rejects as `solve` does. */
export function solveElectrostatics(
  problem: Given & { frequency: number },
  control?: SolveControl,
): Promise<LossySolution>;
export function solveElectrostatics(
  problem: Given & { frequency?: undefined },
  control?: SolveControl,
): Promise<ElectrostaticSolution>;
export function solveElectrostatics(
  problem: Given,
  control?: SolveControl,
): Promise<ElectrostaticSolution | LossySolution>;
export async function solveElectrostatics(
  problem: Given,
  control: SolveControl = {},
): Promise<ElectrostaticSolution | LossySolution> {
  const watch = new Stopwatch();
  const model = modelOf(withElement<ElectrostaticProblem>(problem));
  if (problem.frequency !== undefined)
    return (await import('./lossy/solve.js')).solveLossy(model, control, watch, (other) => discretize(other, control));
  const system = await discretize(model, control);
  watch.lap('discretize');
  const circuit = new Circuit(model, system);
  const { voltages, response } = await circuit.settle(model.conductors, true);
  watch.lap('conductors');
  const { charges } = response;
  const potential = withinConductors(model, response.potential, voltages);
  const doubts = idleWarnings(model, system);
  const byName = <T>(values: readonly T[]): Record<string, T> =>
    Object.fromEntries(model.conductors.map(({ name }, i) => [name, values[i]]));
  const states = model.conductors.map(({ voltage, charge }, i) => ({
    voltage: voltages[i],
    charge: voltage === undefined ? charge : charges[i],
  }));
  return {
    ...potential,
    get warnings() {
      return [...doubts, ...response.potential.warnings];
    },
    seconds: watch.seconds(),
    model,
    conductors: byName(states),
    field: (point) => potential.gradient(point)?.map((slope) => 0 - slope) ?? null,
    displacement(point) {
      if (response.potential.value(point) === null) return potential.gradient(point);
      const [d, axes] = [model.dimension, Array.from(point, (_, axis) => axis)];
      const points = Float64Array.from(axes.flatMap(() => Array.from(point)));
      const normals = points.map((_, at) => -Number(at % (d + 1) === 0));
      return Array.from(valuesOf(potential.flux, { dimension: d, points, normals }));
    },
    energy: lazy(() => {
      const { appliedField } = model;
      const inField = appliedField && isUnbounded(model) ? -dipoleAlongField(model, potential, appliedField) / 2 : 0;
      return states.reduce(
        (sum, { voltage, charge }) => sum + (voltage * charge) / 2,
        response.sourceEnergy() + inField,
      );
    }),
    forces: lazy(() => {
      if (!response.forces)
        throw new InputError('This method gives no forces. Use finite elements.', { key: ['method'] });
      return byName(response.forces());
    }),
    capacitance: lazy(async () => {
      checkApart(model, system);
      return circuit.capacitance();
    }),
    line: lazy(() => lineParameters(model, system, (other) => discretize(other, control))),
  };
}
