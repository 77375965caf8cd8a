// What the polarisation adds to the fluxes and stresses of a solution that knows only ε₀ in the nonlinear materials.
import type { BoundaryProblem } from '../../assembly/boundary-form.js';
import { cornersUnder, cutoff } from '../../assembly/fluxes.js';
import type { Region } from '../../assembly/region.js';
import { bodyWeights } from '../../assembly/sampling.js';
import { blockAt } from '../../assembly/space.js';
import { InputError } from '../../errors.js';
import { scaled } from '../../linalg/vector.js';
import { cellVertices, pointAt, vertexCount } from '../../mesh/mesh.js';
import { pick, placesByLabel } from '../../problem/places.js';
import type { Solution } from '../../problem/solution.js';
import { dotAt } from '../../problem/solution-parts.js';
import type { Formulation } from '../elements/formulation.js';
import { FIRST_MATERIAL, type Layout, MIXED } from '../elements/layout.js';
import { type CellSites, ruleOf } from './cell-sites.js';
import { polarizationsAt } from './invert.js';
import type { EnergyLaw } from './law.js';

/** Adds −∮ p·n to the flux of each boundary with a given potential, by Green's formula as in `boundaryFluxes`. */
export function polarizedFluxes(
  fluxes: Record<string, number>,
  { region, space, conditions }: BoundaryProblem,
  sites: CellSites,
  p: Float64Array,
): Record<string, number> {
  const { background, pieces } = region;
  const d = sites.dimension;
  const held = region.quadrature().surfaces.filter(({ piece }) => conditions[piece].epsilon.constant === 0);
  const boundOn = (name: string): number => {
    const isOwn = ({ piece }: { piece: number }): boolean => pieces[piece].names.includes(name);
    const marked = new Uint8Array(vertexCount(background));
    for (const { host } of held.filter(isOwn)) for (const vertex of cornersUnder(background, host)) marked[vertex] = 1;
    const reaches = (cell: number): boolean =>
      sites.holds[cell] === 1 && cellVertices(background, region.parent(cell)).some((v) => marked[v]);
    let sum = 0;
    for (let cell = 0; cell < sites.holds.length; cell++) {
      if (!reaches(cell)) continue;
      const { gradients } = cutoff(background, marked, {
        cell: region.parent(cell),
        reference: ruleOf(blockAt(space, cell)).points,
      });
      sites.of(cell)?.forEach((site, q) => {
        for (let i = 0; site >= 0 && i < d; i++) sum -= sites.weights[site] * p[site * d + i] * gradients[q * d + i];
      });
    }
    for (const patch of held) {
      if (isOwn(patch) || !reaches(patch.cell)) continue;
      const [along, { values }] = [sites.between(p, patch), cutoff(background, marked, patch.host)];
      bodyWeights(region, patch).forEach(
        (weight, q) => (sum += weight * values[q] * dotAt(along, patch.normals, q, d)),
      );
    }
    return sum;
  };
  return Object.fromEntries(Object.entries(fluxes).map(([name, flux]) => [name, flux + boundOn(name)]));
}

/** The same potential, whose `flux` is −D·n. */
export function withPolarization(potential: Solution, region: Region, sites: CellSites, p: Float64Array): Solution {
  const d = sites.dimension;
  return {
    ...potential,
    get warnings() {
      return potential.warnings;
    },
    flux: {
      evaluate(sample, out) {
        const { points, normals } = sample;
        if (!normals) throw new InputError("A solution's flux can be data only on a boundary.");
        potential.flux.evaluate(sample, out);
        for (let q = 0; q < out.length; q++) {
          const place = region.locate(pointAt(points, q, d), true);
          if (place && sites.holds[place.cell]) out[q] -= dotAt(sites.between(p, place), pointAt(normals, q, d), 0, d);
        }
      },
    },
  };
}

/** p(E), and the coenergy E·p − W(p), at the points of one cell. */
export function polarizedStress(layout: Layout, laws: readonly (EnergyLaw | undefined)[]): Formulation['nonlinear'] {
  return ({ dimension: d, points, cellOf }, gradients) => {
    const cell = cellOf?.(0) ?? 0;
    const [polarizations, coenergies] = [new Float64Array(points.length), new Float64Array(points.length / d)];
    const labels = Array.from(coenergies, (_, q) =>
      layout.labels[cell] === MIXED ? layout.labelAt(pointAt(points, q, d), cell) : layout.labels[cell],
    );
    for (const [label, places] of placesByLabel(labels)) {
      const law = laws[label - FIRST_MATERIAL];
      if (!law) continue;
      const [at, fields] = [pick(points, places, d), scaled(-1, pick(gradients, places, d))];
      const p = polarizationsAt(law, at, fields);
      law.energies(p, at).forEach((w, k) => {
        coenergies[places[k]] = dotAt(fields, p, k, d) - w;
        polarizations.set(pointAt(p, k, d), places[k] * d);
      });
    }
    return { polarizations, coenergies };
  };
}
