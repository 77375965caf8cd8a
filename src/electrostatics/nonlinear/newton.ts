// Newton's method for nonlinear dielectrics, on any discretisation. It minimises the complementary energy, a convex
// function of D, over the displacements that meet Gauss's law. For W = α|p|⁴ that is smooth, whereas as a function of
// E the energy has infinite curvature at 0, about which Newton's method in φ would swing. Each step solves a linear
// problem with p = χE + p₀, the law's tangent at the present D.
import { SolveError } from '../../errors.js';
import { EPS0 } from '../../expression/vocabulary.js';
import { addScaled, combine } from '../../linalg/vector.js';
import type { SolveControl } from '../../problem/problem.js';
import { checkpoint } from '../../problem/progress.js';
import { Circuit } from '../circuit.js';
import type { Response, System } from '../method.js';
import type { Model } from '../model.js';
import type { LocalState } from './invert.js';
import { checkConvex, excessEnergy, inner, polarize, secantTangent, type Sites, stateAt } from './medium.js';
import { type Tangent, tangentAt, vacuumTangent } from './medium.js';

/** What a numerical method has to offer. */
export interface Polarizable {
  readonly sites: Sites;
  /** The system in which the sites have the permittivity ε₀ + χ. Its `sourceEnergy` knows nothing of p₀. */
  linearize(tangent: Tangent): Promise<System>;
  /** E at the sites, and the range of the potential over the size of the problem. */
  fieldsOf(response: Response): { fields: Float64Array; overall: number };
}

/** The misfit of the law that ends the iteration, that at which it may stall in silence, and that at which it fails. */
const [TOLERANCE, QUIET, FAILED] = [1e-11, 1e-8, 1e-4];
const MOST_STEPS = 60;
/** The limits on χ: the first, and the highest to which slow progress raises it. */
const [CONTRAST, MOST_CONTRAST] = [1e6, 1e10];

/** A solution of a linear problem, or a mixture of some: E is a gradient, and D meets Gauss's law. */
interface Iterate {
  readonly fields: Float64Array;
  readonly displacements: Float64Array;
  /** What the law makes of that D. */
  readonly state: LocalState;
}

interface Solved extends Iterate {
  readonly system: System;
  readonly typical: number;
  /** The root mean square of E − E(D), over the typical field. */
  readonly misfit: number;
}

const difference = (a: Float64Array, b: Float64Array): Float64Array => addScaled(a.slice(), -1, b);

const rootMeanSquare = (sites: Sites, v: Float64Array): number =>
  Math.sqrt(inner(sites, v, v) / sites.weights.reduce((a, b) => a + b, 0));

/**
 * The point of least energy on the way from one iterate to another, or a little beyond. The slope there is
 * ∫ δD·(E(D) − E) over the sites alone: in linear media E(D) = E, and ∫ δD·E over everything is the sources' work.
 */
function lineSearch(sites: Sites, from: Iterate, to: Iterate): Iterate {
  const step = difference(to.displacements, from.displacements);
  const slopeAt = ({ state, fields }: Iterate): number => inner(sites, step, difference(state.fields, fields));
  const first = slopeAt(from);
  let [t, trial] = [1, to];
  let [low, high] = [0, Infinity];
  for (let tries = 0; first < 0 && tries < 40; tries++) {
    const left = slopeAt(trial) / first;
    if (Math.abs(left) < 0.25 || (left > 0 && t >= 4)) break;
    if (left > 0) low = t;
    else high = t;
    if (high === Infinity) t *= 2;
    else t = low > 0 ? Math.sqrt(low * high) : t / Math.max(1.5, Math.cbrt(1 - left) || 10);
    const mix = (a: Float64Array, b: Float64Array): Float64Array => combine(a.slice(), 1 - t, t, b);
    const displacements = mix(from.displacements, to.displacements);
    const state = stateAt(sites, displacements, mix(from.state.polarizations, to.state.polarizations));
    trial = { fields: mix(from.fields, to.fields), displacements, state };
  }
  return trial;
}

/** The last linear system, with the energy and the report of the nonlinear problem. */
function converged(sites: Sites, { system, state, misfit }: Solved, iterations: number): System {
  const doubt = `Newton's method met the material law only to ${misfit.toPrecision(2)} of the typical field.`;
  return {
    ...system,
    async respond(excitation) {
      const response = await system.respond(excitation);
      const { potential } = response;
      return {
        ...response,
        potential: {
          ...potential,
          solver: { ...potential.solver, newton: { iterations, misfit } },
          get warnings() {
            return [...potential.warnings, ...(misfit > QUIET ? [doubt] : [])];
          },
        },
        sourceEnergy: () => response.sourceEnergy() + excessEnergy(sites, state),
      };
    },
  };
}

/**
 * The linear system that touches the nonlinear one at its solution. With the sources on and the conductors settled it
 * gives that solution, and with them off it gives the response to small signals.
 */
export async function solveNonlinear(model: Model, method: Polarizable, control: SolveControl): Promise<System> {
  const { sites } = method;
  if (sites.weights.length === 0) return method.linearize(vacuumTangent(sites));
  async function solve(tangent: Tangent): Promise<Solved> {
    const system = await method.linearize(tangent);
    const { response } = await new Circuit(model, system).settle(model.conductors, true);
    const { fields, overall } = method.fieldsOf(response);
    const p = polarize(sites, tangent, fields);
    const displacements = addScaled(p.slice(), EPS0, fields);
    const state = stateAt(sites, displacements, p);
    const typical = Math.max(overall, rootMeanSquare(sites, fields));
    const gap = rootMeanSquare(sites, difference(state.fields, fields));
    return { system, fields, displacements, state, typical, misfit: gap && gap / typical };
  }

  const empty = await solve(vacuumTangent(sites));
  checkConvex(sites, empty.state, false);
  let last = await solve(secantTangent(sites, empty.fields, CONTRAST * EPS0));
  let current = lineSearch(sites, empty, last);
  let best: Solved | undefined;
  let [contrast, idle, steps] = [CONTRAST, 0, 0];
  while (steps < MOST_STEPS && !(best && (best.misfit <= TOLERANCE || (best.misfit < FAILED && idle >= 4)))) {
    await checkpoint(control, 'newton', Math.min(1, Math.max(0, Math.log(last.misfit) / Math.log(TOLERANCE)) || 0));
    last = await solve(tangentAt(sites, current.state, last.typical, contrast));
    steps++;
    idle = best && !(last.misfit < 0.7 * best.misfit) ? idle + 1 : 0;
    if (idle > 0 && last.misfit < FAILED) contrast = Math.min(100 * contrast, MOST_CONTRAST);
    if (!best || last.misfit < best.misfit) best = last;
    if (best.misfit > TOLERANCE) current = lineSearch(sites, current, last);
  }
  best ??= last;
  checkConvex(sites, best.state, true);
  if (best.misfit < FAILED) return converged(sites, best, steps);
  throw new SolveError(
    `Newton's method did not converge: after ${steps} steps the material law is missed by ${best.misfit.toPrecision(2)} of the typical field. Check that the energy is smooth and convex, and in J/m³ for p in C/m².`,
  );
}
