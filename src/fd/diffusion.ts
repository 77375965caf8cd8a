// Euler's explicit step for ∂u/∂t = ∇·(κ∇u) − αu + f, on the stencil of the steady problem.
import { InputError } from '../errors.js';
import { checked, constantField, type Datum, valuesOf } from '../problem/field.js';
import { type Problem, withElement } from '../problem/problem.js';
import { datumField } from '../problem/resolve.js';
import type { Solution } from '../problem/solution.js';
import { boxEquations } from './box-equations.js';
import { diagonalOf, outflow } from './network.js';
import { refuseSide } from './sides.js';
import { gridSolution } from './solution.js';
import { lump, nodeSample } from './stencil.js';

/** Values are those at the nodes, with x changing fastest. */
export interface ExplicitDiffusion {
  /** The longest step that is taken: h² / 2dκ on a uniform grid in d dimensions. */
  readonly stableStep: number;
  /** A datum at the nodes, with the given values on the sides that have them. */
  start(initial: Datum): Float64Array;
  /** The values a time `dt` later, in a new array. */
  step(u: Float64Array, dt: number): Float64Array;
  /** For probes, fluxes, errors and pictures. */
  solution(u: Float64Array): Solution;
}

/** Forward Euler steps of ∂u/∂t = ∇·(κ∇u) − αu + f, by finite differences on the grid of a box. */
export function explicitDiffusion(problem: Omit<Problem, 'element' | 'method' | 'solver'>): ExplicitDiffusion {
  const box = boxEquations(withElement<Problem>({ ...problem, method: 'finite-difference' }));
  const { grid, sides, network, load, held, values } = box;
  const open = sides.find(({ opening }) => opening);
  if (open) throw refuseSide(open, 'Open sides hold for the steady state only. Give a value or a flux.');
  const volumes = lump(grid, constantField(1));
  // By Gershgorin's theorem, V⁻¹A has no eigenvalue above (2 Σ conductances + shunt) / V, and dt must not pass 2 / that.
  const stableStep = diagonalOf(network).reduce(
    (least, entry, i) => (held[i] ? least : Math.min(least, volumes[i] / Math.abs(entry - network.shunt[i] / 2))),
    Infinity,
  );
  const surplusOf = (u: Float64Array): Float64Array => {
    if (u?.length !== grid.size)
      throw new InputError(`Expected a value for each of the ${grid.size} nodes, as start() gives.`);
    return outflow(network, u).map((flow, i) => flow - load[i]);
  };
  return {
    stableStep,
    start(initial) {
      const field = datumField(initial, { dimension: grid.dimension, coordinates: problem.coordinates }, ['initial']);
      return valuesOf(checked(field, ['initial']), nodeSample(grid)).map((value, i) => (held[i] ? values[i] : value));
    },
    step(u, dt) {
      if (!(dt > 0 && dt < Infinity)) throw new InputError(`The time step must be positive and finite, but is ${dt}.`);
      if (dt > stableStep * (1 + 1e-12)) {
        const limit = `On this grid it may be at most ${stableStep.toPrecision(6)}, which is stableStep.`;
        throw new InputError(`The time step ${dt} is unstable. ${limit}`);
      }
      return surplusOf(u).map((surplus, i) => (held[i] ? values[i] : u[i] - (dt * surplus) / volumes[i]));
    },
    solution(u) {
      const solver = { kind: 'explicit', iterations: 0, backwardError: 0 };
      return gridSolution(box, { u, surplus: surplusOf(u), sources: true, solver, warnings: [] }, { solve: 0 });
    },
  };
}
