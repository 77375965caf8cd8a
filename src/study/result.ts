import { InputError, type KeyPath } from '../errors.js';
import { complex, type Complex } from '../linalg/complex.js';
import type { Conditioning, Errors, MatrixKind, Solution, SolverReport } from '../problem/solution.js';

const CONDITION_NUMBERS = {
  conditionNumber: 'full',
  condensedConditionNumber: 'condensed',
  scaledConditionNumber: 'scaled',
} as const;

/** What a result may add about the linear system. */
export const SYSTEM_EXTRAS = [
  'conditionNumber',
  'condensedConditionNumber',
  'scaledConditionNumber',
  'singularValues',
  'truncation',
] as const;
export type SystemExtra = (typeof SYSTEM_EXTRAS)[number];

export interface SystemResult {
  readonly conditionNumber?: number;
  readonly condensedConditionNumber?: number;
  readonly scaledConditionNumber?: number;
  /** Of the full matrix. */
  readonly singularValues?: Pick<Conditioning, 'largest' | 'smallest'>;
  /** ‖A u − b‖₁ for the interpolant u of the exact solution. */
  readonly truncation?: number;
}

/** A solution in figures, as plain data. */
export interface SolutionResult extends SystemResult {
  readonly dimension: number;
  readonly order: number;
  readonly dofs: number;
  readonly meshSize: number;
  readonly measure: number;
  readonly errors?: Errors;
  readonly fluxes: Readonly<Record<string, number | Complex>>;
  /** The limit of u, less the applied part, far beyond a `kelvin` boundary. */
  readonly farValue?: number | Complex;
  readonly solver: SolverReport;
  readonly warnings: readonly string[];
  readonly seconds: Readonly<Record<string, number>>;
}

export const noSystem = (key: KeyPath): InputError =>
  new InputError('An annulus is solved without a global matrix. For one, mesh the ring or embed it in a box.', { key });

async function systemResult({ system, imaginary }: Solution, report: readonly SystemExtra[]): Promise<SystemResult> {
  if (report.length === 0) return {};
  if (imaginary) throw new InputError(`A complex system has no "${report[0]}" to report.`, { key: ['report'] });
  if (!system) throw noSystem(['report']);
  const found: Partial<Record<MatrixKind, Conditioning>> = {};
  const result: { -readonly [K in SystemExtra]?: SystemResult[K] } = {};
  for (const extra of report) {
    if (extra === 'truncation') {
      result.truncation = system.truncation();
      continue;
    }
    const kind = extra === 'singularValues' ? 'full' : CONDITION_NUMBERS[extra];
    const { largest, smallest, conditionNumber } = (found[kind] ??= await system.conditioning(kind));
    if (extra === 'singularValues') result.singularValues = { largest, smallest };
    else result[extra] = conditionNumber;
  }
  return result;
}

export async function solutionResult(solution: Solution, report: readonly SystemExtra[] = []): Promise<SolutionResult> {
  const { farField, imaginary } = solution;
  const whole = (re: number, im?: number): number | Complex => (im === undefined ? re : complex(re, im));
  return {
    dimension: solution.dimension,
    order: solution.order,
    dofs: solution.dofs,
    meshSize: solution.meshSize,
    measure: solution.measure(),
    ...(solution.exact && { errors: solution.errors() }),
    fluxes: Object.fromEntries(
      Object.entries(solution.fluxes()).map(([name, flux]) => [name, whole(flux, imaginary?.fluxes()[name])]),
    ),
    ...(farField && { farValue: whole(farField.value, imaginary?.farField?.value) }),
    ...(await systemResult(solution, report)),
    solver: solution.solver,
    warnings: [...solution.warnings],
    seconds: solution.seconds,
  };
}
