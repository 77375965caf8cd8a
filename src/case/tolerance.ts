// Raises the order of a case until its results settle.
import { InputError } from '../errors.js';
import { largest } from '../geometry/vector.js';
import { lazy } from '../memo.js';
import type { Solution } from '../problem/solution.js';
import { MAX_ORDER } from '../reference/element.js';
import type { CaseResult } from './result.js';
import type { Case } from './schema.js';

export interface Outcome {
  /** The case that was solved, with the order that it came to. */
  readonly spec: Case;
  readonly solution: Solution;
  readonly result: CaseResult;
}

/** One order more would not do: it gains nothing where the solution is even or odd. */
export const ORDER_STEP = 2;
/** Past these a further step is not worth its time. */
const [HIGHEST_ORDER, MOST_UNKNOWNS] = [24, 2_000_000];

/** The same case, some orders higher. An annulus gains modes in proportion. */
export function withHigherOrder(spec: Case, modeFactor: number): Case {
  const { mesh, element } = spec;
  const order = Array.isArray(element.order) ? element.order.map((p) => p + ORDER_STEP) : element.order + ORDER_STEP;
  const modes = 'annulus' in mesh ? 2 * Math.ceil((modeFactor * mesh.annulus.modes) / 2) : 0;
  return {
    ...spec,
    mesh: 'annulus' in mesh ? { ...mesh, annulus: { ...mesh.annulus, modes } } : mesh,
    element: { ...element, order },
  };
}

/** The highest order that a solution's cells can take. */
export function orderLimit({ mesh }: Case, solution: Solution): number {
  if ('annulus' in mesh) return MAX_ORDER.interval;
  if ('size' in mesh) return MAX_ORDER.triangle;
  return Math.min(...solution.piecewise.mesh.blocks.map(({ shape }) => MAX_ORDER[shape]));
}

const numbersIn = (value: unknown): number[] =>
  typeof value === 'number'
    ? [value]
    : typeof value === 'object' && value
      ? Object.values(value).flatMap(numbersIn)
      : [];

/** The reported numbers by kind. Those of one kind have one unit, and are judged against the largest of them. */
export function quantitiesOf({
  conductors,
  energy,
  power,
  capacitance,
  line,
  inductance,
  probes,
  fluxes,
}: CaseResult): Record<string, number[]> {
  const states = Object.values(conductors ?? {});
  const kinds = {
    [conductors ? 'potentials' : 'probe values']: [
      states.map(({ voltage }) => voltage),
      probes.map(({ value }) => value),
    ],
    'probe gradients': probes.map(({ gradient }) => gradient),
    charges: states.map(({ charge }) => charge),
    forces: states.map(({ force }) => force),
    fluxes: energy === undefined ? fluxes : undefined,
    capacitances: capacitance?.matrix,
    energy,
    power,
    inductance,
    impedance: line?.impedance,
    'effective permittivity': line?.effectivePermittivity,
  };
  return Object.fromEntries(Object.entries(kinds).map(([kind, value]) => [kind, numbersIn(value)]));
}

/** The kind of quantity that changed most from one run to the next, and by what share. */
function largestChange(coarse: Outcome, { solution, result }: Outcome): { kind: string; change: number } {
  const [before, after] = [quantitiesOf(coarse.result), quantitiesOf(result)];
  const norm = lazy(() => solution.errors({ value: 0, gradient: Array(solution.dimension).fill(0) }).l2);
  const energy = Math.abs(result.energy ?? 0);
  const level = (): number => largest(after.potentials ?? []) || norm() / Math.sqrt(result.measure);
  const typical: Record<string, (() => number) | undefined> = {
    'probe gradients': () => level() / solution.meshSize,
    forces: () => energy / solution.meshSize,
    charges: () => energy / level(),
  };
  const changes = Object.entries(after).flatMap(([kind, values]) => {
    const size = largest(values);
    const change = largest(values.map((value, k) => value - before[kind][k])) / size;
    // What vanishes, as by symmetry, changes by as much as it is. The energy, or else u itself, answers for it.
    return size > 0 ? { kind, change, vanishes: change > 0.1 && size < 1e-3 * (typical[kind]?.() ?? Infinity) } : [];
  });
  const telling = changes.filter(({ vanishes }) => !vanishes);
  const isAnchored = telling.some(({ kind }) => kind === 'energy');
  if (!isAnchored && (telling.length < changes.length || result.probes.length === 0)) {
    telling.push({ kind: 'solution', change: norm() && coarse.solution.errors(solution).l2 / norm(), vanishes: false });
  }
  return telling.reduce(
    (worst, next) => (next.change <= worst.change ? worst : next),
    telling[0] ?? { kind: '', change: 0 },
  );
}

/** Runs a case at higher and higher orders, until two in a row agree to `tolerance` or no more can be gained. */
export async function settle(spec: Case, tolerance: number, run: (spec: Case) => Promise<Outcome>): Promise<Outcome> {
  let last = await run(spec);
  const limit = Math.min(orderLimit(spec, last.solution), Math.max(HIGHEST_ORDER, last.solution.order + ORDER_STEP));
  if (last.solution.order + ORDER_STEP > limit) {
    const reason = `A tolerance needs room to raise the order, which ends at ${limit}. Start from ${limit - ORDER_STEP} or less.`;
    throw new InputError(reason, { key: ['element', 'order'] });
  }
  const orders = [last.solution.order];
  const changes: number[] = [];
  let seconds = last.result.seconds.solve;
  for (;;) {
    const next = await run(withHigherOrder(last.spec, 1.5));
    const { kind, change } = largestChange(last, next);
    const { order, dofs } = next.solution;
    seconds += next.result.seconds.solve;
    orders.push(order);
    // Two steps that together do not halve the change show round-off, or a singularity that the order cannot reach.
    const isStalled = changes.push(change) > 3 && change > changes[changes.length - 3] / 2;
    const settled = change <= tolerance;
    last = next;
    if (!settled && !isStalled && order + ORDER_STEP <= limit && dofs < MOST_UNKNOWNS) continue;

    const mend =
      change < 1e-10 ? 'That is near round-off: ask for less.' : 'Refine the mesh, or grade it towards corners.';
    const warning = `The tolerance ${tolerance} was not reached: from order ${order - ORDER_STEP} to ${order}, the ${kind} still changed by ${change.toExponential(1)}, and the error may be larger than that. ${mend}`;
    const result = {
      ...next.result,
      estimate: { error: change, settled, orders },
      warnings: [...next.result.warnings, ...(settled ? [] : [warning])],
      seconds: { ...next.result.seconds, solve: seconds },
    };
    return { ...next, result };
  }
}
