import { ringGradient } from '../green/kernels.js';

/** Which of G and its gradient a caller needs, as bits. The rest may be left unwritten. */
export const [VALUE, GRADIENT] = [1, 2];

const slope = new Float64Array(2);

/**
 * Writes G, ∂G/∂x and ∂G/∂y, times a weight, from `at` on: for a target at x, and a source that lies (dx, dy) short of it.
 * It takes the difference, since near a source that is known far better than the two points are.
 */
// prettier-ignore
export function kernel(
  revolved: boolean, x: number, dx: number, dy: number, weight: number, wanted: number, out: Float64Array, at: number,
): void {
  if (revolved) {
    out[at] = weight * ringGradient(x, Math.max(x - dx, 0), dy, slope, dx);
    out[at + 1] = weight * slope[0];
    out[at + 2] = weight * slope[1];
    return;
  }
  const square = dx * dx + dy * dy;
  const scale = weight * (-0.25 / Math.PI);
  out[at] = wanted & VALUE ? scale * Math.log(square) : 0;
  const factor = wanted & GRADIENT ? (2 * scale) / square : 0;
  out[at + 1] = factor * dx;
  out[at + 2] = factor * dy;
}
