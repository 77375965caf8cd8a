import { SolveError } from '../errors.js';
import { multigridCost } from '../multigrid/cost.js';
import { NotConverged } from '../multigrid/iterate.js';
import { createMultigrid } from '../multigrid/solver.js';
import type { Stopwatch } from '../problem/solution-parts.js';
import type { LinearSolver, SolverSetUp } from './linear-solver.js';
import { checkMemory, operatorBytes } from './memory.js';

const MEND =
  'Stretched cells, jumps of the diffusion inside cells, strong advection and a negative reaction all slow it, and a singular problem stops it. Use the "direct" solver, or raise solver.maxIterations.';

/** It gives up as soon as it seems to need more than `patience` iterations. If that is given, the caller has a mend. */
export async function multigridSolver(setUp: SolverSetUp, watch: Stopwatch, patience?: number): Promise<LinearSolver> {
  const { discretization, options, control } = setUp;
  const { operator } = discretization;
  checkMemory(operatorBytes(operator) + multigridCost(operator, options).bytes, control.memoryLimit);
  const solve = await createMultigrid(discretization, options, control, patience);
  watch.lap('levels');
  return {
    async solve(b, watch) {
      try {
        const { x, noise, iterations, error, backwardError } = await solve(b);
        return { x, noise, report: { kind: 'multigrid', iterations, backwardError, roundOff: error } };
      } catch (error) {
        throw error instanceof NotConverged && patience === undefined
          ? new SolveError(`${error.message} ${MEND}`)
          : error;
      } finally {
        watch?.lap('iterate');
      }
    },
  };
}
