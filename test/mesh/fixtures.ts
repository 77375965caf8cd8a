import { box } from '../../src/mesh/box.js';
import { CellMap, mapCell } from '../../src/mesh/cell-map.js';
import { blockOf, cellCount, type Mesh } from '../../src/mesh/mesh.js';
import { type CellShape, referenceCell } from '../../src/reference/cell.js';
import { createBasis, lagrange } from '../../src/reference/element.js';

export function unitBox(shape: CellShape, cells: number) {
  const d = referenceCell(shape).dimension;
  return box({ min: Array(d).fill(0), max: Array(d).fill(1), cells, shape });
}

/** The image of a straight mesh under a map, in cells of the given geometric order. */
export function warp(mesh: Mesh, order: number, map: (point: number[]) => number[]): Mesh {
  const d = mesh.dimension;
  const image = (points: Float64Array) =>
    points.map((_, at) => map(Array.from(points.subarray(at - (at % d), at - (at % d) + d)))[at % d]);
  const blocks = mesh.blocks.map((block) => {
    if (order === 1) return block;
    const straight = new CellMap(mesh, block, createBasis(block.shape, lagrange(order)).nodes!);
    const cells = Array.from({ length: block.count }, (_, c) => [...image(straight.moveTo(block.first + c).points)]);
    return { ...block, curved: { order, nodes: Float64Array.from(cells.flat()) } };
  });
  return { ...mesh, points: image(mesh.points), blocks };
}

/** A quadratic map that takes the unit box to a region of measure 1.25. */
export const bend = ([x, ...rest]: number[]) => [x + (x * x) / 4, ...rest.map((y) => y + x * (0.7 - x))];

export function cellCentres(mesh: Mesh) {
  return Array.from({ length: cellCount(mesh) }, (_, cell) =>
    mapCell(mesh, cell, Float64Array.from(referenceCell(blockOf(mesh, cell).shape).centre)),
  );
}

/** Seeded numbers in [0, 1). */
export function random(seed: number) {
  return () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
