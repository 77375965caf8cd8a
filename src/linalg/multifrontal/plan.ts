// Lays out a factorisation's storage and cuts its tree into tasks. The plan does not depend on the number of threads,
// and so neither does any rounding error.
import { borderCount, type FrontTree, pivotCount } from '../ordering/front-tree.js';
import { panelLength } from '../panel.js';
import { sharedFloat64, sharedInt32 } from '../parallel.js';

/** The fronts first … last, which one thread eliminates: a whole subtree, or one front near the root. */
export interface Branch {
  readonly first: number;
  readonly last: number;
  readonly cost: number;
  /** The doubles of kernel memory that it needs. */
  readonly stackLength: number;
}

/** The work at one depth of the tree. It reads the update matrices of the wave before, and no others. */
export interface Wave {
  readonly branches: Branch[];
  /** Fronts so large that all threads share each one. */
  readonly largeFronts: Branch[];
}

/** Where in the store each front's results go. Its arrays are shared between threads. */
export interface Layout {
  /** 1 where a front is eliminated by Cholesky. */
  readonly symmetric: Int32Array;
  readonly panelStarts: Float64Array;
  /** Set for the last front of each task, whose update matrix waits in the store for the next wave. */
  readonly updateStarts: Float64Array;
  readonly storeLength: number;
}

export interface Plan {
  readonly layout: Layout;
  /** Deepest first. */
  readonly waves: Wave[];
  readonly flops: number;
  /** The flops that would take as long as the whole, data movement included. */
  readonly cost: number;
}

/** Tasks are about 1/32 of the whole, within bounds that keep them worth sending and quick to cancel. */
const SHARE = 1 / 32;
const LEAST_BRANCH = 3e7;
const LEAST_LARGE_FRONT = 3e8;
const GREATEST_TASK = 4e9;

/** The length of the update matrix that front f hands to its parent. */
export function updateLength(tree: FrontTree, symmetric: Int32Array, f: number): number {
  const m = borderCount(tree, f);
  return panelLength(m, m, symmetric[f] === 1);
}

function isSymmetric(
  { firstChild, elements }: FrontTree,
  fronts: Int32Array,
  flags: Uint8Array | undefined,
  f: number,
): boolean {
  if (firstChild[f] >= 0 && !(fronts[firstChild[f]] && fronts[f - 1])) return false;
  if (flags)
    for (let at = elements.starts[f]; at < elements.starts[f + 1]; at++) if (!flags[elements.items[at]]) return false;
  return true;
}

/**
 * Panels fill the store in the order of the waves. Update matrices borrow the part that is still empty while they
 * live, because touching fresh memory can cost as much as all the arithmetic.
 */
function layOut(tree: FrontTree, symmetric: Int32Array, waves: Wave[]): Layout {
  const panelStarts = sharedFloat64(symmetric.length);
  const updateStarts = sharedFloat64(symmetric.length);
  const tasks = waves.map((wave) => [...wave.branches, ...wave.largeFronts]);
  let storeLength = 0;
  const filled = tasks.map((wave) => {
    for (const { first, last } of wave) {
      for (let f = first; f <= last; f++) {
        const k = pivotCount(tree, f);
        panelStarts[f] = storeLength;
        storeLength += panelLength(k + borderCount(tree, f), k, symmetric[f] === 1);
      }
    }
    return storeLength;
  });
  // A wave's updates must keep clear of all that the next wave writes: its panels and its own updates.
  for (let depth = waves.length - 2, start = Infinity, end = 0; depth >= 0; depth--) {
    const length = tasks[depth].reduce((sum, { last }) => sum + updateLength(tree, symmetric, last), 0);
    start = end = filled[depth + 1] + length <= start ? filled[depth + 1] : end;
    for (const { last } of tasks[depth]) {
      updateStarts[last] = end;
      end += updateLength(tree, symmetric, last);
    }
    storeLength = Math.max(storeLength, end);
  }
  return { symmetric, panelStarts, updateStarts, storeLength };
}

/** With `definite`, a front whose subtree has only symmetric elements is planned for Cholesky. */
export function planFactorization(tree: FrontTree, symmetricElements: Uint8Array | undefined, definite: boolean): Plan {
  const { firstChild } = tree;
  const count = firstChild.length;
  const symmetric = sharedInt32(count);
  // Running totals of the cost, and each subtree's first front and peak stack.
  const costs = new Float64Array(count + 1);
  const firsts = new Int32Array(count);
  const stacks = new Float64Array(count);
  let flops = 0;
  for (let f = 0; f < count; f++) {
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    symmetric[f] = +(definite && isSymmetric(tree, symmetric, symmetricElements, f));
    const work = (2 - symmetric[f]) * k * (n * (n - k) + (k * k) / 3);
    flops += work;
    costs[f + 1] = costs[f] + work + 30 * n * n + 2e4;
    const child = firstChild[f];
    firsts[f] = child < 0 ? f : firsts[child];
    stacks[f] = n * n;
    if (child < 0) continue;
    const above = Math.max(stacks[f - 1], updateLength(tree, symmetric, f - 1) + n * n);
    stacks[f] = Math.max(stacks[child], updateLength(tree, symmetric, child) + above);
  }

  const cost = costs[count];
  const share = Math.min(SHARE * cost, GREATEST_TASK);
  const waves: Wave[] = [];
  for (let level = [count - 1]; level.length > 0;) {
    const wave: Wave = { branches: [], largeFronts: [] };
    const deeper: number[] = [];
    for (const last of level) {
      const whole = costs[last + 1] - costs[firsts[last]] <= Math.max(share, LEAST_BRANCH);
      const first = whole ? firsts[last] : last;
      const stackLength = whole ? stacks[last] : (pivotCount(tree, last) + borderCount(tree, last)) ** 2;
      const task = { first, last, cost: costs[last + 1] - costs[first], stackLength };
      const isLarge = task.cost > Math.max(share, LEAST_LARGE_FRONT) && pivotCount(tree, last) > 0;
      (isLarge ? wave.largeFronts : wave.branches).push(task);
      if (!whole && firstChild[last] >= 0) deeper.push(firstChild[last], last - 1);
    }
    wave.branches.sort((a, b) => b.cost - a.cost);
    waves.unshift(wave);
    level = deeper;
  }
  return { layout: layOut(tree, symmetric, waves), waves, flops: Math.round(flops), cost };
}

/** The doubles of kernel memory that the largest task of a kind needs. */
export function longestStack({ waves }: Plan, kind: 'branches' | 'largeFronts'): number {
  return waves.flatMap((wave) => wave[kind]).reduce((most, task) => Math.max(most, task.stackLength), 0);
}

/** The most memory that the factorisation holds at once, apart from the matrix and its tree. */
export function peakBytes(plan: Plan, threads: number): number {
  return 8 * (plan.layout.storeLength + threads * longestStack(plan, 'branches') + longestStack(plan, 'largeFronts'));
}
