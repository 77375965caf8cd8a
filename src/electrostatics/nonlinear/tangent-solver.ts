// The linear problem of one Newton step: a discretisation that has ε₀ in the nonlinear materials, with χ and p₀ added.
import { cellFactors } from '../../assembly/cell-factors.js';
import { addScaled } from '../../linalg/vector.js';
import { lazy } from '../../memo.js';
import { directSolver } from '../../poisson/direct.js';
import { type Discretization, reload, withoutFixed } from '../../poisson/discretization.js';
import { elementSolution } from '../../poisson/element-solution.js';
import { checkBalance, releaseParts, unitLoad } from '../../poisson/floating.js';
import type { SolverSetUp } from '../../poisson/linear-solver.js';
import { createSolver } from '../../poisson/solvers.js';
import { linearSystem } from '../../poisson/system.js';
import { solutionWarnings } from '../../poisson/trust.js';
import { type Field, valuesOf } from '../../problem/field.js';
import { resolveProblem } from '../../problem/resolve.js';
import type { Solution } from '../../problem/solution.js';
import { Stopwatch } from '../../problem/solution-parts.js';
import type { Formulation } from '../elements/formulation.js';
import { ONE, ZERO } from '../fields.js';
import type { Excitation } from '../method.js';
import type { CellSites } from './cell-sites.js';
import { polarize, type Tangent } from './medium.js';
import { polarizedFluxes } from './polarized.js';
import { entryAt, triangleSize } from './symmetric.js';

export interface TangentSolution {
  readonly solution: Solution;
  /** Its unknowns. */
  readonly u: Float64Array;
  /** E and p at the sites. */
  readonly fields: Float64Array;
  readonly p: Float64Array;
}

export function withSusceptibility(
  base: Discretization,
  sites: CellSites,
  { susceptibilities }: Tangent,
): Discretization {
  const { region, form, operator } = base;
  const d = sites.dimension;
  const fieldOf = (i: number, j: number): Field => ({
    // Assembly asks for whole cells, one after another.
    evaluate(sample, out) {
      (form.diffusion.length > 1 ? form.diffusion[i * d + j] : i === j ? form.diffusion[0] : ZERO).evaluate(
        sample,
        out,
      );
      const density = valuesOf(region.density ?? ONE, sample);
      for (let q = 0; q < out.length;) {
        const slots = sites.of(sample.cellOf?.(q) ?? -1);
        if (!slots) q++;
        for (let k = 0; slots && k < slots.length; k++, q++)
          if (slots[k] >= 0) out[q] += density[q] * susceptibilities[slots[k] * triangleSize(d) + entryAt(i, j)];
      }
    },
  });
  const entries: Field[] = [];
  const diffusion = Array.from({ length: d * d }, (_, at) => {
    const [i, j] = [Math.floor(at / d), at % d];
    return (entries[entryAt(i, j)] ??= fieldOf(i, j));
  });
  const factors = operator.space.blocks.map((block) => cellFactors(operator.space.mesh, block, { ...form, diffusion }));
  return { ...base, operator: { ...operator, factors } };
}

/** `plain` is the set-up of the discretisation with ε₀ at the sites. */
export async function tangentSolver(
  { problem, dataFor }: Formulation,
  plain: SolverSetUp,
  sites: CellSites,
  tangent: Tangent,
): Promise<(excitation: Excitation) => Promise<TangentSolution>> {
  const discretization = withSusceptibility(plain.discretization, sites, tangent);
  const { floating, fixed, operator } = discretization;
  const setUp = { ...plain, discretization };
  const solver = await createSolver(setUp, new Stopwatch());
  const bound = withoutFixed(sites.load(tangent.offsets), fixed);
  const uniform = floating && (await solver.solve(unitLoad(floating, operator.space))).x;

  return async (excitation) => {
    const changed = { ...problem, ...dataFor(excitation) };
    const resolved = resolveProblem(changed);
    const loading = reload(discretization, changed, resolved);
    const { boundary, constraints, closure, sources } = loading;
    const load = addScaled(loading.load, Number(excitation.sources), bound);
    const balance = floating ? checkBalance(floating, boundary, sources) : [];
    const { x, noise, report, warnings: doubts = [] } = await solver.solve(load);
    const u = addScaled(x.slice(), 1, constraints.values);
    if (floating && uniform) releaseParts(floating, boundary, u, uniform, resolved.exact?.value, closure?.beyond);
    const warnings = solutionWarnings(loading, resolved.boundaries, u, [...balance, ...doubts], noise);
    const system = linearSystem({ discretization, load, x, direct: () => directSolver(setUp) }, resolved.exact?.value);
    const computed = { warnings, seconds: {}, solver: report, system };
    const solution = elementSolution(changed, resolved.exact, plain.discretization, loading, u, computed);
    const fields = sites.fields(u);
    const p = polarize(sites, tangent, fields, excitation.sources);
    const fluxes = lazy(() => polarizedFluxes(solution.fluxes(), boundary, sites, p));
    return { solution: { ...solution, fluxes }, u, fields, p };
  };
}
