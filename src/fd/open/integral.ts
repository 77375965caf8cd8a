// Boundary values from the free-space integral of the charge: of the given charge alone, after Salem and Aldabbagh, or
// with all that it induces, which is the fixed point of the boundary potential method in Biswas, Singh and Kumar.
import { InputError } from '../../errors.js';
import { type Charges, KERNELS, settingOf } from '../../green/kernels.js';
import { freeSpacePotential } from '../../green/potential.js';
import { sum } from '../../linalg/vector.js';
import { pick } from '../../problem/places.js';
import { nodePoints } from '../grid.js';
import { diagonalOf, networkOf, outflow } from '../network.js';
import { refuseSide } from '../sides.js';
import { linksOf } from '../stencil.js';
import {
  type Closure,
  freeSpaceMirrors,
  joinNodes,
  type Mirror,
  mirrorsOf,
  type OpenBox,
  openNodes,
} from './closure.js';

const ACCURACY = 1e-7;

function withImages({ points, strengths }: Charges, { side, at, sign }: Mirror): Charges {
  const [count, d] = [strengths.length, points.length / strengths.length];
  return {
    points: new Float64Array(2 * points.length).map((_, k) => {
      const x = points[k % points.length];
      return k >= points.length && k % d === side.axis ? 2 * at - x : x;
    }),
    strengths: new Float64Array(2 * count).map((_, k) => (k < count ? strengths[k] : sign * strengths[k - count])),
  };
}

/** Metal walls end with the box, so then no grounded side is an endless plane. */
function enclosure(box: OpenBox, isPlane: boolean): { mirrors: Mirror[]; warnings: string[] } {
  const { mirrors, walls } = mirrorsOf(box);
  if (walls.length === 0 || box.kind === 'green') return { mirrors: freeSpaceMirrors(box), warnings: [] };
  const odd = walls.find(({ held, isMetal }) => isPlane || (!isMetal && held.includes(0)));
  if (odd) {
    const need = isPlane
      ? 'In the plane, "boundary-potential" takes no walls'
      : 'With "boundary-potential", walls need a value';
    throw refuseSide(odd, `${need}, and "${odd.name}" is no plane of symmetry. Use "harmonic-matching" or "abc2".`);
  }
  const warning =
    '"boundary-potential" leaves out the charge on the outside of the walls, which can cost 20%. ' +
    'For a long pipe, use "harmonic-matching", or finite elements with "waveguide".';
  return { mirrors: mirrors.filter(({ sign }) => sign > 0), warnings: [warning] };
}

export function integralClosure(box: OpenBox): Closure {
  const { kind, grid, network, held, medium } = box;
  const d = grid.dimension;
  const setting = settingOf(d, grid.axisymmetric ? 'axisymmetric' : 'cartesian');
  const { mirrors, warnings } = enclosure(box, setting === 'plane');
  const nodes = joinNodes(openNodes(box));
  const targets = pick(nodePoints(grid), Array.from(nodes), d);

  // Where the equations are not those of the uniform medium, the whole charge is the uniform stencil applied to u.
  const uniform = networkOf(grid, linksOf(grid, medium));
  const [own, plain] = [diagonalOf(network), diagonalOf(uniform)];
  const induces = held.map((isHeld, node) => isHeld || Number(Math.abs(own[node] - plain[node]) > 1e-8 * plain[node]));
  for (const node of nodes) induces[node] = 0;
  for (const { side, sign } of mirrors) if (sign < 0) for (const node of side.nodes) induces[node] = 0;
  const isExplicit = !induces.includes(1);
  if (kind === 'green' && !isExplicit) {
    const reason = '"green" knows only the given charge, not what conductors or materials add to it.';
    const { key } = openNodes(box)[0].side;
    throw new InputError(`${reason} Use "boundary-potential" or "kelvin".`, { key: ['boundaries', key] });
  }
  const chargesOf = (u: Float64Array, load: Float64Array): Float64Array =>
    outflow(uniform, u).map((charge, node) => (induces[node] ? charge : load[node]) / medium);
  const potentialOf = (charges: Float64Array): Float64Array => {
    const charged: number[] = [];
    charges.forEach((charge, node) => charge !== 0 && charged.push(node));
    const real = { points: pick(nodePoints(grid), charged, d), strengths: pick(charges, charged, 1) };
    return freeSpacePotential(KERNELS[setting], mirrors.reduce<Charges>(withImages, real), targets, ACCURACY);
  };
  const levelOf = (u: Float64Array, potential: Float64Array): number =>
    sum(potential.map((value, q) => u[nodes[q]] - value)) / nodes.length;

  const isAdrift = setting === 'plane' && kind !== 'green' && mirrors.every(({ sign }) => sign > 0);
  const hasLevel = isAdrift && (held.includes(1) || network.shunt.some((value) => value !== 0));
  const values = (u: Float64Array, load: Float64Array): Float64Array => {
    const charges = chargesOf(u, load);
    const potential = potentialOf(charges);
    // The far value is then unknown. This one is a fixed point just if the total charge is zero.
    const level = hasLevel ? levelOf(u, potential) + sum(charges) / (2 * Math.PI) : 0;
    return potential.map((value) => value + level);
  };
  return {
    feedback: {
      kind,
      nodes,
      values,
      tolerance: 10 * ACCURACY,
      isCostly: true,
      advice: 'Move the open sides farther out.',
    },
    isExplicit,
    farValue: isAdrift ? (u, load) => (hasLevel ? levelOf(u, potentialOf(chargesOf(u, load))) : 0) : undefined,
    warnings: () => warnings,
  };
}
