import { formatPoint, InputError } from '../errors.js';
import { perObject } from '../memo.js';
import { referenceCell } from '../reference/cell.js';
import { cellCount, type Mesh, pointAt, vertexCount } from './mesh.js';

/** The distinct vertices, edges or faces of a mesh, numbered in the order in which the cells first name them. */
export class Entities {
  count = 0;
  /** Entity k of a cell, as its reference cell numbers them, is `ofCell[cell * stride + k]`. */
  readonly ofCell: Int32Array;
  readonly stride: number;
  // An entity is known by its three lowest vertices, and kept in a linked list that starts at the lowest.
  private readonly head: Int32Array;
  private readonly links: Int32Array;

  constructor(mesh: Mesh, dimension: number) {
    this.stride = Math.max(...mesh.blocks.map(({ shape }) => referenceCell(shape).entities[dimension].length));
    this.ofCell = new Int32Array(cellCount(mesh) * this.stride).fill(-1);
    this.head = new Int32Array(vertexCount(mesh)).fill(-1);
    this.links = new Int32Array(3 * this.ofCell.length);
    for (const { shape, first, count, vertices } of mesh.blocks) {
      const { entities, vertices: corners } = referenceCell(shape);
      const locals = entities[dimension];
      for (let c = 0; c < count; c++) {
        for (let k = 0; k < locals.length; k++) {
          this.ofCell[(first + c) * this.stride + k] = this.look(vertices, c * corners.length, locals[k], true);
        }
      }
    }
  }

  /** The entity with these vertices, in any order, or −1. */
  find(vertices: ArrayLike<number>): number {
    return this.look(vertices, 0, [0, 1, 2, 3].slice(0, vertices.length), false);
  }

  private look(vertices: ArrayLike<number>, offset: number, picks: readonly number[], add: boolean): number {
    const { head, links } = this;
    let a = 0x3fffffff;
    let b = a;
    let c = a;
    for (let k = 0; k < picks.length; k++) {
      const v = vertices[offset + picks[k]];
      c = Math.min(c, Math.max(b, v));
      b = Math.min(b, Math.max(a, v));
      a = Math.min(a, v);
    }
    for (let e = head[a]; e >= 0; e = links[3 * e]) if (links[3 * e + 1] === b && links[3 * e + 2] === c) return e;
    if (!add) return -1;
    links[3 * this.count] = head[a];
    links[3 * this.count + 1] = b;
    links[3 * this.count + 2] = c;
    return (head[a] = this.count++);
  }
}

const known = perObject<Mesh, Entities[]>(() => []);

/** The entities of a dimension below the mesh's own. */
export const entitiesOf = (mesh: Mesh, dimension: number): Entities =>
  (known(mesh)[dimension] ??= new Entities(mesh, dimension));

/** A side is one facet of one cell, packed into an integer. */
export const sideOf = (cell: number, facet: number): number => cell * 8 + facet;
export const sideCell = (side: number): number => side >> 3;
export const sideFacet = (side: number): number => side & 7;

/** The two sides of each facet, at `2 * facet` and `2 * facet + 1`. On the boundary the second is −1. */
export const facetSides = perObject((mesh: Mesh): Int32Array => {
  const { ofCell, stride, count } = entitiesOf(mesh, mesh.dimension - 1);
  const sides = new Int32Array(2 * count).fill(-1);
  for (const block of mesh.blocks) {
    const { facets, vertices } = referenceCell(block.shape);
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      for (let k = 0; k < facets.length; k++) {
        const at = 2 * ofCell[cell * stride + k];
        if (sides[at + 1] >= 0) {
          const vertex = block.vertices[(cell - block.first) * vertices.length + facets[k][0]];
          const place = formatPoint(pointAt(mesh.points, vertex, mesh.dimension));
          throw new InputError(`Three cells share one facet at ${place}, so cells of the mesh overlap.`);
        }
        sides[sides[at] < 0 ? at : at + 1] = sideOf(cell, k);
      }
    }
  }
  return sides;
});

/** The side that faces the given one from the neighbouring cell, or −1 on the boundary. */
export function oppositeSide(mesh: Mesh, side: number): number {
  const { ofCell, stride } = entitiesOf(mesh, mesh.dimension - 1);
  const sides = facetSides(mesh);
  const facet = ofCell[sideCell(side) * stride + sideFacet(side)];
  return sides[2 * facet] === side ? sides[2 * facet + 1] : sides[2 * facet];
}

/** The sides that have no neighbour. */
export function boundarySides(mesh: Mesh): number[] {
  const sides = facetSides(mesh);
  const found: number[] = [];
  for (let at = 0; at < sides.length; at += 2) if (sides[at + 1] < 0) found.push(sides[at]);
  return found;
}
