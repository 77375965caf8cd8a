import { mapSide } from '../assembly/boundary-rule.js';
import type { Vector } from '../geometry/shape.js';
import { along, minus } from '../geometry/vector.js';
import { lazy } from '../memo.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { cellsNear } from '../mesh/locate.js';
import { blockOf, type CellBlock, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { boundarySides, oppositeSide, sideCell, sideFacet, sideOf } from '../mesh/topology.js';
import { pick } from '../problem/places.js';
import { ontoFacet, referenceCell } from '../reference/cell.js';
import { facetQuadrature } from '../reference/quadrature.js';
import { cornerPoints, ON_BOUNDARY, type Placement } from './depths.js';

/** The active cells as a mesh of their own. Their corners keep their order, and so their facets keep their numbers. */
export interface SurrogateMesh {
  readonly mesh: Mesh;
  /** The background cell that each cell is. */
  readonly parents: Int32Array;
  /** The cell that each background cell has become, or −1. */
  readonly children: Int32Array;
  /** As `cellsNear`, among the cells along the boundary. An index of all cells would cost as much as the rest of the set-up. */
  rimNear(point: Vector, radius: number): number[];
}

/** A point of a side that is strictly inside the domain, if sampling finds one. */
export function pointWithin({ mesh, domain, depths, sizes }: Placement, side: number): Vector | undefined {
  const cell = sideCell(side);
  const reference = referenceCell(blockOf(mesh, cell).shape);
  const corners = reference.facets[sideFacet(side)];
  const vertices = cellVertices(mesh, cell);
  const deepest = corners.reduce((a, b) => (depths[vertices[a]] >= depths[vertices[b]] ? a : b));
  if (depths[vertices[deepest]] > ON_BOUNDARY) return cornerPoints(mesh, cell, [deepest])[0];
  if (depths[vertices[deepest]] < -2) return undefined;
  const isWithin = (point: Vector): boolean =>
    domain.contains(point) && domain.distance(point, sizes[cell]) < -ON_BOUNDARY * sizes[cell];
  const samples = facetQuadrature(reference.shape, 5);
  const { points } = mapSide(mesh, side, ontoFacet(reference, sideFacet(side), samples.points));
  const inside = Array.from(samples.weights, (_, q) => pointAt(points, q, mesh.dimension)).filter(isWithin);
  if (inside.length > 0) return inside[inside.length >> 1];
  // A strip too thin for the samples still crosses an edge twice.
  const ends = cornerPoints(mesh, cell, corners);
  return ends
    .flatMap((from, k) => {
      const to = ends[(k + 1) % ends.length];
      const entry = ends.length > 1 ? domain.crossing(from, to) : undefined;
      const exit = entry && domain.crossing(to, from);
      return exit ? [along(entry.point, 0.5, minus(exit.point, entry.point))] : [];
    })
    .find(isWithin);
}

/**
 * Which corners of the active cells are one vertex. Corners are joined only across facets that reach into the domain,
 * so the mesh is torn along a gap narrower than a cell, and the solutions on its two banks stay independent.
 */
function joinCorners(placement: Placement, active: Uint8Array, stride: number): DisjointSets {
  const { mesh, depths } = placement;
  const corners = new DisjointSets(active.length * stride);
  const firstCorner = new Int32Array(depths.length).fill(-1);
  const joinAcrossFacets = (cell: number, facets: readonly (readonly number[])[]): void => {
    const ours = cellVertices(mesh, cell);
    facets.forEach((facet, f) => {
      const opposite = oppositeSide(mesh, sideOf(cell, f));
      const neighbour = sideCell(opposite);
      if (opposite < 0 || neighbour < cell || !active[neighbour]) return;
      if (!facet.some((k) => depths[ours[k]] > ON_BOUNDARY) && !pointWithin(placement, sideOf(cell, f))) return;
      const theirs = cellVertices(mesh, neighbour);
      for (const k of facet) corners.join(cell * stride + k, neighbour * stride + theirs.indexOf(ours[k]));
    });
  };
  for (const { shape, vertices, first, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let c = 0; c < count; c++) {
      const cell = first + c;
      if (!active[cell]) continue;
      let interior = true;
      for (let k = 0; k < width; k++) {
        const v = vertices[c * width + k];
        if (depths[v] <= 1) interior = false;
        else if (firstCorner[v] < 0) firstCorner[v] = cell * stride + k;
        else corners.join(firstCorner[v], cell * stride + k);
      }
      if (!interior) joinAcrossFacets(cell, referenceCell(shape).facets);
    }
  }
  return corners;
}

/** The chosen cells over the same points, and the number that each had. */
function chooseCells(mesh: Mesh, chosen: Uint8Array): { part: Mesh; numbers: Int32Array } {
  const numbers = new Int32Array(chosen.length);
  const blocks: CellBlock[] = [];
  let total = 0;
  for (const { shape, first, count, vertices, curved } of mesh.blocks) {
    const start = total;
    for (let cell = first; cell < first + count; cell++) if (chosen[cell]) numbers[total++] = cell;
    if (total === start) continue;
    const take = <T extends Int32Array | Float64Array>(from: T): T => {
      const width = from.length / count;
      const to = from.slice(0, (total - start) * width) as T;
      for (let c = start, at = 0; c < total; c++)
        for (let k = 0; k < width; k++) to[at++] = from[(numbers[c] - first) * width + k];
      return to;
    };
    blocks.push({
      shape,
      first: start,
      count: total - start,
      vertices: take(vertices),
      curved: curved && { order: curved.order, nodes: take(curved.nodes) },
    });
  }
  return {
    part: { dimension: mesh.dimension, points: mesh.points, blocks, groups: [] },
    numbers: numbers.slice(0, total),
  };
}

export function surrogateMesh(placement: Placement, active: Uint8Array): SurrogateMesh {
  const { mesh: background, near } = placement;
  const d = background.dimension;
  const stride = Math.max(...background.blocks.map(({ vertices, count }) => vertices.length / count));
  const corners = joinCorners(placement, active, stride);
  const { part, numbers: parents } = chooseCells(background, active);
  const numbers = new Int32Array(active.length * stride).fill(-1);
  const children = new Int32Array(active.length).fill(-1);
  const origins: number[] = [];
  for (const { first, count, vertices } of part.blocks) {
    const width = vertices.length / count;
    for (let cell = first, at = 0; cell < first + count; cell++) {
      children[parents[cell]] = cell;
      for (let k = 0; k < width; k++, at++) {
        const root = corners.root(parents[cell] * stride + k);
        if (numbers[root] < 0) numbers[root] = origins.push(vertices[at]) - 1;
        vertices[at] = numbers[root];
      }
    }
  }
  const mesh = { ...part, points: pick(background.points, origins, d) };
  const rim = lazy(() => {
    const chosen = new Uint8Array(parents.length);
    for (let cell = 0; cell < chosen.length; cell++) chosen[cell] = near[parents[cell]];
    for (const side of boundarySides(mesh)) chosen[sideCell(side)] = 1;
    return chooseCells(mesh, chosen);
  });
  return {
    mesh,
    parents,
    children,
    rimNear: (point, radius) => cellsNear(rim().part, point, radius).map((cell) => rim().numbers[cell]),
  };
}
