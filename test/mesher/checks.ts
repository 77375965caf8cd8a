import { CellMap } from '../../src/mesh/cell-map.js';
import type { Mesh } from '../../src/mesh/mesh.js';
import { cellQuadrature } from '../../src/reference/quadrature.js';

/** The area of each cell, with its sign. */
export function cellAreas(mesh: Mesh): number[] {
  return mesh.blocks.flatMap((block) => {
    const { points, weights } = cellQuadrature('triangle', block.curved?.order ?? 1);
    const map = new CellMap(mesh, block, points);
    return Array.from({ length: block.count }, (_, k) => {
      map.moveTo(block.first + k);
      return weights.reduce((sum, weight, q) => sum + weight * map.determinants[q * map.step], 0);
    });
  });
}

export const sum = (values) => [...values].reduce((a, b) => a + b, 0);

export const groupOf = (mesh: Mesh, name: string, dimension: number) =>
  mesh.groups.find((group) => group.name === name && group.dimension === dimension)!;
