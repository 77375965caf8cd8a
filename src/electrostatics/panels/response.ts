// What boundary elements answer alike, alone or coupled to finite elements.
import { sheetOn } from '../../bem/nodes.js';
import type { Potential } from '../../bem/potential.js';
import type { Inclusion } from '../../bem/problem.js';
import { PanelSystem } from '../../bem/system.js';
import { InputError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { netChargeError, NEUTRALITY } from '../circuit.js';
import type { Model } from '../model.js';

/** About ∫|ρ| over all given and induced charge. */
export const grossCharge = ({ system, layer }: Potential): number =>
  system.nodes.reduce(
    (sum, { panel: { border } }, i) =>
      sum + Math.abs((border.left + border.right) * layer.density[i] * system.measures[i]),
    layer.driven ? system.given().gross : 0,
  );

/** ½∫ρφ over all given charges, and ½∮φ ε∂ₙφ over the walls. */
export function sourceEnergy(potential: Potential): number {
  const { sources, panels, problem } = potential.system;
  let sum = sources.volume.integrate((x, y, spare) => potential.value(x, y, spare));
  for (const { at, strength } of problem.pointSources) sum += strength * potential.value(at[0], at[1]);
  for (const panel of panels) {
    const { electrode, condition, sheets } = panel.border;
    if (electrode >= 0 || (!condition && sheets.length === 0)) continue;
    const { values, fluxes } = potential.traceOn(panel);
    const charges = condition ? fluxes : sheetOn(panel);
    values.forEach((phi, j) => (sum += phi * charges[j] * panel.measures[j]));
  }
  return sum / 2;
}

/** Where nothing can take up charge, that which is given must sum to zero. */
export function checkNeutral(model: Model, system: PanelSystem, more = { net: 0, gross: 0 }): void {
  if (system.grounded || model.conductors.length > 0) return;
  const [net, gross] = [system.given().net + more.net, system.given().gross + more.gross];
  if (Math.abs(net) <= NEUTRALITY * gross) return;
  const { pointCharges, chargeDensity } = model;
  const culprit =
    pointCharges.length > 0 ? 'pointCharges' : chargeDensity.constant === 0 ? 'materials' : 'chargeDensity';
  throw netChargeError(model, net, [system.problem.boundaries.size > 0 ? 'boundaries' : culprit]);
}

export function panelSystemOf(problem: PanelSystem['problem']): PanelSystem {
  try {
    return new PanelSystem(problem);
  } catch (error) {
    if (!(error instanceof InputError) || error.place.key?.[0] !== 'pointSources') throw error;
    throw error.at({ key: ['pointCharges', ...error.place.key.slice(1)] });
  }
}

/** Warns of each material whose permittivity or surface charge appears on no border. */
export function unusedMaterials({ problem, outline: { borders } }: PanelSystem): string[] {
  const shows = ({ coefficient, sheet }: Inclusion): boolean =>
    (coefficient === EPS0 || borders.some(({ left, right }) => left === coefficient || right === coefficient)) &&
    (sheet.constant === 0 || borders.some(({ sheets }) => sheets.includes(sheet)));
  const why = 'it is outside the domain, or other bodies cover it';
  return problem.inclusions.flatMap((own) => (shows(own) ? [] : `The material "${own.name}" has no effect: ${why}.`));
}
