import { conditionsOf } from '../assembly/boundary-data.js';
import { assembleBoundary, type BoundaryProblem } from '../assembly/boundary-form.js';
import { addBoundaryIntegrand } from '../assembly/boundary-integrand.js';
import { actsOnConstants, cellFactors } from '../assembly/cell-factors.js';
import type { CellForm } from '../assembly/cell-form.js';
import { type Constraints, strongConstraints } from '../assembly/constraints.js';
import { applyOperator, type Operator } from '../assembly/operator.js';
import { fittedRegion, type Region } from '../assembly/region.js';
import { revolveRegion } from '../assembly/revolve.js';
import { assembleSources, locateSources, type Sources } from '../assembly/sources.js';
import { basisRuns, createSpace, type Space } from '../assembly/space.js';
import { InputError } from '../errors.js';
import type { Closure, Exterior } from '../exterior/closure.js';
import { asReported, exteriorOf } from '../exterior/exterior.js';
import { settingOf } from '../green/kernels.js';
import { addScaled } from '../linalg/vector.js';
import { lazy } from '../memo.js';
import type { Mesh } from '../mesh/mesh.js';
import { tangledMessage } from '../mesh/tangled.js';
import { revolveCondition, revolveField } from '../problem/axisymmetric.js';
import { mapEquation } from '../problem/equation.js';
import type { Field } from '../problem/field.js';
import type { Problem } from '../problem/problem.js';
import { checkedEquation, type ResolvedProblem } from '../problem/resolve.js';
import { embed } from '../sbm/embed.js';
import { extendEquation } from '../sbm/extension.js';
import { type FloatingParts, floatingParts, pinParts } from './floating.js';
import { checkSpaceFits } from './memory.js';

/** What depends on a problem's source and boundary values. */
export interface Loading {
  readonly boundary: BoundaryProblem;
  readonly sources: Sources;
  readonly constraints: Constraints;
  /** The right-hand side for the free unknowns, with the fixed values moved into it. It is 0 at the fixed ones, and made on first use. */
  readonly load: Float64Array;
  /** What stands for the open boundaries, if there are any. */
  readonly closure?: Closure;
}

/** What does not. */
export interface Discretization {
  readonly region: Region;
  readonly form: CellForm;
  /** κ itself, without the weight that `form` has in a body of revolution. */
  readonly diffusion: readonly Field[];
  readonly operator: Operator;
  readonly fixed: Uint8Array;
  readonly floating?: FloatingParts;
  readonly exterior?: Exterior;
}

interface Data extends Pick<Discretization, 'form' | 'diffusion'>, Pick<Loading, 'boundary' | 'sources' | 'closure'> {
  /** The boundary with its open parts closed. */
  readonly closed: BoundaryProblem;
}

/** The cells to solve on, and the rules on their boundary. */
export function regionOf(problem: Problem, mesh: Mesh, memoryLimit: number): Region {
  const region = planeRegion(problem, mesh, memoryLimit);
  return problem.coordinates === 'axisymmetric' ? revolveRegion(region) : region;
}

function planeRegion(problem: Problem, mesh: Mesh, memoryLimit: number): Region {
  const { domain, element } = problem;
  const tangled = tangledMessage(mesh);
  if (tangled) throw new InputError(tangled, { key: ['mesh'] });
  if (!domain) checkSpaceFits(mesh, element, memoryLimit);
  const order = basisRuns(mesh, element).reduce((highest, { basis }) => Math.max(highest, basis.order), 1);
  const keys = Object.keys(problem.boundaries ?? {});
  if (!domain) return fittedRegion(mesh, order, keys);
  if (mesh.dimension === 1 && Array.isArray(element.order) && element.order.length > 1) {
    throw new InputError('With an embedded domain, give one order for all cells.', { key: ['element', 'order'] });
  }
  const region = embed(mesh, domain, order, keys, problem.enforce ?? {});
  checkSpaceFits(region.mesh, element, memoryLimit);
  return region;
}

