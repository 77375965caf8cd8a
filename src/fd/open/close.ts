import type { OpenKind } from '../../problem/open.js';
import type { BoxEquations } from '../box-equations.js';
import { refuseSide } from '../sides.js';
import { type Closure, mediumOf, type OpenBox } from './closure.js';
import { doubleDisk } from './double-disk.js';
import { expansionClosure } from './expansions.js';
import { integralClosure } from './integral.js';

const CLOSURES: Partial<Record<OpenKind, (box: OpenBox) => Closure>> = {
  kelvin: doubleDisk,
  green: integralClosure,
  'boundary-potential': integralClosure,
  abc1: expansionClosure,
  abc2: expansionClosure,
  abc3: expansionClosure,
  'abc-mix': expansionClosure,
  'harmonic-matching': expansionClosure,
};

/** What stands for the space beyond the open sides, if there are any. */
export function closureOf(
  { grid, sides, network, held, kappa, reaction }: BoxEquations,
  memoryLimit?: number,
): Closure | undefined {
  const open = sides.filter(({ opening }) => opening);
  const kind = open[0]?.opening?.kind;
  if (!kind) return undefined;
  const other = open.find(({ opening }) => opening?.kind !== kind);
  if (other)
    throw refuseSide(
      other,
      `The open sides of a problem must be of one kind, but these are "${kind}" and "${other.opening?.kind}".`,
    );
  if (grid.dimension === 1)
    throw refuseSide(open[0], 'An open side needs a 2D or 3D box. On a line, use a Robin condition.');
  const inner = open.find(({ name }) => grid.axisymmetric && name === 'xmin');
  if (inner)
    throw refuseSide(inner, 'The side "xmin" faces the axis, so it cannot be open. Start the box at the axis.');
  const close = CLOSURES[kind];
  if (!close)
    throw refuseSide(open[0], `Only finite elements have "${kind}". With finite differences, use "harmonic-matching".`);
  return close({ kind, grid, sides, network, held, memoryLimit, medium: mediumOf(grid, open, kappa, reaction) });
}
