import { Potential } from '../../bem/potential.js';
import { solutionOf } from '../../bem/solution.js';
import { factorized, levelled } from '../../poisson/panels.js';
import type { Method } from '../method.js';
import { contactsOnPanels } from './contacts.js';
import { conductorForces } from './forces.js';
import { panelProblemOf } from './problem.js';
import { checkNeutral, grossCharge, panelSystemOf, sourceEnergy, unusedMaterials } from './response.js';

export const boundaryElements: Method = async (model, control) => {
  if (model.materials.some(({ energy }) => energy))
    return (await import('./coupled.js')).coupledElements(model, control);
  const problem = panelProblemOf(model);
  const system = panelSystemOf(problem);
  const { contacts, doubts } = contactsOnPanels(model, system);
  doubts.push(...unusedMaterials(system));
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
        grossCharge: () => grossCharge(potential),
      };
    },
  };
};
