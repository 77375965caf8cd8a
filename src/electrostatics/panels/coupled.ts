// Yang and Dayal's coupling: finite elements within the nonlinear bodies, and the free-space Green's function on their
// surface alone. Each Newton step solves (K + T) u = b, where T u is the flux with which all else answers the trace of u.
// GMRES iterates on that with P = K + αM, the body by itself, so each turn is one solve inside and one outside.
import { cellFactors } from '../../assembly/cell-factors.js';
import { applyOperator } from '../../assembly/operator.js';
import { assembleSources } from '../../assembly/sources.js';
import { Potential } from '../../bem/potential.js';
import { solutionOf } from '../../bem/solution.js';
import { SolveError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { extentOf } from '../../geometry/region.js';
import { separation } from '../../geometry/vector.js';
import { gmres } from '../../linalg/krylov.js';
import { addScaled, dot, maxNorm } from '../../linalg/vector.js';
import { vertexCount } from '../../mesh/mesh.js';
import { DirectSolver } from '../../poisson/direct.js';
import { type Discretization, discretize, type Loading, reload, withoutFixed } from '../../poisson/discretization.js';
import { elementSolution } from '../../poisson/element-solution.js';
import { memoryLimit } from '../../poisson/memory.js';
import { beyondPanels, factorized } from '../../poisson/panels.js';
import { resolveProblem } from '../../problem/resolve.js';
import { givenCharge } from '../elements/energy.js';
import { formulate } from '../elements/formulation.js';
import { regionFor } from '../elements/system.js';
import { ZERO } from '../fields.js';
import type { Excitation, Method, Response, System } from '../method.js';
import { CellSites } from '../nonlinear/cell-sites.js';
import { lawsOf } from '../nonlinear/law.js';
import type { Tangent } from '../nonlinear/medium.js';
import { solveNonlinear } from '../nonlinear/newton.js';
import { withSusceptibility } from '../nonlinear/tangent-solver.js';
import { contactsOnPanels } from './contacts.js';
import { Mortar } from './mortar.js';
import { Outside } from './outside.js';
import { panelProblemOf } from './problem.js';
import { checkNeutral, grossCharge, panelSystemOf, sourceEnergy } from './response.js';
import { coupledBody, interiorOf, pieced } from './split.js';

/** The residual at which GMRES stops, and that at which it has failed. */
const [TOLERANCE, FAILED] = [1e-13, 1e-8];

export const coupledElements: Method = async (model, control) => {
  const laws = lawsOf(model);
  const body = coupledBody(model);
  const stated = panelProblemOf(model);
  const panels = panelSystemOf({ ...stated, electrodes: [...stated.electrodes, body] });
  const { inner, layout } = interiorOf(model, body.shape, panels);
  const { contacts, doubts } = contactsOnPanels(model, panels, inner.conductors);
  const formulation = formulate(inner, layout);
  const region = regionFor(formulation, control);
  const given = givenCharge(formulation, region);
  checkNeutral(model, panels, given);
  const outside = new Outside(await factorized(panels, control));

  const { min, max } = extentOf(body.shape);
  const problem = { ...formulation.problem, reaction: (10 * EPS0) / separation(min, max) ** 2 };
  const base = discretize(problem, resolveProblem(problem), region);
  const { space } = base.operator;
  const sites = new CellSites(layout, region, space, laws);
  const mortar = new Mortar(outside.surface, region, space);
  const factors = space.blocks.map((block) => cellFactors(space.mesh, block, { ...base.form, diffusion: [ZERO] }));
  const mass = { ...base.operator, factors };
  const loadingFor = (discretization: Discretization, { voltages, sources }: Excitation): Loading => {
    const own = inner.conductors.map((conductor) => voltages[model.conductors.indexOf(conductor)] ?? 0);
    const changed = { ...problem, ...formulation.dataFor({ voltages: own, sources }) };
    return reload(discretization, changed, resolveProblem(changed));
  };
  /** For each conductor, the function that is 1 on it and 0 at all other unknowns. */
  const indicators = model.conductors.map(
    (_, k) =>
      loadingFor(base, { voltages: model.conductors.map((_, i) => Number(i === k)), sources: false }).constraints
        .values,
  );
  /** (T − αM) u, with the part of an excitation. */
  const coupling = (
    u: Float64Array,
    excitation: Excitation,
  ): ReturnType<Outside['answer']> & { load: Float64Array } => {
    const answer = outside.answer(mortar.trace(u, panels.nodes.length), excitation);
    return { ...answer, load: addScaled(mortar.load(answer.fluxes), -1, applyOperator(mass, u)) };
  };
  const solved = new WeakMap<Response['charges'], Float64Array>();

  async function linearize(tangent: Tangent): Promise<System> {
    const discretization = withSusceptibility(base, sites, tangent);
    const limited = { ...control, memoryLimit: memoryLimit(control) };
    const solver = await DirectSolver.create({ discretization, options: {}, control: limited, solves: 50 });
    const inverse = (load: Float64Array): Float64Array => solver.substitute(withoutFixed(load, base.fixed));
    const apply = (x: Float64Array): Float64Array =>
      addScaled(inverse(coupling(x, { voltages: [], sources: false }).load), 1, x);

    async function respond(excitation: Excitation): Promise<Response> {
      const { sources } = excitation;
      const loading = loadingFor(discretization, excitation);
      const held = loading.constraints.values;
      const bound = sources ? sites.load(tangent.offsets) : new Float64Array(space.size);
      const right = inverse(addScaled(addScaled(loading.load.slice(), 1, bound), -1, coupling(held, excitation).load));
      const { x, iterations, residual } = gmres(apply, right, {
        tolerance: TOLERANCE,
        restart: 150,
        maxIterations: 600,
      });
      if (!(residual < FAILED))
        throw new SolveError(
          `The coupled iteration stopped at a residual of ${residual.toPrecision(2)}. Use finite elements.`,
        );
      const u = addScaled(x.slice(), 1, held);
      const { layer, load } = coupling(u, excitation);
      const free = assembleSources(space, loading.sources);
      // What the equations leave over at a conductor's unknowns is its charge on the side of the body.
      const surplus = addScaled(
        addScaled(addScaled(load, 1, applyOperator(discretization.operator, u)), -1, bound),
        -1,
        free,
      );
      const outer = panels.charges(layer);
      const charges = indicators.map((indicator, k) => outer[k] + dot(indicator, surplus));
      solved.set(charges, u);
      const report = { kind: 'coupled', iterations, backwardError: residual };
      const inside = elementSolution(problem, undefined, base, loading, u, {
        warnings: [],
        seconds: {},
        solver: report,
      });
      const potential = new Potential(panels, layer);
      const solution = solutionOf(
        potential,
        sources ? stated.exact : undefined,
        pieced(model, body.shape, inside, potential),
      );
      return {
        potential: {
          ...solution,
          dofs: solution.dofs + space.size,
          solver: report,
          warnings: [...doubts, ...solution.warnings],
          flux: {
            evaluate: () => {
              throw beyondPanels("a nonlinear material's flux as data", ['method']);
            },
          },
          fluxes: () => Object.fromEntries(model.conductors.map(({ name }, k) => [name, charges[k]])),
        },
        charges,
        farPotential: layer.constant,
        sourceEnergy: () => (sources ? sourceEnergy(potential) + dot(free, u) / 2 : 0),
        grossCharge: () => grossCharge(potential) + given.gross,
      };
    }
    return { grounded: panels.grounded, contacts, respond };
  }

  function fieldsOf({ charges }: Response): { fields: Float64Array; overall: number } {
    const u = solved.get(charges) as Float64Array;
    const swing = maxNorm(u.subarray(0, vertexCount(region.mesh)).map((value) => value - u[0]));
    return { fields: sites.fields(u), overall: Math.max(swing, 1e-4 * Math.abs(u[0])) / separation(min, max) };
  }
  return solveNonlinear(model, { sites, linearize, fieldsOf }, control);
};
