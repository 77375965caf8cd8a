// Connected sets of open sides, and the functions of the space that live on them.
import type { SideRule } from '../assembly/boundary-rule.js';
import type { Coupling } from '../assembly/coupling.js';
import type { Region } from '../assembly/region.js';
import { bodyWeights } from '../assembly/sampling.js';
import { blockAt, type Space } from '../assembly/space.js';
import { tracesAt } from '../assembly/traces.js';
import { DisjointSets } from '../mesh/disjoint-sets.js';
import { pointAt } from '../mesh/mesh.js';
import { openingLabel } from '../problem/open.js';
import { placesByLabel } from '../problem/places.js';
import { facetFunctions } from '../reference/basis.js';
import type { OpenDomain } from './closure.js';
import { placeOf, refuseSide, sideVertices } from './sides.js';

/** A dense matrix on more unknowns than this takes gigabytes and many minutes. */
const MOST_UNKNOWNS = 6000;

/** The sides in groups that hang together and have the same options. */
export function connectedFaces({ region, conditions }: OpenDomain, sides: readonly SideRule[]): SideRule[][] {
  const sets = new DisjointSets(sides.length);
  const firstAt = new Map<string, number>();
  sides.forEach((rule, k) => {
    for (const vertex of sideVertices(region.mesh, rule)) {
      const label = `${vertex};${openingLabel(conditions[rule.pieces[0]].opening)}`;
      if (!firstAt.has(label)) firstAt.set(label, k);
      sets.join(firstAt.get(label) as number, k);
    }
  });
  return [...placesByLabel(sides.map((_, k) => sets.root(k))).values()].map((places) => places.map((k) => sides[k]));
}

/** The functions that do not vanish on one side. Tables have a row for each quadrature point. */
export interface FaceSide {
  readonly rule: SideRule;
  /** Those of the whole body, if it is one of revolution. */
  readonly weights: Float64Array;
  /** The number of each function among the face's. */
  readonly places: readonly number[];
  readonly values: Float64Array;
  /** Derivatives along a vector at each point. */
  along(vectors: Float64Array): Float64Array;
}

export interface Face extends Pick<Coupling, 'dofs' | 'centre'> {
  readonly sides: readonly FaceSide[];
}

export function faceOf(region: Region, space: Space, rules: readonly SideRule[]): Face {
  const d = space.mesh.dimension;
  const numbers = new Map<number, number>();
  const centre = new Float64Array(d);
  const sides = rules.map((rule): FaceSide => {
    const { basis, first, dofs, signs } = blockAt(space, rule.cell);
    const [functions, start] = [facetFunctions(basis, rule.facet), (rule.cell - first) * basis.size];
    const { points, reference } = rule.surrogate;
    const traces = tracesAt(space.mesh, rule.cell, basis, reference, true);
    const m = functions.length;
    const own = (table: Float64Array): Float64Array =>
      new Float64Array(rule.weights.length * m).map(
        (_, at) =>
          (signs?.[start + functions[at % m]] ?? 1) * table[Math.floor(at / m) * basis.size + functions[at % m]],
      );
    for (const i of functions) if (!numbers.has(dofs[start + i])) numbers.set(dofs[start + i], numbers.size);
    pointAt(points, 0, d).forEach((x, k) => (centre[k] += x / rules.length));
    return {
      rule,
      weights: bodyWeights(region, { points, weights: rule.weights }),
      places: functions.map((i) => numbers.get(dofs[start + i]) as number),
      values: own(traces.values),
      along: (vectors) => own(traces.along(vectors)),
    };
  });
  if (numbers.size > MOST_UNKNOWNS) {
    const reason = `This condition couples all ${numbers.size} unknowns of the open face near ${placeOf(rules[0])}, and the limit is ${MOST_UNKNOWNS}.`;
    throw refuseSide(region, rules[0], `${reason} Use larger cells there, or a lower order.`);
  }
  return { dofs: Int32Array.from(numbers.keys()), centre, sides };
}

/** A table with each row times its weight. */
export const weighted = (table: Float64Array, weights: Float64Array): Float64Array =>
  table.map((entry, at) => entry * weights[Math.floor((at * weights.length) / table.length)]);
