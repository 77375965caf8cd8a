import { InputError } from '../../errors.js';
import type { ElementPattern } from '../element-matrix.js';
import { sharedInt32 } from '../parallel.js';

/** Lists of integers: list i is `items[starts[i]]` … `items[starts[i + 1] - 1]`. */
export interface Lists {
  readonly starts: Int32Array;
  readonly items: Int32Array;
}

/** Whether these are the bounds of consecutive runs that cover 0 … end − 1. */
export function coversRange(starts: ArrayLike<number>, end: number): boolean {
  for (let i = 1; i < starts.length; i++) if (!(starts[i] >= starts[i - 1])) return false;
  return starts[0] === 0 && starts[starts.length - 1] === end;
}

function checkPattern({ size, starts, indices, entityStarts, centres, dimension }: ElementPattern): void {
  if (!coversRange(starts, indices.length)) {
    throw new InputError(`starts must rise from 0 to the number of indices, ${indices.length}.`);
  }
  if (!coversRange(entityStarts, size)) throw new InputError(`entityStarts must rise from 0 to the size, ${size}.`);
  if (!(centres.length >= dimension * (starts.length - 1))) {
    throw new InputError(`centres must hold ${dimension} numbers for each of the ${starts.length - 1} elements.`);
  }
  for (let at = 0; at < indices.length; at++) {
    if (indices[at] < -1 || indices[at] >= size)
      throw new InputError(`Index ${indices[at]} lies outside 0 … ${size - 1}.`);
  }
}

function hasSingleUnknowns({ entityStarts }: ElementPattern): boolean {
  for (let v = 0; v < entityStarts.length; v++) if (entityStarts[v] !== v) return false;
  return true;
}

function entityOfEachUnknown({ size, entityStarts }: ElementPattern): Int32Array {
  const entityOf = new Int32Array(size);
  for (let i = 0, entity = 0; i < size; i++) {
    while (entityStarts[entity + 1] <= i) entity++;
    entityOf[i] = entity;
  }
  return entityOf;
}

/** The entities of each element. A list may repeat one, and may hold -1, which stands for none. */
export function elementEntities(pattern: ElementPattern): Lists {
  checkPattern(pattern);
  const { starts, indices } = pattern;
  if (hasSingleUnknowns(pattern)) return { starts, items: indices };
  const entityOf = entityOfEachUnknown(pattern);
  const lists = { starts: new Int32Array(starts.length), items: new Int32Array(indices.length) };
  for (let e = 0, count = 0; e + 1 < starts.length; e++) {
    for (let at = starts[e], previous = -1; at < starts[e + 1]; at++) {
      const index = indices[at];
      if (index >= 0 && entityOf[index] !== previous) lists.items[count++] = previous = entityOf[index];
    }
    lists.starts[e + 1] = count;
  }
  return lists;
}

/** For each key below `count`, the positions in `keys` that hold it, in order. Negative keys are left out. */
export function groupByKey(keys: Int32Array, count: number): Lists {
  const starts = sharedInt32(count + 1);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) starts[keys[i] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const next = starts.slice();
  const items = sharedInt32(starts[count]);
  for (let i = 0; i < keys.length; i++) if (keys[i] >= 0) items[next[keys[i]]++] = i;
  return { starts, items };
}

/** For each item below `count`, the lists that hold it. */
export function transposeLists({ starts, items }: Lists, count: number): Lists {
  const owners = new Int32Array(starts[starts.length - 1]);
  for (let list = 0; list + 1 < starts.length; list++) {
    for (let at = starts[list]; at < starts[list + 1]; at++) owners[at] = list;
  }
  const groups = groupByKey(items.subarray(0, owners.length), count);
  for (let at = 0; at < groups.items.length; at++) groups.items[at] = owners[groups.items[at]];
  return groups;
}
