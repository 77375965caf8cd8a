// Static condensation here, the skeleton's system in PETSc, and a check of the result on the whole system.
import { condense, condensedBytes } from '../assembly/condense.js';
import { applyOperator } from '../assembly/operator.js';
import { skeletonOf } from '../assembly/skeleton.js';
import { SolveError } from '../errors.js';
import { maxNorm, residualOf } from '../linalg/vector.js';
import { surveyOf } from '../multigrid/survey.js';
import { petscOptions } from '../petsc/options.js';
import { partition } from '../petsc/partition.js';
import { findPetsc } from '../petsc/runner.js';
import { MEND, type PetscSystem, solveByPetsc } from '../petsc/solve.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import { directSolver, warmForDirect } from './direct.js';
import { withoutFixed } from './discretization.js';
import type { LinearSolver, SolverSetUp } from './linear-solver.js';
import { checkMemory, operatorBytes } from './memory.js';

const DEFAULT_TOLERANCE = 1e-13;
const DEFAULT_MAX_ITERATIONS = 2000;
/** PETSc measures a preconditioned residual, which the true error may honestly exceed by this factor. */
const SLACK = 100;
/** The backward error of a converged solve is below the first, whatever the tolerance. Rounding may leave the second. */
const [NEVER, ALWAYS] = [1e-2, 1e-11];
/** The vectors, the numbering and the buffers of the hand-off. */
const BYTES_PER_UNKNOWN = 160;

export async function petscSolver(setUp: SolverSetUp, watch: Stopwatch): Promise<LinearSolver> {
  const { discretization, control } = setUp;
  const { ranks = 1, tolerance = DEFAULT_TOLERANCE, maxIterations = DEFAULT_MAX_ITERATIONS } = setUp.options;
  const options = petscOptions(setUp.options.options);
  const run = await findPetsc(control);
  const { operator, fixed } = discretization;
  const { space } = operator;
  const skeleton = skeletonOf(operator, fixed);
  // Condensation alone solves such a problem.
  if (skeleton.size === 0) return directSolver(setUp, watch);
  const bytes = operatorBytes(operator) + condensedBytes(space, skeleton) + BYTES_PER_UNKNOWN * space.size;
  checkMemory(bytes, control.memoryLimit);
  const pieces = partition(skeleton, ranks);
  watch.lap('order');
  const condensed = await condense(operator, skeleton, {
    signal: control.signal,
    onProgress: (done) => control.onProgress?.('condense', done),
    threads: warmForDirect(space),
  });
  watch.lap('condense');

  const { matrix, scale } = condensed;
  const symmetry = matrix.symmetric.includes(0) ? 'unsymmetric' : 'definite';
  const matrixKind = surveyOf(operator).indefinite ? 'indefinite' : symmetry;
  const system: PetscSystem = {
    matrix,
    scale,
    partition: pieces,
    settings: { matrixKind, tolerance, maxIterations, options },
  };
  const apply = (x: Float64Array): Float64Array => withoutFixed(applyOperator(operator, x), fixed);

  return {
    async solve(b, watch) {
      // The sweeps cannot wait for PETSc, so one gives the skeleton's load and another takes its solution.
      let load = b;
      condensed.solve(b, (reduced) => (load = reduced));
      const { report, ...onSkeleton } = await solveByPetsc(run, system, load);
      const x = condensed.solve(b, () => onSkeleton.x);
      const error = condensed.solve(new Float64Array(b.length), () => onSkeleton.error);
      const residual = maxNorm(residualOf(apply, x, b));
      const backwardError = residual && residual / (2 * scale * maxNorm(x) + maxNorm(b));
      watch?.lap('petsc');

      const allowed = Math.min(NEVER, Math.max(ALWAYS, SLACK * report.tolerance));
      if (!(backwardError <= allowed)) {
        const found = `the backward error of its solution is ${backwardError.toPrecision(2)}`;
        throw new SolveError(`PETSc's ${report.method} reported ${report.reason}, but ${found}. ${MEND}`);
      }
      const warnings = report.unusedOptions.map(
        (name) => `PETSc's ${report.method} did not use the option "${name}". Check its spelling and its prefix.`,
      );
      // At the default tolerance, rounding is what leaves an error. At a looser one, the iteration does.
      const isLoose = report.tolerance > DEFAULT_TOLERANCE;
      const share = maxNorm(error) && maxNorm(error) / maxNorm(x);
      if (isLoose && !(share <= allowed)) {
        const found = `The linear solve may have left an error of ${share.toPrecision(2)} times the solution`;
        warnings.push(`${found}, far above its tolerance. Lower solver.tolerance, or choose a stronger pc_type.`);
      }
      const noise = isLoose ? undefined : error;
      return { x, noise, warnings, report: { kind: 'petsc', iterations: report.iterations, backwardError } };
    },
  };
}
