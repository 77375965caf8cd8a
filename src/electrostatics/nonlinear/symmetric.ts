// Symmetric matrices of size 1, 2 or 3, each held as its lower triangle by rows.

export const triangleSize = (d: number): number => (d * (d + 1)) / 2;

/** Where the entry (i, j) is held. */
export const entryAt = (i: number, j: number): number => (i < j ? triangleSize(j) + i : triangleSize(i) + j);

export function traceOf(matrix: Float64Array, start: number, d: number): number {
  let sum = 0;
  for (let i = 0; i < d; i++) sum += matrix[start + entryAt(i, i)];
  return sum;
}

/** L D Lᵀ of one such matrix at a time. */
export class SmallFactors {
  private readonly held = new Float64Array(6);

  constructor(private readonly d: number) {}

  /** Factorises the matrix that begins at `start`, plus shift · I. False if that is not positive definite. */
  factorize(matrix: Float64Array, start: number, shift: number): boolean {
    const { d, held } = this;
    for (let i = 0; i < d; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = matrix[start + entryAt(i, j)] + (i === j ? shift : 0);
        for (let k = 0; k < j; k++) sum -= held[entryAt(i, k)] * held[entryAt(j, k)] * held[entryAt(k, k)];
        if (i === j && !(sum > 0 && sum < Infinity)) return false;
        held[entryAt(i, j)] = i === j ? sum : sum / held[entryAt(j, j)];
      }
    }
    return true;
  }

  /** Solves in place for the vector that begins at `start`. */
  solve(x: Float64Array, start: number): void {
    const { d, held } = this;
    for (let i = 1; i < d; i++) for (let k = 0; k < i; k++) x[start + i] -= held[entryAt(i, k)] * x[start + k];
    for (let i = d - 1; i >= 0; i--) {
      x[start + i] /= held[entryAt(i, i)];
      for (let k = i + 1; k < d; k++) x[start + i] -= held[entryAt(k, i)] * x[start + k];
    }
  }

  /** Whether the matrix has an eigenvalue that is negative by more than rounding. One that is not finite has none. */
  isIndefinite(matrix: Float64Array, start: number): boolean {
    let size = 0;
    for (let k = 0; k < triangleSize(this.d); k++) size += Math.abs(matrix[start + k]);
    return size > 0 && size < Infinity && !this.factorize(matrix, start, 1e-9 * size);
  }
}
