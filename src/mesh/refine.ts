import { InputError } from '../errors.js';
import { memoize } from '../memo.js';
import { type CellShape, referenceCell } from '../reference/cell.js';
import { createBasis, lagrange } from '../reference/element.js';
import { CellMap } from './cell-map.js';
import { checkMeshSize } from './limits.js';
import { type CellBlock, cellCount, type Mesh, type MeshGroup, vertexCount } from './mesh.js';
import { entitiesOf } from './topology.js';

/** How a reference cell is halved. */
interface Split {
  /** The corners of the children: the centres of the vertices, the edges, and any quadrilaterals and hexahedra. */
  readonly sites: { dimension: number; index: number; vertices: readonly number[] }[];
  readonly reference: Float64Array;
  /** The sites of each child, all oriented like their parent. A tetrahedron has three ways, by inner diagonal. */
  readonly ways: number[][][];
}

/** Each diagonal of a tetrahedron's inner octahedron, then the ring around it. Site 4 + k is the middle of edge k. */
// prettier-ignore
const OCTAHEDRA = [[6, 8, 4, 5, 9, 7], [5, 7, 4, 8, 9, 6], [4, 9, 5, 6, 7, 8]];

const splitOf = memoize((shape: CellShape): Split => {
  const { entities, vertices: corners, simplex, dimension: d } = referenceCell(shape);
  const sites = [...entities, [corners.map((_, v) => v)]]
    .flatMap((list, dimension) => list.map((vertices, index) => ({ dimension, index, vertices })))
    .filter(({ dimension }) => !simplex || dimension < 2);
  const centres = sites.map(({ vertices }) =>
    corners[0].map((_, k) => vertices.reduce((sum, v) => sum + corners[v][k], 0) / vertices.length),
  );
  // The child at a corner is the parent shrunk by half towards that corner.
  const outer = corners.map((a) =>
    corners.map((b) => centres.findIndex((centre) => centre.every((r, k) => 2 * r === a[k] + b[k]))),
  );
  const cores = OCTAHEDRA.map(([a, b, ...ring]) => ring.map((site, k) => [a, b, site, ring[(k + 1) % 4]]));
  const inner = !simplex ? [[]] : d === 2 ? [[[4, 5, 3]]] : cores;
  return { sites, reference: Float64Array.from(centres.flat()), ways: inner.map((core) => [...outer, ...core]) };
});

/** Cutting along the shortest diagonal keeps tetrahedra from degenerating, however often it is repeated. */
function shortestDiagonal(sites: Float64Array): number {
  let best = 0;
  for (let way = 0, least = Infinity; way < 3; way++) {
    let square = 0;
    for (let i = 0; i < 3; i++) square += (sites[3 * OCTAHEDRA[way][0] + i] - sites[3 * OCTAHEDRA[way][1] + i]) ** 2;
    if (square >= least * (1 - 1e-9)) continue;
    least = square;
    best = way;
  }
  return best;
}

/** The Lagrange nodes of each child in turn, in the parent's reference coordinates. */
function childNodes(shape: CellShape, order: number, children: number[][]): Float64Array {
  const { axisEnds, dimension: d } = referenceCell(shape);
  const { reference } = splitOf(shape);
  const nodes = createBasis(shape, lagrange(order)).nodes as Float64Array;
  const place = (child: number[], at: number): number => {
    const i = at % d;
    const origin = reference[child[0] * d + i];
    return axisEnds.reduce(
      (r, end, j) => r + ((nodes[at - i + j] + 1) / 2) * (reference[child[end] * d + i] - origin),
      origin,
    );
  };
  return Float64Array.from(children.flatMap((child) => Array.from(nodes, (_, at) => place(child, at))));
}

