// With Maxwell's stress T = E ⊗ D − ½(E·D) I, and any ψ that is 1 on a conductor, the force on it is
//   F = −∫ (T ∇ψ + ψ ∇·T) + ∮ ψ T n,   ∇·T = ρE − ½ E·(∇ε)E,
// where ∮ is over all other boundaries and both sides of each interface. ψ vanishes on those that do not touch the
// conductor. F is then the derivative of the discrete energy as the mesh moves by ψ, and converges like the energy.
import { fittedRule, sidePoints } from '../../assembly/boundary-rule.js';
import { cornersUnder, cutoff } from '../../assembly/fluxes.js';
import { type Patch, type Region, sidePatch, type SurfacePatch } from '../../assembly/region.js';
import { bodyWeights } from '../../assembly/sampling.js';
import { cellSize } from '../../mesh/cell-map.js';
import { cellsNear } from '../../mesh/locate.js';
import { cellVertices, pointAt } from '../../mesh/mesh.js';
import { facetSides, sideCell, sideOf } from '../../mesh/topology.js';
import { valuesOf } from '../../problem/field.js';
import { placesByLabel } from '../../problem/places.js';
import type { Solution } from '../../problem/solution.js';
import { dotAt } from '../../problem/solution-parts.js';
import { gentleCutoff } from './cutoff.js';
import { facetsBetween } from './facets.js';
import type { Formulation } from './formulation.js';
import { MIXED } from './layout.js';
import { applyTensor, forEachPatch, sampleOf, surfacesOf } from './quadrature.js';

/** All of one conductor, of one piece of another boundary, or of the interface between two materials. */
interface Surface {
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

function surfacesFor(formulation: Formulation, region: Region, order: number): Surface[] {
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

/** Adds ∫ T a over a patch to the force, for a vector a at each point. */
function addStress(
  force: number[],
  { permittivity }: Formulation,
  region: Region,
  patch: Patch,
  gradients: Float64Array,
  vectors: Float64Array,
): void {
  const d = force.length;
  const fluxes = applyTensor(permittivity, sampleOf(region, patch), gradients);
  patch.weights.forEach((weight, q) => {
    const [along, pressure] = [dotAt(fluxes, vectors, q, d), dotAt(gradients, fluxes, q, d) / 2];
    for (let i = 0; i < d; i++) force[i] += weight * (gradients[q * d + i] * along - pressure * vectors[q * d + i]);
  });
}

/** Subtracts ∫ ψ ∇·T over a patch from the force. ∇ε comes from central differences within the cell. */
function subtractBodyForce(
  force: number[],
  { permittivity, chargeDensity }: Formulation,
  region: Region,
  patch: Patch,
  gradients: Float64Array,
  psi: Float64Array,
  varies: boolean,
): void {
  const d = force.length;
  const rho = valuesOf(chargeDensity, sampleOf(region, patch));
  const step = 1e-5 * cellSize(region.mesh, patch.cell);
  for (let i = 0; i < d; i++) {
    const moved = (sign: number): Float64Array => {
      const points = patch.points.map((x, at) => (at % d === i ? x + sign * step : x));
      return applyTensor(permittivity, sampleOf(region, { cell: patch.cell, points }), gradients);
    };
    const [ahead, behind] = varies ? [moved(1), moved(-1)] : [gradients, gradients];
    patch.weights.forEach((weight, q) => {
      const slope = (dotAt(ahead, gradients, q, d) - dotAt(behind, gradients, q, d)) / (2 * step);
      force[i] += weight * psi[q] * (rho[q] * gradients[q * d + i] + slope / 2);
    });
  }
}

export function conductorForces(formulation: Formulation, region: Region, { piecewise, order }: Solution): number[][] {
  const { model, layout, problem, chargeDensity } = formulation;
  const { background } = region;
  const d = background.dimension;
  const surfaces = surfacesFor(formulation, region, order);
  const varies = model.materials.some(({ permittivity }) =>
    permittivity.some(({ constant }) => constant === undefined),
  );
  const hasBodyForce = varies || chargeDensity.constant !== 0;
  const roughCells = [
    ...model.pointCharges.flatMap(({ at }) => cellsNear(background, at, 0)),
    ...[...layout.labels.keys()].filter((cell) => layout.labels[cell] === MIXED),
  ];

  return model.conductors.map(({ name }) => {
    const force = Array<number>(d).fill(0);
    const ones = new Set(surfaces.find(({ key }) => key === name)?.vertices);
    const others = surfaces.filter(({ key }) => key !== name);
    const touching = others.filter(({ vertices }) => vertices.some((vertex) => ones.has(vertex)));
    const zeros = [
      ...others.flatMap((surface) => (touching.includes(surface) ? [] : surface.vertices)),
      ...roughCells.flatMap((cell) => [...cellVertices(background, cell)]),
    ];
    const psi = gentleCutoff(background, ones, zeros);
    const matters = (host: number): boolean => {
      const corners = cellVertices(background, host);
      return corners.some((vertex) => psi[vertex] !== (hasBodyForce ? 0 : psi[corners[0]]));
    };
    const addVolume = (patch: Patch): void => {
      const { gradients } = piecewise.sample(patch.cell, patch.reference);
      const test = cutoff(background, psi, patch.host);
      addStress(
        force,
        formulation,
        region,
        patch,
        gradients,
        test.gradients.map((slope) => -slope),
      );
      if (!hasBodyForce) return;
      const isSmooth = layout.labels[region.parent(patch.cell)] !== MIXED;
      subtractBodyForce(force, formulation, region, patch, gradients, test.values, varies && isSmooth);
    };
    forEachPatch(region, problem.element, addVolume, matters);
    for (const patch of touching.flatMap(({ patches }) => patches)) {
      const { values } = cutoff(background, psi, patch.host);
      const normals = patch.normals.map((n, at) => n * values[Math.floor(at / d)]);
      addStress(force, formulation, region, patch, piecewise.sample(patch.cell, patch.reference).gradients, normals);
    }
    return model.coordinates === 'axisymmetric' ? [0, force[1]] : force;
  });
}
