// What the direct solver will take in time and memory: guessed from counts alone, or known from the ordering.
import { condensedBytes } from '../assembly/condense.js';
import type { Operator } from '../assembly/operator.js';
import { type Skeleton, skeletonOf } from '../assembly/skeleton.js';
import type { Space } from '../assembly/space.js';
import { analyse, analyseAside, type Analysis } from '../linalg/analyse.js';
import type { Threads } from '../linalg/parallel.js';
import { perObject } from '../memo.js';
import type { Discretization } from './discretization.js';
import { operatorBytes } from './memory.js';

/** Seconds are those of one core of a typical machine. Only their ratios decide anything. */
export interface Cost {
  readonly seconds: number;
  readonly bytes: number;
}

const FLOPS_A_SECOND = 15e9;
/** For work that streams through memory. */
const SECONDS_A_BYTE = { factorising: 1.2e-9, substituting: 0.5e-9 };

export const cellFlops = ({ blocks }: Space): number =>
  blocks.reduce((sum, { basis, count }) => sum + count * (basis.size ** 3 + 1000), 0);

function costOf(operator: Operator, flops: number, stored: number, solves: number): Cost {
  const { space } = operator;
  const streaming = stored * (SECONDS_A_BYTE.factorising + solves * SECONDS_A_BYTE.substituting);
  return {
    seconds: (flops + cellFlops(space)) / FLOPS_A_SECOND + streaming,
    bytes: operatorBytes(operator) + stored + 64 * space.size,
  };
}

/** A discretisation's skeleton, and its ordering on demand: at once, or by a worker while the caller goes on. */
interface DirectPlan {
  readonly skeleton: Skeleton;
  analysis(): Analysis;
  analysisAside(threads: Threads): () => Promise<Analysis>;
}

export const directPlan = perObject(({ operator, fixed }: Discretization): DirectPlan => {
  const skeleton = skeletonOf(operator, fixed);
  let known: Analysis | undefined;
  return {
    skeleton,
    analysis: () => (known ??= analyse(skeleton)),
    analysisAside(threads) {
      const pending = known ? undefined : analyseAside(skeleton, threads);
      return async () => (known ??= await (pending as () => Promise<Analysis>)());
    },
  };
});

/** The guess at the memory is not too low by this factor. */
const SAFETY = 4;

/** Whether the direct solver fits in memory. The ordering is made now only if the guess leaves a doubt. */
export const fitsDirectly = (discretization: Discretization, limit: number): boolean =>
  SAFETY * guessDirectCost(discretization.operator, 1).bytes <= limit || directCost(discretization, 1).bytes <= limit;

export function directCost(discretization: Discretization, solves: number): Cost {
  const { operator } = discretization;
  const { skeleton, analysis } = directPlan(discretization);
  return costOf(operator, analysis().flops, condensedBytes(operator.space, skeleton) + analysis().peakBytes, solves);
}

/** By the counts of nested dissection on a square or a cube of as many unknowns. A thin domain costs less. */
export function guessDirectCost(operator: Operator, solves: number): Cost {
  const { space, additions } = operator;
  const { size, blocks, mesh } = space;
  const cellBytes = blocks.reduce((sum, { basis, count }) => sum + 7 * count * basis.size ** 2, 0);
  const [flops, factorBytes] = [
    [0, 0],
    [20 * size ** 1.5, 250 * size],
    [5 * size ** 2, 110 * size ** (4 / 3)],
  ][mesh.dimension - 1];
  // Unsymmetric terms on the boundary reach every large front, which then needs LU.
  const copies = [...additions.values()].some(({ symmetric }) => !symmetric) ? 2 : 1;
  return costOf(operator, copies * flops, cellBytes + copies * factorBytes, solves);
}
