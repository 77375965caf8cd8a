// Free-space solutions of −ΔG = δ. Each is symmetric in its two points, so the gradient with respect to the source is
// that with respect to the target with the points swapped.
import { ellipticIntegrals, type EllipticIntegrals } from './elliptic.js';

/** The plane (x, y), the half plane (r, z) of a body of revolution, or space (x, y, z). */
export type Setting = 'plane' | 'axisymmetric' | 'space';

export const settingOf = (dimension: number, coordinates?: string): Setting =>
  dimension === 3 ? 'space' : coordinates === 'axisymmetric' ? 'axisymmetric' : 'plane';

/** Point sources, with their coordinates interleaved. In a body of revolution each is a ring of that whole strength. */
export interface Charges {
  readonly points: Float64Array;
  readonly strengths: Float64Array;
}

/** Points are given as an array of interleaved coordinates and the point's number in it. */
export interface Kernel {
  readonly dimension: number;
  /** G at target i of a unit source j. */
  value(targets: ArrayLike<number>, i: number, sources: ArrayLike<number>, j: number): number;
  /** The same, and its gradient with respect to the target, which is written to `out`. */
  gradient(targets: ArrayLike<number>, i: number, sources: ArrayLike<number>, j: number, out: Float64Array): number;
  /** Σ strength · G at target i. A charge that lies exactly on the target is left out. */
  sum(targets: ArrayLike<number>, i: number, charges: Charges): number;
}

const FOUR_PI = 4 * Math.PI;
const TWO_PI_SQUARED = 2 * Math.PI ** 2;

/** −ln ρ / 2π. */
const plane: Kernel = {
  dimension: 2,
  value: (x, i, y, j) => -Math.log((x[2 * i] - y[2 * j]) ** 2 + (x[2 * i + 1] - y[2 * j + 1]) ** 2) / FOUR_PI,
  gradient(x, i, y, j, out) {
    const dx = x[2 * i] - y[2 * j];
    const dy = x[2 * i + 1] - y[2 * j + 1];
    const square = dx * dx + dy * dy;
    out[0] = (-2 * dx) / (FOUR_PI * square);
    out[1] = (-2 * dy) / (FOUR_PI * square);
    return -Math.log(square) / FOUR_PI;
  },
  sum(x, i, { points, strengths }) {
    let sum = 0;
    for (let j = 0; j < strengths.length; j++) {
      const dx = x[2 * i] - points[2 * j];
      const dy = x[2 * i + 1] - points[2 * j + 1];
      const square = dx * dx + dy * dy;
      if (square > 0) sum -= strengths[j] * Math.log(square);
    }
    return sum / FOUR_PI;
  },
};

const integrals: EllipticIntegrals = { K: 0.5, E: 0.5, T: 0.5 };

/** G at (r, z + dz) of a ring of radius s at height z: K(m) / (2π² D), with D² = (r + s)² + dz² and m = 4rs/D². */
export function ringPotential(r: number, s: number, dz: number): number {
  const far = (r + s) * (r + s) + dz * dz;
  if (far === 0) return Infinity;
  return ellipticIntegrals(((r - s) * (r - s) + dz * dz) / far, integrals).K / (TWO_PI_SQUARED * Math.sqrt(far));
}

/**
 * The same, with (∂G/∂r, ∂G/∂z) written to `out`. A caller that knows r − s better than the difference of the two
 * passes it as `dr`.
 */
export function ringGradient(r: number, s: number, dz: number, out: Float64Array, dr = r - s): number {
  const far = (r + s) * (r + s) + dz * dz;
  const near = dr * dr + dz * dz;
  const { K, E, T } = ellipticIntegrals(near / far, integrals);
  const m = (4 * r * s) / far;
  const scale = 1 / (TWO_PI_SQUARED * Math.sqrt(far));
  // Both are (E − K)/2r − E dr/near. The first cancels towards the axis, and the second towards the ring.
  const radial =
    m > 0.5
      ? (-2 * s * K * (0.5 + m * T)) / far - (E * dr) / near
      : K * ((s * m - r + m * (0.5 + m * T) * dr) / near - (2 * m * s * T) / far);
  out[0] = scale * radial;
  out[1] = (-scale * E * dz) / near;
  return scale * K;
}

const ring: Kernel = {
  dimension: 2,
  value: (x, i, y, j) => ringPotential(x[2 * i], y[2 * j], x[2 * i + 1] - y[2 * j + 1]),
  gradient: (x, i, y, j, out) => ringGradient(x[2 * i], y[2 * j], x[2 * i + 1] - y[2 * j + 1], out),
  sum(x, i, { points, strengths }) {
    let sum = 0;
    for (let j = 0; j < strengths.length; j++) {
      const value = ringPotential(x[2 * i], points[2 * j], x[2 * i + 1] - points[2 * j + 1]);
      if (value < Infinity) sum += strengths[j] * value;
    }
    return sum;
  },
};

const squareInSpace = (x: ArrayLike<number>, i: number, y: ArrayLike<number>, j: number): number =>
  (x[3 * i] - y[3 * j]) ** 2 + (x[3 * i + 1] - y[3 * j + 1]) ** 2 + (x[3 * i + 2] - y[3 * j + 2]) ** 2;

/** 1 / 4πρ. */
const space: Kernel = {
  dimension: 3,
  value: (x, i, y, j) => 1 / (FOUR_PI * Math.sqrt(squareInSpace(x, i, y, j))),
  gradient(x, i, y, j, out) {
    const square = squareInSpace(x, i, y, j);
    const value = 1 / (FOUR_PI * Math.sqrt(square));
    for (let k = 0; k < 3; k++) out[k] = (value * (y[3 * j + k] - x[3 * i + k])) / square;
    return value;
  },
  sum(targets, i, { points, strengths }) {
    const x = targets[3 * i];
    const y = targets[3 * i + 1];
    const z = targets[3 * i + 2];
    let sum = 0;
    for (let j = 0, at = 0; j < strengths.length; j++, at += 3) {
      const dx = x - points[at];
      const dy = y - points[at + 1];
      const dz = z - points[at + 2];
      const square = dx * dx + dy * dy + dz * dz;
      if (square > 0) sum += strengths[j] / Math.sqrt(square);
    }
    return sum / FOUR_PI;
  },
};

export const KERNELS: Readonly<Record<Setting, Kernel>> = { plane, axisymmetric: ring, space };
