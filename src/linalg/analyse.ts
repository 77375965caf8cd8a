import type { ElementPattern } from './element-matrix.js';
import { peakBytes, planFactorization } from './multifrontal/plan.js';
import { buildFrontTree, type FrontTree } from './ordering/front-tree.js';
import { currentThreads } from './parallel.js';

/** The ordering of a pattern, and what its factorisation will cost if the symmetric elements prove definite. */
export interface Analysis {
  readonly flops: number;
  /** The most memory held at once, apart from the matrix itself. */
  readonly peakBytes: number;
  /** The unknowns in the order of their elimination. */
  readonly order: Int32Array;
  /** @internal For `factorize` alone. */
  readonly internals: { readonly pattern: ElementPattern; readonly tree: FrontTree };
}

/** Orders a matrix by nested dissection and predicts its factorisation, without its values or any large allocation. */
export function analyse(pattern: ElementPattern): Analysis {
  const tree = buildFrontTree(pattern);
  const plan = planFactorization(tree, pattern.symmetric, true);
  return {
    flops: plan.flops,
    peakBytes: peakBytes(plan, currentThreads().count),
    order: tree.order,
    internals: { pattern, tree },
  };
}
