// The open sides of a region, and the walls that they meet.
import { isFitted, type SideRule } from '../assembly/boundary-rule.js';
import type { Region } from '../assembly/region.js';
import { formatPoint, InputError } from '../errors.js';
import { blockOf, cellVertices, type Mesh } from '../mesh/mesh.js';
import { type Field, valuesOf } from '../problem/field.js';
import type { OpenKind } from '../problem/open.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import { referenceCell } from '../reference/cell.js';
import type { OpenDomain } from './closure.js';

export const sidesOfKind = ({ region, conditions }: OpenDomain, kind: OpenKind): SideRule[] =>
  region.sides.filter(({ pieces }) => pieces.some((piece) => conditions[piece].opening?.kind === kind));

/** The conditions, with another for each piece of one kind. */
export const replaceKind = (
  conditions: readonly ResolvedCondition[],
  kind: OpenKind,
  change: (condition: ResolvedCondition) => ResolvedCondition,
): ResolvedCondition[] =>
  conditions.map((condition) => (condition.opening?.kind === kind ? change(condition) : condition));

export const placeOf = ({ mapped, weights }: SideRule): string => {
  const [d, q] = [mapped.points.length / weights.length, weights.length >> 1];
  return formatPoint(mapped.points.subarray(q * d, (q + 1) * d));
};

/** At a side's first point. */
export const normalOf = ({ surrogate, weights }: SideRule): Float64Array =>
  surrogate.normals.subarray(0, surrogate.normals.length / weights.length);

/** A fault under the key of a side's condition. */
export function refuseSide({ pieces }: Region, rule: SideRule, reason: string): InputError {
  const { key } = pieces[rule.pieces[0]];
  return new InputError(reason, { key: key === undefined ? ['boundaries'] : ['boundaries', key] });
}

export function checkFitted(region: Region, sides: readonly SideRule[], kind: OpenKind): void {
  const shifted = sides.find((rule) => !isFitted(rule));
  if (!shifted) return;
  const reason = `A "${kind}" boundary must consist of sides of the mesh, but near ${placeOf(shifted)} it is embedded.`;
  throw refuseSide(region, shifted, `${reason} Let the domain reach beyond the mesh there, and name its holes.`);
}

export const valuesOnSide = (field: Field, { cell, surrogate: { points }, weights }: SideRule): Float64Array =>
  valuesOf(field, { dimension: points.length / weights.length, points, cellOf: () => cell });

/** Whether connected sides all face one way. */
export function isFlat(sides: readonly SideRule[]): boolean {
  const first = normalOf(sides[0]);
  return sides.every(({ surrogate }) =>
    surrogate.normals.every((part, at) => Math.abs(part - first[at % first.length]) < 1e-6),
  );
}

/** The corners of a side, in order around it. */
export function sideVertices(mesh: Mesh, { cell, facet }: Pick<SideRule, 'cell' | 'facet'>): number[] {
  const vertices = cellVertices(mesh, cell);
  return referenceCell(blockOf(mesh, cell).shape).facets[facet].map((corner) => vertices[corner]);
}

/** The name of a ridge, which is a vertex in the plane and an edge in space. */
export const ridgeName = (vertices: readonly number[]): string => [...vertices].sort((a, b) => a - b).join();

function ridgesOf(mesh: Mesh, rule: SideRule): string[] {
  const corners = sideVertices(mesh, rule);
  return corners.map((v, k) => ridgeName(mesh.dimension === 2 ? [v] : [v, corners[(k + 1) % corners.length]]));
}

/** The side of the rest of the boundary at each ridge where some sides end. The axis of a body of revolution is none. */
export function wallsAround({ mesh, sides, pieces }: Region, inner: readonly SideRule[]): Map<string, SideRule> {
  const [own, ridges] = [new Set(inner), new Set(inner.flatMap((rule) => ridgesOf(mesh, rule)))];
  const others = sides.filter((rule) => !own.has(rule) && !pieces[rule.pieces[0]].interior);
  return new Map(
    others.flatMap((rule) =>
      ridgesOf(mesh, rule).flatMap((ridge) => (ridges.has(ridge) ? [[ridge, rule] as const] : [])),
    ),
  );
}
