import type { Vector } from '../geometry/shape.js';
import { lazy } from '../memo.js';
import { cellSize } from '../mesh/cell-map.js';
import { cellsNear, locate } from '../mesh/locate.js';
import { blockOf, cellCount, type Mesh } from '../mesh/mesh.js';
import { boundarySides, facetSides } from '../mesh/topology.js';
import { unmapCell } from '../mesh/unmap.js';
import type { Field } from '../problem/field.js';
import { growth, referenceCell } from '../reference/cell.js';
import { type BoundaryPiece, BoundaryPieces } from './boundary-pieces.js';
import { fittedRule, type SideRule, sidePoints } from './boundary-rule.js';

/** Points in the reference coordinates of one cell. They may lie outside it. */
export interface CellPoints {
  readonly cell: number;
  readonly reference: Float64Array;
}

/** Quadrature points of the true domain at which one active cell's polynomial stands for the solution. */
export interface Patch extends CellPoints {
  /** The same points in the cell of the background mesh that holds them. */
  readonly host: CellPoints;
  readonly points: Float64Array;
  readonly weights: Float64Array;
}

export interface SurfacePatch extends Patch {
  readonly normals: Float64Array;
  readonly piece: number;
}

/** Quadrature over the true domain and its boundary. */
export interface TrueQuadrature {
  /** 1 for each active cell that lies wholly in the domain. */
  readonly whole: Uint8Array;
  /** The rest of the domain. */
  readonly volumes: readonly Patch[];
  readonly surfaces: readonly SurfacePatch[];
}

/** The cells on which a problem is solved, and how they relate to its true domain. */
export interface Region {
  /** The active cells. A space may have further cells after these, which stand for the space outside. */
  readonly mesh: Mesh;
  readonly background: Mesh;
  /** What a unit of the mesh's measure stands for: 2πr in a body of revolution, and otherwise 1. */
  readonly density?: Field;
  readonly pieces: readonly BoundaryPiece[];
  /** A rule for each side on the boundary of the active cells, and for each side inside that has a condition. */
  readonly sides: readonly SideRule[];
  /** Points spread over the embedded boundary, at which a solution can be checked against its conditions. */
  readonly checkpoints: readonly SurfacePatch[];
  /** `quadrature` may add to these when it is first called. */
  readonly warnings: readonly string[];
  /** The cell of the background mesh that an active cell is. */
  parent(cell: number): number;
  quadrature(): TrueQuadrature;
  /** The active cell that answers for a point of the domain or, if `beyond` is set, for a point near it. */
  locate(point: Vector, beyond: boolean): CellPoints | undefined;
}

/** Of some cells, the one whose error grows least on the way to a point outside. */
export function leastOutside(mesh: Mesh, cells: readonly number[], point: Vector): CellPoints | undefined {
  let best: CellPoints | undefined;
  let least = Infinity;
  for (const cell of cells) {
    const reference = unmapCell(mesh, cell, Float64Array.from(point));
    const outside = growth(referenceCell(blockOf(mesh, cell).shape), reference);
    if (outside < least) [best, least] = [{ cell, reference }, outside];
  }
  return best;
}

/** The first cells that a search finds, as its radius grows from a fraction of `size` to many times it. */
export function widening(search: (radius: number) => number[], size: number): number[] {
  for (let radius = size / 2; radius < 20 * size; radius *= 2) {
    const cells = search(radius);
    if (cells.length > 0) return cells;
  }
  return [];
}

/** The cells nearest to a point. */
export const nearestCells = (mesh: Mesh, point: Vector, size: number): number[] =>
  widening((radius) => cellsNear(mesh, point, radius), size);

export const meanCellSize = (mesh: Mesh): number => {
  const count = cellCount(mesh);
  let sum = 0;
  for (let cell = 0; cell < count; cell++) sum += cellSize(mesh, cell);
  return sum / count;
};

/** The two sides of each facet inside the mesh that has a condition. */
export function interiorSides(mesh: Mesh, pieces: BoundaryPieces): number[] {
  const sides = facetSides(mesh);
  return pieces
    .conditionedFacets()
    .flatMap((facet) => (sides[2 * facet + 1] < 0 ? [] : [sides[2 * facet], sides[2 * facet + 1]]));
}

/** A fitted side's rule, as quadrature on the true boundary. */
export function sidePatch({ cell, weights, surrogate, pieces }: SideRule, host = cell): SurfacePatch {
  return { cell, ...surrogate, host: { cell: host, reference: surrogate.reference }, weights, piece: pieces[0] };
}

/** The region of a mesh that fits its domain. `keys` are those of the problem's `boundaries`. */
export function fittedRegion(mesh: Mesh, order: number, keys: readonly string[]): Region {
  const pieces = new BoundaryPieces(mesh, [], keys);
  const n = sidePoints(mesh, order);
  const rules = (sides: number[], interior: boolean): SideRule[] =>
    sides.map((side) => fittedRule(mesh, side, n, pieces.ofSide(side, interior)));
  const sides = [...rules(boundarySides(mesh), false), ...rules(interiorSides(mesh, pieces), true)];
  const size = lazy(() => meanCellSize(mesh));
  return {
    mesh,
    background: mesh,
    pieces: pieces.list,
    sides,
    checkpoints: [],
    warnings: [],
    parent: (cell) => cell,
    quadrature: lazy(() => ({
      whole: new Uint8Array(cellCount(mesh)).fill(1),
      volumes: [],
      surfaces: sides.map((rule) => sidePatch(rule)),
    })),
    locate: (point, beyond) =>
      locate(mesh, point) ?? (beyond ? leastOutside(mesh, nearestCells(mesh, point, size()), point) : undefined),
  };
}
