import { type StaticsResult, staticsResult } from '../electrostatics/result.js';
import { type Complex, zipParts } from '../linalg/complex.js';
import type { Solution } from '../problem/solution.js';
import { type SolutionResult, solutionResult, SYSTEM_EXTRAS } from '../study/result.js';
import type { CrossCheck } from './cross-check.js';
import { type Case, FORMAT_VERSION } from './schema.js';

export interface Probe {
  readonly at: readonly number[];
  /** Null outside the domain. */
  readonly value: number | Complex | null;
  readonly gradient: readonly (number | Complex)[] | null;
}

/** What `lobatto solve --json` prints. docs/command-line.md describes each key. */
export interface CaseResult extends SolutionResult, StaticsResult {
  readonly version: number;
  readonly probes: readonly Probe[];
  /** With a `tolerance`: the largest relative change between the last two of the `orders` tried. */
  readonly estimate?: { readonly error: number; readonly settled: boolean; readonly orders: readonly number[] };
  readonly crossCheck?: CrossCheck;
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
  const [re, im] = [solution, solution.imaginary].map((part) => part?.evaluate(Float64Array.from(points.flat())));
  const [values, gradients] = (['values', 'gradients'] as const).map((key): (number | Complex)[] =>
    re && im ? zipParts({ re: re[key], im: im[key] }) : Array.from(re?.[key] ?? []),
  );
  return points.map((at, k) => {
    if (Number.isNaN(re?.values[k])) return { at, value: null, gradient: null };
    return { at, value: values[k], gradient: gradients.slice(k * at.length, (k + 1) * at.length) };
  });
}

/** The result as plain data. */
export async function resultOf({ spec, solution, probes, meshSeconds }: SolvedCase): Promise<CaseResult> {
  return {
    version: FORMAT_VERSION,
    ...(await solutionResult(
      solution,
      SYSTEM_EXTRAS.filter((extra) => spec.report?.includes(extra)),
    )),
    // The mean edge of a generated mesh also moves with the shapes and the order, which a study would take for refinement.
    ...('size' in spec.mesh && { meshSize: spec.mesh.size / 2 ** (spec.mesh.refine ?? 0) }),
    ...(await staticsResult(solution, spec.report)),
    probes: probe(solution, probes),
    seconds: { mesh: meshSeconds, ...solution.seconds, solve: meshSeconds + solution.seconds.solve },
  };
}
