import { mapSide } from '../assembly/boundary-rule.js';
import type { Vector } from '../geometry/shape.js';
import { along, minus } from '../geometry/vector.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { blockOf, type CellBlock, cellVertices, type Mesh, pointAt } from '../mesh/mesh.js';
import { oppositeSide, sideCell, sideFacet, sideOf } from '../mesh/topology.js';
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

export function surrogateMesh(placement: Placement, active: Uint8Array): SurrogateMesh {
  const { mesh: background } = placement;
  const d = background.dimension;
  const stride = Math.max(...background.blocks.map(({ vertices, count }) => vertices.length / count));
  const corners = joinCorners(placement, active, stride);
  const numbers = new Int32Array(active.length * stride).fill(-1);
  const children = new Int32Array(active.length).fill(-1);
  const [points, parents]: number[][] = [[], []];

  const blocks = background.blocks.flatMap(({ shape, first, count, vertices, curved }): CellBlock[] => {
    const kept: number[] = [];
    for (let c = 0; c < count; c++) if (active[first + c]) kept.push(c);
    if (kept.length === 0) return [];
    const [width, length] = [vertices.length / count, (curved?.nodes.length ?? 0) / count];
    const block = {
      shape,
      first: parents.length,
      count: kept.length,
      vertices: new Int32Array(kept.length * width),
      curved: curved && { order: curved.order, nodes: new Float64Array(kept.length * length) },
    };
    kept.forEach((c, index) => {
      children[first + c] = parents.push(first + c) - 1;
      if (curved) block.curved?.nodes.set(curved.nodes.subarray(c * length, (c + 1) * length), index * length);
      for (let k = 0; k < width; k++) {
        const root = corners.root((first + c) * stride + k);
        if (numbers[root] < 0) {
          numbers[root] = points.length / d;
          for (let i = 0; i < d; i++) points.push(background.points[vertices[c * width + k] * d + i]);
        }
        block.vertices[index * width + k] = numbers[root];
      }
    });
    return [block];
  });
  return {
    mesh: { dimension: d, points: Float64Array.from(points), blocks, groups: [] },
    parents: Int32Array.from(parents),
    children,
  };
}
