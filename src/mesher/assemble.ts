import { append } from '../geometry/cut-curves.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { checkMeshSize } from '../mesh/limits.js';
import type { CellBlock, Mesh, MeshGroup } from '../mesh/mesh.js';
import { createBasis, lagrange } from '../reference/element.js';
import { barycentric } from '../reference/lattice.js';
import { blend, isCurved } from './blend.js';
import type { Cell } from './grading.js';
import { AXIS_GROUP } from './layout.js';
import type { MeshOptions } from './options.js';

/**
 * The number in the mesh of each corner of each cell, and the vertex behind each number. Cells share a vertex only if
 * edges join them around it, so nothing passes through a slit, or through a point where holes touch.
 */
function numberCorners(cells: readonly Cell[], vertexCount: number): { numbers: Int32Array; origins: number[] } {
  const sets = new DisjointSets(3 * cells.length);
  const open = new Map<number, number>();
  const following = (corner: number): number => corner - (corner % 3) + ((corner + 1) % 3);
  cells.forEach(({ vertices, borders }, cell) =>
    vertices.forEach((from, k) => {
      if (borders[k]?.slit) return;
      const to = vertices[(k + 1) % 3];
      const twin = open.get(to * vertexCount + from);
      if (twin === undefined) return void open.set(from * vertexCount + to, 3 * cell + k);
      open.delete(to * vertexCount + from);
      sets.join(3 * cell + k, following(twin));
      sets.join(following(3 * cell + k), twin);
    }),
  );
  const numbers = new Int32Array(3 * cells.length).fill(-1);
  const origins: number[] = [];
  for (let corner = 0; corner < numbers.length; corner++) {
    const root = sets.root(corner);
    if (numbers[root] < 0) numbers[root] = origins.push(cells[Math.floor(corner / 3)].vertices[corner % 3]) - 1;
    numbers[corner] = numbers[root];
  }
  return { numbers, origins };
}

function curvedNodes(cells: readonly Cell[], order: number): Float64Array {
  const { nodes, size } = createBasis('triangle', lagrange(order));
  checkMeshSize(cells.length, cells.length * size, { key: ['size'] });
  const positions = new Float64Array(2 * size * cells.length);
  const [local, lambda] = [new Float64Array(3), new Float64Array(3)];
  for (let node = 0; node < size; node++) {
    barycentric(nodes as Float64Array, node, 2, local);
    cells.forEach(({ patch, places: [a, b, c] }, cell) => {
      for (let k = 0; k < 3; k++) lambda[k] = local[0] * a[k] + local[1] * b[k] + local[2] * c[k];
      positions.set(blend(patch, lambda), 2 * (cell * size + node));
    });
  }
  return positions;
}

/** Every name gives a group, which is empty if nothing of it is in the mesh. */
function groupsOf(
  cells: readonly Cell[],
  numbers: Int32Array,
  pointNumbers: number[],
  options: MeshOptions,
): MeshGroup[] {
  const { domain, holes = [], regions = [], points = [], axisymmetric } = options;
  const facetNames = [
    ...domain.parts.flatMap(({ names }) => names),
    ...[...holes, ...regions].flatMap(({ name, shape }) => [name, ...shape.parts.flatMap(({ names }) => names)]),
    ...(axisymmetric ? [AXIS_GROUP] : []),
  ];
  const lists = [points.flatMap(({ name }) => name ?? []), facetNames, regions.map(({ name }) => name)].map(
    (names) => new Map(names.map((name): [string, number[]] => [name, []])),
  );
  points.forEach(
    ({ name }, k) => name !== undefined && pointNumbers[k] >= 0 && append(lists[0], name, pointNumbers[k]),
  );
  cells.forEach(({ borders, zone }, cell) => {
    if (zone > 0) append(lists[2], regions[zone - 1].name, cell);
    borders.forEach((border, k) => {
      if (!border) return;
      const ends = [numbers[3 * cell + k], numbers[3 * cell + ((k + 1) % 3)]];
      const isShared = !border.slit && border.left >= 0 && border.right >= 0;
      if (!isShared || ends[0] < ends[1]) for (const name of border.names) lists[1].get(name)?.push(...ends);
    });
  });
  return lists.flatMap((list, dimension) =>
    [...list].map(([name, members]) => ({
      name,
      dimension,
      width: dimension === 1 ? 2 : 1,
      members: Int32Array.from(members),
    })),
  );
}

/** The mesh of some cells: a block of the straight ones, then one of the curved. `marked` are the options' points. */
export function assembleMesh(
  unsorted: readonly Cell[],
  points: readonly number[][],
  marked: readonly number[],
  options: MeshOptions,
): Mesh {
  const { order } = options;
  const [straight, curved] = [false, true].map((kind) =>
    unsorted.filter(({ patch }) => (order > 1 && isCurved(patch)) === kind),
  );
  const cells = [...straight, ...curved];
  const { numbers, origins } = numberCorners(cells, points.length);
  const block = (first: number, count: number): CellBlock => ({
    shape: 'triangle',
    first,
    count,
    vertices: numbers.slice(3 * first, 3 * (first + count)),
  });
  const blocks = straight.length > 0 ? [block(0, straight.length)] : [];
  if (curved.length > 0) {
    blocks.push({ ...block(straight.length, curved.length), curved: { order, nodes: curvedNodes(curved, order) } });
  }
  const numberOf = new Int32Array(points.length).fill(-1);
  origins.forEach((vertex, number) => (numberOf[vertex] = number));
  return {
    dimension: 2,
    points: Float64Array.from(origins.flatMap((vertex) => points[vertex])),
    blocks,
    groups: groupsOf(
      cells,
      numbers,
      marked.map((vertex) => numberOf[vertex]),
      options,
    ),
  };
}
