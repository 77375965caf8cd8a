import Flatbush from 'flatbush';
import { lazy, perObject } from '../memo.js';
import { createBasis, lagrange } from '../reference/element.js';
import { CellMap } from './cell-map.js';
import { type CellBlock, cellCount, type Mesh } from './mesh.js';

/** Queries that are answered by a pass over all cells before an index is worth building. */
const SCANS = 16;

/** Widens the boxes of curved cells by twice their nodes' distance from the straight cell, which holds their bulge. */
function addBulges(mesh: Mesh, block: CellBlock, boxes: Float64Array): void {
  if (!block.curved) return;
  const d = mesh.dimension;
  const { order, nodes } = block.curved;
  const reference = createBasis(block.shape, lagrange(order)).nodes as Float64Array;
  const straight = new CellMap(mesh, { ...block, curved: undefined }, reference, new Uint8Array(cellCount(mesh)));
  for (let c = 0; c < block.count; c++) {
    const { points } = straight.moveTo(block.first + c);
    for (let i = 0; i < d; i++) {
      let gap = 0;
      for (let k = i; k < points.length; k += d)
        gap = Math.max(gap, Math.abs(nodes[c * points.length + k] - points[k]));
      boxes[2 * ((block.first + c) * d + i)] -= 2 * gap;
      boxes[2 * ((block.first + c) * d + i) + 1] += 2 * gap;
    }
  }
}

/** The least and the greatest of each coordinate in each cell, with room for round-off. */
function cellBoxes(mesh: Mesh): Float64Array {
  const { points, dimension: d } = mesh;
  const boxes = new Float64Array(2 * d * cellCount(mesh));
  for (const block of mesh.blocks) {
    const { vertices, first, count } = block;
    const width = vertices.length / count;
    for (let c = 0; c < count; c++) {
      for (let i = 0; i < d; i++) {
        let low = Infinity;
        let high = -Infinity;
        for (let at = c * width; at < (c + 1) * width; at++) {
          const x = points[vertices[at] * d + i];
          if (x < low) low = x;
          if (x > high) high = x;
        }
        const room = 1e-10 * (high - low) + 16 * Number.EPSILON * Math.max(-low, high);
        boxes[2 * ((first + c) * d + i)] = low - room;
        boxes[2 * ((first + c) * d + i) + 1] = high + room;
      }
    }
    addBulges(mesh, block, boxes);
  }
  return boxes;
}

/** Finds cells by their bounding boxes: an R-tree in x and y for each slab of z, built when it is first needed. */
class CellIndex {
  private readonly boxes: Float64Array;
  private readonly d: number;
  private readonly count: number;
  private readonly slabs: (() => { cells: number[]; tree?: Flatbush })[];
  private readonly floor: number = 0;
  private readonly thickness: number = 1;
  private queries = 0;

  constructor(mesh: Mesh) {
    const boxes = (this.boxes = cellBoxes(mesh));
    this.d = mesh.dimension;
    this.count = cellCount(mesh);
    let slabCount = 1;
    if (this.d === 3) {
      let [floor, ceiling, heights] = [Infinity, -Infinity, 0];
      for (let at = 4; at < boxes.length; at += 6) {
        floor = Math.min(floor, boxes[at]);
        ceiling = Math.max(ceiling, boxes[at + 1]);
        heights += boxes[at + 1] - boxes[at];
      }
      // Slabs are three cells thick, so that most cells lie in one alone.
      slabCount = Math.ceil(Math.min(((ceiling - floor) * this.count) / (3 * heights), Math.cbrt(this.count)));
      [this.floor, this.thickness] = [floor, (ceiling - floor) / slabCount];
    }
    this.slabs = Array.from({ length: slabCount }, (_, slab) => lazy(() => this.build(slab)));
  }

  near(point: ArrayLike<number>, radius: number): number[] {
    const found: number[] = [];
    if (this.queries++ < SCANS) {
      for (let cell = 0; cell < this.count; cell++) if (this.reaches(cell, point, radius)) found.push(cell);
      return found;
    }
    const [x, y, z] = [point[0], this.d > 1 ? point[1] : 0, this.d > 2 ? point[2] : 0];
    const lowest = this.slabAt(z - radius);
    for (let slab = lowest; slab <= this.slabAt(z + radius); slab++) {
      const { cells, tree } = this.slabs[slab]();
      for (const entry of tree?.search(x - radius, y - radius, x + radius, y + radius) ?? []) {
        const cell = cells[entry];
        const metBelow = slab > lowest && this.slabAt(this.bound(cell, 2, 0)) < slab;
        if (!metBelow && this.reaches(cell, point, radius)) found.push(cell);
      }
    }
    return found.sort((a, b) => a - b);
  }

  private bound(cell: number, axis: number, end: number): number {
    return axis < this.d ? this.boxes[2 * (cell * this.d + axis) + end] : 0;
  }

  private slabAt(z: number): number {
    return Math.max(0, Math.min(this.slabs.length - 1, Math.floor((z - this.floor) / this.thickness)));
  }

  private reaches(cell: number, point: ArrayLike<number>, radius: number): boolean {
    let square = 0;
    for (let i = 0, at = 2 * cell * this.d; i < this.d; i++, at += 2) {
      const gap = Math.max(this.boxes[at] - point[i], point[i] - this.boxes[at + 1], 0);
      if (gap > radius) return false;
      square += gap * gap;
    }
    return square <= radius * radius;
  }

  private build(slab: number): { cells: number[]; tree?: Flatbush } {
    const cells: number[] = [];
    for (let c = 0; c < this.count; c++) {
      if (this.slabAt(this.bound(c, 2, 0)) <= slab && slab <= this.slabAt(this.bound(c, 2, 1))) cells.push(c);
    }
    if (cells.length === 0) return { cells };
    const tree = new Flatbush(cells.length);
    for (const c of cells) tree.add(this.bound(c, 0, 0), this.bound(c, 1, 0), this.bound(c, 0, 1), this.bound(c, 1, 1));
    tree.finish();
    return { cells, tree };
  }
}

export const cellIndex = perObject((mesh: Mesh) => new CellIndex(mesh));
