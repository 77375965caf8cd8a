/** The vectors of an interleaved array that stand at the given places. */
export function pick(vectors: Float64Array, places: readonly number[], dimension: number): Float64Array {
  const picked = new Float64Array(places.length * dimension);
  for (let at = 0; at < picked.length; at++)
    picked[at] = vectors[places[Math.floor(at / dimension)] * dimension + (at % dimension)];
  return picked;
}

/** The places 0, 1, … grouped by their labels. */
export function placesByLabel<Label>(labels: Iterable<Label>): Map<Label, number[]> {
  const groups = new Map<Label, number[]>();
  let place = 0;
  for (const label of labels) {
    if (!groups.has(label)) groups.set(label, []);
    groups.get(label)?.push(place++);
  }
  return groups;
}

/** Arrays one after another, as one. */
export function concatenate(arrays: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(arrays.reduce((sum, { length }) => sum + length, 0));
  for (let k = 0, at = 0; k < arrays.length; at += arrays[k++].length) all.set(arrays[k], at);
  return all;
}
