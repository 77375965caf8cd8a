import type { Vector } from '../shape.js';
import { along, minus, separation } from '../vector.js';

/** The image of the unit cube or the unit simplex under u ↦ origin + Σ uₖ edgesₖ. */
export interface Patch {
  readonly origin: readonly number[];
  readonly edges: readonly (readonly number[])[];
  readonly simplex: boolean;
  /** |det edges| */
  readonly measure: number;
}

/** Where patches are split along each axis: off centre, so that no boundary is likely to lie along the cut. */
const SPLITS = [0.4871393, 0.5193717, 0.4759241];

/** The cube or the simplex with its first vertex at (start, …, start) and edges of the given length along the axes. */
export function standardPatch(dimension: number, simplex: boolean, start: number, length: number): Patch {
  const origin = new Array<number>(dimension).fill(start);
  const edges = origin.map((_, k) => origin.map((_, i) => (i === k ? length : 0)));
  return { origin, edges, simplex: simplex && dimension > 1, measure: length ** dimension };
}

export function place({ origin, edges }: Patch, u: Vector, out: Float64Array): Float64Array {
  for (let i = 0; i < origin.length; i++) {
    let x = origin[i];
    for (let k = 0; k < edges.length; k++) x += u[k] * edges[k][i];
    out[i] = x;
  }
  return out;
}

/** A point near the middle that lies on no line of symmetry. */
export function innerPoint(patch: Patch): Float64Array {
  const u = SPLITS.map((s) => (patch.simplex ? (2 * s) / (patch.edges.length + 1) : s));
  return place(patch, u, new Float64Array(patch.origin.length));
}

export function vertices({ origin, edges, simplex }: Patch): (readonly number[])[] {
  if (simplex) return [origin, ...edges.map((edge) => along(origin, 1, edge))];
  return edges.reduce((found, edge) => [...found, ...found.map((v) => along(v, 1, edge))], [origin]);
}

function simplexOf([origin, ...others]: (readonly number[])[], measure: number): Patch {
  return { origin, edges: others.map((v) => minus(v, origin)), simplex: others.length > 1, measure };
}

/** The directions of the edges, each as two of the points (origin, origin + edges₀, origin + edges₁, …). */
export function edgeDirections(dimension: number, simplex: boolean): [number, number][] {
  const pairs: [number, number][] = [];
  for (let j = 1; j <= dimension; j++) for (let i = 0; i < (simplex ? j : 1); i++) pairs.push([i, j]);
  return pairs;
}

/** The same patch, with the edge in the given direction as its last. */
export function upright(patch: Patch, [i, j]: [number, number]): Patch {
  if (!patch.simplex) return { ...patch, edges: [...patch.edges.toSpliced(j - 1, 1), patch.edges[j - 1]] };
  const corners = vertices(patch);
  return simplexOf([corners[i], ...corners.filter((_, k) => k !== i && k !== j), corners[j]], patch.measure);
}

/** Cuts a simplex across its longest edge, and a box along every axis. */
export function split(patch: Patch): Patch[] {
  if (!patch.simplex) {
    const cut = (box: Patch, k: number): Patch[] =>
      [SPLITS[k], 1 - SPLITS[k]].map((share, side) => ({
        origin: along(box.origin, side * SPLITS[k], box.edges[k]),
        edges: box.edges.with(
          k,
          box.edges[k].map((x) => share * x),
        ),
        simplex: false,
        measure: share * box.measure,
      }));
    return patch.edges.reduce((boxes, _, k) => boxes.flatMap((box) => cut(box, k)), [patch]);
  }
  const corners = vertices(patch);
  const length = ([i, j]: [number, number]): number => separation(corners[i], corners[j]);
  const [i, j] = edgeDirections(patch.edges.length, true).reduce((a, b) => (length(b) > length(a) ? b : a));
  const middle = along(corners[i], SPLITS[0], minus(corners[j], corners[i]));
  return [
    simplexOf(corners.with(j, middle), SPLITS[0] * patch.measure),
    simplexOf(corners.with(i, middle), (1 - SPLITS[0]) * patch.measure),
  ];
}

/** Kuhn's simplices of a box: one for each order in which its edges can be walked. */
export function triangulate({ origin, edges, measure }: Patch): Patch[] {
  const walk = (path: Patch['origin'][], rest: Patch['edges']): Patch[] =>
    rest.length === 0
      ? [simplexOf(path, measure)]
      : rest.flatMap((edge, k) => walk([...path, along(path[path.length - 1], 1, edge)], rest.toSpliced(k, 1)));
  return walk([origin], edges);
}

/** The facets, as patches with one edge fewer in the same space. Their `measure` means nothing. */
export function facets(patch: Patch): Patch[] {
  if (patch.simplex) return vertices(patch).map((_, k, corners) => simplexOf(corners.toSpliced(k, 1), 1));
  return patch.edges.flatMap((edge, k) =>
    [0, 1].map((side) => ({ ...patch, origin: along(patch.origin, side, edge), edges: patch.edges.toSpliced(k, 1) })),
  );
}
