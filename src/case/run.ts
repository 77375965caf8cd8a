import { InputError } from '../errors.js';
import { solve } from '../poisson/solve.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { dimensionOf } from '../problem/validate.js';
import { buildMesh, buildProbes, buildProblem, inCaseTerms } from './build.js';
import type { CaseFiles } from './files.js';
import { type CaseResult, resultOf, type SolvedCase } from './result.js';
import type { Case } from './schema.js';

async function withCaseKeys<R>(spec: Case, work: () => Promise<R>): Promise<R> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? inCaseTerms(error, spec) : error;
  }
}

/** Solves a valid case. The keys of its errors are those of the case, to which `withPositions` adds the line. */
export async function solveCase(
  spec: Case,
  files: CaseFiles,
  control?: SolveControl,
): Promise<SolvedCase & { problem: Problem }> {
  const start = performance.now();
  const mesh = await buildMesh(spec, files);
  const meshSeconds = (performance.now() - start) / 1000;
  const problem = await buildProblem(spec, mesh);
  const probes = await buildProbes(spec, dimensionOf(mesh), files);
  return { spec, problem, probes, meshSeconds, solution: await withCaseKeys(spec, () => solve(problem, control)) };
}

/** The same, with the result that the case asks for. */
export async function runCase(
  spec: Case,
  files: CaseFiles,
  control?: SolveControl,
): Promise<{ solution: Solution; result: CaseResult }> {
  const solved = await solveCase(spec, files, control);
  return { solution: solved.solution, result: await withCaseKeys(spec, () => resultOf(solved)) };
}
