import { mapCell } from '../mesh/cell-map.js';
import { blockOf, type Mesh } from '../mesh/mesh.js';
import { sideCell, sideFacet } from '../mesh/topology.js';
import { memoize } from '../memo.js';
import { type CellShape, facetTangents, ontoFacet, referenceCell } from '../reference/cell.js';
import { facetQuadrature } from '../reference/quadrature.js';

/** Points on a boundary, in the reference coordinates of one cell and in space, with outward unit normals. */
export interface BoundaryPoints {
  readonly reference: Float64Array;
  readonly points: Float64Array;
  readonly normals: Float64Array;
}

/** Quadrature on one side of a cell, each point x̄ paired with a point x of the true boundary. */
export interface SideRule {
  readonly cell: number;
  readonly facet: number;
  readonly weights: Float64Array;
  readonly surrogate: BoundaryPoints;
  /** A fitted side has no shift: this is then the same object as `surrogate`. */
  readonly mapped: BoundaryPoints;
  /** The piece of the true boundary that holds each mapped point. */
  readonly pieces: Int32Array;
}

export const isFitted = (rule: SideRule): boolean => rule.mapped === rule.surrogate;

/** Gauss points along each axis of a side. */
export const sidePoints = (mesh: Mesh, order: number): number =>
  order + 2 + Math.floor(Math.max(...mesh.blocks.map((block) => block.curved?.order ?? 1)) / 2);

/** Reference points of a side in space, with the factor that turns a weight on the reference facet into a true one. */
export function mapSide(mesh: Mesh, side: number, reference: Float64Array): BoundaryPoints & { areas: Float64Array } {
  const d = mesh.dimension;
  const map = mapCell(mesh, sideCell(side), reference);
  const normal = map.cell.normals[sideFacet(side)];
  const stretch = facetStretch(map.cell.shape, sideFacet(side));
  const [normals, areas] = [new Float64Array(reference.length), new Float64Array(map.count)];
  for (let q = 0; q < map.count; q++) {
    // Nanson's formula: n dS = |det J| J⁻ᵀ n̂ dŜ.
    let length = 0;
    for (let j = 0; j < d; j++) {
      for (let i = 0; i < d; i++) normals[q * d + j] += map.inverses[(q * map.step * d + i) * d + j] * normal[i];
      length = Math.hypot(length, normals[q * d + j]);
    }
    for (let j = 0; j < d; j++) normals[q * d + j] /= length;
    areas[q] = stretch * length * map.volume(q);
  }
  return { reference, points: map.points, normals, areas };
}

/** The measure of a facet of the reference cell, over that of its own reference shape. */
const facetStretch = memoize((shape: CellShape, facet: number): number => {
  const [a = [1], b] = facetTangents(referenceCell(shape), facet);
  if (!b) return Math.hypot(...a);
  return Math.hypot(a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]);
});

const facetGaussPoints = memoize((shape: CellShape, facet: number, n: number) =>
  ontoFacet(referenceCell(shape), facet, facetQuadrature(shape, n).points),
);

/** The rule for a side that lies in the true boundary, with n Gauss points along each of its axes. */
export function fittedRule(mesh: Mesh, side: number, n: number, piece: number): SideRule {
  const [cell, facet] = [sideCell(side), sideFacet(side)];
  const { shape } = blockOf(mesh, cell);
  const { areas, ...surrogate } = mapSide(mesh, side, facetGaussPoints(shape, facet, n));
  const weights = facetQuadrature(shape, n).weights.map((weight, q) => weight * areas[q]);
  return { cell, facet, weights, surrogate, mapped: surrogate, pieces: new Int32Array(weights.length).fill(piece) };
}
