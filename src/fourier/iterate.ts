import { SolveError } from '../errors.js';
import { conjugateGradients, gmres, type KrylovOptions, type KrylovResult, type LinearMap } from '../linalg/krylov.js';
import { addScaled, maxNorm } from '../linalg/vector.js';
import type { SolveControl, SolverOptions } from '../problem/problem.js';
import type { SolverReport } from '../problem/solution.js';
import { cellRows, toRings } from './radial-space.js';
import type { AnnulusSystem } from './system.js';

export interface SystemSolution {
  readonly coefficients: Float64Array;
  /** ∮ κ∂ₙu on the inner and the outer circle. */
  readonly fluxes: number[];
  readonly report: SolverReport;
  /** The relative size of the last step of refinement: an estimate of the error that round-off has left in u. */
  readonly roundOff: number;
}

const MOST_REFINEMENTS = 4;

/** The size of the function that a vector stands for. In a Wang-Ball basis the vector itself can be far larger. */
function functionSize({ cells, grid: { width } }: AnnulusSystem, u: Float64Array): number {
  if (cells[0].cell.basis.family !== 'wang-ball') return maxNorm(u);
  return cells.reduce(
    (most, { cell, values }) => Math.max(most, maxNorm(toRings(values, cellRows(cell, u, width), width))),
    0,
  );
}

/** Conjugate gradients for A x = b. If they break down, as a negative reaction can make them, GMRES takes over. */
function iterateCoupled(
  system: AnnulusSystem,
  b: Float64Array,
  solver: SolverOptions,
  control: SolveControl,
): KrylovResult {
  const { tolerance = 1e-14, maxIterations = 5000 } = solver;
  const [image, preconditioned] = [new Float64Array(b.length), new Float64Array(b.length)];
  const apply: LinearMap = (x) => system.apply(x, image);
  const options: KrylovOptions = {
    tolerance,
    maxIterations,
    precondition: (r) => system.radialSolver.solve(r, preconditioned),
    onIteration(_, residual) {
      control.signal?.throwIfAborted();
      control.onProgress?.('linear', Math.max(0, Math.min(1, Math.log(residual) / Math.log(tolerance))));
    },
  };
  const first = conjugateGradients(apply, b, options);
  if (!first.stalled || !system.cells.some(({ reaction }) => reaction.negative)) return first;
  const second = gmres(apply, b, { ...options, guess: first.x, maxIterations: maxIterations - first.iterations });
  return { ...second, iterations: first.iterations + second.iterations };
}

/** One radial solve for each wave number, corrected by iterative refinement or, if coupled, by conjugate gradients. */
export function solveSystem(system: AnnulusSystem, options: SolverOptions, control: SolveControl): SystemSolution {
  const { radialSolver, coupled, grid } = system;
  const u = system.lifting();
  const [residual, step] = [new Float64Array(u.length), new Float64Array(u.length)];
  let fluxes = system.residual(u, residual);
  const loadSize = maxNorm(residual);
  const correct = (correction: Float64Array): void => {
    control.signal?.throwIfAborted();
    if (!Number.isFinite(maxNorm(addScaled(u, -1, correction)))) throw singular();
    fluxes = system.residual(u, residual);
  };
  const nextStep = (): number =>
    functionSize(system, radialSolver.solve(residual, step)) / (functionSize(system, u) || 1);

  correct(radialSolver.solve(residual, step));
  const krylov = coupled ? iterateCoupled(system, residual, options, control) : undefined;
  let [iterations, roundOff] = [krylov?.iterations ?? 0, 0];
  if (krylov) {
    correct(krylov.x);
    if (options.tolerance === undefined) roundOff = nextStep();
  } else {
    do {
      roundOff = nextStep();
      correct(step);
    } while (++iterations < MOST_REFINEMENTS && roundOff > 1e-9);
  }
  const matrixSize = system.circles.reduce(
    (most, { transfer }) => (transfer < Infinity ? Math.max(most, transfer) : most),
    radialSolver.largestEntry((grid.width - 1) / 2),
  );
  const backwardError = maxNorm(residual) / (matrixSize * maxNorm(u) + loadSize || 1);
  // An iteration that has stalled at round-off has done all that can be done.
  if (krylov && !krylov.converged && !(krylov.stalled && backwardError < 1e-12)) throw unconverged(krylov);
  if (roundOff > 1e-2) throw singular();
  const kind = coupled ? 'fourier-cg' : 'fourier';
  return { coefficients: u, fluxes, roundOff, report: { kind, iterations, backwardError } };
}

function unconverged({ iterations, residual, stalled }: KrylovResult): SolveError {
  const mend = stalled ? 'Use a mesh of cells, which is solved directly.' : 'Raise solver.maxIterations.';
  return new SolveError(
    `The coupling between wave numbers did not converge: the relative residual is ${residual.toExponential(1)} after ${iterations} iterations. ${mend}`,
  );
}

const singular = (): SolveError =>
  new SolveError(
    'The problem is singular to working precision. The cause may be a negative reaction at a resonance, Neumann conditions with a reaction too small to fix the mean, or a Wang-Ball basis of high order.',
  );
