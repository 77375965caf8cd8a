import type { BoundaryPieces } from '../assembly/boundary-pieces.js';
import { fittedRule, type SideRule } from '../assembly/boundary-rule.js';
import { interiorSides } from '../assembly/region.js';
import { formatPoint, InputError } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { roundOff } from '../geometry/vector.js';
import { blockOf, cellVertices, pointAt } from '../mesh/mesh.js';
import { boundarySides, oppositeSide, sideCell, sideFacet, sideOf } from '../mesh/topology.js';
import { unmapCell } from '../mesh/unmap.js';
import type { Enforcement } from '../problem/conditions.js';
import { dotAt } from '../problem/solution-parts.js';
import { referenceCell } from '../reference/cell.js';
import { cornerPoints, ON_BOUNDARY, type Placement } from './depths.js';
import { SideMapper } from './mapping.js';
import { pointWithin, type SurrogateMesh } from './surrogate-mesh.js';

/** All that the rules and the quadrature of an embedded domain are made from. */
export interface Embedded {
  readonly placement: Placement;
  readonly surrogate: SurrogateMesh;
  readonly pieces: BoundaryPieces;
  readonly enforce: Enforcement;
  /** Gauss points along each axis of a side. */
  readonly gaussPoints: number;
}

/** The piece at a point of a side of the background mesh; undefined where the side is outside the domain. */
export function meshSidePiece({ placement, pieces }: Embedded, side: number, point: Vector): number | undefined {
  const size = placement.sizes[sideCell(side)];
  const distance = placement.domain.distance(point, size) / size;
  if (distance > ON_BOUNDARY) return undefined;
  return pieces.ofSide(side, false, distance < -ON_BOUNDARY ? undefined : placement.domain.closest(point, size)?.part);
}

/** Whether no point has moved or turned, and all lie in one piece: then the side is fitted. */
function isUnshifted({ surrogate, mapped, pieces }: SideRule, size: number): boolean {
  const d = surrogate.points.length / pieces.length;
  const tolerance = 1e-12 * size + roundOff(surrogate.points, size);
  return (
    mapped.points.every((x, at) => Math.abs(x - surrogate.points[at]) <= tolerance) &&
    pieces.every((piece, q) => piece === pieces[0] && dotAt(mapped.normals, surrogate.normals, q, d) > 1 - 1e-12)
  );
}

function boundaryRule(embedded: Embedded, side: number, overhangs: boolean): SideRule {
  const { placement, surrogate, enforce } = embedded;
  const { mesh } = surrogate;
  const d = mesh.dimension;
  const fitted = fittedRule(mesh, side, embedded.gaussPoints, -1);
  const parentSide = sideOf(surrogate.parents[fitted.cell], fitted.facet);
  const onMeshBoundary = oppositeSide(placement.mesh, parentSide) < 0;
  const targets = new SideMapper(placement, enforce, parentSide, overhangs).targets(fitted.surrogate);
  const [points, normals] = [fitted.surrogate.points.slice(), fitted.surrogate.normals.slice()];
  const pieces = fitted.pieces.map((_, q) => {
    const piece = onMeshBoundary ? meshSidePiece(embedded, parentSide, pointAt(points, q, d)) : undefined;
    if (piece !== undefined) return piece;
    const target = targets(q);
    for (let i = 0; i < d; i++) {
      points[q * d + i] = target.point[i];
      normals[q * d + i] = target.normal[i];
    }
    return embedded.pieces.ofPart(target.part);
  });
  const reference = unmapCell(mesh, fitted.cell, points);
  // The map of a distorted cell folds over some way outside it. A point beyond the fold borrows its neighbour's target.
  const reached: number[] = [];
  for (let q = 0; q < pieces.length; q++) if (!Number.isNaN(reference[q * d])) reached.push(q);
  if (reached.length === 0) {
    const place = formatPoint(pointAt(points, 0, d));
    throw new InputError(
      `The cell near ${place} is too distorted to reach the true boundary from. Use the "interpolation" mapping, or a more regular mesh.`,
      { key: ['domain'] },
    );
  }
  for (let q = 0; q < pieces.length && reached.length < pieces.length; q++) {
    const lender = reached.reduce((a, b) => (Math.abs(a - q) <= Math.abs(b - q) ? a : b));
    for (const array of [reference, points, normals]) array.copyWithin(q * d, lender * d, (lender + 1) * d);
    pieces[q] = pieces[lender];
  }
  const rule = { ...fitted, pieces, mapped: { reference, points, normals } };
  return isUnshifted(rule, placement.sizes[sideCell(parentSide)]) ? { ...fitted, pieces } : rule;
}

/** A group inside the mesh takes its condition where it lies in the domain. It cannot be shifted, so it must not be cut. */
function interiorRules({ placement, surrogate, pieces, gaussPoints }: Embedded): SideRule[] {
  const { mesh, depths } = placement;
  return interiorSides(mesh, pieces).flatMap((side) => {
    if (!pointWithin(placement, side)) return [];
    const [cell, facet] = [sideCell(side), sideFacet(side)];
    const corners = referenceCell(blockOf(mesh, cell).shape).facets[facet];
    const piece = pieces.ofSide(side, true);
    const bothActive = [side, oppositeSide(mesh, side)].every((s) => surrogate.children[sideCell(s)] >= 0);
    if (bothActive && corners.every((k) => depths[cellVertices(mesh, cell)[k]] >= -ON_BOUNDARY)) {
      return [fittedRule(surrogate.mesh, sideOf(surrogate.children[cell], facet), gaussPoints, piece)];
    }
    const place = formatPoint(cornerPoints(mesh, cell, corners)[0]);
    throw new InputError(
      `This group lies inside the mesh and meets the embedded boundary near ${place}. Keep it clear of that boundary.`,
      {
        key: ['boundaries', pieces.list[piece].key as string],
      },
    );
  });
}

/** A rule for every side of the surrogate boundary, and for the sides inside it that have a condition. */
export function shiftedSides(embedded: Embedded, overhangs: boolean): SideRule[] {
  const outer = boundarySides(embedded.surrogate.mesh).map((side) => boundaryRule(embedded, side, overhangs));
  return [...outer, ...interiorRules(embedded)];
}
