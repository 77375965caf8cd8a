import type { Vector } from '../shape.js';
import { separation } from '../vector.js';
import { innerPoint, type Patch, standardPatch, vertices } from './patch.js';

/** A mesh cell, as a map from [−1, 1]ᵈ or from the simplex rᵢ ≥ −1, Σ rᵢ ≤ 2 − d. */
export interface CutCell {
  readonly dimension: number;
  readonly simplex: boolean;
  /** Writes the physical point and the row-major Jacobian dxᵢ/drⱼ at a reference point. */
  map(reference: Vector, point: Float64Array, jacobian: Float64Array): void;
  readonly affine: boolean;
}

/** A mesh facet: a cell of one dimension less than its space. */
export interface CutFacet extends CutCell {
  readonly spaceDimension: number;
}

export interface Ball {
  readonly center: Vector;
  readonly radius: number;
}

/** Evaluates a cell's map into buffers of its own. An affine map is called only once. */
export class CellMap {
  readonly cell: CutCell;
  readonly domain: Patch;
  readonly point: Float64Array;
  readonly jacobian: Float64Array;
  private readonly corner: number[];
  private readonly affineDensity: number;

  constructor(cell: CutCell, spaceDimension: number) {
    this.cell = cell;
    this.domain = standardPatch(cell.dimension, cell.simplex, -1, 2);
    this.point = new Float64Array(spaceDimension);
    this.jacobian = new Float64Array(spaceDimension * cell.dimension);
    cell.map(this.domain.origin, this.point, this.jacobian);
    this.corner = Array.from(this.point);
    this.affineDensity = this.density();
  }

  /** The physical point. Also brings `jacobian` up to date. */
  at(reference: Vector): Float64Array {
    const { cell, point, jacobian } = this;
    if (!cell.affine) {
      cell.map(reference, point, jacobian);
      return point;
    }
    const d = cell.dimension;
    for (let i = 0; i < point.length; i++) {
      let offset = 0;
      for (let j = 0; j < d; j++) offset += jacobian[i * d + j] * (reference[j] + 1);
      point[i] = this.corner[i] + offset;
    }
    return point;
  }

  /** Writes the physical image of a reference vector at the last point. */
  push(vector: Vector, out: number[]): number[] {
    const d = vector.length;
    for (let i = 0; i < this.point.length; i++) {
      out[i] = 0;
      for (let j = 0; j < d; j++) out[i] += this.jacobian[i * d + j] * vector[j];
    }
    return out;
  }

  /** Physical measure per reference measure. */
  densityAt(reference: Vector): number {
    if (this.cell.affine) return this.affineDensity;
    this.at(reference);
    return this.density();
  }

  /** A ball that holds the image of a patch, with room for a curved cell to bulge. */
  enclose(patch: Patch): Ball {
    const center = Array.from(this.at(innerPoint(patch)));
    const farthest = vertices(patch).reduce((most, v) => Math.max(most, separation(this.at(v), center)), 0);
    return { center, radius: (this.cell.affine ? 1.001 : 1.5) * farthest };
  }

  private density(): number {
    const j = this.jacobian;
    if (this.cell.dimension < 2) return this.cell.dimension === 0 ? 1 : Math.hypot(...j);
    if (j.length === 4) return Math.abs(j[0] * j[3] - j[1] * j[2]);
    if (j.length === 6)
      return Math.hypot(j[0] * j[3] - j[1] * j[2], j[0] * j[5] - j[1] * j[4], j[2] * j[5] - j[3] * j[4]);
    return Math.abs(
      j[0] * (j[4] * j[8] - j[5] * j[7]) - j[1] * (j[3] * j[8] - j[5] * j[6]) + j[2] * (j[3] * j[7] - j[4] * j[6]),
    );
  }
}
