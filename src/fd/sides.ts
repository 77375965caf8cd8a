// Boundary conditions on the sides of the box.
import { InputError, suggest } from '../errors.js';
import { addScaled } from '../linalg/vector.js';
import { constantField, valuesOf } from '../problem/field.js';
import type { Opening } from '../problem/open.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import { type Grid, hasAxis, type Side, sidesOf } from './grid.js';
import { lump, nodeSample } from './stencil.js';

/** At each of its nodes, u = value if `held`, and otherwise the flux through the node's face is inflow − shunt · u. */
export interface ConditionedSide extends Side {
  /** The key of `boundaries` that governs it. */
  readonly key: string;
  readonly opening?: Opening;
  readonly isMetal?: boolean;
  readonly areas: Float64Array;
  readonly held: Uint8Array;
  readonly values: Float64Array;
  readonly shunt: Float64Array;
  readonly inflow: Float64Array;
}

export const refuseSide = ({ key, isMetal }: ConditionedSide, reason: string): InputError =>
  new InputError(reason, { key: [isMetal ? 'conductors' : 'boundaries', key] });

export const isGrounded = ({ held, values }: ConditionedSide): boolean =>
  !held.includes(0) && values.every((value) => value === 0);

export const isInsulating = ({ opening, isMetal, held, shunt, inflow }: ConditionedSide): boolean =>
  !opening && !isMetal && !held.includes(1) && shunt.every((value, q) => value === 0 && inflow[q] === 0);

function conditioned(grid: Grid, side: Side, key: string, condition?: ResolvedCondition): ConditionedSide {
  const onSide = (totals: Float64Array): Float64Array => Float64Array.from(side.nodes, (node) => totals[node]);
  const areas = onSide(lump(grid, constantField(1), side));
  const none = new Float64Array(areas.length);
  const bare = { ...side, key, areas, held: new Uint8Array(areas.length), values: none, shunt: none, inflow: none };
  if (!condition || condition.opening) return { ...bare, opening: condition?.opening };
  const sample = nodeSample(grid, side);
  const [epsilon, values] = [condition.epsilon, condition.value].map((field) => valuesOf(field, sample));
  const held = Uint8Array.from(epsilon, (value) => Number(value === 0));
  const shunt = areas.map((area, q) => (held[q] ? 0 : area / epsilon[q]));
  const inflow = onSide(lump(grid, condition.flux, side)).map((flux, q) => (held[q] ? 0 : flux + shunt[q] * values[q]));
  return { ...bare, held, values, shunt, inflow };
}

/** The sides named in `metal` are electrodes, which take no condition. */
export function conditionedSides(
  grid: Grid,
  boundaries: ReadonlyMap<string, ResolvedCondition>,
  metal: readonly string[],
): ConditionedSide[] {
  const names = sidesOf(grid).map(({ name }) => name);
  for (const [name, { kind }] of boundaries) {
    const key = ['boundaries', name];
    if (name === 'xmin' && hasAxis(grid)) {
      if (kind !== 'neumann')
        throw new InputError('This side is the axis, which takes no condition. Remove it.', { key });
    } else if (name !== '*' && !names.includes(name)) {
      throw new InputError(`There is no boundary named "${name}". ${suggest(name, names)}`, { key });
    }
  }
  return sidesOf(grid).map((side) => {
    if (metal.includes(side.name)) return { ...conditioned(grid, side, side.name), isMetal: true };
    const key = boundaries.has(side.name) ? side.name : '*';
    return conditioned(grid, side, key, boundaries.get(key));
  });
}

/** One of the sides' arrays, summed at each node of the grid. */
export function gather(
  grid: Grid,
  sides: readonly ConditionedSide[],
  part: (side: ConditionedSide) => ArrayLike<number>,
): Float64Array {
  const totals = new Float64Array(grid.size);
  for (const side of sides) {
    const values = part(side);
    side.nodes.forEach((node, q) => (totals[node] += values[q]));
  }
  return totals;
}

/** The values of the held nodes, averaged where sides meet, and 0 elsewhere. */
export function heldValues(grid: Grid, sides: readonly ConditionedSide[]): Float64Array {
  const counts = gather(grid, sides, ({ held }) => held);
  const sums = gather(grid, sides, ({ values, held }) => values.map((value, q) => held[q] * value));
  return sums.map((sum, node) => sum / (counts[node] || 1));
}

/**
 * The flux through each side. `surplus` is A u − load, the flux that a node's box lacks: it goes to the sides that hold
 * the node or are open there. Where these meet, each takes the flow along its own normal and a share of the rest.
 */
export function sideFluxes(
  grid: Grid,
  sides: readonly ConditionedSide[],
  links: Float64Array,
  { u, surplus, sources }: { u: Float64Array; surplus: Float64Array; sources: boolean },
): Record<string, number> {
  const takes = (side: ConditionedSide, q: number): number =>
    Number(Boolean(side.held[q] || side.isMetal || side.opening));
  const areasOf = (side: ConditionedSide): Float64Array => side.areas.map((area, q) => area * takes(side, q));
  const flowsOf = (side: ConditionedSide): Float64Array =>
    Float64Array.from(side.nodes, (node, q) => {
      const inner = node + (1 - 2 * side.end) * grid.strides[side.axis];
      return takes(side, q) * links[side.axis * grid.size + Math.min(node, inner)] * (u[node] - u[inner]);
    });
  const [rest, shared] = [addScaled(surplus.slice(), -1, gather(grid, sides, flowsOf)), gather(grid, sides, areasOf)];
  const fluxOf = (side: ConditionedSide): number => {
    const { nodes, areas, inflow, shunt } = side;
    const through = flowsOf(side).map((flow, q) =>
      takes(side, q)
        ? flow + (rest[nodes[q]] * areas[q]) / shared[nodes[q]]
        : (sources ? inflow[q] : 0) - shunt[q] * u[nodes[q]],
    );
    return through.reduce((a, b) => a + b);
  };
  return Object.fromEntries(sides.map((side) => [side.name, fluxOf(side)]));
}
