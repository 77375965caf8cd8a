// Nested dissection of a matrix's entities.
import type { ElementPattern } from '../element-matrix.js';
import { Cutter } from './cut.js';
import type { Lists } from './incidence.js';
import { LevelSearch } from './levels.js';
import { geometricSpans } from './spans.js';

/** A binary tree of fronts, numbered so that each follows its subtree. The last is the root. */
export interface Dissection {
  /** The front that eliminates each entity. */
  readonly frontOf: Int32Array;
  /** The first child of each front, or -1 for a leaf. The second child of front f is f − 1. */
  readonly firstChild: Int32Array;
}

/** A part with no more unknowns than this is one front, as splitting it would cost more than it saves. */
const LEAF_UNKNOWNS = 32;
/** Smaller parts, counted in entities, are cut only along the axes and never searched for better. */
const LARGE_PART = 200;

/** Whether a cut is much worse than a plane through a well-shaped mesh, which meets count^(1 − 1/d) entities. */
function isPoor(before: number, after: number, separator: number, dimension: number): boolean {
  const count = before + after + separator;
  const balance = (4 * before * after) / (before + after) ** 2;
  return count >= LARGE_PART && separator / balance > 2 * count ** (1 - 1 / Math.max(2, dimension));
}

export function dissect(pattern: ElementPattern, entities: Lists): Dissection {
  const { entityStarts, dimension, starts, indices } = pattern;
  const count = entityStarts.length - 1;
  const order = new Int32Array(count);
  const weights = new Int32Array(count);
  for (let entity = 0; entity < count; entity++) {
    order[entity] = entity;
    weights[entity] = entityStarts[entity + 1] - entityStarts[entity];
  }
  // Large elements make even the smallest front large, and then it pays to eliminate more in each.
  const leafUnknowns = Math.max(LEAF_UNKNOWNS, indices.length / starts.length / 2);
  const directions = geometricSpans(pattern, entities);
  const cutter = new Cutter(order, weights);
  let levels: LevelSearch | undefined;

  function isLeaf(from: number, to: number): boolean {
    let unknowns = 0;
    for (let i = from; i < to && unknowns <= leafUnknowns; i++) unknowns += weights[order[i]];
    return unknowns <= leafUnknowns || to - from < 3;
  }

  function bisect(from: number, to: number): boolean {
    cutter.begin(from, to);
    const tried = to - from < LARGE_PART ? dimension : directions.length;
    for (let direction = 0; direction < tried; direction++) cutter.tryDirection(directions[direction]);
    if (cutter.score < Infinity) {
      cutter.split();
      const { afterStart, separatorStart } = cutter;
      if (!isPoor(afterStart - from, separatorStart - afterStart, to - separatorStart, dimension)) return true;
    }
    levels ??= new LevelSearch(entities, count);
    cutter.tryWindow(levels.spans, 0, levels.measure(order.subarray(from, to)));
    if (cutter.score === Infinity) return false;
    cutter.split();
    return true;
  }

  // Fronts are found parent first, then second child, then first: just the reverse of their final order.
  const frontOf = new Int32Array(count);
  const firstChild: number[] = [];
  const pending = [0, count, -1];
  while (pending.length > 0) {
    const firstChildOf = pending.pop() as number;
    const to = pending.pop() as number;
    const from = pending.pop() as number;
    const front = firstChild.push(-1) - 1;
    if (firstChildOf >= 0) firstChild[firstChildOf] = front;
    const isSplit = !isLeaf(from, to) && bisect(from, to);
    if (isSplit) pending.push(from, cutter.afterStart, front, cutter.afterStart, cutter.separatorStart, -1);
    for (let i = isSplit ? cutter.separatorStart : from; i < to; i++) frontOf[order[i]] = front;
  }
  const root = firstChild.length - 1;
  for (let entity = 0; entity < count; entity++) frontOf[entity] = root - frontOf[entity];
  return { frontOf, firstChild: new Int32Array(firstChild.reverse().map((child) => (child < 0 ? -1 : root - child))) };
}
