// The harmonic functions that sources near an origin make far from it, in units of a length that keeps them near 1.
import type { Setting } from './kernels.js';

/** `count` functions at some points. */
export interface HarmonicTable {
  readonly count: number;
  /** Function i at point q is `values[q * count + i]`. */
  readonly values: Float64Array;
  /** Its derivative along axis k is `gradients[(q * dimension + k) * count + i]`. */
  readonly gradients: Float64Array;
}

export interface Expansion {
  readonly setting: Setting;
  /** The highest degree. */
  readonly lmax: number;
  /** In a body of revolution it lies on the axis. */
  readonly origin: ArrayLike<number>;
  /** About the distance of the points from the origin. */
  readonly length: number;
}

type Emit = (value: number, ...slopes: number[]) => void;

/** The real and imaginary parts of (x + iy)⁻ˡ for l ≥ 1. */
function inPlane(lmax: number, [x, y]: number[], emit: Emit): void {
  const square = x * x + y * y;
  let [re, im] = [x / square, -y / square];
  for (let l = 1; l <= lmax; l++) {
    const [nextRe, nextIm] = [(re * x + im * y) / square, (im * x - re * y) / square];
    emit(re, -l * nextRe, l * nextIm);
    emit(im, -l * nextIm, -l * nextRe);
    [re, im] = [nextRe, nextIm];
  }
}

/** Iₗᵐ = (l − m)! Pₗᵐ(cos θ) eⁱᵐᵠ / ρˡ⁺¹ as [re, im], by degree l and order m ≤ mmax. */
function irregular(lmax: number, mmax: number, [x, y, z]: number[]): number[][][] {
  const square = x * x + y * y + z * z;
  const table = [[[1 / Math.sqrt(square), 0]]];
  for (let l = 1; l <= lmax; l++) {
    const row = table[l - 1].map((last, m) =>
      last.map((part, k) => ((2 * l - 1) * z * part - ((l - 1) ** 2 - m * m) * (table[l - 2]?.[m]?.[k] ?? 0)) / square),
    );
    if (l <= mmax) {
      const [re, im] = table[l - 1][l - 1].map((part) => ((2 * l - 1) * part) / square);
      row.push([x * re - y * im, x * im + y * re]);
    }
    table.push(row);
  }
  return table;
}

/** ∂z Iₗᵐ = −Iₗ₊₁ᵐ, (∂x + i∂y) Iₗᵐ = −Iₗ₊₁ᵐ⁺¹ and (∂x − i∂y) Iₗᵐ = Iₗ₊₁ᵐ⁻¹, with Iₗ⁻¹ = −conj Iₗ¹. */
function inSpace(lmax: number, mmax: number, point: number[], emit: Emit): void {
  const table = irregular(lmax + 1, mmax + 1, point);
  for (let l = 0, factorial = 1; l <= lmax; factorial *= ++l) {
    for (let m = 0, size = factorial; m <= Math.min(l, mmax); m++, size *= Math.sqrt((l + m) / (l - m + 1))) {
      const [own, same, up] = [table[l][m], table[l + 1][m], table[l + 1][m + 1]];
      const down = m > 0 ? table[l + 1][m - 1] : [-up[0], up[1]];
      const twice = 2 * size;
      emit(own[0] / size, (down[0] - up[0]) / twice, -(up[1] + down[1]) / twice, -same[0] / size);
      if (m > 0) emit(own[1] / size, (down[1] - up[1]) / twice, (up[0] + down[0]) / twice, -same[1] / size);
    }
  }
}

/**
 * The decaying solid harmonics up to a degree, lowest first: (lmax + 1)² in space, lmax + 1 in a body of revolution,
 * and 2 lmax in the plane, where degree 0 does not decay and is left out.
 */
export function solidHarmonics({ setting, lmax, origin, length }: Expansion, points: Float64Array): HarmonicTable {
  const d = setting === 'space' ? 3 : 2;
  const count = { plane: 2 * lmax, axisymmetric: lmax + 1, space: (lmax + 1) ** 2 }[setting];
  const [values, gradients] = [new Float64Array((points.length / d) * count), new Float64Array(points.length * count)];
  for (let q = 0; q * d < points.length; q++) {
    const point = Array.from({ length: d }, (_, k) => (points[q * d + k] - origin[k]) / length);
    let i = 0;
    const emit: Emit = (value, ...slopes) => {
      values[q * count + i] = value;
      slopes.forEach((slope, k) => (gradients[(q * d + k) * count + i] = slope / length));
      i++;
    };
    if (setting === 'plane') inPlane(lmax, point, emit);
    else if (setting === 'space') inSpace(lmax, lmax, point, emit);
    else inSpace(lmax, 0, [point[0], 0, point[1]], (value, dr, _, dz) => emit(value, dr, dz));
  }
  return { count, values, gradients };
}
