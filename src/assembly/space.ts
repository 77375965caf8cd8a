import { InputError } from '../errors.js';
import { shared, sharedInt32 } from '../linalg/parallel.js';
import { perObject } from '../memo.js';
import { type CellBlock, cellCount, type Mesh, vertexCount } from '../mesh/mesh.js';
import { entitiesOf } from '../mesh/topology.js';
import { type Basis, entityFunctions, interiorFunctions, reorder, type SignedFunctions } from '../reference/basis.js';
import { referenceCell } from '../reference/cell.js';
import { createBasis, type Element } from '../reference/element.js';

/** Consecutive cells that share a basis. */
export interface SpaceBlock {
  /** The interior functions come first, which is the order in which condensation eliminates them. */
  readonly basis: Basis;
  readonly interior: number;
  readonly cells: CellBlock;
  readonly first: number;
  readonly count: number;
  /** The unknown of function i of the block's cell c is `dofs[c * basis.size + i]`. */
  readonly dofs: Int32Array;
  /** −1 where a cell's function is minus the global one. Absent if the basis never changes sign. */
  readonly signs?: Int8Array;
}

/** The continuous piecewise polynomials on a mesh. Unknowns are numbered by vertex, edge, face and then cell. */
export interface Space {
  readonly mesh: Mesh;
  readonly blocks: readonly SpaceBlock[];
  readonly size: number;
  readonly order: number;
  /** The first unknown of each vertex, edge and face that has any, and at the end the number of these unknowns. */
  readonly entityStarts: Int32Array;
}

/** A basis with its interior functions moved to the front. */
export const interiorFirst = perObject((basis: Basis): Basis => {
  const interior = new Set(interiorFunctions(basis));
  return reorder(basis, [...interior, ...basis.lattice.flatMap((_, i) => (interior.has(i) ? [] : [i]))]);
});

type Run = Pick<SpaceBlock, 'basis' | 'cells' | 'first' | 'count'>;

/** The stretches of cells that have one shape and one order. */
export function basisRuns(mesh: Mesh, element: Element): Run[] {
  const { order } = element;
  if (mesh.dimension > 1 || !Array.isArray(order) || order.length === 1) {
    return mesh.blocks.map((cells) => {
      return { basis: interiorFirst(createBasis(cells.shape, element)), cells, first: cells.first, count: cells.count };
    });
  }
  if (order.length !== cellCount(mesh)) {
    const reason = `Give one order, or one for each of the ${cellCount(mesh)} cells, not ${order.length}.`;
    throw new InputError(reason, { key: ['element', 'order'] });
  }
  return mesh.blocks.flatMap((cells) => {
    const runs: Run[] = [];
    for (let first = cells.first, next = first; first < cells.first + cells.count; first = next) {
      while (next < cells.first + cells.count && order[next] === order[first]) next++;
      const basis = interiorFirst(createBasis('interval', { ...element, order: order[first] }));
      runs.push({ basis, cells, first, count: next - first });
    }
    return runs;
  });
}

/**
 * The ways to go round an entity: from each of its vertices, in each direction. Every cell takes the one that starts
 * at the lowest global vertex and goes on to the lower of its neighbours, so that all agree.
 */
function turnsOf(basis: Basis, entity: readonly number[]): SignedFunctions[] {
  const n = entity.length;
  return Array.from({ length: 2 * n }, (_, turn) => {
    const [start, step] = [turn >> 1, turn % 2 === 0 ? 1 : n - 1];
    const around = entity.map((_, k) => entity[(start + k * step) % n]);
    return entityFunctions(basis, around);
  });
}

function turnIn(vertices: Int32Array, offset: number, entity: readonly number[]): number {
  const n = entity.length;
  let start = 0;
  for (let k = 1; k < n; k++) if (vertices[offset + entity[k]] < vertices[offset + entity[start]]) start = k;
  const backwards = vertices[offset + entity[(start + n - 1) % n]] < vertices[offset + entity[(start + 1) % n]];
  return 2 * start + (backwards ? 1 : 0);
}

/** A vertex's unknown has the vertex's own number. `functions` are those at the corners, of n in each cell. */
function numberVertices(vertices: Int32Array, functions: readonly number[], n: number, dofs: Int32Array): void {
  for (let from = 0, start = 0; from < vertices.length; start += n) {
    for (let v = 0; v < functions.length; v++) dofs[start + functions[v]] = vertices[from++];
  }
}

