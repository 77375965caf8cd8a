import { formatPoint, InputError } from '../errors.js';
import { lazy } from '../memo.js';
import { pointAt } from '../mesh/mesh.js';
import { type OnGrid, type SolveControl, withElement } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { pointQueries, Stopwatch } from '../problem/solution-parts.js';
import { Circuit } from './circuit.js';
import { dipoleAlongField, isUnbounded } from './far-field.js';
import { lineParameters } from './line.js';
import type { Method, System } from './method.js';
import type { Model } from './model.js';
import { contactsOf } from './placement.js';
import type { ElectrostaticProblem, MethodName } from './problem.js';
import type { ElectrostaticSolution } from './solution.js';
import { modelOf } from './validate.js';

const METHODS: Partial<Record<MethodName, () => Promise<Method>>> = {
  'finite-element': async () => (await import('./elements/system.js')).finiteElements,
  'boundary-element': async () => (await import('./panels/system.js')).boundaryElements,
  'finite-difference': async () => (await import('./differences.js')).finiteDifferences,
};

async function discretize(model: Model, control: SolveControl): Promise<System> {
  const { method = 'finite-element' } = model.problem;
  const load = METHODS[method];
  if (!load) throw new InputError(`The method "${method}" is not available.`, { key: ['method'] });
  return (await load())(model, control);
}

function checkApart(model: Model, system: System): void {
  const [contact] = system.contacts ?? contactsOf(model);
  if (!contact) return;
  const { first, second, at } = contact;
  const reason = `It touches "${first.name}" at ${formatPoint(at)}, so the capacitance between them is infinite.`;
  throw new InputError(`${reason} Make them one conductor with a union.`, { key: second.key });
}

/** The same potential, which also answers inside the conductors that are shapes. */
function withinConductors(
  { conductors, dimension: d, problem, coordinates }: Model,
  potential: Solution,
  voltages: number[],
): Solution {
  const isInDomain = (point: Float64Array): boolean =>
    point.every(Number.isFinite) &&
    !(coordinates === 'axisymmetric' && point[0] < 0) &&
    (problem.domain?.contains(point) ?? true);
  const filled: Solution['evaluate'] = (points, beyond) => {
    const found = potential.evaluate(points, beyond);
    found.values.forEach((value, q) => {
      const point = pointAt(points, q, d);
      const holder =
        Number.isNaN(value) && isInDomain(point) ? conductors.findIndex(({ shape }) => shape?.contains(point)) : -1;
      if (holder < 0) return;
      found.values[q] = voltages[holder];
      found.gradients.fill(0, q * d, (q + 1) * d);
    });
    return found;
  };
  const { evaluate, value, gradient } = pointQueries(d, filled, []);
  return { ...potential, evaluate, value, gradient };
}

/** Where nothing else takes up charge, conductors at one voltage have none. That is right, but seldom what was meant. */
function idleWarnings(model: Model, { grounded }: System): string[] {
  const { conductors, materials, pointCharges, chargeDensity, appliedField, problem } = model;
  const densities = [chargeDensity, ...materials.flatMap((m) => [m.chargeDensity, m.surfaceCharge])];
  const isDriven = appliedField || pointCharges.length > 0 || densities.some(({ constant }) => constant !== 0);
  const hasFlux = Object.values(problem.boundaries ?? {}).some(({ kind }) => kind !== 'open');
  const given = new Set(conductors.flatMap(({ voltage }) => voltage ?? []));
  if (grounded || isDriven || hasFlux || given.size !== 1 || conductors.some(({ charge }) => charge !== 0)) return [];
  const why = isUnbounded(model) ? 'The open plane has no ground at infinity' : 'The boundary is insulating';
  return [`${why}, so with only one voltage there is no charge and no field. Add a conductor at another voltage.`];
}

/** Solves for the potential around conductors, by the problem's method. It rejects as `solve` does. */
export async function solveElectrostatics(
  problem: ElectrostaticProblem | OnGrid<ElectrostaticProblem>,
  control: SolveControl = {},
): Promise<ElectrostaticSolution> {
  const watch = new Stopwatch();
  const model = modelOf(withElement<ElectrostaticProblem>(problem));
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
