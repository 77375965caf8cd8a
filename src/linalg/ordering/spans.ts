// An entity's span along a direction is the interval that the centres of its elements cover. Entities of one element
// have spans that meet, so those whose spans cross a cut separate the ones before it from the ones after it. Spans
// never change as the dissection goes down, which is why it need not look at the elements again.
import type { ElementPattern } from '../element-matrix.js';
import type { Lists } from './incidence.js';

/** Entity v spans `spans[2v]` … `spans[2v + 1]`. */
export type Spans = Float64Array;

/** Spans along centre[first] + sign·centre[second]. */
function project(
  pattern: ElementPattern,
  { starts, items }: Lists,
  first: number,
  second: number,
  sign: number,
): Spans {
  const { centres, dimension } = pattern;
  const spans = new Float64Array(2 * (pattern.entityStarts.length - 1));
  for (let at = 0; at < spans.length; at += 2) {
    spans[at] = Infinity;
    spans[at + 1] = -Infinity;
  }
  for (let e = 0; e + 1 < starts.length; e++) {
    // A centre that is not a number may stand anywhere, so long as it is the same place for all its entities.
    const height = centres[e * dimension + first] + sign * centres[e * dimension + second] || 0;
    for (let at = starts[e]; at < starts[e + 1]; at++) {
      const low = 2 * items[at];
      if (height < spans[low]) spans[low] = height;
      if (height > spans[low + 1]) spans[low + 1] = height;
    }
  }
  return spans;
}

/** Spans along each axis, and then along both diagonals of each pair of axes. */
export function geometricSpans(pattern: ElementPattern, entities: Lists): Spans[] {
  const axes = Array.from({ length: pattern.dimension }, (_, axis) => axis);
  const diagonals = axes.flatMap((first) =>
    axes.slice(0, first).flatMap((second) => [1, -1].map((sign) => project(pattern, entities, first, second, sign))),
  );
  return [...axes.map((axis) => project(pattern, entities, axis, axis, 0)), ...diagonals];
}
