import { formatPoint, InputError } from '../errors.js';
import { lazy } from '../memo.js';
import type { SolveControl } from '../problem/problem.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { Circuit } from './circuit.js';
import { lineParameters } from './line.js';
import type { Method, System } from './method.js';
import type { Model } from './model.js';
import { contactsOf } from './placement.js';
import type { ElectrostaticProblem, MethodName } from './problem.js';
import type { ElectrostaticSolution } from './solution.js';
import { modelOf } from './validate.js';

const METHODS: Partial<Record<MethodName, () => Promise<Method>>> = {};

async function discretize(model: Model, control: SolveControl): Promise<System> {
  const { method = 'finite-element' } = model.problem;
  const load = METHODS[method];
  if (!load) throw new InputError(`The method "${method}" is not available.`, { key: ['method'] });
  return (await load())(model, control);
}

function checkApart(model: Model): void {
  const [contact] = contactsOf(model);
  if (!contact) return;
  const { first, second, at } = contact;
  const reason = `It touches "${first.name}" at ${formatPoint(at)}, so the capacitance between them is infinite.`;
  throw new InputError(`${reason} Make them one conductor with a union.`, { key: second.key });
}

/** Solves for the potential around conductors, by the problem's method. It rejects as `solve` does. */
export async function solveElectrostatics(
  problem: ElectrostaticProblem,
  control: SolveControl = {},
): Promise<ElectrostaticSolution> {
  const watch = new Stopwatch();
  const model = modelOf(problem);
  const system = await discretize(model, control);
  watch.lap('discretize');
  const circuit = new Circuit(model, system);
  const { voltages, response } = await circuit.settle(model.conductors, true);
  watch.lap('conductors');
  const { potential, charges } = response;
  const byName = <T>(values: readonly T[]): Record<string, T> =>
    Object.fromEntries(model.conductors.map(({ name }, i) => [name, values[i]]));
  const states = model.conductors.map(({ voltage, charge }, i) => ({
    voltage: voltages[i],
    charge: voltage === undefined ? charge : charges[i],
  }));
  return {
    ...potential,
    get warnings() {
      return potential.warnings;
    },
    seconds: watch.seconds(),
    model,
    conductors: byName(states),
    field: (point) => potential.gradient(point)?.map((slope) => 0 - slope) ?? null,
    energy: lazy(() =>
      states.reduce((sum, { voltage, charge }) => sum + (voltage * charge) / 2, response.sourceEnergy()),
    ),
    forces: lazy(() => {
      if (!response.forces)
        throw new InputError('This method gives no forces. Use finite elements.', { key: ['method'] });
      return byName(response.forces());
    }),
    capacitance: lazy(async () => {
      checkApart(model);
      return circuit.capacitance();
    }),
    line: lazy(() => lineParameters(model, system, (other) => discretize(other, control))),
  };
}
