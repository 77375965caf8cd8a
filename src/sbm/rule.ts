import type { SideRule } from '../assembly/boundary-rule.js';
import { InputError } from '../errors.js';
import type { Shape } from '../geometry/shape.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Enforcement } from '../problem/conditions.js';
import { validateProblem } from '../problem/validate.js';
import { lagrange } from '../reference/element.js';
import { embed } from './embed.js';

/** Quadrature on a surrogate boundary, each point x̄ paired with a point x of the true one. Vectors are interleaved. */
export interface ShiftedRule {
  readonly dimension: number;
  /** The cells of the surrogate domain. Here and below, cells have their numbers in the caller's mesh. */
  readonly activeCells: Int32Array;
  /** For each point: its cell, and the facet of that cell on which it lies. */
  readonly cells: Int32Array;
  readonly facets: Int32Array;
  readonly weights: Float64Array;
  readonly surrogatePoints: Float64Array;
  readonly surrogateNormals: Float64Array;
  /** x̄ in the cell's reference coordinates. */
  readonly surrogateReference: Float64Array;
  readonly truePoints: Float64Array;
  readonly trueNormals: Float64Array;
  /** x in the cell's reference coordinates. It may lie outside the reference cell. */
  readonly trueReference: Float64Array;
  /** For each point: its index in the domain's `parts`, or −1 on a side of the mesh. */
  readonly parts: Int32Array;
  readonly warnings: readonly string[];
}

/** One array of every side's rule, end to end. */
export const joined = (sides: readonly SideRule[], array: (rule: SideRule) => ArrayLike<number>): Float64Array =>
  Float64Array.from(sides.flatMap((rule) => Array.from(array(rule))));

/** The shifted-boundary rule of a domain in a mesh, exact enough for elements of the given order. */
export function shiftedRule(
  options: { mesh: Mesh; domain: Shape; order: number } & Pick<Enforcement, 'mapping' | 'sliver'>,
): ShiftedRule {
  const { mesh, domain, order, ...enforce } = options;
  validateProblem({ mesh, domain, element: lagrange(order), enforce });
  if (!domain) throw new InputError('A shifted rule needs a shape to embed.', { key: ['domain'] });
  if (!Number.isInteger(order) || order < 1)
    throw new InputError(`Expected a whole number of at least 1, not ${order}.`, { key: ['order'] });
  const region = embed(mesh, domain, order, [], enforce);
  const { sides, pieces, warnings } = region;
  const each = (label: (rule: SideRule, piece: number) => number): Int32Array =>
    Int32Array.from(joined(sides, (rule) => rule.pieces.map((piece) => label(rule, piece))));
  return {
    dimension: mesh.dimension,
    activeCells: Int32Array.from(
      region.mesh.blocks.flatMap(({ first, count }) =>
        Array.from({ length: count }, (_, c) => region.parent(first + c)),
      ),
    ),
    cells: each(({ cell }) => region.parent(cell)),
    facets: each(({ facet }) => facet),
    weights: joined(sides, (rule) => rule.weights),
    surrogatePoints: joined(sides, (rule) => rule.surrogate.points),
    surrogateNormals: joined(sides, (rule) => rule.surrogate.normals),
    surrogateReference: joined(sides, (rule) => rule.surrogate.reference),
    truePoints: joined(sides, (rule) => rule.mapped.points),
    trueNormals: joined(sides, (rule) => rule.mapped.normals),
    trueReference: joined(sides, (rule) => rule.mapped.reference),
    parts: each((_, piece) => pieces[piece].part ?? -1),
    warnings,
  };
}
