import { InputError } from '../errors.js';
import type { Solution } from '../problem/solution.js';
import type { ComplexCapacitance, LossyConductorState, LossyLineParameters, LossySolution } from './lossy/solution.js';
import type { MagnetostaticSolution } from './magnetostatics.js';
import type { Capacitance, ConductorState, ElectrostaticSolution, LineParameters } from './solution.js';

/** What a result may add about the conductors. */
export const CONDUCTOR_EXTRAS = ['capacitance', 'forces', 'line'] as const;
export type ConductorExtra = (typeof CONDUCTOR_EXTRAS)[number];

/** A solution of electrostatics or magnetostatics in figures, as plain data. */
export interface StaticsResult {
  readonly conductors?: Readonly<
    Record<string, (ConductorState | LossyConductorState) & { readonly force?: readonly number[] }>
  >;
  readonly energy?: number;
  readonly power?: number;
  readonly capacitance?: Capacitance | ComplexCapacitance;
  readonly line?: LineParameters | LossyLineParameters;
  readonly inductance?: number;
}

export const isElectrostatic = (solution: Solution): solution is ElectrostaticSolution | LossySolution =>
  'conductors' in solution;
export const isMagnetostatic = (solution: Solution): solution is MagnetostaticSolution => 'inductance' in solution;

/** It is empty for a solution of any other kind. */
export async function staticsResult(solution: Solution, report: readonly string[] = []): Promise<StaticsResult> {
  if (isMagnetostatic(solution)) return { energy: solution.energy(), inductance: solution.inductance() };
  if (!isElectrostatic(solution)) return {};
  const line = report.includes('line')
    ? await solution.line().catch((error) => {
        throw error instanceof InputError && !error.place.key ? error.at({ key: ['report'] }) : error;
      })
    : undefined;
  const forces = report.includes('forces') ? solution.forces() : undefined;
  const states = Object.entries(solution.conductors);
  return {
    conductors: Object.fromEntries(
      states.map(([name, state]) => [name, forces ? { ...state, force: forces[name] } : state]),
    ),
    energy: solution.energy(),
    ...('power' in solution && { power: solution.power() }),
    ...(report.includes('capacitance') && { capacitance: await solution.capacitance() }),
    ...(line && { line }),
  };
}
