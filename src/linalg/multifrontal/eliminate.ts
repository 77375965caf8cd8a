import { InputError } from '../../errors.js';
import type { ElementMatrix } from '../element-matrix.js';
import type { FrontTree } from '../ordering/front-tree.js';
import { type LoopOptions, parallelFor, shared, sharedInt32, type Threads } from '../parallel.js';
import { borrow } from '../spare.js';
import { BRANCH_TASK } from './branch.js';
import { type Factors, NOT_DEFINITE, RAISED_PIVOTS } from './front.js';
import { type Arena, createArena, eliminateLargeFront } from './large-front.js';
import { longestStack, type Plan } from './plan.js';

function allocate(length: number): Float64Array {
  try {
    return borrow(length);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const size = ((8 * length) / 1e9).toPrecision(3);
    throw new InputError(`There is no room for ${size} GB of factors. Use a coarser mesh or a lower order.`);
  }
}

/** Carries out a plan, wave by wave. Gives undefined if Cholesky meets a pivot that is not positive. */
export async function eliminate(
  source: ElementMatrix,
  tree: FrontTree,
  plan: Plan,
  rowSizes: Float64Array,
  { threads, signal, onProgress }: LoopOptions & { threads: Threads },
): Promise<{ factors: Factors; raisedPivots: number } | undefined> {
  const { layout, waves } = plan;
  const share: typeof shared = threads.count > 1 ? shared : (array) => array;
  const matrix = {
    starts: share(source.starts),
    indices: share(source.indices),
    values: share(source.values),
    valueStarts: share(source.valueStarts),
    symmetric: share(source.symmetric),
  };
  const largeLength = longestStack(plan, 'largeFronts');
  const arena = largeLength > 0 ? createArena(largeLength, threads.count) : undefined;
  const store = allocate(layout.storeLength);
  const factors = { tree, layout, store, pivots: sharedInt32(rowSizes.length) };
  const events = sharedInt32(2);
  const state = { ...factors, matrix, rowSizes: share(rowSizes), events };

  let finished = 0;
  const optionsFor = (cost: number): LoopOptions => {
    const before = finished;
    finished += cost;
    return {
      threads,
      signal,
      onProgress: (fraction) => onProgress?.(Math.min(1, (before + fraction * cost) / plan.cost)),
    };
  };
  for (const { branches, largeFronts } of waves) {
    const cost = branches.reduce((sum, branch) => sum + branch.cost, 0);
    await parallelFor(BRANCH_TASK, { state, branches }, branches.length, optionsFor(cost));
    for (const front of largeFronts) {
      if (!events[NOT_DEFINITE]) await eliminateLargeFront(state, arena as Arena, front.last, optionsFor(front.cost));
    }
    if (events[NOT_DEFINITE]) return undefined;
  }
  return { factors: { ...factors, waves }, raisedPivots: events[RAISED_PIVOTS] };
}
