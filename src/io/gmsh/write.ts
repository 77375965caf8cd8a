import { InputError } from '../../errors.js';
import { CellMap } from '../../mesh/cell-map.js';
import { geometricOrder, meshBounds } from '../../mesh/describe.js';
import { cellCount, type Mesh, pointAt, vertexCount } from '../../mesh/mesh.js';
import { type CellShape, referenceCell } from '../../reference/cell.js';
import { latticeCoordinates } from '../node-order.js';
import { type ElementType, elementType, POINT_TYPE, TYPE_NUMBERS } from './element-types.js';

/** About as many numbers as the longest string of a JavaScript engine holds. */
const MAX_NUMBERS = 40_000_000;

interface Element {
  readonly dimension: number;
  readonly type: number;
  /** Node tags. */
  readonly nodes: string;
  readonly physicals: number[];
}

const spatial = (point: ArrayLike<number>): string => `${point[0]} ${point[1] ?? 0} ${point[2] ?? 0}`;

/** For each node of an element, the whole-number weights with which the corners make it, adding up to order³. */
function cornerWeights(shape: CellShape, { lattice, order, dimension }: ElementType): number[][] {
  const { simplex, vertices } = referenceCell(shape);
  return lattice.map((node) =>
    simplex
      ? [node.reduce((rest, i) => rest - i, order), ...node].map((i) => i * order ** 2)
      : vertices.map((vertex) =>
          node.reduce((w, i, k) => w * (vertex[k] > 0 ? i : order - i), order ** (3 - dimension)),
        ),
  );
}

/** The nodes of the file. One on an edge or a face is known by its corners' weights, so that neighbours share it. */
class Nodes {
  readonly lines: string[];
  private readonly tags = new Map<string, number>();

  constructor(
    private readonly mesh: Mesh,
    private readonly order: number,
  ) {
    this.lines = Array.from({ length: vertexCount(mesh) }, (_, v) => spatial(pointAt(mesh.points, v, mesh.dimension)));
  }

  /** Elements with the given corners. `positions` gives the nodes of each; without it they must exist already. */
  elements(
    shape: CellShape,
    vertices: Int32Array,
    positions?: (reference: Float64Array) => (c: number) => Float64Array,
  ): Element[] {
    const number = TYPE_NUMBERS[shape][this.order - 1];
    if (!number) throw new InputError(`Gmsh has no ${shape} of order ${this.order}.`);
    const type = elementType(number) as ElementType;
    const weights = cornerWeights(shape, type).slice(type.corners);
    const place = positions?.(latticeCoordinates(type.lattice.slice(type.corners), type.order));
    return Array.from({ length: vertices.length / type.corners }, (_, c) => {
      const corners = Array.from(vertices.subarray(c * type.corners, (c + 1) * type.corners), (v) => v + 1);
      const points = place?.(c);
      const others = weights.map((row, m) => {
        const key = row
          .flatMap((weight, v) => (weight > 0 ? [`${corners[v]}*${weight}`] : []))
          .sort()
          .join();
        if (points && !this.tags.has(key))
          this.tags.set(key, this.lines.push(spatial(pointAt(points, m, this.mesh.dimension))));
        return this.tags.get(key);
      });
      return { dimension: type.dimension, type: number, nodes: [...corners, ...others].join(' '), physicals: [] };
    });
  }
}

/** Each group's own tag, or else one that no group has and that is no group's name. */
function physicalTags({ groups }: Mesh): number[] {
  const taken = new Set(groups.flatMap(({ name, tag }) => [Number(name), tag]));
  let free = 1;
  return groups.map(({ tag }) => {
    while (taken.has(free)) free++;
    return tag ?? free++;
  });
}

