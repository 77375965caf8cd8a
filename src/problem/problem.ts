import type { Shape } from '../geometry/shape.js';
import type { Annulus } from '../mesh/annulus.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Element } from '../reference/element.js';
import type { Condition, Enforcement } from './conditions.js';
import type { Datum } from './field.js';
import type { Integrands } from './integrands.js';

/** A known solution: a formula, which is differentiated exactly, or a value with one datum for each derivative. */
export type Exact = Datum | { readonly value: Datum; readonly gradient: readonly Datum[] };

export const SOLVER_KINDS = ['auto', 'direct'] as const;

export interface SolverOptions {
  readonly kind?: (typeof SOLVER_KINDS)[number];
  /** The relative residual at which an iterative solver stops. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
}

/** −∇·(κ∇u) + αu = f with its boundary conditions, and how to discretise it. */
export interface Problem {
  readonly mesh: Mesh | Annulus;
  /** A shape to embed in the mesh by the shifted boundary method. Sides of the mesh inside it stay fitted. */
  readonly domain?: Shape;
  readonly element: Element;
  /** κ, a scalar or a matrix by rows. Default 1. */
  readonly diffusion?: Datum | readonly (readonly Datum[])[];
  /** α. Default 0. */
  readonly reaction?: Datum;
  /** f. By default it follows from `exact`, or else is 0. */
  readonly source?: Datum;
  readonly exact?: Exact;
  /** By name, or `'*'` for every other part of the boundary. A part left out has zero flux. */
  readonly boundaries?: Readonly<Record<string, Condition>>;
  /** Further terms of the weak form, such as advection. */
  readonly integrands?: Integrands;
  readonly enforce?: Enforcement;
  readonly solver?: SolverOptions;
}

/** Control over a running solve. */
export interface SolveControl {
  readonly signal?: AbortSignal;
  /** Called now and then with the current phase, and the fraction of it that is done. */
  readonly onProgress?: (phase: string, fraction: number) => void;
  /** Bytes that the solve may take. In Node the default is the memory available. */
  readonly memoryLimit?: number;
}
