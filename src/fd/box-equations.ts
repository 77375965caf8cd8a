// A problem's difference equations within its box.
import { InputError } from '../errors.js';
import { addScaled } from '../linalg/vector.js';
import type { Problem } from '../problem/problem.js';
import { checkedEquation, type ResolvedProblem, resolveProblem } from '../problem/resolve.js';
import { type Electrode, placeElectrodes, type Placement } from './electrodes.js';
import { checkFits, type Grid, gridOf } from './grid.js';
import { type Network, networkOf } from './network.js';
import { type ConditionedSide, conditionedSides, gather, heldValues } from './sides.js';
import { linksOf, lump, spread, staggered } from './stencil.js';

export interface BoxEquations extends Placement {
  readonly problem: Problem;
  readonly electrodes: readonly Electrode[];
  readonly resolved: ResolvedProblem;
  readonly grid: Grid;
  readonly sides: readonly ConditionedSide[];
  /** κ in each cell, for each axis. */
  readonly kappa: readonly Float64Array[];
  readonly links: Float64Array;
  /** ∫α over each node's box. */
  readonly reaction: Float64Array;
  readonly network: Network;
  /** The source, with what flows in through the sides. */
  readonly load: Float64Array;
  /** 1 for each node that a side or an electrode holds, and the values that the sides give. */
  readonly held: Uint8Array;
  readonly values: Float64Array;
}

export function boxEquations(
  problem: Problem,
  electrodes: readonly Electrode[] = [],
  memoryLimit?: number,
): BoxEquations {
  const resolved = resolveProblem(problem);
  for (const key of ['domain', 'integrands', 'enforce'] as const) {
    if (problem[key] === undefined) continue;
    throw new InputError(
      `Finite differences solve on a whole box, and take no "${key}". Remove it, or use finite elements.`,
      { key: [key] },
    );
  }
  const grid = gridOf(problem.mesh, problem.coordinates);
  checkFits(grid.size, memoryLimit);
  const equation = checkedEquation(resolved.equation);
  const sides = conditionedSides(
    grid,
    resolved.boundaries,
    electrodes.flatMap(({ name, shape }) => (shape ? [] : name)),
  );
  const kappa = staggered(grid, equation.diffusion);
  const links = linksOf(grid, kappa);
  const placement = placeElectrodes(grid, electrodes, links);
  const reaction = lump(grid, equation.reaction);
  const source = spread(grid, problem.pointSources ?? [], lump(grid, equation.source));
  const holders = gather(grid, sides, (side) => side.held);
  return {
    ...{ ...placement, problem, electrodes, resolved, grid, sides, kappa, links, reaction },
    network: networkOf(
      grid,
      links,
      addScaled(
        gather(grid, sides, (side) => side.shunt),
        1,
        reaction,
      ),
    ),
    load: addScaled(
      gather(grid, sides, (side) => side.inflow),
      1,
      source,
    ),
    held: new Uint8Array(grid.size).map((_, node) => Number(holders[node] > 0 || placement.owners[node] >= 0)),
    values: heldValues(grid, sides),
  };
}