/** Numbers the unknowns of the edges or faces from `size` on, notes where each entity's begin, and returns the new size. */
function numberEntities(mesh: Mesh, blocks: SpaceBlock[], dimension: number, size: number, starts: number[]): number {
  const locals = blocks.map(({ basis }) => referenceCell(basis.shape).entities[dimension]);
  const turns = blocks.map(({ basis }, b) => locals[b].map((entity) => turnsOf(basis, entity)));
  if (turns.flat(2).every(({ indices }) => indices.length === 0)) return size;
  const { ofCell, stride, count: entityCount } = entitiesOf(mesh, dimension);
  const firstDof = new Int32Array(entityCount).fill(-1);
  for (const [b, { basis, cells, first, count, dofs, signs }] of blocks.entries()) {
    const corners = referenceCell(basis.shape).vertices.length;
    for (let c = 0; c < count; c++) {
      for (let k = 0; k < locals[b].length; k++) {
        const turn = turns[b][k][turnIn(cells.vertices, (first + c - cells.first) * corners, locals[b][k])];
        const entity = ofCell[(first + c) * stride + k];
        if (firstDof[entity] < 0 && turn.indices.length > 0) {
          starts.push((firstDof[entity] = size));
          size += turn.indices.length;
        }
        for (let m = 0; m < turn.indices.length; m++) {
          dofs[c * basis.size + turn.indices[m]] = firstDof[entity] + m;
          if (signs) signs[c * basis.size + turn.indices[m]] = turn.signs[m];
        }
      }
    }
  }
  return size;
}

/** Different orders along the axes match up only if all cells that share an edge give it the same order. */
function checkEdgeOrders(mesh: Mesh, runs: Run[]): void {
  if (runs.every(({ basis }) => basis.orders.every((order) => order === basis.order))) return;
  const { ofCell, stride, count: edgeCount } = entitiesOf(mesh, 1);
  const seen = new Int32Array(edgeCount).fill(-1);
  for (const { basis, first, count } of runs) {
    referenceCell(basis.shape).entities[1].forEach((edge, k) => {
      const functions = entityFunctions(basis, edge).indices.length;
      for (let cell = first; cell < first + count; cell++) {
        const at = ofCell[cell * stride + k];
        if (seen[at] >= 0 && seen[at] !== functions) {
          const reason =
            'An order for each axis needs a mesh whose cells are all aligned, such as a box. Give one order.';
          throw new InputError(reason, { key: ['element', 'order'] });
        }
        seen[at] = functions;
      }
    });
  }
}

/** Numbers the unknowns of an element on a mesh. */
export function createSpace(mesh: Mesh, element: Element): Space {
  const runs = basisRuns(mesh, element);
  checkEdgeOrders(mesh, runs);
  const blocks = runs.map((run): SpaceBlock => {
    const { basis, cells, first, count } = run;
    const dofs = sharedInt32(count * basis.size);
    const corners = referenceCell(basis.shape).vertices.map((_, v) => entityFunctions(basis, [v]).indices[0]);
    const start = (first - cells.first) * corners.length;
    numberVertices(cells.vertices.subarray(start, start + count * corners.length), corners, basis.size, dofs);
    const signs =
      basis.family === 'modal' && mesh.dimension > 1 ? shared(new Int8Array(dofs.length).fill(1)) : undefined;
    return { ...run, interior: interiorFunctions(basis).length, dofs, signs };
  });

  const vertices = vertexCount(mesh);
  const starts: number[] = [];
  let size = vertices;
  for (let dimension = 1; dimension < mesh.dimension; dimension++) {
    size = numberEntities(mesh, blocks, dimension, size, starts);
  }
  const entityStarts = new Int32Array(vertices + starts.push(size));
  for (let v = 0; v < vertices; v++) entityStarts[v] = v;
  entityStarts.set(starts, vertices);

  for (const { basis, interior, count, dofs } of blocks) {
    for (let c = 0; c < count; c++) for (let i = 0; i < interior; i++) dofs[c * basis.size + i] = size++;
  }
  const order = blocks.reduce((highest, { basis }) => Math.max(highest, basis.order), 1);
  return { mesh, blocks, size, order, entityStarts };
}

/** The position in `space.blocks` of the block that holds a cell. */
export function blockIndex({ blocks }: Space, cell: number): number {
  let [low, high] = [0, blocks.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (blocks[middle].first <= cell) low = middle;
    else high = middle - 1;
  }
  return low;
}

export const blockAt = (space: Space, cell: number): SpaceBlock => space.blocks[blockIndex(space, cell)];

/** A cell's coefficients of a global vector. */
export function gatherCell(space: Space, cell: number, vector: Float64Array): Float64Array {
  const { basis, first, dofs, signs } = blockAt(space, cell);
  const local = new Float64Array(basis.size);
  for (let i = 0, at = (cell - first) * basis.size; i < basis.size; i++, at++) {
    local[i] = signs ? signs[at] * vector[dofs[at]] : vector[dofs[at]];
  }
  return local;
}

/** Adds a cell's contributions to a global vector. */
export function scatterCell(space: Space, cell: number, local: Float64Array, vector: Float64Array): void {
  const { basis, first, dofs, signs } = blockAt(space, cell);
  for (let i = 0, at = (cell - first) * basis.size; i < basis.size; i++, at++) {
    vector[dofs[at]] += signs ? signs[at] * local[i] : local[i];
  }
}

/** Sets the unknowns of some of a cell's functions. */
export function assignCell(
  space: Space,
  cell: number,
  functions: Iterable<number>,
  values: Float64Array,
  vector: Float64Array,
): void {
  const { basis, first, dofs, signs } = blockAt(space, cell);
  let k = 0;
  for (const i of functions) {
    const at = (cell - first) * basis.size + i;
    vector[dofs[at]] = (signs?.[at] ?? 1) * values[k++];
  }
}
