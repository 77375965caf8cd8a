import { snap } from '../roots.js';
import type { Face } from '../shape.js';
import { type Lattice, lattice } from './bernstein.js';
import { type Patch, place } from './patch.js';

/** A function across whose zero set the integrand may jump or kink. */
export interface Cutter {
  readonly at: (point: Float64Array) => number;
  /** 1, 2, or Infinity for any other function. */
  readonly degree: number;
  /** The round-off in its values. */
  readonly noise: number;
  /** It does not cut a patch in which it passes zero by no more than this. */
  readonly slack: number;
  /** The face that it stands for, if it is not derived from other cutters. */
  readonly face?: Face;
  /** Cutters with the same parent are its values at the two ends of a column, and their zero sets never cross. */
  readonly parent?: Cutter;
}

/** How a cutter varies over a patch, along each of the `edgeDirections`. */
export interface Survey {
  readonly cutter: Cutter;
  /** The least slope as a share of the greatest in any direction; not positive unless the cutter is monotone. */
  readonly steepness: number[];
  /** A typical change over one edge. */
  readonly slopes: number[];
}

const values = new Float64Array(125);
const coefficients = new Float64Array(125);

/** The largest third difference of the samples: how far a function that is no polynomial may stray from its model. */
function roughness({ next }: Lattice): number {
  let most = 0;
  for (const step of next) {
    for (let a = 0; a < step.length; a++) {
      const b = step[a];
      const c = b < 0 ? b : step[b];
      const d = c < 0 ? c : step[c];
      if (d >= 0) most = Math.max(most, Math.abs(values[a] - 3 * (values[b] - values[c]) - values[d]));
    }
  }
  return most;
}

/** Bounds a cutter on a patch by its Bernstein coefficients. Undefined if it keeps one sign there. */
export function survey(cutter: Cutter, patch: Patch): Survey | undefined {
  const table = lattice(patch.edges.length, patch.simplex, cutter.degree);
  const { points, toBernstein, next } = table;
  const count = points.length;
  const point = new Float64Array(patch.origin.length);
  let low = Infinity;
  let high = -Infinity;
  for (let q = 0; q < count; q++) {
    values[q] = snap(cutter.at(place(patch, points[q], point)), cutter.noise);
    low = Math.min(low, values[q]);
    high = Math.max(high, values[q]);
  }
  if (Math.max(low, -high) > 2 * (high - low)) return undefined;
  for (let q = 0; q < count; q++) {
    let c = 0;
    for (let k = 0; k < count; k++) c += toBernstein[q * count + k] * values[k];
    coefficients[q] = c;
    low = Math.min(low, c);
    high = Math.max(high, c);
  }
  const margin = cutter.degree > 2 ? Math.max(0, roughness(table) - 8 * cutter.noise) : 0;
  if (Math.max(low, -high) >= margin - cutter.slack) return undefined;

  const least: number[] = [];
  const slopes: number[] = [];
  let greatest = 0;
  for (const step of next) {
    [low, high] = [Infinity, -Infinity];
    for (let q = 0; q < count; q++) {
      if (step[q] < 0) continue;
      low = Math.min(low, coefficients[step[q]] - coefficients[q]);
      high = Math.max(high, coefficients[step[q]] - coefficients[q]);
    }
    least.push(Math.max(low, -high));
    slopes.push((Math.min(cutter.degree, 4) * (low + high)) / 2);
    greatest = Math.max(greatest, high, -low);
  }
  return { cutter, slopes, steepness: least.map((slope) => slope / greatest || 0) };
}
