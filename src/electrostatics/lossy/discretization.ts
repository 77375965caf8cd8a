// The real Poisson problems whose matrices are A, B and A + B, and the complex solutions made from them.
import { boundaryFluxes } from '../../assembly/fluxes.js';
import { applyOperator } from '../../assembly/operator.js';
import { sampleCell } from '../../assembly/sampling.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { type Complex, mapParts } from '../../linalg/complex.js';
import type { ComplexVector } from '../../linalg/complex-krylov.js';
import { addScaled } from '../../linalg/vector.js';
import { lazy } from '../../memo.js';
import { cellVertices } from '../../mesh/mesh.js';
import { type Discretization, discretize, type Loading, reload, withoutFixed } from '../../poisson/discretization.js';
import { elementSolution } from '../../poisson/element-solution.js';
import { checkBalance, releaseParts } from '../../poisson/floating.js';
import { memoryLimit } from '../../poisson/memory.js';
import type { ProblemData } from '../../poisson/prepare.js';
import { solutionWarnings } from '../../poisson/trust.js';
import { neumann } from '../../problem/conditions.js';
import { constantField, type Field } from '../../problem/field.js';
import type { Problem, SolveControl } from '../../problem/problem.js';
import { resolveProblem } from '../../problem/resolve.js';
import type { Solution, SolverReport } from '../../problem/solution.js';
import { pointQueries } from '../../problem/solution-parts.js';
import type { SetUp } from '../elements/system.js';
import { sumField } from '../fields.js';
import { gradesOf, Levels } from './levels.js';
import { type ComplexSolver, complexSolver } from './solver.js';

/** This share of ε₀ is added to σ/ω, since the boundary forms divide by it. */
const TRACE = 1e-60;
/** About how many real solves a complex one takes. */
const SOLVES = 40;

/** B takes no part in the given charges, nor in a flux through a wall. It acts on the given potentials alone. */
const potentialsOnly = (data: ProblemData): ProblemData => ({
  ...data,
  source: 0,
  pointSources: [],
  boundaries: Object.fromEntries(
    Object.entries(data.boundaries ?? {}).map(([name, given]) => [
      name,
      ['dirichlet', 'open'].includes(given.kind) ? given : neumann(0),
    ]),
  ),
});

/** A loading's right-hand side, without what the fixed values add to it. */
const bareLoad = ({ operator, fixed }: Discretization, { load, constraints }: Loading): Float64Array =>
  addScaled(withoutFixed(applyOperator(operator, constraints.values), fixed), 1, load);

export interface ComplexField {
  readonly parts: Complex<Solution>;
  /** What rounding may have added to the fluxes, if a good conductor lies where no anchor can serve it. */
  readonly fluxNoise?: Complex<Record<string, number>>;
}

export class ComplexDiscretization {
  private readonly problems: readonly Problem[];
  private readonly real: Discretization;
  private readonly lossy: Discretization;
  private readonly levels: Levels;
  private readonly isExposed: boolean;
  private readonly solver: () => Promise<ComplexSolver>;

  /** `loss` is σ/ω. */
  constructor({ formulation: { problem, permittivity, model }, region }: SetUp, loss: Field, control: SolveControl) {
    const limit = memoryLimit(control);
    const discretized = (given: Problem): Discretization => discretize(given, resolveProblem(given), region);
    this.problems = [
      problem,
      { ...problem, ...potentialsOnly(problem), diffusion: sumField(loss, constantField(TRACE * EPS0)) },
    ];
    [this.real, this.lossy] = this.problems.map(discretized);
    const { space, additions, couplings = [] } = this.real.operator;

    // Terms on the boundary act on φ itself, so their cells have no anchor.
    const coupled = new Set(couplings.flatMap(({ dofs }) => [...dofs]));
    const grades = gradesOf(this.lossy);
    const isBound = (cell: number): boolean =>
      additions.has(cell) || cellVertices(space.mesh, cell).some((v) => coupled.has(v));
    this.isExposed = grades.some((grade, cell) => grade > 0 && isBound(cell));
    this.levels = new Levels(
      space,
      grades.map((grade, cell) => (grade > 0 && isBound(cell) ? 0 : grade)),
      this.real.fixed,
    );

    const d = Math.sqrt(permittivity.length);
    const sums = permittivity.map((entry, at) => (at % (d + 1) === 0 ? sumField(entry, loss) : entry));
    const diffusion = d === 1 ? sums[0] : Array.from({ length: d }, (_, i) => sums.slice(i * d, (i + 1) * d));
    this.solver = lazy(() => {
      const setUp = {
        discretization: discretized({ ...problem, diffusion }),
        options: problem.solver ?? {},
        control: { ...control, memoryLimit: limit },
        solves: SOLVES * (1 + model.conductors.length),
      };
      return complexSolver(setUp, this.levels, this.real.operator, this.lossy.operator);
    });
  }

