// What the open conditions are given, and what they return.
import { formatPoint, InputError } from '../../errors.js';
import { pointAt } from '../../mesh/mesh.js';
import type { OpenKind } from '../../problem/open.js';
import { cellAt, cellCentres, type Grid, hasAxis } from '../grid.js';
import type { Network } from '../network.js';
import { type ConditionedSide, isGrounded, isInsulating, refuseSide } from '../sides.js';

/** The box before its open sides are closed. */
export interface OpenBox {
  readonly kind: OpenKind;
  readonly grid: Grid;
  readonly sides: readonly ConditionedSide[];
  readonly network: Network;
  /** 1 for each node that a side or an electrode holds. */
  readonly held: Uint8Array;
  /** κ beyond the open sides. */
  readonly medium: number;
  readonly memoryLimit?: number;
}

/** Values for the nodes of the open sides, as a linear function of u and of the load. */
export interface Feedback {
  readonly kind: OpenKind;
  readonly nodes: Int32Array;
  values(u: Float64Array, load: Float64Array): Float64Array;
  /** The relative mismatch at which they count as settled. */
  readonly tolerance: number;
  /** Whether they take too long to find after every sweep. */
  readonly isCostly?: boolean;
  /** What to do if they do not settle. */
  readonly advice: string;
}

export interface Closure {
  readonly feedback?: Feedback;
  /** Whether the feedback depends on the load alone. */
  readonly isExplicit?: boolean;
  /** The box's network with more nodes, of which those marked are held at 0, and a load on them all. */
  readonly extension?: { readonly network: Network; readonly held: Uint8Array; readonly load: Float64Array };
  /** In a plane that nothing grounds: the limit of u far away, for a total flux of zero. */
  farValue?(u: Float64Array, load: Float64Array): number;
  /** `surplus` is the flux that leaves at each held or open node. */
  warnings?(u: Float64Array, surplus: Float64Array): readonly string[];
}

/** Each open side, with those of its nodes that nothing holds and no earlier side has. */
export function openNodes({ sides, held }: OpenBox): { side: ConditionedSide; nodes: Int32Array }[] {
  const taken = held.slice();
  return sides.flatMap((side) =>
    side.opening ? { side, nodes: side.nodes.filter((node) => !taken[node] && ++taken[node]) } : [],
  );
}

export const joinNodes = (parts: readonly { nodes: Int32Array }[]): Int32Array =>
  Int32Array.from(parts.flatMap(({ nodes }) => Array.from(nodes)));

/** The κ of the cells along the open sides. Refuses an equation that is not Laplace's there. */
export function mediumOf(
  grid: Grid,
  open: readonly ConditionedSide[],
  kappa: readonly Float64Array[],
  reaction: Float64Array,
): number {
  const medium = kappa[0][cellAt(grid, open[0].nodes[0])];
  const negligible =
    (1e-8 * medium * grid.spacing.reduce((volume, h) => volume * h, 1)) /
    Math.max(...grid.max.map((x, k) => x - grid.min[k])) ** 2;
  for (const { nodes, opening } of open) {
    for (const node of nodes) {
      const cell = cellAt(grid, node);
      const varies = kappa.some((values) => Math.abs(values[cell] - medium) > 1e-8 * medium);
      if (!varies && Math.abs(reaction[node]) <= negligible) continue;
      const [key, need] = varies
        ? ['diffusion', 'the coefficient must be one scalar']
        : ['reaction', 'the reaction must be 0'];
      const place = formatPoint(pointAt(cellCentres(grid), cell, grid.dimension));
      const reason = `Beyond a "${opening?.kind}" side space is uniform, so along it ${need}. That fails near ${place}.`;
      throw new InputError(`${reason} Move the side out past the materials.`, { key: [key] });
    }
  }
  return medium;
}

/** A closed side that goes on as an endless plane, in which u is even (sign 1) or odd (sign −1). */
export interface Mirror {
  readonly side: ConditionedSide;
  readonly at: number;
  readonly sign: number;
}

/** The closed sides that can be planes of symmetry, which is at most one along each axis, and the others. */
export function mirrorsOf({ grid, sides }: OpenBox): { mirrors: Mirror[]; walls: ConditionedSide[] } {
  const closed = sides.filter(({ opening }) => !opening);
  const mirrors = closed.flatMap((side) => {
    const facing = closed.find((other) => other !== side && other.axis === side.axis);
    const sign = isInsulating(side) && !(facing && isInsulating(facing)) ? 1 : isGrounded(side) && !facing ? -1 : 0;
    const isCylinder = grid.axisymmetric && side.axis === 0;
    return sign === 0 || isCylinder ? [] : { side, at: [grid.min, grid.max][side.end][side.axis], sign };
  });
  return { mirrors, walls: closed.filter((side) => !mirrors.some((mirror) => mirror.side === side)) };
}

/** The mirrors of a box that must have free space all around. */
export function freeSpaceMirrors(box: OpenBox): Mirror[] {
  const { mirrors, walls } = mirrorsOf(box);
  if (walls.length === 0) return mirrors;
  const rule = `With "${box.kind}", each side is open, or is a plane of symmetry (no flux, or the value 0) that faces an open one.`;
  const { name, isMetal } = walls[0];
  if (isMetal)
    throw refuseSide(
      walls[0],
      `${rule} A conductor cannot be one. For an endless ground plane, give "${name}: { dirichlet: 0 }" under "boundaries" instead.`,
    );
  const isHollow = box.grid.axisymmetric && !hasAxis(box.grid);
  const mend = isHollow
    ? 'Start the box at the axis.'
    : 'For a pipe, use "harmonic-matching", or finite elements with "waveguide".';
  throw refuseSide(walls[0], `${rule} "${name}" is neither. ${mend}`);
}

/** The centre of the box with its images: on the axis, and on every mirror. */
export const centreOf = ({ min, max, axisymmetric }: Grid, mirrors: readonly Mirror[]): number[] =>
  min.map((low, k) =>
    axisymmetric && k === 0 ? 0 : (mirrors.find(({ side }) => side.axis === k)?.at ?? (low + max[k]) / 2),
  );
