import { sharedFloat64 } from '../linalg/parallel.js';
import { perObject } from '../memo.js';
import type { Basis, Table } from '../reference/basis.js';
import { type ReferenceCell, referenceCell } from '../reference/cell.js';
import { createBasis, lagrange } from '../reference/element.js';
import { blockOf, type CellBlock, cellCount, type Mesh } from './mesh.js';

/** The Lagrange basis that carries a block's geometry, and which of its functions sits at each corner. */
export const geometryOf = perObject((block: CellBlock): { basis: Basis; corners: number[] } => {
  const basis = createBasis(block.shape, lagrange(block.curved?.order ?? 1));
  const corners = referenceCell(block.shape).vertices.map((vertex) =>
    basis.lattice.findIndex((point) => point.every((i, k) => i === (vertex[k] > 0 ? basis.order : 0))),
  );
  return { basis, corners };
});

/** Writes the inverse of the d × d matrix at `at` to the same place in `out`, and returns its determinant. */
export function invertSmall(m: Float64Array, at: number, d: number, out: Float64Array): number {
  if (d === 1) {
    out[at] = 1 / m[at];
    return m[at];
  }
  if (d === 2) {
    const determinant = m[at] * m[at + 3] - m[at + 1] * m[at + 2];
    out[at] = m[at + 3] / determinant;
    out[at + 1] = -m[at + 1] / determinant;
    out[at + 2] = -m[at + 2] / determinant;
    out[at + 3] = m[at] / determinant;
    return determinant;
  }
  for (let i = 0; i < 3; i++) {
    const below = at + 3 * ((i + 1) % 3);
    const above = at + 3 * ((i + 2) % 3);
    out[at + i] = m[below + 1] * m[above + 2] - m[below + 2] * m[above + 1];
    out[at + 3 + i] = m[below + 2] * m[above] - m[below] * m[above + 2];
    out[at + 6 + i] = m[below] * m[above + 1] - m[below + 1] * m[above];
  }
  const determinant = m[at] * out[at] + m[at + 1] * out[at + 3] + m[at + 2] * out[at + 6];
  for (let k = 0; k < 9; k++) out[at + k] /= determinant;
  return determinant;
}

/**
 * The map from the reference cell to the cells of one block, at a fixed set of reference points. `moveTo` fills the
 * arrays for a cell and allocates nothing. An affine cell has one Jacobian, so that of point q has index `q * step`.
 */
export class CellMap {
  readonly cell: ReferenceCell;
  readonly count: number;
  readonly points: Float64Array;
  /** ∂xᵢ/∂rⱼ, row-major. */
  readonly jacobians: Float64Array;
  /** ∂rᵢ/∂xⱼ, row-major. */
  readonly inverses: Float64Array;
  /** Negative in a mirrored cell. */
  readonly determinants: Float64Array;
  step = 0;
  private table?: Table;
  private nodes?: Float64Array;

  constructor(
    private readonly mesh: Mesh,
    private readonly block: CellBlock,
    readonly reference: Float64Array,
    private readonly affine: Uint8Array = affineCells(mesh),
  ) {
    const d = mesh.dimension;
    this.cell = referenceCell(block.shape);
    this.count = reference.length / d;
    const room = Math.max(this.count, 1);
    this.points = new Float64Array(reference.length);
    this.jacobians = new Float64Array(room * d * d);
    this.inverses = new Float64Array(room * d * d);
    this.determinants = new Float64Array(room);
  }

  moveTo(cell: number): this {
    const d = this.mesh.dimension;
    this.step = this.affine[cell] ? 0 : 1;
    if (this.step === 0 && d === 2) return this.mapPlane(cell - this.block.first);
    if (this.step === 0) this.mapAffine(cell - this.block.first);
    else this.mapCurved(cell - this.block.first);
    for (let q = this.step * (this.count - 1); q >= 0; q--) {
      this.determinants[q] = invertSmall(this.jacobians, q * d * d, d, this.inverses);
    }
    return this;
  }

  /** Takes as many other reference points, for the next `moveTo`. They overwrite the array that the map was given. */
  movePoints(reference: ArrayLike<number>): this {
    for (let k = 0; k < this.reference.length; k++) this.reference[k] = reference[k];
    this.table = undefined;
    return this;
  }

  /** |det J| at point q. */
  volume(q: number): number {
    return Math.abs(this.determinants[q * this.step]);
  }

  /** `mapAffine` written out for the plane, where a mesh of low order spends much of its time in it. */
  private mapPlane(local: number): this {
    const { reference, points, jacobians, cell } = this;
    const { vertices } = this.block;
    const corners = this.mesh.points;
    const start = local * cell.vertices.length;
    const origin = 2 * vertices[start];
    const alongR = 2 * vertices[start + cell.axisEnds[0]];
    const alongS = 2 * vertices[start + cell.axisEnds[1]];
    const x = corners[origin];
    const y = corners[origin + 1];
    const xr = (jacobians[0] = (corners[alongR] - x) / 2);
    const xs = (jacobians[1] = (corners[alongS] - x) / 2);
    const yr = (jacobians[2] = (corners[alongR + 1] - y) / 2);
    const ys = (jacobians[3] = (corners[alongS + 1] - y) / 2);
    for (let at = 0; at < reference.length; at += 2) {
      const r = reference[at] + 1;
      const s = reference[at + 1] + 1;
      points[at] = x + (xr * r + xs * s);
      points[at + 1] = y + (yr * r + ys * s);
    }
    const determinant = (this.determinants[0] = xr * ys - xs * yr);
    this.inverses[0] = ys / determinant;
    this.inverses[1] = -xs / determinant;
    this.inverses[2] = -yr / determinant;
    this.inverses[3] = xr / determinant;
    return this;
  }

