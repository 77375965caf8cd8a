// Nonlinear dielectrics by finite elements. The model is discretised once with ε₀ in them, and χ is added for each step.
import { cellFactors } from '../../assembly/cell-factors.js';
import { isFitted } from '../../assembly/boundary-rule.js';
import { formatPoint, InputError } from '../../errors.js';
import { addScaled, maxNorm } from '../../linalg/vector.js';
import { lazy } from '../../memo.js';
import { meshBounds } from '../../mesh/describe.js';
import { pointAt, vertexCount } from '../../mesh/mesh.js';
import { separation } from '../../geometry/vector.js';
import { type Discretization, discretize, reload, withoutFixed } from '../../poisson/discretization.js';
import { elementSolution } from '../../poisson/element-solution.js';
import { checkBalance, releaseParts, unitLoad } from '../../poisson/floating.js';
import { memoryLimit } from '../../poisson/memory.js';
import { createSolver } from '../../poisson/solvers.js';
import { linearSystem } from '../../poisson/system.js';
import { directSolver } from '../../poisson/direct.js';
import { boundaryWarnings, roundingWarnings, setUpWarnings } from '../../poisson/trust.js';
import { constantField, type Field, productField, valuesOf } from '../../problem/field.js';
import type { SolveControl } from '../../problem/problem.js';
import { checkpoint } from '../../problem/progress.js';
import { resolveProblem } from '../../problem/resolve.js';
import type { Solution } from '../../problem/solution.js';
import { Stopwatch } from '../../problem/solution-parts.js';
import { hasActiveWalls } from '../elements/energy.js';
import { FIRST_MATERIAL, filledField } from '../elements/layout.js';
import { singularitiesOf } from '../elements/point-charges.js';
import { inOwnTerms, layOut, type SetUp, setUpOn, systemWith } from '../elements/system.js';
import { ONE, ZERO } from '../fields.js';
import type { Excitation, Method, System } from '../method.js';
import type { Model } from '../model.js';
import { CellSites } from './cell-sites.js';
import { lawsOf } from './law.js';
import { polarize, type Tangent } from './medium.js';
import { solveNonlinear } from './newton.js';
import { polarizedFluxes, polarizedStress, withPolarization } from './polarized.js';
import { entryAt, triangleSize } from './symmetric.js';

/** The terms of a weak condition hold the flux of a linear medium. */
function checkSides(
  { formulation: { model, layout }, region }: SetUp,
  { operator }: Discretization,
  sites: CellSites,
): void {
  const { volumes } = region.quadrature();
  const weak = region.sides.filter(
    (rule) => !isFitted(rule) || operator.additions.has(rule.cell) || isOpen(rule.pieces[0]),
  );
  function isOpen(piece: number): boolean {
    return model.problem.boundaries?.[region.pieces[piece].key ?? '']?.kind === 'open';
  }
  const found = [...weak.map(({ cell, surrogate }) => ({ cell, points: surrogate.points })), ...volumes].find(
    ({ cell }) => sites.holds[cell],
  );
  if (!found) return;
  const { key } = model.materials[layout.labels[region.parent(found.cell)] - FIRST_MATERIAL] ?? { key: ['materials'] };
  const place = formatPoint(pointAt(found.points, 0, model.dimension));
  throw new InputError(
    `Near ${place} a nonlinear material meets a boundary that is embedded, open, of Robin's kind or weakly enforced. It can meet only fitted ones with a strong value or a flux: use mesh: { size }, or keep it away from there.`,
    { key },
  );
}

/** The discretisation with χ added at the sites. */
export function withSusceptibility(
  base: Discretization,
  sites: CellSites,
  { susceptibilities }: Tangent,
): Discretization {
  const { region, form, operator } = base;
  const d = sites.dimension;
  const entries = Array.from({ length: triangleSize(d) });
  const fieldOf = (i: number, j: number): Field => ({
    // Assembly asks for whole cells, one after another.
    evaluate(sample, out) {
      (form.diffusion.length > 1 ? form.diffusion[i * d + j] : i === j ? form.diffusion[0] : ZERO).evaluate(
        sample,
        out,
      );
      const density = valuesOf(region.density ?? ONE, sample);
      for (let q = 0; q < out.length;) {
        const slots = sites.of(sample.cellOf?.(q) ?? -1) ?? [-1];
        for (const site of slots) {
          if (site >= 0) out[q] += density[q] * susceptibilities[site * entries.length + entryAt(i, j)];
          q++;
        }
      }
    },
  });
  const diffusion = Array.from({ length: d * d }, (_, at) => {
    const [i, j] = [Math.floor(at / d), at % d];
    return (entries[entryAt(i, j)] ??= fieldOf(i, j)) as Field;
  });
  const factors = operator.space.blocks.map((block) => cellFactors(operator.space.mesh, block, { ...form, diffusion }));
  return { ...base, operator: { ...operator, factors } };
}