/** The problem's data as assembly takes them: extended, checked, on the active cells, and weighted if axisymmetric. */
function dataOn(problem: Problem, resolved: ResolvedProblem, region: Region, space: Space, exterior?: Exterior): Data {
  const { domain, integrands, pointSources = [], enforce = {} } = problem;
  const plain = checkedEquation(
    domain ? extendEquation(resolved.equation, domain, region.background, space.order) : resolved.equation,
  );
  const active = domain ? mapEquation(plain, (field) => onActiveCells(field, region)) : plain;
  const conditions = conditionsOf(region.pieces, resolved.boundaries);
  const { points } = locateSources(region, active.source, pointSources);
  const closure = exterior?.close({ space, equation: active, conditions, pointSources });
  const equation = closure?.equation ?? active;
  const revolved = problem.coordinates === 'axisymmetric';
  const { diffusion, reaction, source } = revolved ? mapEquation(equation, revolveField) : equation;
  const boundaryOf = (on: Region, given: BoundaryProblem['conditions']): BoundaryProblem => {
    return { region: on, space, diffusion, conditions: revolved ? given.map(revolveCondition) : given, enforce };
  };
  const boundary = boundaryOf(region, conditions);
  return {
    diffusion: plain.diffusion,
    form: { diffusion, reaction, integrand: integrands?.cell },
    sources: { density: source, points },
    boundary: closure ? asReported(boundary) : boundary,
    closed: closure ? boundaryOf(closure.region ?? region, closure.conditions) : boundary,
    closure,
  };
}

/** Assembly counts the active cells, and a field those of the problem's mesh. */
function onActiveCells(field: Field, { parent }: Region): Field {
  if (field.constant !== undefined) return field;
  return {
    evaluate: ({ cellOf, ...sample }, out) =>
      field.evaluate({ ...sample, cellOf: cellOf && ((q) => parent(cellOf(q))) }, out),
  };
}

/** Zeroes a vector at the fixed unknowns, in place. */
export function withoutFixed(vector: Float64Array, fixed: Uint8Array): Float64Array {
  for (let dof = 0; dof < fixed.length; dof++) if (fixed[dof]) vector[dof] = 0;
  return vector;
}

function loadingOf(
  operator: Operator,
  { boundary, sources, closure }: Data,
  constraints: Constraints,
  boundaryLoad: Float64Array,
): Loading {
  const load = lazy(() => {
    const sum = addScaled(assembleSources(operator.space, sources), 1, boundaryLoad);
    if (closure?.load) addScaled(sum, 1, closure.load);
    if (constraints.values.some((value) => value !== 0))
      addScaled(sum, -1, applyOperator(operator, constraints.values));
    return withoutFixed(sum, constraints.fixed);
  });
  return {
    boundary,
    sources,
    closure,
    constraints,
    get load() {
      return load();
    },
  };
}

/** A problem's operator, in a form that needs no matrix yet, and its right-hand side. */
export function discretize(
  problem: Problem,
  resolved: ResolvedProblem,
  region: Region,
): Discretization & { loading: Loading } {
  const { element, enforce = {} } = problem;
  const setting = settingOf(region.mesh.dimension, problem.coordinates);
  const conditions = conditionsOf(region.pieces, resolved.boundaries);
  const exterior = exteriorOf({ region, setting, element, enforce, conditions }, Boolean(problem.integrands?.cell));
  const space = createSpace(exterior?.mesh ?? region.mesh, element);
  const data = dataOn(problem, resolved, region, space, exterior);
  const { form, diffusion, closed: boundary } = data;
  const factors = space.blocks.map((block) => cellFactors(space.mesh, block, form));
  const terms = assembleBoundary(boundary, true);
  if (problem.integrands?.boundary) addBoundaryIntegrand(data.boundary, problem.integrands.boundary, terms);
  const constraints = strongConstraints(boundary);

  const held = new Set([...terms.anchored, ...constraints.cells]);
  const floating = floatingParts(space, held, (b, c) => actsOnConstants(factors[b], space.mesh.dimension, c));
  if (floating && problem.integrands) {
    const reason =
      'The problem is singular: nothing fixes the level of u. With further integrands, add a reaction term or a Dirichlet or Robin condition.';
    throw new InputError(reason, { key: ['boundaries'] });
  }
  if (floating) pinParts(floating, boundary, terms.additions);
  const operator = { space, factors, additions: terms.additions, couplings: data.closure?.couplings?.() };
  return {
    region,
    form,
    diffusion,
    operator,
    fixed: constraints.fixed,
    floating,
    exterior,
    loading: loadingOf(operator, data, constraints, terms.load),
  };
}

/** The right-hand side of another problem with the same operator. */
export function reload(
  { region, operator, exterior }: Discretization,
  problem: Problem,
  resolved: ResolvedProblem,
): Loading {
  const data = dataOn(problem, resolved, region, operator.space, exterior);
  return loadingOf(operator, data, strongConstraints(data.closed), assembleBoundary(data.closed, false).load);
}
