// The choice between the direct solver and multigrid. It rests on counts and never on a clock, so it is repeatable.
import { SolveError } from '../errors.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import { directSolver, warmForDirect } from './direct.js';
import { directCost, fitsDirectly, guessDirectCost } from './direct-cost.js';
import type { LinearSolver, SolverSetUp } from './linear-solver.js';
import { checkMemory, operatorBytes } from './memory.js';

/** A direct solve that is expected to be quicker than this, in seconds, is not worth trying to beat. */
const QUICK = 0.15;
/** The guess at the direct solver's cost is trusted to this factor, so that an ordering is paid for only in doubt. */
const DOUBT = 2;
/** Multigrid may take this many times its expected iterations, however cheap the direct solver is. */
const LEEWAY = 2;

/** Multigrid, until it fails or would take longer than `patience` iterations, and the direct solver from then on. */
async function withFallback(setUp: SolverSetUp, watch: Stopwatch, patience: number): Promise<LinearSolver> {
  const { multigridSolver } = await import('./iterative.js');
  let warnings: string[] = [];
  const giveUp = (error: unknown): undefined => {
    if (!(error instanceof SolveError)) throw error;
    const fits = directCost(setUp.discretization, setUp.solves).bytes <= setUp.control.memoryLimit;
    if (!fits)
      throw new SolveError(
        `${error.message} The direct solver would not fit in memory. Use "multigrid" with a larger solver.maxIterations, or a smaller problem.`,
      );
    warnings = [`${error.message} The direct solver was used instead; solver.kind "direct" would save the attempt.`];
    return undefined;
  };
  let multigrid = await multigridSolver(setUp, watch, patience).catch(giveUp);
  return {
    async solve(b, watch) {
      const solution = await multigrid?.solve(b, watch).catch(giveUp);
      if (solution) return solution;
      multigrid = undefined;
      return { ...(await (await directSolver(setUp, watch)).solve(b, watch)), warnings };
    },
  };
}

export async function autoSolver(setUp: SolverSetUp, watch: Stopwatch): Promise<LinearSolver> {
  const { discretization, options, control, solves } = setUp;
  const { operator } = discretization;
  const { dimension } = operator.space.mesh;
  const limit = control.memoryLimit;
  let direct = guessDirectCost(operator, solves);
  // On a line or in a plane the factorisation's cost grows too slowly for multigrid to overtake it.
  const isPreferred = dimension < 3 || direct.seconds < QUICK;
  if (isPreferred) warmForDirect(operator.space);

  if (dimension === 1 || (isPreferred && direct.bytes < DOUBT * limit && fitsDirectly(discretization, limit))) {
    return directSolver(setUp, watch);
  }

  setUp.firstLoad?.();
  const multigrid = (await import('../multigrid/cost.js')).multigridCost(operator, options);
  const seconds = multigrid.setUpSeconds + solves * multigrid.iterations * multigrid.iterationSeconds;
  const bytes = operatorBytes(operator) + multigrid.bytes;
  const isViable = multigrid.isSuited && !discretization.exterior?.collapsed && bytes <= limit;
  if (direct.bytes < DOUBT * limit && (direct.seconds < DOUBT * seconds || !isViable)) {
    direct = directCost(discretization, solves);
    if (direct.bytes <= limit && (direct.seconds <= seconds || !isViable)) return directSolver(setUp, watch);
  }
  checkMemory(Math.min(direct.bytes, bytes), limit);
  const affordable = direct.bytes <= limit ? direct.seconds / (solves * multigrid.iterationSeconds) : Infinity;
  watch.lap('order');
  return withFallback(setUp, watch, Math.max(affordable, LEEWAY * multigrid.iterations));
}
