// Integrals over the given charges.
import type { Patch, Region } from '../../assembly/region.js';
import { valuesOf } from '../../problem/field.js';
import type { Solution } from '../../problem/solution.js';
import { dotAt } from '../../problem/solution-parts.js';
import type { Formulation } from './formulation.js';
import { applyTensor, forEachPatch, sampleOf, surfacesOf } from './quadrature.js';

/** Visits the volume and surface charges a patch at a time, with the charge that each of its points stands for. */
function forEachCharge(
  { chargeDensity, sheets, problem }: Formulation,
  region: Region,
  visit: (patch: Patch, charges: Float64Array) => void,
): void {
  if (chargeDensity.constant !== 0) {
    forEachPatch(region, problem.element, (patch) => {
      const charges = valuesOf(chargeDensity, sampleOf(region, patch)).map((rho, q) => rho * patch.weights[q]);
      if (charges.some((charge) => charge !== 0)) visit(patch, charges);
    });
  }
  for (const patch of sheets.size > 0 ? surfacesOf(region) : []) {
    const sheet = sheets.get(patch.key ?? '');
    const share = patch.interior ? 0.5 : 1;
    if (sheet)
      visit(
        patch,
        valuesOf(sheet, sampleOf(region, patch)).map((sigma, q) => share * sigma * patch.weights[q]),
      );
  }
}

/** The sum of the given charges, and of their magnitudes. */
export function givenCharge(formulation: Formulation, region: Region): { net: number; gross: number } {
  const sums = { net: 0, gross: 0 };
  const add = (charge: number): void => {
    sums.net += charge;
    sums.gross += Math.abs(charge);
  };
  forEachCharge(formulation, region, (_, charges) => charges.forEach(add));
  for (const { charge } of formulation.model.pointCharges) add(charge);
  return sums;
}

/** ½∫ρφ + ½∮σφ. */
export function chargeEnergy(formulation: Formulation, region: Region, { piecewise }: Solution): number {
  let sum = 0;
  forEachCharge(formulation, region, ({ cell, reference }, charges) => {
    piecewise.sample(cell, reference).values.forEach((phi, q) => (sum += phi * charges[q]));
  });
  return sum / 2;
}

/** Whether some closed boundary other than a conductor adds to ∮ φ ε∂ₙφ. */
export const hasActiveWalls = ({ walls }: Formulation): boolean =>
  Object.values(walls).some(({ kind, value, flux }) => {
    const isZero = [value, flux].every((datum) => datum === 0 || (typeof datum === 'object' && datum.constant === 0));
    return kind === 'robin' || !isZero;
  });

/**
 * ½∫ε|∇φ|² − ½∮φ ε∂ₙφ over the domain and its open boundaries. By Green's formula that is ½ΣQV + ½∫ρφ and the part of
 * the closed boundaries, which converges faster in this form than as an integral over them.
 */
export function fieldEnergy(
  { permittivity, problem, walls }: Formulation,
  region: Region,
  { piecewise }: Solution,
): number {
  const d = region.mesh.dimension;
  let sum = 0;
  forEachPatch(region, problem.element, (patch) => {
    const { gradients } = piecewise.sample(patch.cell, patch.reference);
    const fluxes = applyTensor(permittivity, sampleOf(region, patch), gradients);
    patch.weights.forEach((weight, q) => (sum += weight * dotAt(gradients, fluxes, q, d)));
  });
  for (const patch of surfacesOf(region)) {
    if (walls[patch.key ?? '']?.kind !== 'open') continue;
    const { values, gradients } = piecewise.sample(patch.cell, patch.reference);
    const fluxes = applyTensor(permittivity, sampleOf(region, patch), gradients);
    patch.weights.forEach((weight, q) => (sum -= weight * values[q] * dotAt(fluxes, patch.normals, q, d)));
  }
  return sum / 2;
}
