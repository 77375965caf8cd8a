import { InputError } from '../errors.js';
import type { Vector } from '../geometry/shape.js';
import { perObject } from '../memo.js';
import { meshBounds } from '../mesh/describe.js';
import { type Mesh, vertexCount } from '../mesh/mesh.js';
import type { Coordinates, Problem } from '../problem/problem.js';
import { tensorPoints } from '../reference/quadrature.js';

/** Evenly spaced nodes in a box. Nodes and cells are numbered with x changing fastest. */
export interface Grid {
  readonly dimension: number;
  readonly axisymmetric: boolean;
  readonly min: readonly number[];
  readonly max: readonly number[];
  readonly cells: readonly number[];
  readonly spacing: readonly number[];
  /** From a node to the next along each axis. */
  readonly strides: readonly number[];
  /** The number of nodes. */
  readonly size: number;
}

export interface Side {
  readonly name: string;
  readonly axis: number;
  /** 0 at the lower end of the axis, 1 at the upper. */
  readonly end: number;
  readonly nodes: Int32Array;
}

/** Points nearer than this many cells count as one. */
export const COINCIDENT = 1e-9;

const BYTES_PER_NODE = 500;

const productOf = (factors: readonly number[]): number => factors.reduce((a, b) => a * b, 1);

export function createGrid(min: number[], max: number[], cells: number[], axisymmetric: boolean): Grid {
  const counts = cells.map((n) => n + 1);
  const spacing = cells.map((n, k) => (max[k] - min[k]) / n);
  const strides = counts.map((_, k) => productOf(counts.slice(0, k)));
  return { dimension: cells.length, axisymmetric, min, max, cells, spacing, strides, size: productOf(counts) };
}

export const sideName = (axis: number, end: number): string => 'xyz'[axis] + ['min', 'max'][end];

/** Whether the vertices are the nodes of the grid, and the groups named after its sides cover them and no more. */
function fillsGrid(mesh: Mesh, { dimension: d, min, spacing, cells, size }: Grid): boolean {
  const place = (vertex: number, k: number): number => (mesh.points[vertex * d + k] - min[k]) / spacing[k];
  if (vertexCount(mesh) !== size) return false;
  return cells.every((n, k) => {
    for (let v = 0; v < size; v++) if (Math.abs(place(v, k) - Math.round(place(v, k))) > 1e-3) return false;
    return [0, 1].every((end) => {
      const members = mesh.groups.find(({ name }) => name === sideName(k, end))?.members;
      return members?.every((v) => Math.round(place(v, k)) === end * n) && new Set(members).size === size / (n + 1);
    });
  });
}

/** The grid of a box mesh, which may have been refined. */
export function gridOf(mesh: Problem['mesh'] | { size: number }, coordinates?: Coordinates): Grid {
  const key = ['mesh'];
  const unfit = new InputError('Finite differences need the even grid of a box. Use mesh: { box: … }.', { key });
  if (!('blocks' in mesh)) throw unfit;
  const bounds = meshBounds(mesh);
  const [min, max, d] = [Array.from(bounds.min), Array.from(bounds.max), mesh.dimension];
  const cells = min.map((low, k) => {
    const length = max[k] - low;
    let step = length;
    for (let at = k; at < mesh.points.length; at += d)
      if (mesh.points[at] - low > 1e-8 * length) step = Math.min(step, mesh.points[at] - low);
    return Math.round(length / step);
  });
  const grid = createGrid(min, max, cells, coordinates === 'axisymmetric');
  if (!fillsGrid(mesh, grid)) throw unfit;
  if (grid.axisymmetric && min[0] < 0)
    throw new InputError(`An axisymmetric mesh must lie at r ≥ 0, not from ${min[0]}. Start it at the axis.`, { key });
  return grid;
}

