import { type Field, valuesOf } from '../problem/field.js';
import { type AngularGrid, differentiate } from './angular-grid.js';
import type { Coefficient } from './coefficient.js';
import { addFromRings, cellRows, type Rings, toRings } from './radial-space.js';

/** The rings of one cell, with the equation's coefficients on them. */
export interface CellTerms extends Rings {
  readonly diffusion: Coefficient;
  readonly reaction: Coefficient;
}

/** Adds the mean over θ of ∫ (κ u_r v_r + κ u_θ v_θ / r² + α u v) r dr to `out`, for every test function v. */
export type VolumeForm = (u: Float64Array, out: Float64Array) => void;

export function volumeForm(cells: readonly CellTerms[], { width, count }: AngularGrid): VolumeForm {
  const most = cells.reduce((length, { radii }) => Math.max(length, radii.length), 0);
  const [first, second, work] = [width, width, count].map((length) => new Float64Array(most * length));
  const factors = cells.map(({ weights, radii, stretch }) => ({
    radial: weights.map((weight) => weight * stretch ** 2),
    // The transpose of ∂θ is −∂θ.
    angular: weights.map((weight, q) => -weight / radii[q] ** 2),
  }));
  return (u, out) => {
    for (const { cell, values, gradients, weights, diffusion, reaction } of cells) {
      const { radial, angular } = factors[cell.index];
      const [rows, sums] = [cellRows(cell, u, width), cellRows(cell, out, width)];
      addFromRings(gradients, diffusion.multiply(toRings(gradients, rows, width, first), radial, work), width, sums);
      const terms = toRings(values, rows, width, first);
      const reacting = second.subarray(0, terms.length);
      if (!reaction.vanishes) reacting.set(terms);
      differentiate(diffusion.multiply(differentiate(terms, width), angular, work), width);
      if (!reaction.vanishes) {
        reaction.multiply(reacting, weights, work);
        for (let at = 0; at < terms.length; at++) terms[at] += reacting[at];
      }
      addFromRings(values, terms, width, sums);
    }
  };
}

/** The totals of a datum over the ring or one of its circles, divided by 2π. */
export interface Totals {
  signed: number;
  absolute: number;
}

/** Adds the mean over θ of ∫ f v r dr to `out`, for every test function v. */
export function addLoad(source: Field, cells: readonly Rings[], grid: AngularGrid, out: Float64Array): Totals {
  const totals = { signed: 0, absolute: 0 };
  if (source.constant === 0) return totals;
  for (const { cell, radii, weights, values } of cells) {
    const weighted = valuesOf(source, grid.rings(radii));
    for (let q = 0, at = 0; q < radii.length; q++) {
      for (let j = 0; j < grid.count; j++, at++) {
        weighted[at] *= weights[q];
        totals.signed += weighted[at] / grid.count;
        totals.absolute += Math.abs(weighted[at]) / grid.count;
      }
    }
    addFromRings(values, grid.analyse(weighted), grid.width, cellRows(cell, out, grid.width));
  }
  return totals;
}
