import type { Shape, Vector } from '../geometry/shape.js';
import type { Annulus } from '../mesh/annulus.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Element } from '../reference/element.js';
import type { Condition, Enforcement } from './conditions.js';
import type { Datum } from './field.js';
import type { Integrands } from './integrands.js';

/** A known solution: a formula, which is differentiated exactly, or a value with one datum for each derivative. */
export type Exact = Datum | { readonly value: Datum; readonly gradient: readonly Datum[] };

export const METHOD_NAMES = ['finite-element', 'boundary-element', 'finite-difference'] as const;
/** How a problem is discretised. */
export type MethodName = (typeof METHOD_NAMES)[number];

export const COORDINATE_SYSTEMS = ['cartesian', 'axisymmetric'] as const;
/** With `'axisymmetric'`, the plane is (r, z) of a body of revolution. */
export type Coordinates = (typeof COORDINATE_SYSTEMS)[number];

/** A source concentrated at a point; in a body of revolution, on the ring through it. `strength` is its whole integral. */
export interface PointSource {
  readonly at: Vector;
  readonly strength: number;
}

/** Only finite differences have these. */
export const RELAXATION_KINDS = ['jacobi', 'gauss-seidel', 'sor'] as const;
export const SOLVER_KINDS = ['auto', 'direct', 'multigrid', 'petsc', ...RELAXATION_KINDS] as const;

/** How the linear system is solved. */
export interface SolverOptions {
  readonly kind?: (typeof SOLVER_KINDS)[number];
  /** Where an iterative solver stops: for multigrid, the estimated error relative to the solution's largest value. */
  readonly tolerance?: number;
  readonly maxIterations?: number;
  /** For relaxation: the absolute part of the stopping rule. By default `tolerance` times the largest value. */
  readonly absoluteTolerance?: number;
  /** For `sor`: the factor, between 0 and 2. By default the optimal one. */
  readonly omega?: number;
  /** For `petsc`: how many MPI processes. Default 1. */
  readonly ranks?: number;
  /** For `petsc`: settings of its solver, such as `{ pc_type: 'gamg' }`. */
  readonly options?: Readonly<Record<string, string | number | boolean>>;
}

/** −∇·(κ∇u) + αu = f with its boundary conditions, and how to discretise it. */
export interface Problem {
  /** Default `'finite-element'`. */
  readonly method?: MethodName;
  readonly mesh: Mesh | Annulus;
  /** If `'axisymmetric'`, the plane of the mesh is (r, z), and the axis r = 0 needs no condition. */
  readonly coordinates?: Coordinates;
  /** A shape to embed in the mesh by the shifted boundary method. Sides of the mesh inside it stay fitted. */
  readonly domain?: Shape;
  readonly element: Element;
  /** κ, a scalar or a matrix by rows. Default 1. */
  readonly diffusion?: Datum | readonly (readonly Datum[])[];
  /** α. Default 0. */
  readonly reaction?: Datum;
  /** f. By default it follows from `exact`, or else is 0. */
  readonly source?: Datum;
  readonly pointSources?: readonly PointSource[];
  readonly exact?: Exact;
  /** By name, or `'*'` for every other part of the boundary. A part left out has zero flux. */
  readonly boundaries?: Readonly<Record<string, Condition>>;
  /** Further terms of the weak form, such as advection. */
  readonly integrands?: Integrands;
  readonly enforce?: Enforcement;
  readonly solver?: SolverOptions;
}

/** A problem for finite differences, which need no element. */
export type OnGrid<P> = Omit<P, 'method' | 'element'> & {
  readonly method: 'finite-difference';
  readonly element?: Element;
};

/** A problem for boundary elements, which take the length of their panels in place of a mesh. */
export type OnPanels = Omit<Problem, 'method' | 'mesh'> & {
  readonly method: 'boundary-element';
  readonly mesh: Problem['mesh'] | { readonly size: number };
};

/** Gives a problem for finite differences the element that stands for its grid. Any other is left as it is. */
export const withElement = <P extends Pick<Problem, 'method'>>(problem: P | OnGrid<P>): P =>
  (problem?.method === 'finite-difference' ? { ...problem, element: { basis: 'lagrange', order: 1 } } : problem) as P;

/** Control over a running solve. */
export interface SolveControl {
  readonly signal?: AbortSignal;
  /** Called now and then with the current phase, and the fraction of it that is done. */
  readonly onProgress?: (phase: string, fraction: number) => void;
  /** Bytes that the solve may take. In Node the default is the memory available. */
  readonly memoryLimit?: number;
  /** How the `petsc` solver is started. The defaults are LOBATTO_LAUNCHER, LOBATTO_PYTHON and LOBATTO_SCRATCH. */
  readonly petsc?: {
    /** A command such as `srun`, or its words. Default `mpiexec`. */
    readonly launcher?: string | readonly string[];
    /** A Python that has petsc4py. */
    readonly python?: string;
    /** A folder for temporary files that every node sees. */
    readonly scratch?: string;
  };
}
