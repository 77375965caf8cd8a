import { formatPoint, InputError } from '../../errors.js';
import { checkMeshSize } from '../../mesh/limits.js';
import { blockOf, type CellBlock, type Mesh, type MeshGroup } from '../../mesh/mesh.js';
import { findSeam } from '../../mesh/seam.js';
import { tangledMessage } from '../../mesh/tangled.js';
import { joinIndices, validateMesh } from '../../mesh/validate.js';
import type { CellShape } from '../../reference/cell.js';
import type { Contents, ElementList } from './contents.js';
import { curvedNodes } from './curved.js';
import { flatten } from './flatten.js';

/** The cells that a list of elements makes. MSH 2 repeats an element for each of its groups. */
interface Cells {
  readonly list: ElementList;
  readonly first: number;
  /** The first element of each cell. */
  readonly elements: Int32Array;
  /** The cell of each element, counted within the list. */
  readonly ofElement: Int32Array;
}

/** Finds elements with the same corners, in a hash table whose hash does not depend on their order. */
function distinctCells(list: ElementList, first: number): Cells {
  const [nodes, size, { corners }] = [list.nodes.array, list.type.lattice.length, list.type];
  const within = (a: number, b: number): boolean => {
    for (let v = 0; v < corners; v++) {
      let w = 0;
      while (w < corners && nodes[b * size + w] !== nodes[a * size + v]) w++;
      if (w === corners) return false;
    }
    return true;
  };
  const [elements, ofElement] = [new Int32Array(list.owners.length), new Int32Array(list.owners.length)];
  const table = new Int32Array(2 * elements.length + 1).fill(-1);
  let count = 0;
  for (let element = 0; element < ofElement.length; element++) {
    let hash = 0;
    for (let v = 0; v < corners; v++) {
      const mixed = Math.imul(nodes[element * size + v] + 1, 0x9e3779b1);
      hash = (hash + Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b)) | 0;
    }
    let slot = (hash >>> 1) % table.length;
    while (table[slot] >= 0 && !(within(element, table[slot]) && within(table[slot], element))) {
      slot = (slot + 1) % table.length;
    }
    if (table[slot] < 0) elements[count++] = table[slot] = element;
    ofElement[element] = table[slot] === element ? count - 1 : ofElement[table[slot]];
  }
  return { list, first, elements: elements.subarray(0, count), ofElement };
}

/** The first `width` nodes of each cell. */
function leadingNodes({ list, elements }: Cells, width: number): Int32Array {
  const [nodes, size] = [list.nodes.array, list.type.lattice.length];
  const result = new Int32Array(elements.length * width);
  for (let c = 0; c < elements.length; c++) {
    for (let v = 0; v < width; v++) result[c * width + v] = nodes[elements[c] * size + v];
  }
  return result;
}

function makeBlock(draft: Mesh, cells: Cells): CellBlock {
  const { type } = cells.list;
  const vertices = leadingNodes(cells, type.corners);
  const block = { shape: type.shape as CellShape, first: cells.first, count: cells.elements.length, vertices };
  if (type.order === 1) return block;
  checkMeshSize(block.count, block.count * type.lattice.length);
  const nodes = curvedNodes(draft, block, type, leadingNodes(cells, type.lattice.length));
  return { ...block, curved: { order: type.order, nodes } };
}

/** Far more than a real file has, but few enough to hold: one entity's many tags could multiply a small file. */
const MAX_GROUP_ENTRIES = 100_000_000;

function collectGroups(contents: Contents, cellLists: Cells[]): MeshGroup[] {
  const groups = new Map<string, Omit<MeshGroup, 'members'> & { tag: number; parts: number[][] }>();
  let entries = 0;
  for (const list of contents.elements.values()) {
    const { dimension, corners, lattice } = list.type;
    const cells = cellLists.find((candidate) => candidate.list === list);
    const [nodes, width] = [list.nodes.array, cells ? 1 : corners];
    const byOwner = new Map<number, number[]>();
    list.owners.array.forEach((owner, element) => {
      const part = byOwner.get(owner) ?? (byOwner.set(owner, []).get(owner) as number[]);
      if (cells) part.push(cells.first + cells.ofElement[element]);
      else for (let v = 0; v < corners; v++) part.push(nodes[element * lattice.length + v]);
    });
    for (const [owner, part] of byOwner) {
      for (const tag of contents.groupsOf(dimension, owner)) {
        const key = `${dimension} ${tag} ${width}`;
        const name = contents.names[dimension].get(tag) ?? `${tag}`;
        if (!groups.has(key)) groups.set(key, { name, tag, dimension, width, parts: [] });
        groups.get(key)?.parts.push(part);
        entries += part.length;
      }
    }
  }
  if (entries > MAX_GROUP_ENTRIES) throw new InputError('The physical groups have over 100 million entries in all.');
  return [...groups.values()]
    .sort((a, b) => a.dimension - b.dimension || a.tag - b.tag)
    .map(({ parts, ...group }) => ({ ...group, members: joinIndices(parts) }));
}

function doubtsAbout(mesh: Mesh, { names }: Contents): string[] {
  const seam = findSeam(mesh);
  const doubts = [
    tangledMessage(mesh),
    seam &&
      `Separate vertices coincide at ${formatPoint(seam)}, so no flux passes between the cells that meet there. ` +
        'Unless a slit is meant, join the parts in Gmsh with Coherence or BooleanFragments.',
    mesh.groups.length === 0 &&
      names.some((table) => table.size > 0) &&
      'The file names physical groups, but puts no element in them. MSH 2.2 does that when saved with Mesh.SaveAll.',
  ];
  return doubts.filter((doubt) => typeof doubt === 'string');
}

/** The mesh that the elements of the highest dimension make. Those of lower dimensions only fill groups. */
export function buildMesh(contents: Contents): Mesh {
  const lists = [...contents.elements.values()].filter(({ owners }) => owners.length > 0);
  const dimension = Math.max(0, ...lists.map(({ type }) => type.dimension));
  if (dimension === 0) {
    throw new InputError('The file has no cells. Mesh the model before saving it, with "gmsh -2" or "gmsh -3".');
  }
  const top = lists.filter(({ type }) => type.dimension === dimension);
  const bare = { dimension, points: flatten(contents.coordinates.array, top), blocks: [], groups: [] };
  const cellLists: Cells[] = [];
  for (const list of top) {
    const before = cellLists.at(-1);
    cellLists.push(distinctCells(list, before ? before.first + before.elements.length : 0));
  }
  const blocks = cellLists.map((cells) => makeBlock(bare, cells));
  const warnings: string[] = [];
  const draft = { ...bare, blocks, groups: collectGroups(contents, cellLists), warnings };
  const mesh = validateMesh(draft, {
    refuseCell(cell, fault) {
      const { list, first, elements } = cellLists[blocks.indexOf(blockOf(draft, cell))];
      return contents.scanner.error(`The element ${fault}`, list.offsets.array[elements[cell - first]]);
    },
    strays({ name, dimension: k, members, width }, strays) {
      warnings.push(
        `Group "${name}" loses ${strays.length} of its ${members.length / width} elements, which are not ` +
          `${['vertices', 'edges', 'faces'][k]} of any cell. To keep them, embed them in the meshed region in Gmsh.`,
      );
    },
  });
  warnings.push(...doubtsAbout(mesh, contents));
  return mesh;
}
