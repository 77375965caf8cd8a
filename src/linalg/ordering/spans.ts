// An entity's span along a direction is the interval that the centres of its elements cover. Entities of one element
// have spans that meet, so those whose spans cross a cut separate the ones before it from the ones after it. Spans
// never change as the dissection goes down, which is why it need not look at the elements again.
import type { ElementPattern } from '../element-matrix.js';
import type { Lists } from './incidence.js';

/** Entity v spans `spans[2v]` … `spans[2v + 1]`. Heights are integers below 2³⁰, so that binning needs no branch. */
export type Spans = Int32Array;

const TOP = 2 ** 30 - 1;

/** Sets the height of each element along centre[first] + sign·centre[second]. */
function measureHeights(
  { centres, dimension }: ElementPattern,
  first: number,
  second: number,
  sign: number,
  heights: Int32Array,
): void {
  let [low, high] = [Infinity, -Infinity];
  for (let e = 0, at = 0; e < heights.length; e++, at += dimension) {
    const height = centres[at + first] + sign * centres[at + second];
    if (height < low) low = height;
    if (height > high) high = height;
  }
  const scale = TOP / (high - low);
  // A centre that is not a number becomes height 0. Any height is valid, if it is the same for all of an element.
  for (let e = 0, at = 0; e < heights.length; e++, at += dimension) {
    heights[e] = ((centres[at + first] + sign * centres[at + second] - low) * scale) & TOP;
  }
}

function spansOf({ starts, items }: Lists, count: number, heights: Int32Array): Spans {
  const spans = new Int32Array(2 * count);
  for (let v = 0; v < count; v++) spans[2 * v] = TOP;
  for (let e = 0, at = 0; e < heights.length; e++) {
    const height = heights[e];
    for (const end = starts[e + 1]; at < end; at++) {
      const low = 2 * items[at];
      if (low < 0) continue;
      if (height < spans[low]) spans[low] = height;
      if (height > spans[low + 1]) spans[low + 1] = height;
    }
  }
  // An entity in no element would otherwise lie on both sides of every cut.
  for (let low = 0; low < spans.length; low += 2) if (spans[low] > spans[low + 1]) spans[low] = 0;
  return spans;
}

/** Spans along each axis, and then along both diagonals of each pair of axes. */
export function geometricSpans(pattern: ElementPattern, entities: Lists): Spans[] {
  const heights = new Int32Array(pattern.starts.length - 1);
  const along = (first: number, second: number, sign: number): Spans => {
    measureHeights(pattern, first, second, sign, heights);
    return spansOf(entities, pattern.entityStarts.length - 1, heights);
  };
  const axes = Array.from({ length: pattern.dimension }, (_, axis) => axis);
  const diagonals = axes.flatMap((first) =>
    axes.slice(0, first).flatMap((second) => [along(first, second, 1), along(first, second, -1)]),
  );
  return [...axes.map((axis) => along(axis, axis, 0)), ...diagonals];
}
