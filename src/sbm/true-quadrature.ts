import { mapSide, type SideRule } from '../assembly/boundary-rule.js';
import { type Patch, sidePatch, type SurfacePatch, type TrueQuadrature } from '../assembly/region.js';
import { formatPoint } from '../errors.js';
import { type CutCell, type CutFacet, cutFacet, cutQuadrature } from '../geometry/cut-quadrature.js';
import { dot } from '../geometry/vector.js';
import { affineCells, cellCentres, mapCell } from '../mesh/cell-map.js';
import { blockOf, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { boundarySides, sideCell, sideFacet } from '../mesh/topology.js';
import { pick, placesByLabel } from '../problem/places.js';
import { facetTangents, ontoFacet, referenceCell } from '../reference/cell.js';
import { cellQuadrature, facetQuadrature, gauss } from '../reference/quadrature.js';
import { isOnMeshBoundary } from './depths.js';
import type { Owners } from './owners.js';
import { type Embedded, meshSidePiece } from './shifted-sides.js';

function cutCell(mesh: Mesh, cell: number): CutCell {
  const { dimension, simplex } = referenceCell(blockOf(mesh, cell).shape);
  const map = mapCell(mesh, cell, new Float64Array(dimension));
  return {
    dimension,
    simplex,
    affine: affineCells(mesh)[cell] === 1,
    map(reference, point, jacobian) {
      map.movePoints(reference).moveTo(cell);
      point.set(map.points);
      jacobian.set(map.jacobians);
    },
  };
}

function cutSide(mesh: Mesh, side: number): CutFacet {
  const d = mesh.dimension;
  const whole = cutCell(mesh, sideCell(side));
  const cell = referenceCell(blockOf(mesh, sideCell(side)).shape);
  const tangents = facetTangents(cell, sideFacet(side));
  const full = new Float64Array(d * d);
  return {
    ...whole,
    dimension: d - 1,
    spaceDimension: d,
    map(reference, point, jacobian) {
      whole.map(ontoFacet(cell, sideFacet(side), Float64Array.from(reference).subarray(0, d - 1)), point, full);
      for (let i = 0; i < d; i++)
        tangents.forEach((tangent, a) => (jacobian[i * (d - 1) + a] = dot(tangent, pointAt(full, i, d))));
    },
  };
}

/** Splits points of the true boundary in one background cell by piece and by owner. A piece of −1 is left out. */
export function surfacePatches(
  owners: Owners,
  host: number,
  pieces: Iterable<number>,
  rule: Record<'reference' | 'points' | 'normals' | 'weights', Float64Array>,
): SurfacePatch[] {
  const d = rule.points.length / rule.weights.length;
  const patches: SurfacePatch[] = [];
  placesByLabel(pieces).forEach((chosen, piece) => {
    if (piece < 0) return;
    const taken = (vectors: Float64Array, width: number): Float64Array =>
      chosen.length === rule.weights.length ? vectors : pick(vectors, chosen, width);
    const normals = taken(rule.normals, d);
    const located = { cell: host, reference: taken(rule.reference, d) };
    for (const patch of owners.patches(located, taken(rule.points, d), taken(rule.weights, 1))) {
      const { cell, reference, points, weights, places } = patch;
      const own = places ? pick(normals, places, d) : normals;
      patches.push({ cell, reference, host: patch.host, points, weights, piece, normals: own });
    }
  });
  return patches;
}

/** The parts of the mesh's own sides that lie in the domain. */
function meshSidePatches(embedded: Embedded, owners: Owners, n: number): SurfacePatch[] {
  const { mesh, domain, depths } = embedded.placement;
  return boundarySides(mesh).flatMap((side) => {
    const host = sideCell(side);
    if (cellVertices(mesh, host).every((v) => depths[v] < -2)) return [];
    const cut = cutFacet(domain, cutSide(mesh, side), gauss(n));
    if (cut.kind === 'outside') return [];
    const cell = referenceCell(blockOf(mesh, host).shape);
    const whole = facetQuadrature(cell.shape, n);
    const rule = mapSide(
      mesh,
      side,
      ontoFacet(cell, sideFacet(side), cut.kind === 'cut' ? cut.reference : whole.points),
    );
    const weights = cut.kind === 'cut' ? cut.weights : whole.weights.map((weight, q) => weight * rule.areas[q]);
    const pieces = Array.from(
      weights,
      (_, q) => meshSidePiece(embedded, side, pointAt(rule.points, q, mesh.dimension)) ?? -1,
    );
    return surfacePatches(owners, host, pieces, { ...rule, weights });
  });
}

/** Quadrature over the true domain and its boundary. Only results use it: the solve itself never cuts a cell. */
export function trueQuadrature(
  embedded: Embedded,
  owners: Owners,
  sides: readonly SideRule[],
  warnings: string[],
): TrueQuadrature {
  const { placement, surrogate, pieces } = embedded;
  const { mesh, domain } = placement;
  const d = mesh.dimension;
  const n = Math.max(embedded.gaussPoints + 1, d < 3 ? 10 : 5);
  const whole = new Uint8Array(surrogate.parents.length).fill(1);
  const volumes: Patch[] = [];
  const surfaces = meshSidePatches(embedded, owners, n);
  for (const rule of sides)
    if (pieces.list[rule.pieces[0]].interior) surfaces.push(sidePatch(rule, surrogate.parents[rule.cell]));

  let roughCell = -1;
  surrogate.children.forEach((child, host) => {
    if (!placement.near[host]) return;
    const { kind, volume, surface, rough } = cutQuadrature(domain, cutCell(mesh, host), gauss(n));
    if (rough) roughCell = host;
    const onSide = (q: number): boolean =>
      Boolean(surface.onFacet[q]) && isOnMeshBoundary(mesh, host, pointAt(surface.reference, q, d));
    if (surface.weights.length > 0)
      surfaces.push(
        ...surfacePatches(
          owners,
          host,
          surface.parts.map((part, q) => (onSide(q) ? -1 : pieces.ofPart(part))),
          surface,
        ),
      );
    if (child >= 0) whole[child] = Number(kind === 'inside');
    if (kind === 'outside' || (kind === 'inside' && child >= 0)) return;
    const full = cellQuadrature(blockOf(mesh, host).shape, n);
    const reference = kind === 'cut' ? volume.reference : full.points;
    const map = mapCell(mesh, host, reference);
    const weights = kind === 'cut' ? volume.weights : full.weights.map((weight, q) => weight * map.volume(q));
    volumes.push(...owners.patches({ cell: host, reference }, map.points, weights));
  });
  if (roughCell >= 0) {
    const place = formatPoint(pointAt(cellCentres(mesh), roughCell, d));
    warnings.push(
      `The boundary has a kink near ${place}, so the measure and the fluxes have only a few digits. Combine smooth shapes instead.`,
    );
  }
  return { whole, volumes, surfaces };
}
