import { type Field, valuesOf } from '../problem/field.js';
import { ErrorSums, type Truth } from '../problem/solution-parts.js';
import type { Errors } from '../problem/solution.js';
import { gauss } from '../reference/quadrature.js';
import { AngularGrid, differentiate } from './angular-grid.js';
import { powerOfTwoFrom } from './fft.js';
import { cellRows, type RadialSpace, type Rings, ringsOf, toRings, unity } from './radial-space.js';
import type { SeriesField } from './series-field.js';

/** Rings and angles finer than those of the solve, so that what it aliased shows. */
function fineGrid({ space, width }: SeriesField): { cells: Rings[]; grid: AngularGrid } {
  const grid = new AngularGrid(powerOfTwoFrom(Math.max(128, 2 * (width - 1))), width);
  return { cells: ringsOf(space, (order) => gauss(order + 4)), grid };
}

export const area = ({ inner, outer }: RadialSpace): number => Math.PI * (outer - inner) * (outer + inner);

export function annulusErrors(field: SeriesField, truth: Truth): Errors {
  const { coefficients, width } = field;
  const { cells, grid } = fineGrid(field);
  const { count, cosines, sines } = grid;
  const sums = new ErrorSums(truth);
  for (const { cell, radii, weights, stretch, ...table } of cells) {
    const rows = cellRows(cell, coefficients, width);
    const series = toRings(table.values, rows, width);
    const values = grid.synthesise(series);
    const byAngle = grid.synthesise(differentiate(series, width));
    const byReference = grid.synthesise(toRings(table.gradients, rows, width));
    const gradients = new Float64Array(2 * values.length);
    const areas = new Float64Array(values.length);
    for (let q = 0, at = 0; q < radii.length; q++) {
      for (let j = 0; j < count; j++, at++) {
        const radial = stretch * byReference[at];
        const angular = byAngle[at] / radii[q];
        gradients[2 * at] = cosines[j] * radial - sines[j] * angular;
        gradients[2 * at + 1] = sines[j] * radial + cosines[j] * angular;
        areas[at] = (2 * Math.PI * weights[q]) / count;
      }
    }
    sums.add(grid.rings(radii).points, { values, gradients }, areas);
    const ends = grid.synthesise(Float64Array.from([...rows.subarray(0, width), ...rows.subarray(-width)]));
    sums.add(grid.rings([cell.from, cell.to]).points, { values: ends, gradients: new Float64Array(0) });
  }
  return sums.result();
}

/** Adds to u the constant that gives it the mean of `target`, or a mean of zero. */
export function setMean(field: SeriesField, target?: Field): void {
  const { space, coefficients, width } = field;
  const { cells, grid } = fineGrid(field);
  let excess = 0;
  for (const { cell, radii, weights, values } of cells) {
    const means = new Float64Array(cell.basis.size).map((_, i) => coefficients[(cell.first + i) * width]);
    const wanted = target && valuesOf(target, grid.rings(radii));
    toRings(values, means, 1).forEach((mean, q) => {
      const sum = wanted?.subarray(q * grid.count, (q + 1) * grid.count).reduce((a, b) => a + b) ?? 0;
      excess += weights[q] * (mean - sum / grid.count);
    });
  }
  const shift = (2 * Math.PI * excess) / area(space);
  for (const cell of space.cells) {
    const one = unity(cell);
    for (let i = cell.index === 0 ? 0 : 1; i < one.length; i++)
      coefficients[(cell.first + i) * width] -= shift * one[i];
  }
}
