// The speed of the dense kernel, and of the sparse factorisation built on it. Neither the kernel nor a problem's
// condensed matrix is public, so this file alone reaches inside the package.
import { analyse } from 'lobatto/linalg';
import { condense } from '../dist/assembly/condense.js';
import { skeletonOf } from '../dist/assembly/skeleton.js';
import { gemm } from '../dist/linalg/dense.js';
import { computeFactors } from '../dist/linalg/factorize.js';
import { scratch, withScratch } from '../dist/linalg/scratch.js';
import { giveBack } from '../dist/linalg/spare.js';
import { discretize, regionOf } from '../dist/poisson/discretization.js';
import { resolveProblem } from '../dist/problem/resolve.js';

const GEMM_MILLISECONDS = 400;

/** C += A·Bᵀ, the form of a Cholesky update, for n × n matrices: the best rate of many. */
function gemmRate(n) {
  return withScratch(() => {
    const [a, b, c] = [0, 1, 2].map(() => scratch(n * n).fill(1 / 3));
    const calls = Math.ceil(2e7 / n ** 3);
    let least = Infinity;
    for (const end = performance.now() + GEMM_MILLISECONDS; performance.now() < end;) {
      const start = performance.now();
      for (let call = 0; call < calls; call++) gemm(n, n, n, 1, a, n, false, b, n, true, 1, c, n);
      least = Math.min(least, performance.now() - start);
    }
    return (2 * n ** 3 * calls) / (least / 1000);
  });
}

export function timeGemm(sizes) {
  const rates = sizes.map(gemmRate);
  return { sizes, rates, flopsPerSecond: Math.max(...rates) };
}

/** The numerical factorisation of a problem's condensed matrix, without its ordering, in memory that has been used before. */
export async function timeFactorization(problem, repeats) {
  const region = regionOf(problem, problem.mesh, Infinity);
  const { operator, fixed } = discretize(problem, resolveProblem(problem), region);
  const { matrix } = await condense(operator, skeletonOf(operator, fixed));
  const analysis = analyse(matrix);
  let best = Infinity;
  for (let run = 0; run <= repeats; run++) {
    const start = performance.now();
    const { factors } = await computeFactors(matrix, { analysis });
    best = Math.min(best, (performance.now() - start) / 1000);
    giveBack(factors.store);
  }
  return { size: matrix.size, flops: analysis.flops, best, flopsPerSecond: analysis.flops / best };
}
