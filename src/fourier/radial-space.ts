import { InputError } from '../errors.js';
import type { Annulus } from '../mesh/annulus.js';
import type { Basis, Table } from '../reference/basis.js';
import { createBasis, type Element } from '../reference/element.js';
import { memoize } from '../memo.js';
import { gauss, type Quadrature } from '../reference/quadrature.js';

/** One element along the radius. Its functions are rows `first` … `first + basis.order` of a coefficient array. */
export interface RadialCell {
  readonly index: number;
  readonly basis: Basis;
  readonly first: number;
  readonly from: number;
  readonly to: number;
}

/** Continuous piecewise polynomials in r. A function of r and θ has one series in θ for each of the `size` rows. */
export interface RadialSpace {
  readonly inner: number;
  readonly outer: number;
  readonly cells: readonly RadialCell[];
  readonly size: number;
  /** The highest order of any cell. */
  readonly order: number;
}

export function radialSpace({ inner, outer, cells: count }: Annulus, { basis, order }: Element): RadialSpace {
  if (Array.isArray(order) && order.length !== count) {
    throw new InputError(`Give one order, or one for each of the ${count} radial cells, not ${order.length}.`, {
      key: ['element', 'order'],
    });
  }
  const basisOf = memoize((p: number) => createBasis('interval', { basis, order: p }));
  const radius = (index: number): number => (index === count ? outer : inner + ((outer - inner) * index) / count);
  const cells: RadialCell[] = [];
  let [first, highest] = [0, 0];
  for (let index = 0; index < count; index++) {
    const own = basisOf(Array.isArray(order) ? order[index] : order);
    cells.push({ index, basis: own, first, from: radius(index), to: radius(index + 1) });
    first += own.order;
    highest = Math.max(highest, own.order);
  }
  return { inner, outer, cells, size: first + 1, order: highest };
}

export const radiusAt = ({ from, to }: RadialCell, reference: number): number =>
  from + ((to - from) * (1 + reference)) / 2;

/** The coefficients of the function 1. The modal bubbles take no part in it; the other bases sum to 1. */
export const unity = ({ basis }: RadialCell): Float64Array =>
  new Float64Array(basis.size).map((_, i) => (basis.family !== 'modal' || i % basis.order === 0 ? 1 : 0));

/** The rows of a coefficient array that belong to a cell, as a view. */
export const cellRows = ({ first, basis }: RadialCell, u: Float64Array, width: number): Float64Array =>
  u.subarray(first * width, (first + basis.size) * width);

/** A quadrature rule in one cell, with the cell's basis at its points. Slopes in the table are per reference length. */
export interface Rings extends Table {
  readonly cell: RadialCell;
  readonly radii: Float64Array;
  /** For ∫ … r dr. */
  readonly weights: Float64Array;
  /** dξ/dr. */
  readonly stretch: number;
}

/** The rings of every cell, from a rule for each order. The default is exact for a diffusion quadratic in r. */
export function ringsOf(space: RadialSpace, ruleFor = (order: number): Quadrature => gauss(order + 2)): Rings[] {
  const known = new Map<Basis, Table & { rule: Quadrature }>();
  return space.cells.map((cell) => {
    let table = known.get(cell.basis);
    if (!table) {
      const rule = ruleFor(cell.basis.order);
      known.set(cell.basis, (table = { rule, ...cell.basis.tabulate(rule.points) }));
    }
    const stretch = 2 / (cell.to - cell.from);
    const radii = table.rule.points.map((reference) => radiusAt(cell, reference));
    const weights = table.rule.weights.map((weight, q) => (weight * radii[q]) / stretch);
    return { cell, radii, weights, stretch, values: table.values, gradients: table.gradients };
  });
}

/** Row q of `out` becomes Σᵢ table[q, i] · row i. Returns the part of `out` that is used. */
export function toRings(table: Float64Array, rows: Float64Array, width: number, out?: Float64Array): Float64Array {
  const size = rows.length / width;
  const length = (table.length / size) * width;
  const result = out?.subarray(0, length).fill(0) ?? new Float64Array(length);
  for (let q = 0; q * size < table.length; q++) combine(table, q * size, 1, rows, width, result, q * width);
  return result;
}

/** The transpose of `toRings`, added to `rows`. */
export function addFromRings(table: Float64Array, rings: Float64Array, width: number, rows: Float64Array): void {
  const size = rows.length / width;
  for (let i = 0; i < size; i++) combine(table, i, size, rings, width, rows, i * width);
}

/** Adds Σᵢ table[start + i · step] · (row i of `rows`) to the row of `out` that begins at `at`, three rows a pass. */
// prettier-ignore
function combine(
  table: Float64Array, start: number, step: number, rows: Float64Array, width: number, out: Float64Array, at: number,
): void {
  let from = 0;
  for (; from + 2 * width < rows.length; from += 3 * width, start += 3 * step) {
    const a = table[start];
    const b = table[start + step];
    const c = table[start + 2 * step];
    for (let m = 0, k = from; m < width; m++, k++) {
      out[at + m] += a * rows[k] + b * rows[k + width] + c * rows[k + 2 * width];
    }
  }
  for (; from < rows.length; from += width, start += step) {
    for (let m = 0; m < width; m++) out[at + m] += table[start] * rows[from + m];
  }
}
