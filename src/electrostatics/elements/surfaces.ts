// The surfaces across which Maxwell's stress jumps.
import { fittedRule, sidePoints } from '../../assembly/boundary-rule.js';
import { cornersUnder } from '../../assembly/fluxes.js';
import { type Patch, type Region, sidePatch, type SurfacePatch } from '../../assembly/region.js';
import { bodyWeights } from '../../assembly/sampling.js';
import type { Vector } from '../../geometry/shape.js';
import { separation } from '../../geometry/vector.js';
import { pointAt } from '../../mesh/mesh.js';
import { facetSides, sideCell, sideOf } from '../../mesh/topology.js';
import { placesByLabel } from '../../problem/places.js';
import { dotAt } from '../../problem/solution-parts.js';
import { facetsBetween } from './facets.js';
import type { Formulation } from './formulation.js';
import { surfacesOf } from './quadrature.js';

/** E² grows by this factor between the two Gauss points nearest to a singular corner. */
const STEEP = 1.2;

/** All of one conductor, of one piece of another boundary, or of the interface between two materials. */
export interface Surface {
  readonly key?: string;
  readonly patches: readonly SurfacePatch[];
  /** The vertices of the background mesh that settle ψ on it. */
  readonly vertices: readonly number[];
}

/** Both sides of each facet between two materials, unless it has a condition. Points beyond the domain have no weight. */
function interfacePatches({ layout }: Formulation, region: Region, order: number): (SurfacePatch & { pair: string })[] {
  const { mesh } = region;
  const labelOf = (cell: number): number => layout.labels[region.parent(cell)];
  const taken = new Set(region.sides.map(({ cell, facet }) => sideOf(cell, facet)));
  return facetsBetween(mesh, (a, b) => b >= 0 && labelOf(a) !== labelOf(b)).flatMap((facet) => {
    const sides = [...facetSides(mesh).subarray(2 * facet, 2 * facet + 2)];
    if (taken.has(sides[0])) return [];
    const pair = `${sides.map((side) => labelOf(sideCell(side))).sort()}`;
    return sides.map((side) => {
      const patch = sidePatch(fittedRule(mesh, side, sidePoints(mesh, order), 0), region.parent(sideCell(side)));
      const isIn = (q: number): boolean => layout.domain?.contains(pointAt(patch.points, q, mesh.dimension)) ?? true;
      return { ...patch, pair, weights: bodyWeights(region, patch).map((weight, q) => (isIn(q) ? weight : 0)) };
    });
  });
}

export function surfacesFor(formulation: Formulation, region: Region, order: number): Surface[] {
  const grouped = <P extends SurfacePatch & { key?: string }>(all: P[], labelOf: (patch: P) => unknown): Surface[] =>
    [...placesByLabel(all.map(labelOf)).values()].map((places) => {
      const patches = places.map((place) => all[place]);
      const vertices = [...new Set(patches.flatMap(({ host }) => cornersUnder(region.background, host)))];
      return { key: patches[0].key, patches, vertices };
    });
  return [
    ...grouped(surfacesOf(region), ({ key, piece }) => (key === undefined || key === '*' ? piece : key)),
    ...grouped(interfacePatches(formulation, region, order), ({ pair }) => pair),
  ];
}

/** The corner that a patch shares with a conductor, if the field on the patch rises steeply towards it. */
export function singularCorner(
  { background }: Region,
  patch: Patch,
  gradients: Float64Array,
  ones: Set<number>,
): Vector | undefined {
  const d = background.dimension;
  const vertex = cornersUnder(background, patch.host).find((corner) => ones.has(corner));
  if (vertex === undefined) return undefined;
  const corner = pointAt(background.points, vertex, d);
  const gaps = Array.from(patch.weights, (_, q) => separation(pointAt(patch.points, q, d), corner));
  const [near, next] = [...gaps.keys()]
    .sort((a, b) => gaps[a] - gaps[b])
    .filter((q, k, all) => k === 0 || gaps[q] > 2 * gaps[all[0]]);
  return next !== undefined && dotAt(gradients, gradients, near, d) > STEEP * dotAt(gradients, gradients, next, d)
    ? corner
    : undefined;
}
