// A problem's difference equations, closed and factorised once, and solved for any values of its electrodes.
import { addScaled, dot, maxNorm, sum } from '../linalg/vector.js';
import { lazy } from '../memo.js';
import { constantField } from '../problem/field.js';
import type { SolveControl } from '../problem/problem.js';
import type { SolverReport } from '../problem/solution.js';
import { checkCompatible } from '../problem/solution-parts.js';
import type { BoxEquations } from './box-equations.js';
import { diagonalOf, type Equations, outflow, residual } from './network.js';
import { closureOf } from './open/close.js';
import { gridSolver } from './solvers.js';
import { lump } from './stencil.js';

export interface NodalState {
  /** At the nodes of the box. */
  readonly u: Float64Array;
  /** A u − load within the box: the flux that each held or open node takes. */
  readonly surplus: Float64Array;
  /** Whether the source and the data of the sides act. */
  readonly sources: boolean;
  /** The limit of u in an open plane. */
  readonly farValue?: number;
  /** All the equations, with their load and solution, unless values on open sides feed back into them. */
  readonly system?: { readonly equations: Equations; readonly load: Float64Array; readonly u: Float64Array };
  readonly solver: SolverReport;
  readonly warnings: readonly string[];
}

export interface Scheme {
  /** Whether anything but the electrodes fixes the level of u. */
  readonly grounded: boolean;
  /** The load when the sources act, on the box's nodes and then on any beyond. */
  readonly load: Float64Array;
  /** `extra` is a further load on the box's nodes. */
  solve(voltages: readonly number[], sources: boolean, extra?: Float64Array): Promise<NodalState>;
}

/** The share of the gross source by which sampling it at the nodes may upset its balance. */
export const samplingSlack = ({ grid }: BoxEquations): number => Math.min(0.1, 2 / Math.min(...grid.cells) ** 2);

/** In the plane, the expansions have no term for a net flux. */
function netFluxWarnings({ grid, sides, held, load }: BoxEquations, surplus: Float64Array, sources: boolean): string[] {
  if (grid.dimension !== 2 || grid.axisymmetric || sides.some((side) => side.isMetal || side.held.includes(1)))
    return [];
  const charges = surplus.map((flux, node) => (held[node] ? flux : 0) + (sources ? load[node] : 0));
  if (Math.abs(sum(charges)) <= 0.01 * sum(charges.map(Math.abs))) return [];
  return [
    'A net flux leaves the open sides, which in the plane this condition cannot carry: the result depends on the size of the box. Balance the sources, or use "kelvin".',
  ];
}

/** `imbalance` makes the error for a net source that nothing can take up. */
export async function schemeOf(
  box: BoxEquations,
  control: SolveControl,
  imbalance?: (net: number) => Error,
): Promise<Scheme> {
  const { grid, sides, owners, problem, resolved } = box;
  const closure = closureOf(box, control.memoryLimit);
  const { feedback, extension, farValue } = closure ?? {};
  const network = extension?.network ?? box.network;
  const fixed = extension?.held.slice() ?? new Uint8Array(grid.size);
  fixed.set(box.held);
  for (const node of feedback?.nodes ?? []) fixed[node] = 1;
  const grounded =
    sides.some(({ held }) => held.includes(1)) ||
    network.shunt.some((value) => value !== 0) ||
    (closure !== undefined && !farValue);
  const isAdrift = !grounded && !box.held.includes(1);
  const isPinned = isAdrift && !feedback;
  if (isPinned) fixed[grid.size >> 1] = 1;
  const equations = { network, fixed };
  const volumes = lazy(() => lump(grid, constantField(1)));

  /** With nothing to take up a net source, the rest that sampling leaves is spread over the box. */
  function balance(load: Float64Array): string[] {
    const [net, gross] = [sum(box.load), sum(box.load.map(Math.abs))];
    const isOff = Math.abs(net) > Math.max(1e-6, samplingSlack(box)) * gross;
    if (isOff && imbalance) throw imbalance(net);
    const warnings = isOff ? checkCompatible(net, gross, '', closure !== undefined) : [];
    addScaled(load.subarray(0, grid.size), -net / sum(volumes()), volumes());
    return warnings;
  }
  const given = extension?.load.slice() ?? new Float64Array(grid.size);
  addScaled(given.subarray(0, grid.size), 1, box.load);
  const doubts = [...box.warnings, ...(isAdrift ? balance(given) : [])];
  const solver = await gridSolver(grid, equations, problem.solver ?? {}, control);

  /** The constant that makes u vanish far away, or gives it the mean of the exact solution, or else of zero. */
  function levelOf(u: Float64Array, load: Float64Array): number {
    if (farValue) return farValue(u, load);
    return (dot(volumes(), u) - (resolved.exact ? sum(lump(grid, resolved.exact.value)) : 0)) / sum(volumes());
  }

  async function solve(voltages: readonly number[], sources: boolean, extra?: Float64Array): Promise<NodalState> {
    const load = sources ? given.slice() : new Float64Array(given.length);
    if (extra) addScaled(load.subarray(0, grid.size), 1, extra);
    const all = new Float64Array(load.length);
    if (sources) all.set(box.values);
    owners.forEach((owner, node) => owner >= 0 && (all[node] = voltages[owner]));
    if (closure?.isExplicit) feedback?.values(all, load).forEach((value, q) => (all[feedback.nodes[q]] = value));
    const isCoupled = feedback !== undefined && !closure?.isExplicit;
    const { warnings = [], ...report } = await solver(load, all, isCoupled ? feedback : undefined);
    const scale = 2 * maxNorm(diagonalOf(network)) * maxNorm(all) + maxNorm(load);
    const backwardError = maxNorm(residual(equations, load, all)) / (scale || 1);
    const level = isPinned ? levelOf(all, load) : 0;
    const u = all.subarray(0, grid.size).map((value) => value - level);
    const surplus = addScaled(outflow(box.network, u), sources ? -1 : 0, box.load);
    return {
      ...{ u, surplus, sources },
      farValue: farValue && farValue(all, load) - level,
      system: isCoupled ? undefined : { equations, load, u: all },
      solver: { ...report, backwardError },
      warnings: [
        ...doubts,
        ...warnings,
        ...(closure?.warnings?.(u, surplus) ?? []),
        ...(isCoupled && !farValue ? netFluxWarnings(box, surplus, sources) : []),
      ],
    };
  }
  return { grounded, load: given, solve };
}
