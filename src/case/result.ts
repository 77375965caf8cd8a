import { InputError } from '../errors.js';
import type { Errors, Solution, SolverReport } from '../problem/solution.js';
import { type Case, FORMAT_VERSION } from './schema.js';

export interface Probe {
  readonly at: readonly number[];
  /** Null outside the domain. */
  readonly value: number | null;
  readonly gradient: readonly number[] | null;
}

/** What `lobatto solve --json` prints. docs/command-line.md describes each key. */
export interface CaseResult {
  readonly version: number;
  readonly dofs: number;
  readonly meshSize: number;
  readonly measure: number;
  readonly errors?: Errors;
  readonly probes: readonly Probe[];
  readonly fluxes: Readonly<Record<string, number>>;
  readonly conditionNumber?: number;
  readonly solver: SolverReport;
  readonly warnings: readonly string[];
  readonly seconds: Readonly<Record<string, number>>;
}

export interface SolvedCase {
  readonly spec: Case;
  readonly solution: Solution;
  readonly probes: readonly number[][];
  /** The time taken to read or make the mesh. */
  readonly meshSeconds: number;
}

function probe(solution: Solution, points: readonly number[][]): Probe[] {
  if (points.length === 0) return [];
  const { values, gradients } = solution.evaluate(Float64Array.from(points.flat()));
  return points.map((at, k) => {
    if (Number.isNaN(values[k])) return { at, value: null, gradient: null };
    return { at, value: values[k], gradient: [...gradients.subarray(k * at.length, (k + 1) * at.length)] };
  });
}

async function conditionNumberOf({ system }: Solution): Promise<number> {
  if (system) return (await system.conditioning()).conditionNumber;
  throw new InputError('This mesh is solved without a global matrix, so it has no condition number.', {
    key: ['report'],
  });
}

/** The result as plain data. */
export async function resultOf({ spec, solution, probes, meshSeconds }: SolvedCase): Promise<CaseResult> {
  return {
    version: FORMAT_VERSION,
    dofs: solution.dofs,
    meshSize: solution.meshSize,
    measure: solution.measure(),
    ...(solution.exact && { errors: solution.errors() }),
    probes: probe(solution, probes),
    fluxes: solution.fluxes(),
    ...(spec.report?.includes('conditionNumber') && { conditionNumber: await conditionNumberOf(solution) }),
    solver: solution.solver,
    warnings: [...solution.warnings],
    seconds: { mesh: meshSeconds, ...solution.seconds, solve: meshSeconds + solution.seconds.solve },
  };
}