/** Refuses, before they are made, more nodes than the memory holds. A factorisation makes its own check. */
export function checkFits(nodes: number, limit = Infinity, mend = 'Use fewer cells.'): void {
  if (BYTES_PER_NODE * nodes <= limit) return;
  const [need, have] = [BYTES_PER_NODE * nodes, limit].map((bytes) => `${Number((bytes / 1e9).toPrecision(3))} GB`);
  throw new InputError(`This grid needs about ${need} of memory, and ${have} is available. ${mend}`, { key: ['mesh'] });
}

export const indexAlong = ({ strides, cells }: Grid, node: number, axis: number): number =>
  Math.floor(node / strides[axis]) % (cells[axis] + 1);

/** The coordinate at an index, which need not be whole. */
export const coordinateAt = ({ min, max, cells }: Grid, axis: number, index: number): number =>
  index === cells[axis] ? max[axis] : min[axis] + ((max[axis] - min[axis]) * index) / cells[axis];

const lattice = (grid: Grid, extra: number, offset: number): Float64Array =>
  tensorPoints(grid.cells.map((n, k) => new Float64Array(n + extra).map((_, i) => coordinateAt(grid, k, i + offset))));

export const nodePoints = perObject((grid: Grid) => lattice(grid, 1, 0));
export const cellCentres = perObject((grid: Grid) => lattice(grid, 0, 0.5));

/** For each axis, the index of every cell along it. */
export const cellIndices = perObject(({ cells }: Grid): Int32Array[] =>
  cells.map((n, k) => {
    const stride = productOf(cells.slice(0, k));
    return new Int32Array(productOf(cells)).map((_, cell) => Math.floor(cell / stride) % n);
  }),
);

/** The cell of which a node is the lowest corner, or else the nearest one. */
export const cellAt = (grid: Grid, node: number): number =>
  grid.cells.reduceRight((cell, n, k) => cell * n + Math.min(indexAlong(grid, node, k), n - 1), 0);

export const hasAxis = ({ axisymmetric, min }: Grid): boolean => axisymmetric && min[0] === 0;

/** The axis of a body of revolution is not among them. */
export const sidesOf = perObject((grid: Grid): Side[] =>
  grid.cells
    .flatMap((n, axis) =>
      [0, 1].map((end) => {
        const stride = grid.strides[axis];
        const nodes = new Int32Array(grid.size / (n + 1)).map(
          (_, q) => (q % stride) + stride * (end * n + (n + 1) * Math.floor(q / stride)),
        );
        return { name: sideName(axis, end), axis, end, nodes };
      }),
    )
    .slice(hasAxis(grid) ? 1 : 0),
);

export const contains = ({ min, max, spacing }: Grid, point: Vector): boolean =>
  spacing.every((h, k) => point[k] >= min[k] - COINCIDENT * h && point[k] <= max[k] + COINCIDENT * h);

/** The lowest corner of the cell nearest to a point. The point's place in it, from 0 to 1, is written to `local`. */
export function locate({ min, spacing, cells, strides }: Grid, point: Vector, local: Float64Array): number {
  let node = 0;
  for (let k = 0; k < cells.length; k++) {
    const place = (point[k] - min[k]) / spacing[k];
    const index = Math.max(0, Math.min(cells[k] - 1, Math.floor(place)));
    local[k] = place - index;
    node += index * strides[k];
  }
  return node;
}

/** From the lowest corner of a cell to each corner. Bit k of a corner's number is its offset along axis k. */
export const cornerOffsets = perObject(({ dimension, strides }: Grid) =>
  new Int32Array(2 ** dimension).map((_, corner) => strides.reduce((sum, s, k) => sum + s * ((corner >> k) & 1), 0)),
);

/** A corner's weight in multilinear interpolation, along every axis but `except`. */
export function cornerWeight(corner: number, local: Float64Array, except = -1): number {
  let weight = 1;
  for (let k = 0; k < local.length; k++) if (k !== except) weight *= (corner >> k) & 1 ? local[k] : 1 - local[k];
  return weight;
}
