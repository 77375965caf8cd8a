import { DisjointSets } from './disjoint-sets.js';
import { cellCount, type Mesh, vertexCount } from './mesh.js';

/** The connected parts of a mesh, numbered from 0. Cells that share a vertex are connected. */
export function connectedParts(mesh: Mesh): { count: number; ofCell: Int32Array } {
  const sets = new DisjointSets(vertexCount(mesh));
  for (const { vertices, count } of mesh.blocks) {
    const width = vertices.length / count;
    for (let at = 0; at < vertices.length; at += width)
      for (let k = 1; k < width; k++) sets.join(vertices[at], vertices[at + k]);
  }
  const ofRoot = new Int32Array(vertexCount(mesh)).fill(-1);
  const ofCell = new Int32Array(cellCount(mesh));
  let count = 0;
  for (const block of mesh.blocks) {
    const width = block.vertices.length / block.count;
    for (let c = 0; c < block.count; c++) {
      const root = sets.root(block.vertices[c * width]);
      if (ofRoot[root] < 0) ofRoot[root] = count++;
      ofCell[block.first + c] = ofRoot[root];
    }
  }
  return { count, ofCell };
}
