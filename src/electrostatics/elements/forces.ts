// With Maxwell's stress T = E ⊗ D − ½(E·D) I, and any ψ that is 1 on a conductor, the force on it is
//   F = −∫ (T ∇ψ + ψ ∇·T) + ∮ ψ T n,   ∇·T = ρE − ½ E·(∇ε)E,
// where ∮ is over all other boundaries and both sides of each interface. ψ vanishes on those that do not touch the
// conductor. F is then the derivative of the discrete energy as the mesh moves by ψ, and converges like the energy.
import { cutoff } from '../../assembly/fluxes.js';
import type { Patch, Region } from '../../assembly/region.js';
import { formatPoint } from '../../errors.js';
import type { Vector } from '../../geometry/shape.js';
import { cellSize } from '../../mesh/cell-map.js';
import { cellsNear } from '../../mesh/locate.js';
import { cellVertices } from '../../mesh/mesh.js';
import { valuesOf } from '../../problem/field.js';
import type { Solution } from '../../problem/solution.js';
import { dotAt } from '../../problem/solution-parts.js';
import { gentleCutoff } from './cutoff.js';
import type { Formulation } from './formulation.js';
import { MIXED } from './layout.js';
import { applyTensor, forEachPatch, sampleOf } from './quadrature.js';
import { singularCorner, surfacesFor } from './surfaces.js';

/** Adds ∫ T a over a patch to the force, for a vector a at each point. */
function addStress(
  force: number[],
  { permittivity, nonlinear }: Formulation,
  region: Region,
  patch: Patch,
  gradients: Float64Array,
  vectors: Float64Array,
): void {
  const d = force.length;
  const fluxes = applyTensor(permittivity, sampleOf(region, patch), gradients);
  const more = nonlinear?.(sampleOf(region, patch), gradients);
  patch.weights.forEach((weight, q) => {
    const along = dotAt(fluxes, vectors, q, d) - (more ? dotAt(more.polarizations, vectors, q, d) : 0);
    const pressure = dotAt(gradients, fluxes, q, d) / 2 + (more?.coenergies[q] ?? 0);
    for (let i = 0; i < d; i++) force[i] += weight * (gradients[q * d + i] * along - pressure * vectors[q * d + i]);
  });
}

/** Subtracts ∫ ψ ∇·T over a patch from the force. ∇ε comes from central differences within the cell. */
function subtractBodyForce(
  force: number[],
  { permittivity, chargeDensity, nonlinear }: Formulation,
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
      const sample = sampleOf(region, { cell: patch.cell, points });
      const [fluxes, more] = [applyTensor(permittivity, sample, gradients), nonlinear?.(sample, gradients)];
      return patch.weights.map((_, q) => dotAt(fluxes, gradients, q, d) / 2 + (more?.coenergies[q] ?? 0));
    };
    const [ahead, behind] = varies ? [moved(1), moved(-1)] : [psi, psi];
    patch.weights.forEach((weight, q) => {
      const slope = (ahead[q] - behind[q]) / (2 * step);
      force[i] += weight * psi[q] * (rho[q] * gradients[q * d + i] + slope);
    });
  }
}

export function conductorForces(
  formulation: Formulation,
  region: Region,
  { piecewise, order }: Solution,
  warn: (warning: string) => void,
): number[][] {
  const { model, layout, problem, chargeDensity } = formulation;
  const { background } = region;
  const d = background.dimension;
  const surfaces = surfacesFor(formulation, region, order);
  const varies = model.materials.some(
    ({ permittivity, energy }) => energy !== undefined || permittivity.some(({ constant }) => constant === undefined),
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
    let corner: Vector | undefined;
    for (const patch of touching.flatMap(({ patches }) => patches)) {
      const { values } = cutoff(background, psi, patch.host);
      const normals = patch.normals.map((n, at) => n * values[Math.floor(at / d)]);
      const { gradients } = piecewise.sample(patch.cell, patch.reference);
      addStress(force, formulation, region, patch, gradients, normals);
      corner ??= singularCorner(region, patch, gradients, ones);
    }
    if (corner) {
      warn(
        `The force on "${name}" has few correct digits: an interface or a boundary meets it at ${formatPoint(corner)}, where the field is singular. At the edge of a thin plate on a dielectric it is infinite, so give such a plate a thickness.`,
      );
    }
    return model.coordinates === 'axisymmetric' ? [0, force[1]] : force;
  });
}
