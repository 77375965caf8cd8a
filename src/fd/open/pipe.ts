// Expansions about a point fall as powers of the distance, but between walls u falls exponentially.
import { indexAlong } from '../grid.js';
import { type ConditionedSide, isGrounded, isInsulating } from '../sides.js';
import { mirrorsOf, type OpenBox } from './closure.js';

/** The share of u that an open end may reflect without a warning. */
const TOLERATED = 0.1;

/**
 * In an endless pipe ∂ₙu = −γu for each mode. With γ² = ∫|∇ₜu|² / ∫u² over the end, and the decay g = −∫u ∂ₙu / ∫u²
 * that the solution has there, the share (γ − g) / (γ + g) comes back in.
 */
function reflection(
  { grid, network, medium }: OpenBox,
  side: ConditionedSide,
  u: Float64Array,
  surplus: Float64Array,
): number {
  const { ends, conductances } = network;
  const isOnSide = (node: number): boolean => indexAlong(grid, node, side.axis) === side.end * grid.cells[side.axis];
  let [energy, mass, work] = [0, 0, 0];
  conductances.forEach((conductance, link) => {
    if (isOnSide(ends[2 * link]) && isOnSide(ends[2 * link + 1]))
      energy += conductance * (u[ends[2 * link]] - u[ends[2 * link + 1]]) ** 2;
  });
  side.nodes.forEach((node, q) => {
    mass += medium * side.areas[q] * u[node] ** 2;
    work -= u[node] * surplus[node];
  });
  const [gamma, decay] = [Math.sqrt((2 * energy) / (grid.spacing[side.axis] * mass)), work / mass];
  return Math.abs((gamma - decay) / (gamma + decay));
}

export function pipeWarnings(box: OpenBox, u: Float64Array, surplus: Float64Array): string[] {
  const { walls } = mirrorsOf(box);
  if (walls.length === 0) return [];
  const mend = 'Move its origin, or use finite elements with "waveguide", which is exact for an endless pipe.';
  if (!walls.some(isGrounded) || !walls.every((wall) => isGrounded(wall) || isInsulating(wall)))
    return [
      `"${box.kind}" takes u to vanish far away, which suits only walls at 0. It may be far off. Use finite elements with "waveguide".`,
    ];
  return box.sides.flatMap((side) => {
    const share = side.opening ? reflection(box, side, u, surplus) : 0;
    if (!(share > TOLERATED)) return [];
    const amount = share < 1 ? `about ${Math.round(100 * share)}%` : 'more than 100%';
    return `With "${box.kind}", the values on "${side.name}" are ${amount} off those of an endless pipe. ${mend}`;
  });
}
