import { InputError } from '../errors.js';
import { solve } from '../poisson/solve.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { dimensionOf } from '../problem/validate.js';
import { buildMesh, buildPanelProblem, buildProbes, buildProblem, inCaseTerms, isStatics } from './build.js';
import type { CaseFiles } from './files.js';
import { resultOf, type SolvedCase } from './result.js';
import type { Case } from './schema.js';
import { type Outcome, settle } from './tolerance.js';

async function withCaseKeys<R>(spec: Case, work: () => Promise<R>): Promise<R> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof InputError ? inCaseTerms(error, spec) : error;
  }
}

/** What a case's problem was solved on. */
type Meshed = Pick<Problem, 'mesh' | 'domain' | 'element' | 'enforce'>;

const meshedAs = (spec: Case, solution: Solution): Meshed => ({
  get mesh() {
    return solution.embedding?.background ?? solution.piecewise.mesh;
  },
  domain: solution.embedding?.domain,
  element: { basis: 'lagrange', ...spec.element },
  enforce: spec.enforce,
});

async function solveStatics(
  spec: Case,
  files: CaseFiles,
  control?: SolveControl,
): Promise<SolvedCase & { problem: Meshed }> {
  const { buildStatics } = await import('./statics.js');
  const start = performance.now();
  const statics = await buildStatics(spec, files);
  const meshSeconds = (performance.now() - start) / 1000;
  const probes = await buildProbes(spec, statics.dimension, files);
  const solution = await withCaseKeys(spec, () => statics.solve(control));
  return { spec, problem: meshedAs(spec, solution), probes, meshSeconds, solution };
}

/** Solves a valid case. The keys of its errors are those of the case, to which `withPositions` adds the line. */
export async function solveCase(
  spec: Case,
  files: CaseFiles,
  control?: SolveControl,
): Promise<SolvedCase & { problem: Meshed }> {
  if (isStatics(spec)) return solveStatics(spec, files, control);
  if (spec.method === 'boundary-element') {
    const [stated, probes] = [await buildPanelProblem(spec, files), await buildProbes(spec, 2, files)];
    const solution = await withCaseKeys(spec, () => solve(stated, control));
    return { spec, problem: meshedAs(spec, solution), probes, meshSeconds: 0, solution };
  }
  const start = performance.now();
  const mesh = await buildMesh(spec, files);
  const meshSeconds = (performance.now() - start) / 1000;
  const problem = await buildProblem(spec, mesh);
  const probes = await buildProbes(spec, dimensionOf(mesh), files);
  return { spec, problem, probes, meshSeconds, solution: await withCaseKeys(spec, () => solve(problem, control)) };
}

/** The same, with the result that the case asks for, and at the order that its `tolerance` takes. */
export async function runCase(spec: Case, files: CaseFiles, control?: SolveControl): Promise<Outcome> {
  const run = async (attempt: Case): Promise<Outcome> => {
    const solved = await solveCase(attempt, files, control);
    return { spec: attempt, solution: solved.solution, result: await withCaseKeys(spec, () => resultOf(solved)) };
  };
  return spec.tolerance === undefined ? run(spec) : settle(spec, spec.tolerance, run);
}
