import { InputError, suggest } from '../errors.js';
import { addScaled } from '../linalg/vector.js';
import { lazy } from '../memo.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import { type ResolvedProblem, resolveProblem } from '../problem/resolve.js';
import type { Solution } from '../problem/solution.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { checkKeys } from '../problem/validate.js';
import { DirectSolver, planDirect } from './direct.js';
import { discretize, type Loading, regionOf, reload } from './discretization.js';
import { elementSolution } from './element-solution.js';
import { checkBalance, releaseParts, unitLoad } from './floating.js';
import { memoryLimit } from './memory.js';
import { linearSystem } from './system.js';
import { boundaryWarnings, roundingWarnings, setUpWarnings } from './trust.js';

/** The parts of a problem that leave its matrix as it is. A condition may change its data, but not its kind or its ε. */
export type ProblemData = Pick<Problem, 'source' | 'exact' | 'boundaries'>;

/** A problem whose matrix has been factorised, so that each further right-hand side costs little. */
export interface PreparedProblem {
  /** Solves the problem itself, or with some of its data replaced. Boundaries that are left out keep their data. */
  solve(data?: ProblemData): Promise<Solution>;
}

function withData(problem: Problem, data: ProblemData): Problem {
  checkKeys(data, ['source', 'exact', 'boundaries'], []);
  const known = new Map(Object.entries(problem.boundaries ?? {}));
  for (const [name, condition] of Object.entries(data.boundaries ?? {})) {
    const key = ['boundaries', name];
    if (!known.has(name))
      throw new InputError(`The prepared problem has no condition of this name. ${suggest(name, [...known.keys()])}`, {
        key,
      });
    if (condition?.epsilon !== known.get(name)?.epsilon) {
      throw new InputError(
        'Another kind of condition, or another epsilon, changes the matrix. Prepare a new problem.',
        { key },
      );
    }
  }
  return { ...problem, ...data, boundaries: { ...problem.boundaries, ...data.boundaries } };
}

/** Discretises a finite element problem and factorises its matrix, for one or many solves. */
export async function prepare(problem: Problem, control: SolveControl = {}): Promise<PreparedProblem> {
  let setUpWatch: Stopwatch | undefined = new Stopwatch();
  const resolved = resolveProblem(problem);
  if ('modes' in problem.mesh) throw new InputError('An annulus is solved in one step, by solve().', { key: ['mesh'] });
  await checkpoint(control, 'boundary', 0);
  const region = regionOf(problem, problem.mesh, memoryLimit(control));
  setUpWatch.lap('boundary');
  await checkpoint(control, 'assemble', 0);
  const { loading: firstLoading, ...discretization } = discretize(problem, resolved, region);
  const { floating, operator } = discretization;
  const balance = ({ boundary, source }: Loading): string[] =>
    floating ? checkBalance(floating, boundary, source) : [];
  const firstBalance = balance(firstLoading);
  setUpWatch.lap('assemble');

  await checkpoint(control, 'order', 0);
  const plan = planDirect(discretization);
  setUpWatch.lap('order');
  const solver = await DirectSolver.create(discretization, plan, control, setUpWatch);
  const response = floating && lazy(() => solver.solve(unitLoad(floating, operator.space)));

  async function solveLoading(
    current: Problem,
    { exact }: ResolvedProblem,
    loading: Loading,
    doubts: string[],
    watch: Stopwatch,
  ): Promise<Solution> {
    const { boundary, constraints, load } = loading;
    await checkpoint(control, 'substitute', 0);
    const { x, noise, report } = await solver.solve(load);
    const u = addScaled(x.slice(), 1, constraints.values);
    if (floating && response) releaseParts(floating, boundary, u, (await response()).x, exact?.value);
    watch.lap('substitute');
    const warnings = [
      ...setUpWarnings(boundary, [...resolved.boundaries.keys()]),
      ...doubts,
      ...(noise ? roundingWarnings(boundary, u, noise) : []),
      ...boundaryWarnings(boundary, u),
    ];
    watch.lap('check');
    const system = linearSystem({ discretization, load, x, direct: async () => solver }, exact?.value);
    return elementSolution(current, exact, discretization, loading, u, {
      warnings,
      seconds: watch.seconds(),
      solver: report,
      system,
    });
  }

  return {
    async solve(data) {
      // The first solution is charged with the set-up, but not with any wait since.
      const watch = setUpWatch?.resume() ?? new Stopwatch();
      setUpWatch = undefined;
      if (!data) return solveLoading(problem, resolved, firstLoading, firstBalance, watch);
      const changed = withData(problem, data);
      const changedResolved = resolveProblem(changed);
      const loading = reload(discretization, firstLoading, changed, changedResolved);
      const doubts = balance(loading);
      watch.lap('assemble');
      return solveLoading(changed, changedResolved, loading, doubts, watch);
    },
  };
}
