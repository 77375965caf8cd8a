import { InputError } from '../errors.js';
import { solve } from '../poisson/solve.js';
import type { SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { dimensionOf } from '../problem/validate.js';
import { buildMesh, buildProbes, buildProblem, inCaseTerms } from './build.js';
import type { CaseFiles } from './files.js';
import { type CaseResult, resultOf } from './result.js';
import type { Case } from './schema.js';

/** Solves a valid case. The keys of its errors are those of the case, to which `withPositions` adds the line. */
export async function runCase(
  spec: Case,
  files: CaseFiles,
  control?: SolveControl,
): Promise<{ solution: Solution; result: CaseResult }> {
  const start = performance.now();
  const mesh = await buildMesh(spec.mesh, files);
  const meshSeconds = (performance.now() - start) / 1000;
  const problem = await buildProblem(spec, mesh);
  const probes = await buildProbes(spec, dimensionOf(mesh), files);
  try {
    const solution = await solve(problem, control);
    return { solution, result: await resultOf({ spec, solution, probes, meshSeconds }) };
  } catch (error) {
    throw error instanceof InputError ? inCaseTerms(error, spec) : error;
  }
}
