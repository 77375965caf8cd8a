import { affineCells, CellMap } from '../mesh/cell-map.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Sample } from '../problem/field.js';
import type { CellShape } from '../reference/cell.js';
import { cellQuadrature, gauss, type Quadrature } from '../reference/quadrature.js';
import { batchWidth, type Grid } from './evaluator.js';
import type { SpaceBlock } from './space.js';

/** The Gauss rule with n points along each axis. */
export const gaussGrid = (shape: CellShape, n: number): Grid & Quadrature => ({
  ...cellQuadrature(shape, n),
  line: gauss(n).points,
});

/** Gauss points along each axis for data of any kind: exact for a mass matrix, with more for a Jacobian that varies. */
export function dataPoints({ basis, cells }: Pick<SpaceBlock, 'basis' | 'cells'>): number {
  return basis.order + (basis.factors ? 2 : 1) + Math.floor((cells.curved?.order ?? 1) / 2);
}

export const isAffine = (mesh: Mesh, { first, count }: Pick<SpaceBlock, 'first' | 'count'>): boolean =>
  !affineCells(mesh)
    .subarray(first, first + count)
    .includes(0);

/** The geometry of a batch of cells at fixed reference points, so that data can be evaluated on many cells at once. */
export class CellBatch {
  readonly width: number;
  /** Points in each cell. */
  readonly count: number;
  /** 0 if all the block's cells are affine and have one Jacobian each; otherwise 1. */
  readonly step: number;
  /** ∂rᵢ/∂xⱼ, row-major, for each Jacobian. */
  readonly inverses: Float64Array;
  /** |det J| for each Jacobian. */
  readonly volumes: Float64Array;
  /** The cells now in the batch. */
  cells = 0;
  /** Their points, cell by cell. */
  sample: Sample;
  private readonly points: Float64Array;
  private readonly map: CellMap;

  constructor(
    mesh: Mesh,
    private readonly block: SpaceBlock,
    reference: Float64Array,
  ) {
    const d = mesh.dimension;
    this.map = new CellMap(mesh, block.cells, reference);
    this.width = batchWidth(block.basis);
    this.count = this.map.count;
    this.step = isAffine(mesh, block) ? 0 : 1;
    this.points = new Float64Array(this.width * reference.length);
    this.volumes = new Float64Array(this.width * this.count ** this.step);
    this.inverses = new Float64Array(this.volumes.length * d * d);
    this.sample = { dimension: d, points: this.points };
  }

  /** The index of the Jacobian at point q of the batch's cell c. */
  jacobian(c: number, q: number): number {
    return this.step === 0 ? c : c * this.count + q;
  }

  /** Takes up the cells from the block's cell `from` on. */
  moveTo(from: number): this {
    const { map, block, points, inverses, volumes } = this;
    const d = this.sample.dimension;
    const each = this.step === 0 ? 1 : this.count;
    const cells = (this.cells = Math.min(this.width, block.count - from));
    const { points: mapped, inverses: mappedInverses, determinants } = map;
    const [length, square] = [mapped.length, d * d];
    for (let c = 0, to = 0, at = 0; c < cells; c++) {
      const { step } = map.moveTo(block.first + from + c);
      for (let k = 0; k < length; k++) points[to++] = mapped[k];
      for (let q = 0; q < each; q++, at++) {
        volumes[at] = Math.abs(determinants[q * step]);
        for (let k = 0, start = q * step * square; k < square; k++)
          inverses[at * square + k] = mappedInverses[start + k];
      }
    }
    const cellOf = (point: number): number => block.first + from + Math.floor(point / this.count);
    this.sample = { dimension: d, points: points.subarray(0, this.cells * map.points.length), cellOf };
    return this;
  }
}
