// Lossy media by finite elements.
import { formatPoint, InputError } from '../../errors.js';
import { complex, type Complex, conjugate, magnitude, minus, scale, times, total } from '../../linalg/complex.js';
import { pointAt } from '../../mesh/mesh.js';
import { type Field, valuesOf } from '../../problem/field.js';
import { checkpoint } from '../../problem/progress.js';
import type { Solution } from '../../problem/solution.js';
import { chargeEnergy, fieldEnergy, hasActiveWalls } from '../elements/energy.js';
import { conductorForces } from '../elements/forces.js';
import { filledField } from '../elements/layout.js';
import { type Singularities, singularitiesOf } from '../elements/point-charges.js';
import { sampleOf } from '../elements/quadrature.js';
import { inOwnTerms, layOut, type SetUp, setUpOn } from '../elements/system.js';
import { scaledField, ZERO } from '../fields.js';
import { ComplexDiscretization, type ComplexField } from './discretization.js';
import { angularFrequency, type ComplexExcitation, type ComplexMethod, type ComplexResponse } from './method.js';

/** Rounding errors above this share are worth a warning. */
const NOTICEABLE = 1e-8;

/** Refuses what a lossy medium may not touch. True if one goes on beyond a `kelvin` boundary. */
function checkReach({ formulation: { model, walls }, region }: SetUp, conductivity: Field): boolean {
  model.pointCharges.forEach(({ at }, index) => {
    if (valuesOf(conductivity, { dimension: model.dimension, points: Float64Array.from(at) })[0] === 0) return;
    const reason =
      'A point charge in a conducting medium would dissipate infinite power. Use a small floating conductor with that charge.';
    throw new InputError(reason, { key: ['pointCharges', index, 'at'] });
  });
  let isEndless = false;
  for (const { cell, surrogate, pieces } of region.sides) {
    const name = region.pieces[pieces[0]].key ?? '';
    const wall = Object.hasOwn(walls, name) ? walls[name] : undefined;
    if (wall?.kind !== 'robin' && wall?.kind !== 'open') continue;
    if (!valuesOf(conductivity, sampleOf(region, { cell, points: surrogate.points })).some(Boolean)) continue;
    isEndless = true;
    if (wall.opening?.kind === 'kelvin') continue;
    const place = formatPoint(pointAt(surrogate.points, 0, model.dimension));
    const reason = `A lossy material meets this boundary near ${place}. There it can only have a value, a flux or "open: kelvin".`;
    throw new InputError(reason, { key: ['boundaries', name] });
  }
  return isEndless;
}

function roundingWarnings(
  { parts, fluxNoise }: ComplexField,
  names: readonly string[],
  charges: readonly Complex[],
): string[] {
  const noise = fluxNoise ? names.map((name) => Math.hypot(fluxNoise.re[name], fluxNoise.im[name]) || 0) : [];
  const shares = {
    potential: parts.re.solver.roundOff ?? 0,
    'charges and currents': Math.max(0, ...noise) / Math.max(...charges.map(magnitude)),
  };
  return Object.entries(shares).flatMap(([what, share]) => {
    if (!(share > NOTICEABLE)) return [];
    const digits = Math.max(0, Math.floor(-Math.log10(share)));
    const cause = fluxNoise
      ? 'A very good conductor meets a boundary that is embedded or weakly enforced. Fit the mesh to it, or make it one of the "conductors".'
      : 'Check for extreme contrasts in the permittivity, within one cell, or in the cell sizes.';
    return `Rounding leaves about ${digits} correct digit${digits === 1 ? '' : 's'} in the ${what}. ${cause}`;
  });
}

/** The mean of Maxwell's stress is half the sum of those of the two parts, where no free charge gathers in a volume. */
function meanForces(
  { formulation, region }: SetUp,
  { re, im }: Complex<Solution>,
  warn: (warning: string) => void,
): number[][] {
  const { materials, chargeDensity } = formulation.model;
  const uneven = materials.find(({ conductivity, permittivity, chargeDensity: own }) => {
    const isPlain =
      permittivity.length === 1 && [conductivity, ...permittivity].every(({ constant }) => constant !== undefined);
    return conductivity.constant !== 0 && !(isPlain && own.constant === 0 && chargeDensity.constant === 0);
  });
  if (uneven)
    throw new InputError('Forces need each lossy material to be uniform, isotropic and uncharged.', {
      key: uneven.key,
    });
  const second = conductorForces({ ...formulation, chargeDensity: ZERO }, region, im, warn);
  return conductorForces(formulation, region, re, warn).map((force, i) =>
    force.map((part, k) => (part + second[i][k]) / 2),
  );
}

