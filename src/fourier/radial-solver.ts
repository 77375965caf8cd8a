import type { RadialSpace } from './radial-space.js';
import type { CellTerms } from './volume-form.js';

/**
 * Solves with the operator whose coefficients are their means around each ring. It does not couple wave numbers, and
 * for wave number k it is the band matrix of ∫ (κ u′v′ + κ k² uv / r² + α uv) r dr. Each is factored when it is
 * needed, at little more cost than its two solves, so no factors are stored.
 */
export class RadialSolver {
  // Entry (i, j), j ≤ i, of a band matrix is at i · order + j + order.
  private readonly base: Float64Array;
  private readonly angular: Float64Array;
  private readonly factors: Float64Array;
  /** The first column of each row. */
  private readonly starts: Int32Array;
  /** The cosine and sine parts of one wave number. */
  private readonly pair: Float64Array;

  /**
   * `transfer` holds r/ε for the inner and the outer circle; `Infinity` holds that row at zero.
   * `floating` holds the mean on the outer circle at zero, for a problem that fixes u only up to a constant.
   */
  constructor(
    private readonly space: RadialSpace,
    cells: readonly CellTerms[],
    private readonly transfer: readonly number[],
    private readonly floating: boolean,
  ) {
    const { size, order } = space;
    [this.base, this.angular, this.factors] = [0, 1, 2].map(() => new Float64Array(size * (order + 1)));
    this.starts = new Int32Array(size);
    this.pair = new Float64Array(2 * size);
    for (const { cell, radii, weights, stretch, values, gradients, diffusion, reaction } of cells) {
      const n = cell.basis.size;
      this.starts.fill(cell.first, cell.first + 1, cell.first + n);
      for (let q = 0; q < radii.length; q++) {
        const kappa = weights[q] * diffusion.means[q];
        const alpha = weights[q] * reaction.means[q];
        for (let i = 0; i < n; i++) {
          for (let j = 0, at = (cell.first + i + 1) * order + cell.first; j <= i; j++, at++) {
            const mass = values[q * n + i] * values[q * n + j];
            this.base[at] += kappa * stretch ** 2 * gradients[q * n + i] * gradients[q * n + j] + alpha * mass;
            this.angular[at] += (kappa * mass) / radii[q] ** 2;
          }
        }
      }
    }
  }

  /** The largest entry of the matrix for wave number k, boundary terms aside. */
  largestEntry(k: number): number {
    return this.base.reduce((most, entry, at) => Math.max(most, Math.abs(entry + k * k * this.angular[at])), 0);
  }

  solve(load: Float64Array, out: Float64Array): Float64Array {
    const { pair } = this;
    const { size } = this.space;
    const width = load.length / size;
    for (let k = 0; 2 * k < width; k++) {
      const cosine = Math.max(0, 2 * k - 1);
      for (let i = 0; i < size; i++) {
        pair[2 * i] = load[i * width + cosine];
        pair[2 * i + 1] = load[i * width + 2 * k];
      }
      this.factor(k);
      this.substitute();
      for (let i = 0; i < size; i++) {
        out[i * width + cosine] = pair[2 * i];
        out[i * width + 2 * k] = pair[2 * i + 1];
      }
    }
    return out;
  }

  /** L D Lᵀ by rows, with 1/D on the diagonal. An infinite pivot removes its row and column. */
  private factor(k: number): void {
    const { base, angular, factors, starts, transfer } = this;
    const { size, order } = this.space;
    for (let at = 0; at < factors.length; at++) factors[at] = base[at] + k * k * angular[at];
    factors[order] += transfer[0];
    factors[factors.length - 1] += this.floating && k === 0 ? Infinity : transfer[1];
    for (let i = 0, row = order; i < size; i++, row += order) {
      const start = starts[i];
      for (let j = start + 1; j < i; j++) {
        let entry = factors[row + j];
        for (let m = start, other = (j + 1) * order; m < j; m++) entry -= factors[row + m] * factors[other + m];
        factors[row + j] = entry;
      }
      let pivot = factors[row + i];
      for (let j = start; j < i; j++) {
        const entry = factors[row + j];
        factors[row + j] *= factors[(j + 1) * order + j];
        pivot -= entry * factors[row + j];
      }
      factors[row + i] = 1 / pivot;
    }
  }

  private substitute(): void {
    const { factors, starts, pair } = this;
    const { size, order } = this.space;
    for (let i = 0, row = order; i < size; i++, row += order) {
      for (let j = starts[i]; j < i; j++) {
        pair[2 * i] -= factors[row + j] * pair[2 * j];
        pair[2 * i + 1] -= factors[row + j] * pair[2 * j + 1];
      }
    }
    for (let at = 0; at < pair.length; at++) pair[at] *= factors[(at >> 1) * (order + 1) + order];
    for (let i = size - 1, row = size * order; i > 0; i--, row -= order) {
      for (let j = starts[i]; j < i; j++) {
        pair[2 * j] -= factors[row + j] * pair[2 * i];
        pair[2 * j + 1] -= factors[row + j] * pair[2 * i + 1];
      }
    }
  }
}
