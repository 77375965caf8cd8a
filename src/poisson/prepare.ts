import { InputError, suggest } from '../errors.js';
import { addScaled } from '../linalg/vector.js';
import { lazy } from '../memo.js';
import { openingLabel } from '../problem/open.js';
import type { Problem, SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import { type ResolvedProblem, resolveProblem } from '../problem/resolve.js';
import type { Solution } from '../problem/solution.js';
import { Stopwatch } from '../problem/solution-parts.js';
import { checkKeys } from '../problem/validate.js';
import { directSolver } from './direct.js';
import { discretize, type Loading, regionOf, reload } from './discretization.js';
import { elementSolution } from './element-solution.js';
import { checkBalance, releaseParts, unitLoad } from './floating.js';
import type { LinearSolver } from './linear-solver.js';
import { checkOperatorFits, memoryLimit } from './memory.js';
import { createSolver } from './solvers.js';
import { linearSystem } from './system.js';
import { solutionWarnings } from './trust.js';

/** The parts of a problem that leave its matrix as it is. A condition may change its data, but not its kind or its ε. */
export type ProblemData = Pick<Problem, 'source' | 'pointSources' | 'exact' | 'boundaries'>;

/** A problem whose factors or multigrid levels have been made, so that each further right-hand side costs less. */
export interface PreparedProblem {
  /** Solves the problem itself, or with some of its data replaced. Boundaries that are left out keep their data. */
  solve(data?: ProblemData): Promise<Solution>;
}

function withData(problem: Problem, data: ProblemData): Problem {
  checkKeys(data, ['source', 'pointSources', 'exact', 'boundaries'], []);
  const known = new Map(Object.entries(problem.boundaries ?? {}));
  for (const [name, condition] of Object.entries(data.boundaries ?? {})) {
    const key = ['boundaries', name];
    if (!known.has(name))
      throw new InputError(`The prepared problem has no condition of this name. ${suggest(name, [...known.keys()])}`, {
        key,
      });
    const before = known.get(name);
    if (condition?.epsilon !== before?.epsilon || openingLabel(condition?.opening) !== openingLabel(before?.opening)) {
      throw new InputError(
        'Another kind of condition, or another epsilon, changes the matrix. Prepare a new problem.',
        { key },
      );
    }
  }
  return { ...problem, ...data, boundaries: { ...problem.boundaries, ...data.boundaries } };
}

/** The right-hand sides that `auto` expects of a prepared problem. */
const SOLVES_WHEN_PREPARED = 10;

/** Discretises a finite element problem and sets up its solver, for many solves. */
export const prepare = (problem: Problem, control: SolveControl = {}): Promise<PreparedProblem> =>
  prepareFor(SOLVES_WHEN_PREPARED, problem, control);

/** Solves a problem once. The solution does not hold on to the solver's memory. */
export async function solveOnce(problem: Problem, control: SolveControl): Promise<Solution> {
  const { solve, release } = await setUpSolver(1, problem, control);
  const solution = await solve();
  release();
  return solution;
}

/** As `prepare`, for about so many solves. */
export async function prepareFor(solves: number, problem: Problem, control: SolveControl): Promise<PreparedProblem> {
  const { solve } = await setUpSolver(solves, problem, control);
  return { solve };
}

async function setUpSolver(
  solves: number,
  problem: Problem,
  control: SolveControl,
): Promise<PreparedProblem & { release(): void }> {
  let setUpWatch: Stopwatch | undefined = new Stopwatch();
  const resolved = resolveProblem(problem);
  if ((problem.method ?? 'finite-element') !== 'finite-element')
    throw new InputError('Only finite elements can be prepared. Use solve().', { key: ['method'] });
  if ('modes' in problem.mesh) throw new InputError('An annulus is solved in one step, by solve().', { key: ['mesh'] });
  await checkpoint(control, 'boundary', 0);
  const limit = memoryLimit(control);
  const region = regionOf(problem, problem.mesh, limit);
  checkOperatorFits(region, problem.element, { ...resolved.equation, integrand: problem.integrands?.cell }, limit);
  setUpWatch.lap('boundary');
  await checkpoint(control, 'assemble', 0);
  const { loading: firstLoading, ...discretization } = discretize(problem, resolved, region);
  const { floating, operator } = discretization;
  const balance = ({ boundary, sources }: Loading): string[] =>
    floating ? checkBalance(floating, boundary, sources) : [];
  const firstBalance = balance(firstLoading);
  setUpWatch.lap('assemble');

  await checkpoint(control, 'order', 0);
  const setUp = {
    discretization,
    options: problem.solver ?? {},
    control: { ...control, memoryLimit: limit },
    solves: solves + (floating ? 1 : 0),
    firstLoad: () => firstLoading.load,
  };
  let solver: LinearSolver | undefined = await createSolver(setUp, setUpWatch);
  const solveFor: LinearSolver['solve'] = (b, watch) => (solver as LinearSolver).solve(b, watch);
  const response = floating && lazy(() => solveFor(unitLoad(floating, operator.space)));

  async function solveLoading(
    current: Problem,
    { exact }: ResolvedProblem,
    loading: Loading,
    doubts: string[],
    watch: Stopwatch,
  ): Promise<Solution> {
    const { boundary, constraints, load, closure } = loading;
    watch.lap('assemble');
    const { x, noise, report, warnings: solverWarnings = [] } = await solveFor(load, watch);
    const u = addScaled(x.slice(), 1, constraints.values);
    if (floating && response) releaseParts(floating, boundary, u, (await response()).x, exact?.value, closure?.beyond);
    watch.lap(report.kind === 'direct' ? 'substitute' : 'iterate');
    const warnings = solutionWarnings(loading, resolved.boundaries, u, [...doubts, ...solverWarnings], noise);
    watch.lap('check');
    const system = linearSystem({ discretization, load, x, direct: () => directSolver(setUp) }, exact?.value);
    return elementSolution(current, exact, discretization, loading, u, {
      warnings,
      seconds: watch.seconds(),
      solver: report,
      system,
    });
  }

  return {
    release() {
      solver?.release?.();
      solver = undefined;
    },
    async solve(data) {
      // The first solution is charged with the set-up, but not with any wait since.
      const watch = setUpWatch?.resume() ?? new Stopwatch();
      setUpWatch = undefined;
      if (!data) return solveLoading(problem, resolved, firstLoading, firstBalance, watch);
      const changed = withData(problem, data);
      const changedResolved = resolveProblem(changed);
      const loading = reload(discretization, changed, changedResolved);
      return solveLoading(changed, changedResolved, loading, balance(loading), watch);
    },
  };
}