function sourceEnergyOf(
  { formulation, region }: SetUp,
  singularities: Singularities,
  loss: Field,
  { re, im }: Complex<Solution>,
  atConductors: Complex,
): Complex {
  const { discrete, regular } = singularities.energies(re);
  if (!hasActiveWalls(formulation)) {
    const across = chargeEnergy(formulation, region, im) + singularities.energies(im).discrete;
    return complex(chargeEnergy(formulation, region, re) + regular, -across);
  }
  const [stored, lost] = [formulation, { ...formulation, permittivity: [loss] }].map(
    (medium) => fieldEnergy(medium, region, re) + fieldEnergy(medium, region, im),
  );
  return minus(complex(stored - discrete + regular, -lost), atConductors);
}

export const lossyElements: ComplexMethod = async (model, control) => {
  await checkpoint(control, 'mesh', 0);
  const layout = await layOut(model);
  const setUp = setUpOn(model, layout, control);
  const { formulation, region, grounded, contacts, given } = setUp;
  const names = model.conductors.map(({ name }) => name);
  const conductivity = filledField(
    layout,
    ZERO,
    model.materials.map((material) => material.conductivity),
  );
  const loss = scaledField(conductivity, 1 / angularFrequency(model));
  const singularities = await singularitiesOf(formulation, region, control);
  const isEndless = checkReach(setUp, conductivity);
  const discretization = await inOwnTerms(
    model,
    Promise.resolve().then(() => new ComplexDiscretization(setUp, loss, control)),
  );
  const doubts = [...setUp.doubts, ...singularities.warnings];
  if (isEndless && model.appliedField)
    doubts.push(
      'The applied field dissipates without limit in the endless medium. The power is that within the mesh, and the energy has no meaning.',
    );

  async function respond({ voltages, sources }: ComplexExcitation): Promise<ComplexResponse> {
    const data = {
      re: formulation.dataFor({ voltages: voltages.map(({ re }) => re), sources }),
      im: formulation.dataFor({ voltages: voltages.map(({ im }) => im), sources: false }),
    };
    const rest = formulation.dataFor({ voltages: names.map(() => 0), sources: false });
    const solved = await inOwnTerms(model, discretization.solve(data, rest));
    const { re, im } = solved.parts;
    const [real, imaginary] = [re.fluxes(), im.fluxes()];
    const charges = names.map((name) =>
      Object.hasOwn(real, name) ? complex(real[name], imaginary[name]) : complex(0),
    );
    const warnings = new Set([...doubts, ...re.warnings, ...roundingWarnings(solved, names, charges)]);
    const potential = {
      re: {
        ...(sources ? singularities.sharpen(re) : re),
        get warnings() {
          return [...warnings];
        },
      },
      im,
    };
    const atConductors = scale(0.5, total(charges.map((charge, i) => times(charge, conjugate(voltages[i])))));
    const heated = { ...formulation, permittivity: [conductivity], walls: {} };
    const power = (): number => fieldEnergy(heated, region, re) + fieldEnergy(heated, region, im);
    return {
      potential,
      charges,
      farPotential: re.farField && im.farField && complex(re.farField.value, im.farField.value),
      grossCharge: () => charges.reduce((sum, charge) => sum + magnitude(charge), sources ? given().gross : 0),
      sourceEnergy: () =>
        sources ? sourceEnergyOf(setUp, singularities, loss, solved.parts, atConductors) : complex(0),
      power: isEndless && !model.appliedField ? undefined : power,
      forces: () => meanForces(setUp, potential, (warning) => warnings.add(warning)),
    };
  }
  return { grounded, contacts, conductivity, respond };
};