/** The members of lower-dimensional groups, each once, and then the cells. */
function listElements(mesh: Mesh, nodes: Nodes, tags: number[]): Element[] {
  const cells = mesh.blocks.flatMap((block) =>
    nodes.elements(block.shape, block.vertices, (reference) => {
      const map = new CellMap(mesh, block, reference);
      return (c) => map.moveTo(block.first + c).points;
    }),
  );
  const lower = new Map<string, Element>();
  mesh.groups.forEach(({ dimension, members, width }, index) => {
    if (dimension === mesh.dimension) return members.forEach((cell) => cells[cell].physicals.push(tags[index]));
    const elements: Element[] =
      dimension === 0
        ? Array.from(members, (v) => ({ dimension, type: POINT_TYPE, nodes: `${v + 1}`, physicals: [] }))
        : nodes.elements(width === 2 ? 'interval' : width === 3 ? 'triangle' : 'quadrilateral', members);
    elements.forEach((element, m) => {
      const key = members
        .slice(m * width, (m + 1) * width)
        .sort()
        .join();
      if (!lower.has(key)) lower.set(key, element);
      lower.get(key)?.physicals.push(tags[index]);
    });
  });
  return [...lower.values()].sort((a, b) => a.dimension - b.dimension).concat(cells);
}

/** Gives the elements that are in the same groups an entity, and writes each run of one entity and type as a block. */
function layOut(mesh: Mesh, nodes: Nodes, elements: Element[]): { entities: string[][]; blocks: string[] } {
  const { min, max } = meshBounds(mesh);
  const entities: string[][] = [[], [], [], []];
  const entityTags = new Map<string, number>();
  const runs: { header: string; lines: string[] }[] = [];
  elements.forEach(({ dimension, type, nodes: tags, physicals }, index) => {
    const groups = [physicals.length, ...physicals].join(' ');
    const key = `${dimension} ${dimension === 0 ? tags : groups}`;
    if (!entityTags.has(key)) {
      const rest =
        dimension === 0 ? `${nodes.lines[Number(tags) - 1]} ${groups}` : `${spatial(min)} ${spatial(max)} ${groups} 0`;
      entityTags.set(key, entities[dimension].push(`${entities[dimension].length + 1} ${rest}`));
    }
    const header = `${dimension} ${entityTags.get(key)} ${type}`;
    if (runs.at(-1)?.header !== header) runs.push({ header, lines: [] });
    runs[runs.length - 1].lines.push(`${index + 1} ${tags}`);
  });
  return { entities, blocks: runs.map(({ header, lines }) => `${header} ${lines.length}\n${lines.join('\n')}`) };
}

const section = (name: string, header: string, lines: string[]): string =>
  `$${name}\n${[header].concat(lines).join('\n')}\n$End${name}\n`;

/** A mesh as the text of an MSH 4.1 file. In names, the format forces `"` to become `'` and line breaks spaces. */
export function formatGmsh(mesh: Mesh): string {
  const order = geometricOrder(mesh);
  const numbers = mesh.blocks.reduce(
    (sum, { vertices, curved }) => sum + (curved ? 3 * curved.nodes.length : vertices.length),
    0,
  );
  if (numbers + 6 * vertexCount(mesh) + cellCount(mesh) > MAX_NUMBERS) {
    throw new InputError(`A mesh of ${cellCount(mesh)} cells of order ${order} is too large to write as MSH text.`);
  }
  const nodes = new Nodes(mesh, order);
  const tags = physicalTags(mesh);
  const elements = listElements(mesh, nodes, tags);
  const { entities, blocks } = layOut(mesh, nodes, elements);
  const names = mesh.groups.flatMap(({ name, dimension }, index) =>
    name === `${tags[index]}`
      ? []
      : [`${dimension} ${tags[index]} "${name.replaceAll('"', "'").replace(/[\p{Cc}\u2028\u2029]/gu, ' ')}"`],
  );
  const count = nodes.lines.length;
  const nodeBlock = [`${mesh.dimension} 1 0 ${count}`].concat(
    nodes.lines.map((_, v) => `${v + 1}`),
    nodes.lines,
  );
  return [
    section('MeshFormat', '4.1 0 8', []),
    names.length > 0 ? section('PhysicalNames', `${names.length}`, names) : '',
    section('Entities', entities.map((list) => list.length).join(' '), entities.flat()),
    section('Nodes', `1 ${count} 1 ${count}`, nodeBlock),
    section('Elements', `${blocks.length} ${elements.length} 1 ${elements.length}`, blocks),
  ].join('');
}