  private mapAffine(local: number): void {
    const { points: corners, dimension: d } = this.mesh;
    const { reference, points, jacobians, count } = this;
    const { vertices } = this.block;
    const start = local * this.cell.vertices.length;
    for (let i = 0; i < d; i++) {
      const origin = corners[vertices[start] * d + i];
      for (let j = 0; j < d; j++) {
        jacobians[i * d + j] = (corners[vertices[start + this.cell.axisEnds[j]] * d + i] - origin) / 2;
      }
      for (let q = 0; q < count; q++) {
        let offset = 0;
        for (let j = 0; j < d; j++) offset += jacobians[i * d + j] * (reference[q * d + j] + 1);
        points[q * d + i] = origin + offset;
      }
    }
  }

  private mapCurved(local: number): void {
    const d = this.mesh.dimension;
    const { basis } = geometryOf(this.block);
    const n = basis.size;
    const { values, gradients } = (this.table ??= basis.tabulate(this.reference));
    const nodes = (this.nodes ??= new Float64Array(n * d));
    gatherNodes(this.mesh, this.block, local, nodes);
    // Sums run over offsets from the first node, so that a mesh far from the origin loses no digits.
    for (let i = 0; i < d; i++) {
      const origin = nodes[i];
      for (let q = 0; q < this.count; q++) {
        let offset = 0;
        for (let m = 1; m < n; m++) offset += values[q * n + m] * (nodes[m * d + i] - origin);
        this.points[q * d + i] = origin + offset;
        for (let j = 0; j < d; j++) {
          let slope = 0;
          for (let m = 1; m < n; m++) slope += gradients[(q * d + j) * n + m] * (nodes[m * d + i] - origin);
          this.jacobians[(q * d + i) * d + j] = slope;
        }
      }
    }
  }
}

/** Writes the nodes of a block's cell, in the order of its geometry's basis. */
export function gatherNodes({ points, dimension: d }: Mesh, block: CellBlock, local: number, out: Float64Array): void {
  if (block.curved) {
    for (let k = 0; k < out.length; k++) out[k] = block.curved.nodes[local * out.length + k];
    return;
  }
  const { corners } = geometryOf(block);
  for (let v = 0; v < corners.length; v++) {
    for (let i = 0; i < d; i++) out[corners[v] * d + i] = points[block.vertices[local * corners.length + v] * d + i];
  }
}

/** 1 for each cell whose map is affine to round-off: straight simplices, parallelograms and parallelepipeds. */
export const affineCells = perObject((mesh: Mesh): Uint8Array => {
  const affine = new Uint8Array(cellCount(mesh)).fill(1);
  for (const block of mesh.blocks) {
    if (!block.curved && referenceCell(block.shape).vertices.length === mesh.dimension + 1) continue;
    const straight = new CellMap(mesh, block, geometryOf(block).basis.nodes as Float64Array, affine);
    const nodes = new Float64Array(straight.points.length);
    for (let local = 0; local < block.count; local++) {
      const { points } = straight.moveTo(block.first + local);
      gatherNodes(mesh, block, local, nodes);
      let [gap, reach] = [0, 0];
      for (let k = 0; k < nodes.length; k++) {
        gap = Math.max(gap, Math.abs(nodes[k] - points[k]));
        reach = Math.max(reach, Math.abs(nodes[k]));
      }
      if (gap > 8 * Number.EPSILON * reach) affine[block.first + local] = 0;
    }
  }
  return affine;
});

/** The map of one cell at the given reference points. */
export const mapCell = (mesh: Mesh, cell: number, reference: Float64Array): CellMap =>
  new CellMap(mesh, blockOf(mesh, cell), reference).moveTo(cell);

/** The mean length of a cell's edges, each taken as the chord between its corners. */
export function cellSize(mesh: Mesh, cell: number): number {
  const { points, dimension: d } = mesh;
  const { shape, vertices, first } = blockOf(mesh, cell);
  const reference = referenceCell(shape);
  const edges = reference.entities[1] ?? [[0, 1]];
  const start = (cell - first) * reference.vertices.length;
  let sum = 0;
  for (const edge of edges) {
    let square = 0;
    for (let i = 0; i < d; i++) {
      square += (points[vertices[start + edge[0]] * d + i] - points[vertices[start + edge[1]] * d + i]) ** 2;
    }
    sum += Math.sqrt(square);
  }
  return sum / edges.length;
}

function writeCentres(
  points: Float64Array,
  d: number,
  { first, count, vertices }: CellBlock,
  centres: Float64Array,
): void {
  const width = Math.trunc(vertices.length / count);
  for (let c = 0, at = 0; c < count; c++, at += width) {
    for (let i = 0; i < d; i++) {
      let sum = 0;
      for (let v = 0; v < width; v++) sum += points[vertices[at + v] * d + i];
      centres[(first + c) * d + i] = sum / width;
    }
  }
}

/** The mean of each cell's corners, interleaved. */
export const cellCentres = perObject((mesh: Mesh): Float64Array => {
  const { points, dimension: d } = mesh;
  const centres = sharedFloat64(cellCount(mesh) * d);
  for (const block of mesh.blocks) writeCentres(points, d, block, centres);
  return centres;
});
