// Lossy media by finite differences: (A − jB) φ = b, where the links of A hold ε₀εᵣ and those of B hold σ/ω. As with
// finite elements, the real equations of A + B are the preconditioner. They also see to the open sides.
import { InputError, SolveError } from '../../errors.js';
import { diagonalOf, networkOf, onFree, outflow } from '../../fd/network.js';
import { gridSolution } from '../../fd/solution.js';
import { linksOf, staggered } from '../../fd/stencil.js';
import { complex, mapParts } from '../../linalg/complex.js';
import {
  addMultiple,
  type ComplexIteration,
  type ComplexVector,
  conjugateResiduals,
} from '../../linalg/complex-krylov.js';
import { addScaled, dot, maxNorm } from '../../linalg/vector.js';
import { concatenate } from '../../problem/places.js';
import { chargesOf, givenCharges, onGrid } from '../differences.js';
import { angularFrequency, type ComplexExcitation, type ComplexMethod, type ComplexResponse } from './method.js';

/** Past this σ/ωε, rounding spoils the current that a material carries. */
const LARGEST_LOSS = 1e9;
/** Passes of refinement, what each gains, and the relative change that must be reached. */
const [PASSES, GAIN, SETTLED] = [3, 1e-6, 1e-6];

export const lossyDifferences: ComplexMethod = async (model, control) => {
  const omega = angularFrequency(model);
  const { box, scheme, contacts, warnings, permittivity, conductivity, grossCharge } = await onGrid(model, control);
  const { grid, sides, network } = box;
  const { size } = grid;
  const [kappa, loss] = [
    staggered(grid, permittivity),
    staggered(grid, [conductivity]).map((sigma) => sigma.map((s) => s / omega)),
  ];
  if (loss[0].some((value, cell) => value > LARGEST_LOSS * kappa[0][cell])) {
    const reason = `Finite differences need σ/ωε below ${LARGEST_LOSS.toExponential()}.`;
    throw new InputError(`${reason} Make so good a conductor one of the "conductors", or use finite elements.`, {
      key: ['materials'],
    });
  }
  // Each part takes its share of the links, as the electrodes have cut them.
  const uncut = linksOf(grid, box.kappa);
  const [realLinks, lossLinks] = [kappa, loss].map((part) =>
    linksOf(grid, part).map((link, at) => link && (link * box.links[at]) / uncut[at]),
  );
  const [a, b] = [networkOf(grid, realLinks, network.shunt), networkOf(grid, lossLinks)];
  const [fixed, lossy] = [box.held.slice(), diagonalOf(b)];
  for (const { key, nodes } of sides.filter(({ opening }) => opening)) {
    if (nodes.some((node) => lossy[node] > 0))
      throw new InputError('A lossy material meets this open side. Move the side out, or use finite elements.', {
        key: ['boundaries', key],
      });
    for (const node of nodes) fixed[node] = 1;
  }
  const flowOf = ({ re, im }: ComplexVector): ComplexVector => ({
    re: addScaled(outflow(a, re), 1, outflow(b, im)),
    im: addScaled(outflow(a, im), -1, outflow(b, re)),
  });
  let doubts = warnings;
  // A vector has one entry after those of the nodes, which carries the far potential.
  const solveSum = async (...given: Parameters<typeof scheme.solve>): Promise<Float64Array> => {
    const { u, farValue = 0, warnings: found } = await scheme.solve(...given);
    if (given[1]) doubts = [...warnings, ...found];
    return concatenate([u, [farValue]]);
  };
  const grounded = model.conductors.map(() => 0);
  const iteration: ComplexIteration = {
    apply: (x) => mapParts(flowOf(x), (part) => concatenate([onFree(part, fixed), [0]])),
    precondition: async ({ re, im }) => ({
      re: await solveSum(grounded, false, re),
      im: await solveSum(grounded, false, im),
    }),
    weights: diagonalOf(network).map((entry) => 1 / entry),
  };
  const realBox = {
    ...box,
    links: realLinks,
    resolved: { ...box.resolved, equation: { ...box.resolved.equation, diffusion: permittivity } },
  };

  async function respond({ voltages, sources }: ComplexExcitation): Promise<ComplexResponse> {
    const x = {
      re: await solveSum(
        voltages.map(({ re }) => re),
        sources,
      ),
      im: await solveSum(
        voltages.map(({ im }) => im),
        false,
      ),
    };
    const residual = (): ComplexVector => {
      const r = mapParts(iteration.apply(x), (part) => part.map((flow) => -flow));
      if (sources) addScaled(r.re.subarray(0, size), 1, onFree(scheme.load.slice(0, size), fixed));
      return r;
    };
    const peak = ({ re, im }: ComplexVector): number => Math.max(maxNorm(re), maxNorm(im));
    let [iterations, change] = [0, 0];
    for (let pass = 0; pass < PASSES; pass++) {
      const found = await conjugateResiduals(iteration, residual(), GAIN, 60);
      addMultiple(x, complex(1), found.x);
      [iterations, change] = [iterations + found.iterations, peak(found.x) / (peak(x) || 1)];
    }
    if (!(change < SETTLED))
      throw new SolveError(
        `The complex system does not settle: its last change was ${change.toExponential(1)}. Use finite elements.`,
      );
    const backwardError =
      peak(mapParts(residual(), (part) => iteration.weights.map((w, i) => w * part[i]))) / (peak(x) || 1);
    const [u, surplus] = [mapParts(x, (part) => part.subarray(0, size)), flowOf(x)];
    if (sources) addScaled(surplus.re, -1, box.load);
    const common = { solver: { kind: 'complex', iterations, backwardError }, warnings: doubts };
    const states = {
      re: { ...common, u: u.re, surplus: surplus.re, sources },
      im: { ...common, u: u.im, surplus: surplus.im, sources: false },
    };
    const charges = mapParts(surplus, (part) => chargesOf(box, part));
    const given = mapParts(states, (state) => givenCharges(model, box, state));
    return {
      potential: mapParts(states, (state) => gridSolution(realBox, state, {})),
      charges: charges.re.map((re, i) => complex(re, charges.im[i])),
      farPotential: mapParts(x, (part) => part[size]),
      grossCharge: () => (sources ? grossCharge : 0),
      sourceEnergy: () =>
        sources
          ? complex((dot(u.re, given.re) + dot(u.im, given.im)) / 2, (dot(u.re, given.im) - dot(u.im, given.re)) / 2)
          : complex(0),
      power: () =>
        b.conductances.reduce((total, link, e) => {
          const [i, j] = [b.ends[2 * e], b.ends[2 * e + 1]];
          return total + (omega * link * ((u.re[i] - u.re[j]) ** 2 + (u.im[i] - u.im[j]) ** 2)) / 2;
        }, 0),
    };
  }
  return { grounded: scheme.grounded, contacts, conductivity, respond };
};
