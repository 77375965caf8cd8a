import { InputError, type KeyPath, suggest } from '../errors.js';
import { CELL_SHAPES, type CellShape, referenceCell } from '../reference/cell.js';
import { checkMeshSize } from './limits.js';
import { type CellBlock, cellCount, type Mesh, type MeshGroup, vertexCount } from './mesh.js';
import { joinIndices, memberWidth, validateMesh } from './validate.js';

/** Rows of numbers, either one after another in a flat list or as a list each. */
export type Rows = ArrayLike<number> | readonly ArrayLike<number>[];

/** A mesh as plain arrays. Points and cells are numbered from 0, the cells through all entries of `cells`. */
export interface MeshArrays {
  readonly dimension: number;
  readonly points: Rows;
  /** Vertices are listed as in Gmsh and VTK, in either orientation. */
  readonly cells: readonly { readonly shape: CellShape; readonly vertices: Rows }[];
  /** Members are cell numbers in a group of the mesh's dimension, and otherwise rows of vertices. */
  readonly groups?: readonly { readonly name: string; readonly dimension: number; readonly members: Rows }[];
}

function flatten(rows: Rows, width: number, key: KeyPath): ArrayLike<number> {
  if (typeof rows !== 'object' || rows?.length === undefined) throw new InputError('Expected a list.', { key });
  if (typeof rows[0] !== 'object') {
    if (rows.length % width === 0) return rows as ArrayLike<number>;
    throw new InputError(`Expected rows of ${width} numbers, but there are ${rows.length} numbers in all.`, { key });
  }
  return (rows as ArrayLike<number>[]).flatMap((row, index) => {
    if (row?.length === width) return Array.from(row);
    throw new InputError(`Expected a row of ${width} numbers.`, { key: [...key, index] });
  });
}

function indices(rows: Rows, width: number, count: number, key: KeyPath): Int32Array {
  const flat = flatten(rows, width, key);
  for (let at = 0; at < flat.length; at++) {
    if (Number.isInteger(flat[at]) && flat[at] >= 0 && flat[at] < count) continue;
    const hint = flat[at] === count ? ' Numbers start at 0.' : '';
    const reason = `Expected an index from 0 to ${count - 1}, not ${flat[at]}.${hint}`;
    throw new InputError(reason, { key: [...key, Math.floor(at / width)] });
  }
  return new Int32Array(flat);
}

/** One block for each run of entries that have the same shape. */
function readBlocks({ dimension, cells }: MeshArrays, pointCount: number): CellBlock[] {
  if (!Array.isArray(cells)) throw new InputError('Expected a list of {shape, vertices}.', { key: ['cells'] });
  const fitting = CELL_SHAPES.filter((shape) => referenceCell(shape).dimension === dimension);
  const runs: { shape: CellShape; first: number; count: number; parts: Int32Array[] }[] = [];
  let total = 0;
  cells.forEach(({ shape, vertices }, index) => {
    if (!fitting.includes(shape)) {
      const reason = `A mesh in ${dimension}D cannot have cells of shape "${shape}". ${suggest(`${shape}`, fitting)}`;
      throw new InputError(reason, { key: ['cells', index, 'shape'] });
    }
    const width = referenceCell(shape).vertices.length;
    const part = indices(vertices, width, pointCount, ['cells', index, 'vertices']);
    if (part.length === 0) return;
    if (runs.at(-1)?.shape !== shape) runs.push({ shape, first: total, count: 0, parts: [] });
    runs[runs.length - 1].parts.push(part);
    runs[runs.length - 1].count += part.length / width;
    total += part.length / width;
    checkMeshSize(total, 0, { key: ['cells'] });
  });
  if (total === 0) throw new InputError('A mesh needs at least one cell.', { key: ['cells'] });
  return runs.map(({ parts, ...run }) => ({ ...run, vertices: joinIndices(parts) }));
}

function readGroups({ groups = [] }: MeshArrays, mesh: Mesh): MeshGroup[] {
  return groups.map(({ name, dimension, members }, index) => {
    const refuse = (key: string, reason: string): InputError => new InputError(reason, { key: ['groups', index, key] });
    if (typeof name !== 'string' || name === '') throw refuse('name', 'A group needs a name.');
    if (!Number.isInteger(dimension) || dimension < 0 || dimension > mesh.dimension) {
      throw refuse('dimension', `Expected a dimension from 0 to ${mesh.dimension}, not ${dimension}.`);
    }
    if (groups.findIndex((other) => other.name === name && other.dimension === dimension) < index) {
      throw refuse('name', `Two groups of dimension ${dimension} are named "${name}".`);
    }
    const width = memberWidth(mesh, dimension);
    const count = dimension === mesh.dimension ? cellCount(mesh) : vertexCount(mesh);
    return { name, dimension, width, members: indices(members, width, count, ['groups', index, 'members']) };
  });
}

/** A checked mesh from a caller's own arrays, which are copied. Cells keep their numbers; unused points are dropped. */
export function createMesh(arrays: MeshArrays): Mesh {
  const { dimension } = arrays;
  if (![1, 2, 3].includes(dimension)) {
    throw new InputError(`The dimension must be 1, 2 or 3, not ${dimension}.`, { key: ['dimension'] });
  }
  const flat = flatten(arrays.points, dimension, ['points']);
  for (let at = 0; at < flat.length; at++) {
    if (Number.isFinite(flat[at])) continue;
    const key = ['points', Math.floor(at / dimension)];
    throw new InputError(`Coordinates must be finite numbers, but one is ${flat[at]}.`, { key });
  }
  const blocks = readBlocks(arrays, flat.length / dimension);
  const bare = { dimension, points: new Float64Array(flat), blocks, groups: [] };
  const groups = readGroups(arrays, bare);
  return validateMesh(
    { ...bare, groups },
    {
      refuseCell: (cell, fault) => new InputError(`Cell ${cell} ${fault}`, { key: ['cells'] }),
      strays(group, [member]) {
        const reason = `This is not ${['a vertex', 'an edge', 'a face'][group.dimension]} of any cell.`;
        throw new InputError(reason, { key: ['groups', groups.indexOf(group), 'members', member] });
      },
    },
  );
}
