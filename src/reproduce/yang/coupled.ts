// Sections 3 and 4: finite elements in the body alone, coupled to the free-space Green's function on its surface.
import { type ElectrostaticSolution, solveElectrostatics } from 'lobatto';
import { atMost, matches } from '../claims.js';
import type { Context, Outcome } from '../experiment.js';
import { blockOf, QUARTIC } from './block.js';

const charge = ({ conductors }: ElectrostaticSolution): number => conductors.top.charge;

export default async function ({ quick }: Context): Promise<Outcome> {
  const [order, tolerance] = quick ? [3, 1e-2] : [6, 1e-6];
  const problem = blockOf({ energy: QUARTIC }, order);
  const coupled = await solveElectrostatics({ ...problem, method: 'boundary-element' });
  const inverted = await solveElectrostatics(problem);
  const outside = (solution: ElectrostaticSolution): number => solution.value([0.5, 2]) ?? NaN;
  return {
    claims: [
      matches('Charge, against inversion', charge(inverted), charge(coupled), tolerance, 8),
      matches('Energy, against inversion', inverted.energy(), coupled.energy(), tolerance, 8),
      matches('Potential outside, against inversion', outside(inverted), outside(coupled), tolerance, 8),
      atMost('Unknowns, over those of inversion', 'only the body is meshed', coupled.dofs / inverted.dofs, 0.5),
      atMost('Turns of the iteration in a Newton step', 'a gradient flow', coupled.solver.iterations, 20),
    ],
  };
}
