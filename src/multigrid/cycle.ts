import { sharedFloat64 } from '../linalg/parallel.js';
import { addScaled, combine } from '../linalg/vector.js';
import { chebyshevSmoother } from './chebyshev.js';
import type { Level, Transfer, VectorMap } from './level.js';

/** b − A x, in the array that `apply` returns. */
export const residual = async (apply: VectorMap, b: Float64Array, x: Float64Array): Promise<Float64Array> =>
  combine(await apply(x), -1, 1, b);

/** An approximate inverse of a level: smooth, correct on the coarser level, and smooth again in the reverse order. */
export async function vCycle(level: Level, transfer: Transfer, coarse: VectorMap): Promise<VectorMap> {
  const { apply, solveStrip } = level;
  const smooth = await chebyshevSmoother(level);
  const x = sharedFloat64(level.inverseDiagonal.length);
  return async (b) => {
    solveStrip?.(b, x.fill(0));
    await smooth(b, x, !solveStrip);
    await transfer.prolong(await coarse(await transfer.restrict(await residual(apply, b, x))), x);
    await smooth(b, x, false);
    solveStrip?.(await residual(apply, b, x), x);
    return x;
  };
}

/** Two steps with an approximate inverse, the second for the residual of the first. It makes a V-cycle a W-cycle. */
export function twice(apply: VectorMap, inverse: VectorMap, size: number): VectorMap {
  const [x, r] = [sharedFloat64(size), sharedFloat64(size)];
  return async (b) => {
    x.set(await inverse(b));
    r.set(await residual(apply, b, x));
    return addScaled(x, 1, await inverse(r));
  };
}

/** The inverse in one basis, given that in another basis of the same space. */
export function inOtherBasis(transfer: Transfer, inverse: VectorMap, size: number): VectorMap {
  const x = sharedFloat64(size);
  return async (b) => {
    await transfer.prolong(await inverse(await transfer.restrict(b)), x.fill(0));
    return x;
  };
}
