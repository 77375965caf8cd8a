import { snap } from '../roots.js';
import type { Face } from '../shape.js';
import { along, largest, minus } from '../vector.js';
import { type Lattice, lattice } from './bernstein.js';
import { edgeDirections, innerPoint, type Patch, place, vertices } from './patch.js';

/** A function across whose zero set the integrand may jump or kink. */
export interface Cutter {
  readonly at: (point: Float64Array) => number;
  /** 1, 2, or Infinity for any other function. */
  readonly degree: number;
  /** The round-off in its values. */
  readonly noise: number;
  /** It does not cut a patch in which it passes zero by no more than this. */
  readonly slack: number;
  /** Whether a zero at this point counts: the line of a polygon's edge, say, runs on past the edge. All do by default. */
  readonly counts?: (point: Float64Array) => boolean;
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
  /** The same for the least size of the slope at the vertices: positive too if lines cross a ridge, in and out. */
  readonly transversality: number[];
  /** A typical change over one edge. */
  readonly slopes: number[];
  /** Whether it kinks or varies too fast for its samples, so that its steepness is only a guess. */
  readonly rough: boolean;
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

/**
 * For each direction, the slopes just inside the patch's vertices. A kink that clips a corner between the samples
 * shows in these, and would otherwise lose a piece of boundary that runs along the lines.
 */
function cornerSlopes(cutter: Cutter, patch: Patch, step: number): number[][] {
  const middle = innerPoint(patch);
  const point = new Float64Array(middle.length);
  const at = (coordinates: number[]): number => {
    point.set(coordinates);
    return cutter.at(point);
  };
  const corners = vertices(patch).map((vertex) => along(vertex, 8 * step, minus(middle, vertex)));
  const heights = corners.map(at);
  return edgeDirections(patch.edges.length, patch.simplex).map(([i, j]) => {
    const edge = i === 0 ? patch.edges[j - 1] : minus(patch.edges[j - 1], patch.edges[i - 1]);
    return corners.map((corner, k) => (at(along(corner, step, edge)) - heights[k]) / step);
  });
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

  // A model overshoots at a kink, where the samples themselves say more.
  const spread = high - low;
  const rough = margin > spread / 16;
  const heights = rough ? values : coefficients;
  const step = Math.max(1e-6, (20 * cutter.noise) / spread);
  const extra = cutter.face && cutter.face.sheet.degree > 2 && step < 0.01 ? cornerSlopes(cutter, patch, step) : [];
  const ranges = next.map((ahead, k) => {
    let [least, most] = [Math.min(...(extra[k] ?? [])), Math.max(...(extra[k] ?? []))];
    for (let q = 0; q < count; q++) {
      if (ahead[q] < 0) continue;
      const slope = Math.min(cutter.degree, 4) * (heights[ahead[q]] - heights[q]);
      least = Math.min(least, slope);
      most = Math.max(most, slope);
    }
    return [least, most];
  });
  const greatest = largest(ranges.flat());
  const steepness = ranges.map(([least, most]) => Math.max(least, -most) / greatest || 0);
  return {
    cutter,
    rough,
    steepness,
    transversality: steepness.map((s, k) => (extra[k] ? Math.min(...extra[k].map(Math.abs)) / greatest || 0 : s)),
    slopes: ranges.map(([least, most]) => (least + most) / 2),
  };
}
