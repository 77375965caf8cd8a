import { type CellShape, referenceCell } from '../reference/cell.js';
import { cellQuadrature } from '../reference/quadrature.js';
import { CellMap } from './cell-map.js';
import { cellCount, type Mesh, vertexCount } from './mesh.js';
import { tangledMessage } from './tangled.js';

export { type TangledCell, tangledCells } from './tangled.js';

/** A mesh in figures, as `lobatto mesh --json` prints it. */
export interface MeshDescription {
  readonly dimension: number;
  /** The geometric order: 1 for straight cells. */
  readonly order: number;
  readonly cells: number;
  readonly shapes: Partial<Record<CellShape, number>>;
  readonly vertices: number;
  /** The length, area or volume. */
  readonly measure: number;
  /** The box around the vertices and the nodes of curved cells. */
  readonly bounds: { readonly min: number[]; readonly max: number[] };
  /** Chords between vertices. The mean counts an edge once for each cell that has it. */
  readonly edgeLengths: { readonly min: number; readonly mean: number; readonly max: number };
  readonly groups: {
    readonly name: string;
    readonly dimension: number;
    readonly count: number;
    readonly tag?: number;
  }[];
  readonly warnings: string[];
}

/** The highest geometric order among the cells. */
export const geometricOrder = ({ blocks }: Mesh): number =>
  blocks.reduce((order, { curved }) => Math.max(order, curved?.order ?? 1), 1);

/** ∫ |det J|, by a rule that is exact for det J: of degree d(p − 1) on a simplex, and dp − 1 along a tensor axis. */
function measureOf(mesh: Mesh): number {
  const d = mesh.dimension;
  let [sum, lost] = [0, 0];
  for (const block of mesh.blocks) {
    const p = block.curved?.order ?? 1;
    const degree = referenceCell(block.shape).simplex ? d * (p - 1) : d * p - 1;
    const { points, weights } = cellQuadrature(block.shape, Math.floor(degree / 2) + 1);
    const map = new CellMap(mesh, block, points);
    for (let cell = block.first; cell < block.first + block.count; cell++) {
      map.moveTo(cell);
      let term = 0;
      for (let q = 0; q < weights.length; q++) term += weights[q] * map.volume(q);
      // Kahan's summation: a million equal terms would otherwise cost five digits.
      const next = sum + (term + lost);
      lost = term + lost - (next - sum);
      sum = next;
    }
  }
  return sum;
}

/** The box around the vertices and the nodes of curved cells. */
export function meshBounds({ dimension: d, points, blocks }: Mesh): MeshDescription['bounds'] {
  const [min, max] = [Array<number>(d).fill(Infinity), Array<number>(d).fill(-Infinity)];
  for (const coordinates of [points, ...blocks.flatMap(({ curved }) => (curved ? [curved.nodes] : []))]) {
    for (let at = 0; at < coordinates.length; at++) {
      min[at % d] = Math.min(min[at % d], coordinates[at]);
      max[at % d] = Math.max(max[at % d], coordinates[at]);
    }
  }
  return { min, max };
}

function edgeLengthsOf({ dimension: d, points, blocks }: Mesh): MeshDescription['edgeLengths'] {
  let [min, max, sum, edgeCount] = [Infinity, 0, 0, 0];
  for (const { shape, vertices, count } of blocks) {
    const edges = referenceCell(shape).entities[1] ?? [[0, 1]];
    edgeCount += count * edges.length;
    for (let start = 0; start < vertices.length; start += vertices.length / count) {
      for (const edge of edges) {
        let square = 0;
        for (let i = 0; i < d; i++) {
          square += (points[vertices[start + edge[0]] * d + i] - points[vertices[start + edge[1]] * d + i]) ** 2;
        }
        const length = Math.sqrt(square);
        min = Math.min(min, length);
        max = Math.max(max, length);
        sum += length;
      }
    }
  }
  return { min, mean: sum / edgeCount, max };
}

/** The size, extent and groups of a mesh, with any doubts about it: what `lobatto mesh --json` prints. */
export function describeMesh(mesh: Mesh): MeshDescription {
  const shapes: MeshDescription['shapes'] = {};
  for (const { shape, count } of mesh.blocks) shapes[shape] = (shapes[shape] ?? 0) + count;
  const tangled = tangledMessage(mesh);
  return {
    dimension: mesh.dimension,
    order: geometricOrder(mesh),
    cells: cellCount(mesh),
    shapes,
    vertices: vertexCount(mesh),
    measure: measureOf(mesh),
    bounds: meshBounds(mesh),
    edgeLengths: edgeLengthsOf(mesh),
    groups: mesh.groups.map(({ members, width, ...group }) => ({ ...group, count: members.length / width })),
    warnings: [...new Set([...(mesh.warnings ?? []), ...(tangled ? [tangled] : [])])],
  };
}
