import { InputError, suggest } from '../errors.js';
import type { Run } from './run.js';

export const NORMS = ['l1', 'l2', 'h1', 'max'] as const;
export type Norm = (typeof NORMS)[number];

/** The keys of a row that are not results. */
const BOOKKEEPING = ['index', 'set', 'labels', 'sample', 'version'];

/** The number at a dotted path of a row, such as `errors.l2` or `probes.0.value`; NaN if there is none. */
export function quantityOf(row: unknown, path: string): number {
  if (typeof row !== 'object' || row === null) return NaN;
  const values = row as Record<string, unknown>;
  const own = values[path];
  if (typeof own === 'number') return own;
  // A name, such as a boundary's, may itself hold dots.
  for (let dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
    const found = quantityOf(values[path.slice(0, dot)], path.slice(dot + 1));
    if (!Number.isNaN(found)) return found;
  }
  return NaN;
}

/** The path of every number in the results of some runs. */
export function quantityPaths(runs: readonly Run[]): string[] {
  const paths = new Set<string>();
  const walk = (value: unknown, path: string): void => {
    if (typeof value === 'number') paths.add(path);
    if (typeof value !== 'object' || value === null) return;
    for (const [key, child] of Object.entries(value)) walk(child, `${path}.${key}`);
  };
  for (const run of runs) {
    for (const [key, value] of Object.entries(run)) if (!BOOKKEEPING.includes(key)) walk(value, key);
  }
  return [...paths];
}

/** Whether a path is the given one, or lies under it. */
export const isUnder = (path: string, head: string): boolean => path === head || path.startsWith(`${head}.`);

/** The paths that some names stand for: `fluxes` is every flux. A name that no run has is refused. */
export function expandQuantities(runs: readonly Run[], names: readonly string[]): string[] {
  const paths = quantityPaths(runs);
  const expanded = names.flatMap((name) => {
    const found = paths.filter((path) => isUnder(path, name));
    if (found.length > 0 || paths.length === 0) return found;
    throw new InputError(`No run has the result "${name}". ${suggest(name, paths)}`);
  });
  return [...new Set(expanded)];
}

interface Description {
  readonly name: string;
  /** The name in LaTeX, and in the notation of a chart's axis. */
  readonly latex?: string;
  readonly axis?: string;
}

const KNOWN: Readonly<Record<string, Description>> = {
  'errors.l1': { name: 'L1 error', latex: '$L^1$ error', axis: '$L^1$ error' },
  'errors.l2': { name: 'L2 error', latex: '$L^2$ error', axis: '$L^2$ error' },
  'errors.h1': { name: 'H1 error', latex: '$H^1$ error', axis: '$H^1$ seminorm error' },
  'errors.max': { name: 'max error', latex: '$L^\\infty$ error', axis: '$L^∞$ error' },
  conditionNumber: { name: 'cond', latex: '$\\kappa_2$', axis: 'condition number' },
  condensedConditionNumber: {
    name: 'cond condensed',
    latex: '$\\kappa_2$ condensed',
    axis: 'condition number, condensed',
  },
  scaledConditionNumber: { name: 'cond scaled', latex: '$\\kappa_2$ scaled', axis: 'condition number, scaled' },
  'singularValues.largest': { name: 'σ max', latex: '$\\sigma_{\\max}$', axis: 'largest singular value' },
  'singularValues.smallest': { name: 'σ min', latex: '$\\sigma_{\\min}$', axis: 'smallest singular value' },
  truncation: { name: 'truncation', latex: '$\\|Au-b\\|_1$', axis: 'truncation residual $‖Au − b‖_1$' },
};

/** Whether it is one of the errors or the measures of conditioning: positive, and of any magnitude. */
export const isStandard = (path: string): boolean => Object.hasOwn(KNOWN, path);

export const describeQuantity = (path: string): Description => (isStandard(path) ? KNOWN[path] : { name: path });

/** What is shown unless the user chooses: energy, lines or charges; errors and conditioning; or else fluxes and probes. */
export function defaultQuantities(runs: readonly Run[]): string[] {
  const paths = quantityPaths(runs);
  const standard = Object.keys(KNOWN).filter((path) => paths.includes(path));
  const like = (pattern: RegExp): string[] => paths.filter((path) => pattern.test(path));
  const isLossy = paths.includes('power');
  const forces = like(/^conductors\..*\.force\.\d$/);
  const statics = [
    ...like(isLossy ? /^conductors\..*\.current\...$/ : /^conductors\..*\.charge$/).slice(0, 4),
    ...forces.filter((path) => path.slice(0, -1) === forces[0].slice(0, -1)),
    ...like(
      isLossy
        ? /^(energy|power|line\.(impedance\.re|attenuation))$/
        : /^(energy|inductance|line\.(impedance|effectiveP.*))$/,
    ),
  ];
  if (statics.length > 0) return [...statics, ...standard.filter((path) => !/^errors\.(l1|max)$/.test(path))];
  if (standard.length > 0) return standard;
  return paths.filter((path) => /^fluxes\.|^probes\.\d+\.value$/.test(path)).slice(0, 6);
}

export const chosenQuantities = (runs: readonly Run[], names?: readonly string[]): string[] =>
  names ? expandQuantities(runs, names) : defaultQuantities(runs);
