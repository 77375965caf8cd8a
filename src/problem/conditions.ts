import type { Datum } from './field.js';
import type { Opening, OpenKind, OpenOptions } from './open.js';

/** u + ε κ∂ₙu = value + ε · flux. Dirichlet and Neumann conditions are its limits ε = 0 and ε = ∞. */
export interface Condition {
  readonly kind: 'dirichlet' | 'neumann' | 'robin' | 'open';
  readonly epsilon: Datum;
  readonly value: Datum;
  readonly flux: Datum;
  /** For an open boundary, in place of those three. */
  readonly opening?: Opening;
}

/** u = value. */
export const dirichlet = (value: Datum): Condition => ({ kind: 'dirichlet', epsilon: 0, value, flux: 0 });

/** κ∂ₙu = flux. */
export const neumann = (flux: Datum): Condition => ({ kind: 'neumann', epsilon: Infinity, value: 0, flux });

/** u + ε κ∂ₙu = value + ε · flux, where ε may vary along the boundary from 0 to `Infinity`. */
export function robin({ epsilon, value = 0, flux = 0 }: { epsilon: Datum; value?: Datum; flux?: Datum }): Condition {
  return { kind: 'robin', epsilon, value, flux };
}

/** The domain goes on beyond this boundary, without end and without sources. */
export function open(kind: OpenKind, options: OpenOptions = {}): Condition {
  return { ...neumann(0), kind: 'open', opening: { ...options, kind } };
}

export const FORMS = ['strong', 'nitsche', 'aubin', 'skew'] as const;
export const MAPPINGS = ['extrapolation', 'mixed', 'interpolation'] as const;
export const ROBIN_VARIANTS = ['full', 'coefficient', 'inconsistent'] as const;
export const TEST_POINTS = ['surrogate', 'true'] as const;

/** How boundary conditions enter the discrete problem. docs/method.md gives the formulas and the defaults. */
export interface Enforcement {
  readonly form?: (typeof FORMS)[number];
  readonly mapping?: (typeof MAPPINGS)[number];
  readonly robin?: (typeof ROBIN_VARIANTS)[number];
  /** Whether the penalty tests with v on the surrogate or on the true boundary. */
  readonly test?: (typeof TEST_POINTS)[number];
  /** A vertex counts as inside only if it is deeper than this many cell sizes. */
  readonly sliver?: number;
  /** c in 1/γ = cκ/h. */
  readonly penalty?: number;
}
