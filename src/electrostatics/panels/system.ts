import { sheetOn } from '../../bem/nodes.js';
import { Potential } from '../../bem/potential.js';
import { solutionOf } from '../../bem/solution.js';
import { PanelSystem } from '../../bem/system.js';
import { InputError } from '../../errors.js';
import { factorized, levelled } from '../../poisson/panels.js';
import { netChargeError, NEUTRALITY } from '../circuit.js';
import type { Method } from '../method.js';
import type { Model } from '../model.js';
import { contactsOnPanels } from './contacts.js';
import { conductorForces } from './forces.js';
import { panelProblemOf } from './problem.js';

/** ½∫ρφ over all given charges, and ½∮φ ε∂ₙφ over the walls. */
function sourceEnergy(potential: Potential): number {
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
function checkNeutral(model: Model, system: PanelSystem): void {
  if (system.grounded || model.conductors.length > 0) return;
  const { net, gross } = system.given();
  if (Math.abs(net) <= NEUTRALITY * gross) return;
  const { pointCharges, chargeDensity } = model;
  const culprit =
    pointCharges.length > 0 ? 'pointCharges' : chargeDensity.constant === 0 ? 'materials' : 'chargeDensity';
  throw netChargeError(model, net, [system.problem.boundaries.size > 0 ? 'boundaries' : culprit]);
}

function panelSystemOf(problem: PanelSystem['problem']): PanelSystem {
  try {
    return new PanelSystem(problem);
  } catch (error) {
    if (!(error instanceof InputError) || error.place.key?.[0] !== 'pointSources') throw error;
    throw error.at({ key: ['pointCharges', ...error.place.key.slice(1)] });
  }
}

export const boundaryElements: Method = async (model, control) => {
  const problem = panelProblemOf(model);
  const system = panelSystemOf(problem);
  const { contacts, doubts } = contactsOnPanels(model, system);
  checkNeutral(model, system);
  await factorized(system, control);
  return {
    grounded: system.grounded,
    contacts,
    async respond({ voltages, sources }) {
      const { potential } = levelled(new Potential(system, system.solve(voltages, sources)));
      const { layer } = potential;
      const solution = solutionOf(potential, sources ? problem.exact : undefined);
      return {
        potential: { ...solution, warnings: [...doubts, ...solution.warnings] },
        charges: system.charges(layer),
        farPotential: model.fillsSpace ? layer.constant : 0,
        sourceEnergy: () => (sources ? sourceEnergy(potential) : 0),
        forces: () => conductorForces(potential),
        grossCharge: () =>
          system.nodes.reduce(
            (sum, { panel: { border } }, i) =>
              sum + Math.abs((border.left + border.right) * layer.density[i] * system.measures[i]),
            sources ? system.given().gross : 0,
          ),
      };
    },
  };
};
