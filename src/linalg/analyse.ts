import type { ElementPattern } from './element-matrix.js';
import { peakBytes, planFactorization } from './multifrontal/plan.js';
import { BUILD_FRONT_TREE, buildFrontTree, type FrontTree } from './ordering/front-tree.js';
import { currentThreads, offer, type Threads } from './parallel.js';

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
  return analysisOf(pattern, buildFrontTree(pattern));
}

/** As `analyse`, by a worker while the caller goes on. The pattern's arrays should be shared ones. */
export function analyseAside(pattern: ElementPattern, threads: Threads): () => Promise<Analysis> {
  const { size, starts, indices, entityStarts, centres, dimension } = pattern;
  const tree = offer(BUILD_FRONT_TREE, { size, starts, indices, entityStarts, centres, dimension }, threads);
  return async () => analysisOf(pattern, await tree());
}

function analysisOf(pattern: ElementPattern, tree: FrontTree): Analysis {
  const plan = planFactorization(tree, pattern.symmetric, true);
  return {
    flops: plan.flops,
    peakBytes: peakBytes(plan, currentThreads().count),
    order: tree.order,
    internals: { pattern, tree },
  };
}
