// Solves a case again by an independent method, and counts the digits on which the two agree.
import { InputError } from '../errors.js';
import { largest } from '../geometry/vector.js';
import { lazy } from '../memo.js';
import { mapCell } from '../mesh/cell-map.js';
import { blockOf, cellCount } from '../mesh/mesh.js';
import type { MethodName, SolveControl } from '../problem/problem.js';
import type { Solution } from '../problem/solution.js';
import { referenceCell } from '../reference/cell.js';
import { SYSTEM_EXTRAS } from '../study/result.js';
import type { CaseFiles } from './files.js';
import { runCase } from './run.js';
import type { Case } from './schema.js';
import { type Outcome, quantitiesOf } from './tolerance.js';

export interface CrossCheck {
  /** The second method, with its order, its unknowns and its own warnings. */
  readonly method: MethodName;
  readonly order: number;
  readonly dofs: number;
  readonly warnings: readonly string[];
  /** For each kind of quantity: the largest difference, over the largest value of that kind, and the digits it leaves. */
  readonly quantities: Readonly<Record<string, { readonly difference: number; readonly digits: number }>>;
  /** The fewest of those digits. */
  readonly digits: number;
}

/** The second method has at least this order, so that a first one of low order is measured against something better. */
const LEAST_ORDER = 4;
const SAMPLES = 100;

function counterpart(spec: Case): Case & { method: MethodName } {
  if (spec.magnetostatics)
    throw new InputError('Only finite elements solve magnetostatics.', { key: ['magnetostatics'] });
  const report = spec.report?.filter((extra) => !SYSTEM_EXTRAS.some((own) => own === extra));
  const method = spec.method === 'boundary-element' ? 'finite-element' : 'boundary-element';
  const element = { order: Math.max(...[spec.element.order].flat(), LEAST_ORDER) };
  return { ...spec, method, element, report, enforce: undefined, solver: undefined };
}

/** The middles of some cells, spread evenly over their numbers. */
function samplePoints({ piecewise: { mesh } }: Solution): Float64Array {
  const count = Math.min(SAMPLES, cellCount(mesh));
  const cells = Array.from({ length: count }, (_, k) => Math.floor((k * cellCount(mesh)) / count));
  const middle = (cell: number): Float64Array => Float64Array.from(referenceCell(blockOf(mesh, cell).shape).centre);
  return Float64Array.from(cells.flatMap((cell) => [...mapCell(mesh, cell, middle(cell)).points]));
}

function compare(first: Outcome, second: Outcome): CrossCheck['quantities'] {
  const onPanels = first.solution.panels ? first : second;
  const points = samplePoints(onPanels.solution);
  const fields = [first, second].map(({ solution }) => solution.evaluate(points));
  const shared = [...fields[0].values.keys()].filter((q) => fields.every(({ values }) => !Number.isNaN(values[q])));
  const [a, b] = [first, second].map(({ result }, k): Record<string, number[]> => {
    const both = Object.keys(first.result.fluxes).filter((name) => Object.hasOwn(second.result.fluxes, name));
    const fluxes = Object.fromEntries(both.map((name) => [name, result.fluxes[name]]));
    return { ...quantitiesOf({ ...result, fluxes }), solution: shared.map((q) => fields[k].values[q]) };
  });
  const grossFlux = lazy(() =>
    (onPanels.solution.panels ?? []).reduce(
      (sum, { measures, traces }) =>
        traces().fluxes.reduce((part, flux, j) => part + Math.abs(flux) * measures[j], sum),
      0,
    ),
  );
  const level = (): number => largest(a.solution);
  const typical: Record<string, (() => number) | undefined> = {
    potentials: level,
    'probe values': level,
    'probe gradients': () => largest(shared.flatMap((q) => [...fields[0].gradients.subarray(2 * q, 2 * q + 2)])),
    charges: grossFlux,
    fluxes: grossFlux,
    forces: () => Math.abs(first.result.energy ?? 0) / first.result.meshSize,
  };
  const entries = Object.entries(a).flatMap(([kind, values]) => {
    const size = Math.max(largest(values), largest(b[kind]));
    if (size === 0 || Number.isNaN(size)) return [];
    const gap = values.length === b[kind].length ? largest(values.map((value, k) => value - b[kind][k])) : size;
    // What vanishes, as by symmetry, is judged on the scale of its kind in the whole solution.
    const usual = gap > 0.1 * size ? (typical[kind]?.() ?? 0) : 0;
    const difference = gap / (size < 1e-3 * usual ? usual : size);
    return [[kind, { difference, digits: Math.min(Math.max(Math.floor(-Math.log10(difference)), 0), 15) }]];
  });
  return Object.fromEntries(entries);
}

/** Runs a case, with `crossCheck` in its result. Boundary elements go first, since they refuse more cases. */
export async function runCrossChecked(spec: Case, files: CaseFiles, control?: SolveControl): Promise<Outcome> {
  const other = counterpart(spec);
  const runOther = (): Promise<Outcome> =>
    runCase(other, files, control).catch((error) => {
      if (!(error instanceof InputError)) throw error;
      const reason = error.reason.replace(/ Use "method: finite-element"\.$/, '');
      throw new InputError(`The case cannot be cross-checked by "${other.method}". ${reason}`, error.place);
    });
  const early = other.method === 'boundary-element' ? await runOther() : undefined;
  const first = await runCase(spec, files, control);
  const second = early ?? (await runOther());
  const quantities = compare(first, second);
  const digits = Math.min(15, ...Object.values(quantities).map((quantity) => quantity.digits));
  const { order, dofs, warnings } = second.result;
  const crossCheck = { method: other.method, order, dofs, warnings, quantities, digits };
  const doubt = `The two methods agree to ${digits} digit${digits === 1 ? '' : 's'} only. Raise the order, or choose a smaller size.`;
  const all = [
    ...first.result.warnings,
    ...warnings.map((text) => `In the cross-check: ${text}`),
    ...(digits < 2 ? [doubt] : []),
  ];
  return { ...first, result: { ...first.result, crossCheck, warnings: all } };
}
