// Nonlinear dielectrics by finite elements.
import { isFitted, type SideRule } from '../../assembly/boundary-rule.js';
import { formatPoint, InputError } from '../../errors.js';
import { separation } from '../../geometry/vector.js';
import { maxNorm } from '../../linalg/vector.js';
import { meshBounds } from '../../mesh/describe.js';
import { pointAt, vertexCount } from '../../mesh/mesh.js';
import { type Discretization, discretize } from '../../poisson/discretization.js';
import { memoryLimit } from '../../poisson/memory.js';
import { constantField, productField } from '../../problem/field.js';
import { checkpoint } from '../../problem/progress.js';
import { resolveProblem } from '../../problem/resolve.js';
import { hasActiveWalls } from '../elements/energy.js';
import { FIRST_MATERIAL, filledField } from '../elements/layout.js';
import { singularitiesOf } from '../elements/point-charges.js';
import { inOwnTerms, layOut, type SetUp, setUpOn, systemWith } from '../elements/system.js';
import { ONE } from '../fields.js';
import type { Method, Response } from '../method.js';
import { CellSites } from './cell-sites.js';
import { lawsOf } from './law.js';
import { inner } from './medium.js';
import { type Polarizable, solveNonlinear } from './newton.js';
import { polarizedStress, withPolarization } from './polarized.js';
import { type TangentSolution, tangentSolver } from './tangent-solver.js';

/** The terms of a weak condition hold the flux of a linear medium. */
function checkSides(
  { formulation: { model, layout }, region }: SetUp,
  { operator, floating }: Discretization,
  sites: CellSites,
): void {
  const isWeak = (rule: SideRule): boolean => {
    const { kind } = model.problem.boundaries?.[region.pieces[rule.pieces[0]].key ?? ''] ?? {};
    const hasTerms = operator.additions.has(rule.cell) && !floating?.pinnedCells.includes(rule.cell);
    return !isFitted(rule) || hasTerms || kind === 'open';
  };
  const weak = region.sides.filter(isWeak).map(({ cell, surrogate }) => ({ cell, points: surrogate.points }));
  const found = [...weak, ...region.quadrature().volumes].find(({ cell }) => sites.holds[cell]);
  if (!found) return;
  const { key } = model.materials[layout.labels[region.parent(found.cell)] - FIRST_MATERIAL] ?? { key: ['materials'] };
  const place = formatPoint(pointAt(found.points, 0, model.dimension));
  throw new InputError(
    `Near ${place} a nonlinear material meets a boundary that is embedded, open, of Robin's kind or weakly enforced. It can meet only fitted ones with a strong value or a flux: use mesh: { size }, or keep it away from there.`,
    { key },
  );
}

const nonlinearSystem: Method = async (model, control) => {
  const laws = lawsOf(model);
  await checkpoint(control, 'mesh', 0);
  const layout = await layOut(model);
  const plain = setUpOn(model, layout, control);
  const formulation = { ...plain.formulation, nonlinear: polarizedStress(layout, laws) };
  const setUp = { ...plain, formulation };
  const { region, grounded, contacts } = setUp;
  const { problem } = formulation;
  const discretization = discretize(problem, resolveProblem(problem), region);
  const sites = new CellSites(layout, region, discretization.operator.space, laws);
  checkSides(setUp, discretization, sites);
  const linear = filledField(
    layout,
    ONE,
    laws.map((law) => constantField(law ? NaN : 1)),
  );
  const known = formulation.permittivity.map((entry) => productField(entry, linear));
  const singularities = await singularitiesOf(formulation, region, control, known);
  const solverSetUp = {
    discretization,
    options: problem.solver ?? {},
    control: { ...control, memoryLimit: memoryLimit(control) },
    solves: 2 + model.conductors.filter(({ voltage }) => voltage === undefined).length,
  };
  const origins = new WeakMap<Response, TangentSolution>();

  const linearize: Polarizable['linearize'] = async (tangent) => {
    const solve = await tangentSolver(formulation, solverSetUp, sites, tangent);
    return {
      grounded,
      contacts,
      async respond(excitation) {
        const solved = await solve(excitation);
        const own = await systemWith(setUp, singularities, async () => solved.solution).respond(excitation);
        const response = {
          ...own,
          potential: withPolarization(own.potential, region, sites, solved.p),
          // With active walls the energy is an integral of the field, in which the sites have only ε₀.
          sourceEnergy: () =>
            own.sourceEnergy() + (hasActiveWalls(formulation) ? inner(sites, solved.p, solved.fields) / 2 : 0),
        };
        origins.set(response, solved);
        return response;
      },
    };
  };
  const fieldsOf: Polarizable['fieldsOf'] = (response) => {
    const { u, fields } = origins.get(response) as TangentSolution;
    const { min, max } = meshBounds(region.mesh);
    const swing = maxNorm(u.subarray(0, vertexCount(region.mesh)).map((value) => value - u[0]));
    // A field that is only the rounding of a constant potential is no measure of anything.
    return { fields, overall: Math.max(swing, 1e-2 * Math.abs(u[0])) / separation(min, max) };
  };
  return solveNonlinear(model, { sites, linearize, fieldsOf }, control);
};

export const nonlinearElements: Method = (model, control) => inOwnTerms(model, nonlinearSystem(model, control));
