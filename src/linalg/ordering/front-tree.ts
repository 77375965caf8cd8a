// The symbolic factorisation: which elements and unknowns each front of a dissection holds.
import { SolveError } from '../../errors.js';
import type { ElementPattern } from '../element-matrix.js';
import { shared, sharedInt32, type Task } from '../parallel.js';
import { dissect } from './dissection.js';
import { elementEntities, groupByKey, type Lists } from './incidence.js';

/** A binary tree of fronts, numbered so that each follows its subtree. Its arrays are shared between threads. */
export interface FrontTree {
  /** The first child of each front, or -1 for a leaf. The second child of front f is f − 1. */
  readonly firstChild: Int32Array;
  /** The unknowns in the order of their elimination. Front f eliminates those from `pivotStarts[f]` to the next. */
  readonly order: Int32Array;
  readonly pivotStarts: Int32Array;
  /** The place of each unknown in that order. */
  readonly ranks: Int32Array;
  /** The rising ranks of the unknowns that each front passes on to its parent. */
  readonly borders: Lists;
  /** The elements that are added to each front. */
  readonly elements: Lists;
}

/** An element belongs to the first front that eliminates one of its entities. */
function frontOfEachElement({ starts, items }: Lists, frontOf: Int32Array): Int32Array {
  const fronts = new Int32Array(starts.length - 1);
  for (let e = 0; e < fronts.length; e++) {
    let first = -1;
    for (let at = starts[e]; at < starts[e + 1]; at++) {
      if (items[at] >= 0 && (first < 0 || frontOf[items[at]] < first)) first = frontOf[items[at]];
    }
    fronts[e] = first;
  }
  return fronts;
}

function countPivots(entityStarts: Int32Array, frontOf: Int32Array, fronts: number): Int32Array {
  const pivotStarts = sharedInt32(fronts + 1);
  for (let v = 0; v < frontOf.length; v++) pivotStarts[frontOf[v] + 1] += entityStarts[v + 1] - entityStarts[v];
  for (let f = 0; f < fronts; f++) pivotStarts[f + 1] += pivotStarts[f];
  return pivotStarts;
}

/** Writes the union of two rising runs of `items`, less all below `least`, from `end` on. Returns the new end. */
// prettier-ignore
function merge(items: Int32Array, a: number, aEnd: number, b: number, bEnd: number, least: number, end: number): number {
  while (a < aEnd && items[a] < least) a++;
  while (b < bEnd && items[b] < least) b++;
  while (a < aEnd && b < bEnd) {
    const next = (items[end++] = Math.min(items[a], items[b]));
    if (items[a] === next) a++;
    if (items[b] === next) b++;
  }
  while (a < aEnd) items[end++] = items[a++];
  while (b < bEnd) items[end++] = items[b++];
  return end;
}

export function buildFrontTree(pattern: ElementPattern): FrontTree {
  const { size, entityStarts } = pattern;
  const entities = elementEntities(pattern);
  const { frontOf, firstChild } = dissect(pattern, entities);
  const fronts = firstChild.length;
  const elements = groupByKey(frontOfEachElement(entities, frontOf), fronts);
  const pivotStarts = countPivots(entityStarts, frontOf, fronts);
  const nextRank = new Int32Array(pivotStarts);
  const order = sharedInt32(size);
  const ranks = sharedInt32(size).fill(-1);
  const lastFront = new Int32Array(frontOf.length).fill(-1);
  const reached = new Int32Array(size);
  const starts = sharedInt32(fronts + 1);
  let items = sharedInt32(8 * size);

  /**
   * Lists in `reached` the later unknowns that the front's own elements hold. An entity is ranked within its
   * separator when first met, which keeps neighbours together, so that borders fall into long runs.
   */
  function visitElements(f: number): number {
    let count = 0;
    for (let at = elements.starts[f]; at < elements.starts[f + 1]; at++) {
      const e = elements.items[at];
      for (let item = entities.starts[e]; item < entities.starts[e + 1]; item++) {
        const entity = entities.items[item];
        if (entity < 0 || lastFront[entity] === f) continue;
        for (let i = entityStarts[entity]; i < entityStarts[entity + 1]; i++) {
          if (lastFront[entity] < 0) order[(ranks[i] = nextRank[frontOf[entity]]++)] = i;
          if (frontOf[entity] !== f) reached[count++] = ranks[i];
        }
        lastFront[entity] = f;
      }
    }
    return count;
  }

  function findBorder(f: number): void {
    const own = visitElements(f);
    const child = firstChild[f];
    const start = starts[f];
    const inherited = child < 0 ? 0 : starts[child + 1] - starts[child] + start - starts[f - 1];
    // The two lists to merge are laid out past the room that their union may need.
    const first = start + own + inherited;
    if (first + own + inherited > items.length) {
      const larger = sharedInt32(2 * (first + own + inherited));
      larger.set(items.subarray(0, start));
      items = larger;
    }
    const second = first + own;
    if (own > 0) items.set(reached.subarray(0, own).sort(), first);
    const least = pivotStarts[f + 1];
    const end =
      child < 0 ? second : merge(items, starts[child], starts[child + 1], starts[f - 1], start, least, second);
    starts[f + 1] = merge(items, first, second, second, end, least, start);
  }

  for (let f = 0; f < fronts; f++) findBorder(f);
  const unused = ranks.indexOf(-1);
  if (unused >= 0) throw new SolveError(`The matrix is singular: unknown ${unused} appears in no equation.`);
  return {
    firstChild: shared(firstChild),
    order,
    pivotStarts,
    ranks,
    borders: { starts, items },
    elements,
  };
}

export const BUILD_FRONT_TREE: Task<ElementPattern, FrontTree> = { module: import.meta.url, run: buildFrontTree };

/** The number of unknowns that front f eliminates. */
export function pivotCount({ pivotStarts }: FrontTree, f: number): number {
  return pivotStarts[f + 1] - pivotStarts[f];
}

/** The number of unknowns that front f passes on. */
export function borderCount({ borders }: FrontTree, f: number): number {
  return borders.starts[f + 1] - borders.starts[f];
}
