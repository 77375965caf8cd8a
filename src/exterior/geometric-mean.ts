import { eliminateCholesky } from '../linalg/dense.js';
import { inScratch } from '../linalg/row-major.js';
import { scratch, withScratch } from '../linalg/scratch.js';

/** The gap between the means squares in each step, so the step after this one reaches round-off. */
const CLOSE = 1e-9;
/** Until the means are close, each step quarters their ratio. */
const MOST_STEPS = 50;

/**
 * The S with S A⁻¹ S = B, for symmetric n × n matrices: AΦΓΦᵀA, if BΦ = AΦΓ² and ΦᵀAΦ = I. It is the common limit of
 * the arithmetic and the harmonic mean, which costs a few factorisations where the eigenvectors would cost far more.
 * It is quickest if Γ lies around 1. Undefined unless both matrices are positive definite.
 */
export function geometricMean(first: Float64Array, second: Float64Array, n: number): Float64Array | undefined {
  if (!withScratch(() => eliminateCholesky(inScratch(second), n, n))) return undefined;
  const [a, b] = [first.slice(), second.slice()];
  return withScratch(() => {
    const front = scratch(4 * n * n);
    for (let step = 0, gap = Infinity; step < MOST_STEPS; step++) {
      // Half the harmonic mean, B − B (A + B)⁻¹ B, is the Schur complement in [A + B, B; B, B].
      for (let j = 0; j < n; j++) {
        for (let i = 0, at = j * n; i < n; i++, at++) {
          front[2 * n * j + i] = a[at] + b[at];
          front[2 * n * j + n + i] = front[2 * n * (n + j) + n + i] = b[at];
        }
      }
      if (!eliminateCholesky(front, 2 * n, n)) return undefined;
      for (let j = 0; j < n; j++) {
        for (let i = j; i < n; i++) {
          a[j * n + i] = a[i * n + j] = (a[j * n + i] + b[j * n + i]) / 2;
          b[j * n + i] = b[i * n + j] = 2 * front[2 * n * (n + j) + n + i];
        }
      }
      const before = gap;
      gap = 0;
      for (let at = 0; at < n * n; at += n + 1) gap = Math.max(gap, Math.abs(1 - b[at] / a[at]));
      if (gap < CLOSE || (gap < Math.sqrt(CLOSE) && gap > 0.9 * before)) break;
    }
    return a.map((entry, at) => (entry + b[at]) / 2);
  });
}
