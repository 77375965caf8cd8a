import { conditionsOf } from '../assembly/boundary-data.js';
import { assembleBoundary, type BoundaryProblem } from '../assembly/boundary-form.js';
import { addBoundaryIntegrand } from '../assembly/boundary-integrand.js';
import { actsOnConstants, cellFactors } from '../assembly/cell-factors.js';
import type { CellForm } from '../assembly/cell-form.js';
import { type Constraints, strongConstraints } from '../assembly/constraints.js';
import { assembleLoad } from '../assembly/load.js';
import { applyOperator, type Operator } from '../assembly/operator.js';
import { fittedRegion, type Region } from '../assembly/region.js';
import { basisRuns, createSpace } from '../assembly/space.js';
import { InputError } from '../errors.js';
import { addScaled } from '../linalg/vector.js';
import type { Mesh } from '../mesh/mesh.js';
import { tangledMessage } from '../mesh/tangled.js';
import type { Field } from '../problem/field.js';
import type { Problem } from '../problem/problem.js';
import { checkedEquation, type Equation, type ResolvedProblem } from '../problem/resolve.js';
import { embed } from '../sbm/embed.js';
import { extendEquation } from '../sbm/extension.js';
import { type FloatingParts, floatingParts, pinParts } from './floating.js';
import { checkSpaceFits } from './memory.js';

/** What depends on a problem's source and boundary values. */
export interface Loading {
  readonly boundary: BoundaryProblem;
  readonly source: Field;
  readonly constraints: Constraints;
  /** The right-hand side for the free unknowns, with the fixed values moved into it. It is 0 at the fixed ones. */
  readonly load: Float64Array;
}

/** What does not. */
export interface Discretization {
  readonly region: Region;
  readonly form: CellForm;
  readonly operator: Operator;
  readonly fixed: Uint8Array;
  readonly floating?: FloatingParts;
}

/** The cells to solve on, and the rules on their boundary. */
export function regionOf(problem: Problem, mesh: Mesh, memoryLimit: number): Region {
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

function equationOn(problem: Problem, resolved: ResolvedProblem, region: Region, order: number): Equation {
  if (problem.integrands && problem.exact !== undefined && problem.source === undefined) {
    throw new InputError(
      'A source cannot be derived from "exact" for a form with further integrands. Give it yourself.',
      { key: ['source'] },
    );
  }
  return checkedEquation(
    problem.domain ? extendEquation(resolved.equation, problem.domain, region.background, order) : resolved.equation,
  );
}

/** Zeroes a vector at the fixed unknowns, in place. */
export function withoutFixed(vector: Float64Array, fixed: Uint8Array): Float64Array {
  for (let dof = 0; dof < fixed.length; dof++) if (fixed[dof]) vector[dof] = 0;
  return vector;
}

function loadingOf(
  operator: Operator,
  boundary: BoundaryProblem,
  source: Field,
  constraints: Constraints,
  boundaryLoad: Float64Array,
): Loading {
  const load = addScaled(assembleLoad(operator.space, source), 1, boundaryLoad);
  if (constraints.values.some((value) => value !== 0)) addScaled(load, -1, applyOperator(operator, constraints.values));
  return { boundary, source, constraints, load: withoutFixed(load, constraints.fixed) };
}

/** A problem's operator, in a form that needs no matrix yet, and its right-hand side. */
export function discretize(
  problem: Problem,
  resolved: ResolvedProblem,
  region: Region,
): Discretization & { loading: Loading } {
  const space = createSpace(region.mesh, problem.element);
  const { diffusion, reaction, source } = equationOn(problem, resolved, region, space.order);
  const form = { diffusion, reaction, integrand: problem.integrands?.cell };
  const factors = space.blocks.map((block) => cellFactors(space.mesh, block, form));
  const boundary = {
    region,
    space,
    diffusion,
    conditions: conditionsOf(region.pieces, resolved.boundaries),
    enforce: problem.enforce ?? {},
  };
  const terms = assembleBoundary(boundary, true);
  if (problem.integrands?.boundary) addBoundaryIntegrand(boundary, problem.integrands.boundary, terms);
  const constraints = strongConstraints(boundary);

  const held = new Set([...terms.anchored, ...constraints.cells]);
  const floating = floatingParts(space, held, (b, c) => actsOnConstants(factors[b], space.mesh.dimension, c));
  if (floating && problem.integrands) {
    const reason =
      'The problem is singular: nothing fixes the level of u. With further integrands, add a reaction term or a Dirichlet or Robin condition.';
    throw new InputError(reason, { key: ['boundaries'] });
  }
  if (floating) pinParts(floating, boundary, terms.additions);
  const operator = { space, factors, additions: terms.additions };
  return {
    region,
    form,
    operator,
    fixed: constraints.fixed,
    floating,
    loading: loadingOf(operator, boundary, source, constraints, terms.load),
  };
}

/** The right-hand side of another problem with the same operator. */
export function reload(
  { region, operator }: Discretization,
  first: Loading,
  problem: Problem,
  resolved: ResolvedProblem,
): Loading {
  const boundary = { ...first.boundary, conditions: conditionsOf(region.pieces, resolved.boundaries) };
  const { source } = equationOn(problem, resolved, region, operator.space.order);
  return loadingOf(operator, boundary, source, strongConstraints(boundary), assembleBoundary(boundary, false).load);
}
