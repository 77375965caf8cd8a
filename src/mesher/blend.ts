import { wedge } from '../geometry/curve.js';
import type { Vector } from '../geometry/shape.js';
import { minus, separation } from '../geometry/vector.js';
import { cellLattice } from '../reference/lattice.js';
import type { Segment } from './segment.js';

/** A triangle whose side k, from corner k to the next, may follow a segment. */
export interface Patch {
  readonly corners: readonly number[][];
  readonly sides: readonly (Segment | undefined)[];
}

export const isCurved = ({ sides }: Patch): boolean => sides.some((side) => side && !side.flat);

/**
 * The point with the barycentric coordinates λ. A curved side from corner a to corner b, with the offset d(s) from its
 * chord, adds λa λb d(s) / (s (1 − s)) at s = (1 + λb − λa) / 2 (Szabó and Babuška). That is as smooth as the curve, and
 * its derivatives of order k are O(hᵏ), as optimal rates need.
 */
export function blend({ corners, sides }: Patch, lambda: Vector): number[] {
  const point = [0, 1].map((i) => lambda[0] * corners[0][i] + lambda[1] * corners[1][i] + lambda[2] * corners[2][i]);
  for (let k = 0; k < 3; k++) {
    const side = sides[k];
    const rise = (lambda[(k + 1) % 3] - lambda[k]) / 2;
    if (!side || side.flat || Math.abs(rise) >= 0.5) continue;
    const weight = (lambda[k] * lambda[(k + 1) % 3]) / ((0.5 - rise) * (0.5 + rise));
    const offset = side.offset(side.a === corners[k] ? 0.5 + rise : 0.5 - rise);
    for (let i = 0; i < 2; i++) point[i] += weight * offset[i];
  }
  return point;
}

export const doubleArea = ([a, b, c]: readonly Vector[]): number => wedge(minus(b, a), minus(c, a));

export const longestSide = (corners: readonly Vector[]): number =>
  Math.max(...corners.map((corner, k) => separation(corner, corners[(k + 1) % 3])));

/** How far the sides stray from their chords, against the least height. det J varies by about four times this. */
export const bulge = ({ corners, sides }: Patch): number =>
  (sides.reduce((sum, side) => sum + (side?.sag ?? 0), 0) * longestSide(corners)) / doubleArea(corners);

const SAMPLES = cellLattice('triangle', 3).map(([i, j]) => [(3 - i - j) / 3, i / 3, j / 3]);
const STEP = 1 / 32;

/** Whether det J stays near its value in the straight triangle, judged by small copies of the patch about some points. */
export function isGentle(patch: Patch): boolean {
  if (bulge(patch) < 1 / 12) return true;
  const area = doubleArea(patch.corners);
  return SAMPLES.every((sample) => {
    const copy = [0, 1, 2].map((k) =>
      blend(
        patch,
        sample.map((share, i) => (1 - STEP) * share + (i === k ? STEP : 0)),
      ),
    );
    const ratio = doubleArea(copy) / (STEP * STEP * area);
    return ratio > 0.4 && ratio < 2.5;
  });
}