  /** The loadings of A and of B. */
  private loadings(data: ProblemData): Loading[] {
    return [data, potentialsOnly(data)].map((own, k) => {
      const changed = { ...this.problems[k], ...own };
      return reload([this.real, this.lossy][k], changed, resolveProblem(changed));
    });
  }

  /** ∮ ε∂ₙφ over each named boundary. */
  private fluxes(loadings: Complex<Loading[]>, local: ComplexVector): Complex<Record<string, number>> {
    const [a, b] = [this.real, this.lossy].map(({ form }, k) => {
      const of = ({ boundary, sources }: Loading, u: Float64Array): Record<string, number> =>
        boundaryFluxes({ ...boundary, space: this.levels.apart }, form, sources, u);
      return { re: of(loadings.re[k], local.re), im: of(loadings.im[k], local.im) };
    });
    const each = (flux: (name: string) => number): Record<string, number> =>
      Object.fromEntries(Object.keys(a.re).map((name) => [name, flux(name)]));
    const withoutTrace = (im: number, re: number): number => (Math.abs(im) < 1e10 * TRACE * Math.abs(re) ? 0 : im);
    return {
      re: each((name) => a.re[name] + b.im[name]),
      im: each((name) => withoutTrace(a.im[name] - b.re[name], a.re[name])),
    };
  }

  /** One part of φ. Its gradient is taken from the differences within each body. */
  private part(loading: Loading, x: Float64Array, local: Float64Array, solver: SolverReport): Solution {
    const {
      real,
      levels,
      problems: [problem],
    } = this;
    const { boundary, closure } = loading;
    const u = levels.absolute(x);
    if (real.floating) releaseParts(real.floating, boundary, u, levels.unit, undefined, closure?.beyond);
    const balance = real.floating ? checkBalance(real.floating, boundary, loading.sources) : [];
    const warnings = solutionWarnings(loading, resolveProblem(problem).boundaries, u, balance);
    const computed = { warnings, seconds: {}, solver };
    const whole = elementSolution(problem, undefined, real, loading, u, computed);
    if (levels.isTrivial) return whole;
    const apart = { ...real, operator: { ...real.operator, space: levels.apart } };
    const slopes = elementSolution(problem, undefined, apart, { ...loading, closure: undefined }, local, computed);
    const evaluate: Solution['evaluate'] = (points, beyond) => {
      const [found, { gradients }] = [whole.evaluate(points, beyond), slopes.evaluate(points)];
      return { ...found, gradients: gradients.map((slope, at) => (Number.isNaN(slope) ? found.gradients[at] : slope)) };
    };
    const sample: Solution['piecewise']['sample'] = (cell, reference) => ({
      values: whole.piecewise.sample(cell, reference).values,
      gradients: sampleCell(levels.apart, local, { cell, reference }).gradients,
    });
    return {
      ...whole,
      ...pointQueries(whole.dimension, evaluate, real.diffusion),
      piecewise: { ...whole.piecewise, sample },
    };
  }

  /** `rest` is the data with every source and potential 0. */
  async solve(data: Complex<ProblemData>, rest: ProblemData): Promise<ComplexField> {
    const { levels, real, lossy } = this;
    const loadings = mapParts(data, (own) => this.loadings(own));
    const [a, b] = [real, lossy].map((discretization, k) =>
      mapParts(loadings, (own) => bareLoad(discretization, own[k])),
    );
    const load = { re: levels.tested(addScaled(a.re, 1, b.im)), im: levels.tested(addScaled(a.im, -1, b.re)) };
    const start = mapParts(loadings, ([{ constraints }]) => levels.lifted(constraints.values));
    const { x, noise, report } = await (await this.solver())(load, start);
    const local = mapParts(x, (part) => levels.split(part));
    const fluxes = lazy(() => this.fluxes(loadings, local));
    const [re, im] = (['re', 'im'] as const).map((part) => ({
      ...this.part(loadings[part][0], x[part], local[part], report),
      fluxes: () => fluxes()[part],
    }));
    if (!this.isExposed) return { parts: { re, im } };
    const still = this.loadings(rest);
    return {
      parts: { re, im },
      fluxNoise: this.fluxes(
        { re: still, im: still },
        mapParts(noise, (part) => levels.split(part)),
      ),
    };
  }
}