/** Splits the cells of a block and writes the new vertices. Those of dimension k are numbered from `starts[k]`. */
function splitBlock(
  mesh: Mesh,
  block: CellBlock,
  starts: number[],
  centreStart: number,
  points: Float64Array,
): CellBlock {
  const d = mesh.dimension;
  const { shape, first, count, curved } = block;
  const { sites, reference, ways } = splitOf(shape);
  const width = block.vertices.length / count;
  const entities = sites.map(({ dimension: k }) => (k > 0 && k < d ? entitiesOf(mesh, k) : undefined));
  const siteMap = new CellMap(mesh, block, reference);
  const nodeMaps = curved && ways.map((way) => new CellMap(mesh, block, childNodes(shape, curved.order, way)));
  const corners = ways.map((way) => way.flat());
  const vertices = new Int32Array(block.vertices.length << d);
  const nodes = new Float64Array((curved?.nodes.length ?? 0) * 2 ** d);
  const numbers = new Int32Array(sites.length);
  for (let c = 0; c < count; c++) {
    const places = siteMap.moveTo(first + c).points;
    for (let s = 0; s < width; s++) numbers[s] = block.vertices[c * width + s];
    for (let s = width; s < sites.length; s++) {
      const shared = entities[s];
      const { dimension, index } = sites[s];
      numbers[s] = shared ? starts[dimension] + shared.ofCell[(first + c) * shared.stride + index] : centreStart + c;
      for (let i = 0; i < d; i++) points[numbers[s] * d + i] = places[s * d + i];
    }
    const way = ways.length > 1 ? shortestDiagonal(places) : 0;
    for (let k = 0; k < width << d; k++) vertices[((c * width) << d) + k] = numbers[corners[way][k]];
    if (nodeMaps) nodes.set(nodeMaps[way].moveTo(first + c).points, c * nodeMaps[way].points.length);
  }
  return { shape, first: first << d, count: count << d, vertices, ...(curved && { curved: { ...curved, nodes } }) };
}

function splitGroup(mesh: Mesh, group: MeshGroup, starts: number[]): MeshGroup {
  const { dimension, members: parents, width } = group;
  if (dimension === 0) return group;
  const members = new Int32Array(parents.length << dimension);
  if (dimension === mesh.dimension) {
    return {
      ...group,
      members: members.map((_, k) => (parents[k >> dimension] << dimension) + (k % (1 << dimension))),
    };
  }
  const { sites, ways } = splitOf(width === 2 ? 'interval' : width === 3 ? 'triangle' : 'quadrilateral');
  const corners = ways[0].flat();
  for (let at = 0; at < parents.length; at += width) {
    const numbers = sites.map(({ dimension: k, vertices }) => {
      const around = vertices.map((v) => parents[at + v]);
      return k === 0 ? around[0] : starts[k] + entitiesOf(mesh, k).find(around);
    });
    corners.forEach((site, k) => (members[(at << dimension) + k] = numbers[site]));
  }
  return { ...group, members };
}

function refineOnce(mesh: Mesh): Mesh {
  const d = mesh.dimension;
  const isTensor = ({ shape }: CellBlock): boolean => !referenceCell(shape).simplex;
  const starts = [0];
  let total = vertexCount(mesh);
  for (let k = 1; k < d && (k === 1 || isTensor(mesh.blocks[0])); k++) {
    starts.push(total);
    total += entitiesOf(mesh, k).count;
  }
  const centreStarts = mesh.blocks.map((block) => (isTensor(block) ? (total += block.count) - block.count : 0));
  const points = new Float64Array(total * d);
  points.set(mesh.points);
  const blocks = mesh.blocks.map((block, b) => splitBlock(mesh, block, starts, centreStarts[b], points));
  return { ...mesh, points, blocks, groups: mesh.groups.map((group) => splitGroup(mesh, group, starts)) };
}

/**
 * Halves every edge, `times` times. Each time, cell c becomes the 2ᵈ cells from c·2ᵈ on, and vertices keep their
 * numbers. Children cover their curved parent exactly: the boundary gets no closer to the shape it was meshed from.
 */
export function refine(mesh: Mesh, times = 1): Mesh {
  const place = { key: ['refine'] };
  if (!Number.isInteger(times) || times < 0) {
    throw new InputError(`The number of refinements must be a whole number of at least 0, not ${times}.`, place);
  }
  const growth = 2 ** (mesh.dimension * times);
  const coordinates = mesh.blocks.reduce((sum, { curved }) => sum + (curved?.nodes.length ?? 0), 0);
  checkMeshSize(cellCount(mesh) * growth, (coordinates / mesh.dimension) * growth, place);
  for (let level = 0; level < times; level++) mesh = refineOnce(mesh);
  return mesh;
}
