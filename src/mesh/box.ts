import { InputError, suggest } from '../errors.js';
import { CELL_SHAPES, type CellShape, referenceCell } from '../reference/cell.js';
import { tensorPoints } from '../reference/quadrature.js';
import { checkMeshSize } from './limits.js';
import type { Mesh, MeshGroup } from './mesh.js';

export interface BoxOptions {
  readonly min: ArrayLike<number>;
  readonly max: ArrayLike<number>;
  /** Divisions along every axis, or along each. */
  readonly cells: number | ArrayLike<number>;
  /** By default intervals, quadrilaterals or hexahedra. */
  readonly shape?: CellShape;
}

const TENSOR_SHAPES = ['interval', 'quadrilateral', 'hexahedron'] as const;

/** The cells of one brick of the grid. Bit k of a corner is its offset along axis k. Simplices are Kuhn's. */
// prettier-ignore
const PIECES: Record<CellShape, number[][]> = {
  interval: [[0, 1]],
  triangle: [[0, 1, 3], [0, 3, 2]],
  quadrilateral: [[0, 1, 3, 2]],
  tetrahedron: [[0, 1, 3, 7], [0, 2, 6, 7], [0, 4, 5, 7], [0, 5, 1, 7], [0, 3, 2, 7], [0, 6, 4, 7]],
  hexahedron: [[0, 1, 3, 2, 4, 5, 7, 6]],
};

function check({ min, max, cells, shape }: BoxOptions): { counts: number[]; shape: CellShape } {
  const refuse = (key: string, reason: string): InputError => new InputError(reason, { key: [key] });
  const d = min?.length;
  if (![1, 2, 3].includes(d)) throw refuse('min', 'A corner of a box is a list of 1, 2 or 3 coordinates.');
  if (max?.length !== d) throw refuse('max', `Expected as many coordinates as min has, which is ${d}.`);
  const counts = typeof cells === 'number' ? Array<number>(d).fill(cells) : Array.from(cells ?? []);
  if (counts.length !== d) throw refuse('cells', `Give one count, or one for each of the ${d} axes.`);
  shape ??= TENSOR_SHAPES[d - 1];
  const fitting = CELL_SHAPES.filter((other) => referenceCell(other).dimension === d);
  if (!fitting.includes(shape)) {
    throw refuse('shape', `A box in ${d}D cannot have cells of shape "${shape}". ${suggest(`${shape}`, fitting)}`);
  }
  const odd = counts.findIndex((count) => !Number.isInteger(count) || count < 1);
  if (odd >= 0) throw refuse('cells', `Expected a whole number of at least 1, not ${counts[odd]}.`);
  const total = counts.reduce((a, b) => a * b, PIECES[shape].length);
  checkMeshSize(total, 0, { key: ['cells'] });
  counts.forEach((count, k) => {
    if (!Number.isFinite(min[k])) throw refuse('min', `Coordinates must be finite, but one is ${min[k]}.`);
    if (!Number.isFinite(max[k])) throw refuse('max', `Coordinates must be finite, but one is ${max[k]}.`);
    if (max[k] <= min[k]) throw refuse('max', `Along ${'xyz'[k]}, max is ${max[k]} but must exceed min, ${min[k]}.`);
    if ((max[k] - min[k]) / count < 1e-12 * Math.max(-min[k], max[k])) {
      throw refuse('cells', `Along ${'xyz'[k]} the cells are lost in round-off. Move the box nearer to the origin.`);
    }
  });
  return { counts, shape };
}

/** A uniform mesh of an interval, a rectangle or a cuboid, with its sides in the groups `xmin` … `zmax`. */
export function box(options: BoxOptions): Mesh {
  const { min, max } = options;
  const { counts, shape } = check(options);
  const dimension = counts.length;
  const bricks = [0, 1, 2].map((k) => counts[k] ?? 1);
  const strides = [1, bricks[0] + 1, (bricks[0] + 1) * (bricks[1] + 1)];

  /** The vertices of the given corners in each brick of a range, x changing fastest. */
  const repeat = (corners: number[], [nx, ny, nz]: number[], start: number): Int32Array => {
    const offsets = Int32Array.from(corners, (bits) => strides.reduce((v, step, k) => v + step * ((bits >> k) & 1), 0));
    const vertices = new Int32Array(nx * ny * nz * offsets.length);
    for (let k = 0, at = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        const row = start + j * strides[1] + k * strides[2];
        for (let i = 0; i < nx; i++) for (let v = 0; v < offsets.length; v++) vertices[at++] = row + i + offsets[v];
      }
    }
    return vertices;
  };

  const facets = PIECES[shape].flatMap((piece) =>
    referenceCell(shape).facets.map((facet) => facet.map((v) => piece[v])),
  );
  const groups = counts.flatMap((count, axis) =>
    ['min', 'max'].map((end, bit): MeshGroup => {
      const corners = facets.filter((facet) => facet.every((bits) => ((bits >> axis) & 1) === bit)).flat();
      const members = repeat(corners, bricks.with(axis, 1), bit * (count - 1) * strides[axis]);
      return { name: 'xyz'[axis] + end, dimension: dimension - 1, members, width: facets[0].length };
    }),
  );
  const axes = counts.map((n, k) =>
    new Float64Array(n + 1).map((_, i) => (i === n ? max[k] : min[k] + ((max[k] - min[k]) * i) / n)),
  );
  const vertices = repeat(PIECES[shape].flat(), bricks, 0);
  const count = vertices.length / PIECES[shape][0].length;
  return { dimension, points: tensorPoints(axes), blocks: [{ shape, first: 0, count, vertices }], groups };
}
