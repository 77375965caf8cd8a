// Jacobi, Gauss-Seidel and successive over-relaxation, with the stopping rule of Salem and Aldabbagh.
import { SolveError } from '../errors.js';
import { conjugateGradients } from '../linalg/krylov.js';
import { groupByKey } from '../linalg/ordering/incidence.js';
import { dot, maxNorm, norm, scaled } from '../linalg/vector.js';
import type { SolveControl, SolverOptions } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import type { SolverReport } from '../problem/solution.js';
import { diagonalOf, type Equations, freeNodes, onFree, outflow, residual } from './network.js';
import type { Feedback } from './open/closure.js';

type Relaxed = Omit<SolverReport, 'backwardError'> & { readonly warnings: string[] };

/** A residual that has grown by this factor will not come back. */
const DIVERGED = 1e8;
/** The error, relative to the largest value, above which an iteration has stopped too soon. */
const DOUBTFUL = 1e-3;

/**
 * The least λ in A x = λ D x, by two steps of inverse iteration from a constant. Jacobi's sweep shrinks the error by
 * 1 − λ, whatever the sides, electrodes and materials; in a grounded square of n cells that is cos(π/n).
 */
function slowestMode({ network, fixed }: Equations, diagonal: Float64Array): number {
  const apply = (x: Float64Array): Float64Array => onFree(outflow(network, x), fixed);
  const weigh = (x: Float64Array): Float64Array =>
    onFree(
      x.map((value, i) => value * diagonal[i]),
      fixed,
    );
  const options = {
    precondition: (r: Float64Array) => r.map((value, i) => value / diagonal[i]),
    tolerance: 0.03,
    maxIterations: 20_000,
  };
  let x: Float64Array = new Float64Array(fixed.length).fill(1);
  for (let step = 0; step < 2; step++) x = conjugateGradients(apply, weigh(x), options).x;
  const lambda = dot(x, apply(x)) / dot(x, weigh(x));
  return lambda > 0 && lambda < 1 ? lambda : 1;
}

/** One sweep, which reads `old` and writes `u`. It returns the norm of the residuals as it meets them. */
function sweeper({ network, fixed }: Equations, diagonal: Float64Array, omega: number) {
  const { ends, conductances } = network;
  const { starts, items } = groupByKey(ends, fixed.length);
  const [neighbours, weights] = [
    items.map((at) => ends[at ^ 1]),
    Float64Array.from(items, (at) => conductances[at >> 1]),
  ];
  const [free, steps] = [freeNodes(fixed), diagonal.map((entry) => omega / entry)];
  return (load: Float64Array, old: Float64Array, u: Float64Array): number => {
    let squares = 0;
    for (let k = 0; k < free.length; k++) {
      const i = free[k];
      let r = load[i] - diagonal[i] * old[i];
      for (let at = starts[i]; at < starts[i + 1]; at++) r += weights[at] * old[neighbours[at]];
      u[i] = old[i] + steps[i] * r;
      squares += r * r;
    }
    return Math.sqrt(squares);
  };
}

/** The root mean square of (u − before) / (relative · |u| + absolute). */
function weightedChange(u: Float64Array, before: Float64Array, relative: number, absolute: number): number {
  let squares = 0;
  for (let i = 0; i < u.length; i++) {
    const change = u[i] - before[i];
    if (change !== 0) squares += (change / (relative * Math.abs(u[i]) + absolute)) ** 2;
  }
  return Math.sqrt(squares / u.length);
}

export function relaxation(equations: Equations, options: SolverOptions, control: SolveControl) {
  const { kind = 'sor', tolerance = 1e-10, absoluteTolerance, maxIterations = 200_000 } = options;
  const diagonal = diagonalOf(equations.network);
  const lambda = slowestMode(equations, diagonal);
  // Young's optimal factor, 2 / (1 + √(1 − μ²)) for Jacobi's spectral radius μ = 1 − λ.
  const omega = kind === 'sor' ? (options.omega ?? 2 / (1 + Math.sqrt(lambda * (2 - lambda)))) : 1;
  const sweep = sweeper(equations, diagonal, omega);
  const mend = 'Use solver: { kind: auto }, which does not relax.';

  return async (load: Float64Array, u: Float64Array, feedback?: Feedback): Promise<Relaxed> => {
    const [history, before] = [[] as number[], u.slice()];
    const period = feedback?.isCostly ? Math.ceil(2 / Math.sqrt(lambda)) : 1;
    let scale = norm(residual(equations, load, u));
    for (let change = Infinity; !(change < 1);) {
      before.set(u);
      const size = sweep(load, kind === 'jacobi' ? before : u, u);
      scale ||= size;
      const count = history.push(size && size / scale);
      if (!(size <= DIVERGED * scale)) {
        const cause = feedback ? `with "${feedback.kind}" sides` : 'on equations that are not positive definite';
        throw new SolveError(`The "${kind}" iteration diverges ${cause}, as ${count} sweeps show. ${mend}`);
      }
      if (count % period === 0) {
        const damping = feedback?.isCostly ? 0.5 : 1;
        feedback
          ?.values(u, load)
          .forEach((value, q) => (u[feedback.nodes[q]] += damping * (value - u[feedback.nodes[q]])));
        change = weightedChange(u, before, tolerance, absoluteTolerance ?? tolerance * maxNorm(u));
      }
      if (count >= maxIterations && !(change < 1)) {
        const state = `its weighted change is ${change.toPrecision(3)} after ${count} sweeps, and must fall below 1`;
        throw new SolveError(`The "${kind}" iteration has not converged: ${state}. ${mend} Or raise "maxIterations".`);
      }
      if (count % 16 === 0)
        await checkpoint(control, 'iterate', Math.max(0, Math.min(1, 1 - Math.log(change) / -Math.log(tolerance))));
    }
    // A small change hides an error that is larger by 1/λ.
    const error = maxNorm(scaled(1 / lambda, residual(equations, load, u)).map((r, i) => r / diagonal[i]));
    const warnings =
      error > DOUBTFUL * maxNorm(u)
        ? [
            `The "${kind}" iteration met its stopping rule, but its error may be ${(error / maxNorm(u)).toPrecision(2)} of the largest value. Lower the tolerances.`,
          ]
        : [];
    return { kind, iterations: history.length, history, ...(kind === 'sor' && { omega }), warnings };
  };
}
