// The direct solver and conjugate gradients, with open sides settled by GMRES around either.
import { InputError, SolveError } from '../errors.js';
import { factorize } from '../linalg/factorize.js';
import { conjugateGradients, gmres } from '../linalg/krylov.js';
import { addScaled, maxNorm } from '../linalg/vector.js';
import type { SolveControl, SolverOptions } from '../problem/problem.js';
import { RELAXATION_KINDS } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import type { SolverReport } from '../problem/solution.js';
import type { Grid } from './grid.js';
import { diagonalOf, elementsOf, type Equations, freeNodes, onFree, outflow, residual } from './network.js';
import type { Feedback } from './open/closure.js';
import { relaxation } from './relax.js';
import { separableInverse } from './separable.js';

export type Outcome = Omit<SolverReport, 'backwardError'> & { readonly warnings?: readonly string[] };

/** Given u at the fixed nodes and 0 elsewhere, it fills in the rest. */
export type GridSolver = (load: Float64Array, u: Float64Array, feedback?: Feedback) => Promise<Outcome>;

/** Corrects u at the free nodes, and returns the iterations that took. */
type Completion = (load: Float64Array, u: Float64Array) => number;

/** From this many nodes in 3D, `auto` iterates. */
const LARGE = 4000;
/** Sines and cosines along an axis make a dense matrix. */
const LONGEST_AXIS = 2000;
const MAX_OPEN_STEPS = 1500;
const MAX_REFINEMENTS = 12;
const SINGULAR =
  'The difference equations are singular to working precision. Look for a negative reaction that meets an eigenvalue, ' +
  'an extreme contrast in the coefficient, or a reaction too weak to fix the level of u.';

async function direct(equations: Equations, control: SolveControl): Promise<Completion> {
  const free = freeNodes(equations.fixed);
  if (free.length === 0) return () => 0;
  const { signal, memoryLimit, onProgress } = control;
  const factors = await factorize(elementsOf(equations), {
    signal,
    memoryLimit,
    onProgress: onProgress && ((done) => onProgress('factorize', done)),
  });
  const isDefinite = factors.stats.kind === 'cholesky';
  if (factors.stats.perturbedPivots > 0 || (!isDefinite && factors.stats.smallestPivot < 1e-11))
    throw new SolveError(SINGULAR);
  // The residual is made of differences of u, so refinement mends what a high contrast costs the factors.
  return (load, u) => {
    let change = Infinity;
    for (let step = 0; step < MAX_REFINEMENTS; step++) {
      const r = residual(equations, load, u);
      const correction = factors.solve(Float64Array.from(free, (node) => r[node]));
      correction.forEach((value, k) => (u[free[k]] += value));
      const previous = change;
      change = maxNorm(correction) / (maxNorm(u) || 1);
      if (change < 1e-10 || (change < 1e-7 && change > previous / 2)) return step;
    }
    throw new SolveError(SINGULAR);
  };
}

function iterative(grid: Grid, equations: Equations, options: SolverOptions, { signal }: SolveControl): Completion {
  const { network, fixed } = equations;
  const { tolerance = 1e-11, maxIterations = 20_000 } = options;
  const isBox = fixed.length === grid.size && Math.max(...grid.cells) <= LONGEST_AXIS;
  const diagonal = diagonalOf(network);
  const inverse = isBox ? separableInverse(grid, fixed) : (r: Float64Array) => r.map((value, i) => value / diagonal[i]);
  return (load, u) => {
    const found = conjugateGradients((x) => onFree(outflow(network, x), fixed), residual(equations, load, u), {
      precondition: (r) => onFree(inverse(r), fixed),
      tolerance,
      maxIterations,
      onIteration: () => signal?.throwIfAborted(),
    });
    if (!found.converged && !(found.stalled && found.residual < 1e-8)) {
      const state = `${found.iterations} iterations, at a relative residual of ${found.residual.toExponential(1)}`;
      throw new SolveError(`Conjugate gradients stopped after ${state}. Use solver: { kind: direct }.`);
    }
    addScaled(u, 1, found.x);
    return found.iterations;
  };
}

/** Solves g = T(u(g)) for the values g on the open sides. Each step of GMRES is one solve with given values. */
function settle(complete: Completion, feedback: Feedback, load: Float64Array, u: Float64Array): number {
  const { nodes, kind, tolerance } = feedback;
  const respond = (values: Float64Array, ownLoad: Float64Array, v: Float64Array): Float64Array => {
    nodes.forEach((node, q) => (v[node] = values[q]));
    complete(ownLoad, v);
    return v;
  };
  const none = new Float64Array(u.length);
  const start = feedback.values(respond(new Float64Array(nodes.length), load, u.slice()), load);
  const apply = (g: Float64Array): Float64Array =>
    addScaled(g.slice(), -1, feedback.values(respond(g, none, none.slice()), none));
  const found = gmres(apply, start, { tolerance, restart: MAX_OPEN_STEPS, maxIterations: MAX_OPEN_STEPS });
  if (!(found.residual < 100 * tolerance)) {
    const state = `the mismatch is still ${found.residual.toExponential(1)} after ${found.iterations} steps`;
    throw new SolveError(`The "${kind}" condition does not converge: ${state}. ${feedback.advice}`);
  }
  respond(found.x, load, u);
  return found.iterations;
}

export async function gridSolver(
  grid: Grid,
  equations: Equations,
  options: SolverOptions,
  control: SolveControl,
): Promise<GridSolver> {
  const { kind = 'auto' } = options;
  if (RELAXATION_KINDS.some((each) => each === kind)) return relaxation(equations, options, control);
  if (kind !== 'auto' && kind !== 'direct') {
    const reason = `Finite differences have no "${kind}" solver. Choose from "auto", "direct", "${RELAXATION_KINDS.join('", "')}".`;
    throw new InputError(reason, { key: ['solver', 'kind'] });
  }
  const { dimension, shunt } = equations.network;
  const iterates = kind === 'auto' && dimension === 3 && shunt.length > LARGE && shunt.every((value) => value >= 0);
  const complete = iterates ? iterative(grid, equations, options, control) : await direct(equations, control);
  return async (load, u, feedback) => {
    await checkpoint(control, 'iterate', 0);
    const iterations = feedback ? settle(complete, feedback, load, u) : complete(load, u);
    return { kind: iterates ? 'conjugate-gradients' : 'direct', iterations };
  };
}