async function nonlinearSystem(model: Model, control: SolveControl): Promise<System> {
  const laws = lawsOf(model);
  await checkpoint(control, 'mesh', 0);
  const layout = await layOut(model);
  const plain = setUpOn(model, layout, control);
  const { region } = plain;
  const formulation = { ...plain.formulation, nonlinear: polarizedStress(layout, laws) };
  const { problem } = formulation;
  const resolved = resolveProblem(problem);
  const base = discretize(problem, resolved, region);
  const { space } = base.operator;
  const sites = new CellSites(layout, region, space, laws);
  checkSides(plain, base, sites);
  // The potential of a point charge is known only where the medium is linear.
  const linear = filledField(
    layout,
    ONE,
    laws.map((law) => constantField(law ? NaN : 1)),
  );
  const known = { ...formulation, permittivity: formulation.permittivity.map((entry) => productField(entry, linear)) };
  const singularities = await singularitiesOf(known, region, control);
  const limited = { ...control, memoryLimit: memoryLimit(control) };
  const solves = 2 + model.conductors.filter(({ voltage }) => voltage === undefined).length;
  /** What each solution was made from, under its `measure`, which all copies of it keep. */
  const made = new WeakMap<Solution['measure'], { u: Float64Array; fields: Float64Array; p: Float64Array }>();
  const madeOf = ({ measure }: Solution): { u: Float64Array; fields: Float64Array; p: Float64Array } =>
    made.get(measure) as never;

  async function linearize(tangent: Tangent): Promise<System> {
    const discretization = withSusceptibility(base, sites, tangent);
    const { floating, fixed } = discretization;
    const solverSetUp = { discretization, options: problem.solver ?? {}, control: limited, solves };
    const solver = await createSolver(solverSetUp, new Stopwatch());
    const bound = withoutFixed(sites.load(tangent.offsets), fixed);
    const uniform = floating && (await solver.solve(unitLoad(floating, space))).x;

    async function solve(excitation: Excitation): Promise<Solution> {
      const changed = { ...problem, ...formulation.dataFor(excitation) };
      const current = resolveProblem(changed);
      const loading = reload(discretization, changed, current);
      const { boundary, constraints, closure, sources } = loading;
      const load = addScaled(loading.load, Number(excitation.sources), bound);
      const balance = floating ? checkBalance(floating, boundary, sources) : [];
      const { x, noise, report, warnings: doubts = [] } = await solver.solve(load);
      const u = addScaled(x.slice(), 1, constraints.values);
      if (floating && uniform) releaseParts(floating, boundary, u, uniform, current.exact?.value, closure?.beyond);
      const warnings = [
        ...setUpWarnings(boundary, resolved.boundaries),
        ...balance,
        ...doubts,
        ...(noise ? roundingWarnings(boundary, u, noise) : []),
        ...boundaryWarnings(boundary, u),
        ...(closure?.warnings?.(u) ?? []),
      ];
      const system = linearSystem(
        { discretization, load, x, direct: () => directSolver(solverSetUp) },
        current.exact?.value,
      );
      const solution = elementSolution(changed, current.exact, base, loading, u, {
        warnings,
        seconds: {},
        solver: report,
        system,
      });
      const fields = sites.fields(u);
      const p = polarize(sites, tangent, fields, excitation.sources);
      made.set(solution.measure, { u, fields, p });
      return { ...solution, fluxes: lazy(() => polarizedFluxes(solution.fluxes(), boundary, sites, p)) };
    }
    const system = systemWith({ ...plain, formulation }, singularities, solve);
    return {
      ...system,
      async respond(excitation) {
        const response = await system.respond(excitation);
        const { fields, p } = madeOf(response.potential);
        const half = (): number =>
          p.reduce(
            (sum, part, at) => sum + (sites.weights[Math.floor(at / sites.dimension)] * part * fields[at]) / 2,
            0,
          );
        return {
          ...response,
          potential: withPolarization(response.potential, region, sites, p),
          sourceEnergy: () => response.sourceEnergy() + (hasActiveWalls(formulation) ? half() : 0),
        };
      },
    };
  }

  const { min, max } = meshBounds(region.mesh);
  const fieldsOf = ({ potential }: { potential: Solution }): { fields: Float64Array; overall: number } => {
    const { u, fields } = madeOf(potential);
    const swing = maxNorm(u.subarray(0, vertexCount(region.mesh)).map((value) => value - u[0]));
    return { fields, overall: Math.max(swing, 1e-4 * Math.abs(u[0])) / separation(min, max) };
  };
  return solveNonlinear(model, { sites, linearize, fieldsOf }, control);
}

export const nonlinearElements: Method = (model, control) => inOwnTerms(model, nonlinearSystem(model, control));
