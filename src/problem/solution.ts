import type { Shape, Vector } from '../geometry/shape.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Field } from './field.js';
import type { Coordinates, Exact } from './problem.js';

/** Norms of the error, over the part of the active cells that lies in the true domain. `h1` is the seminorm. */
export interface Errors {
  readonly l1: number;
  readonly l2: number;
  readonly h1: number;
  readonly max: number;
}

/** Values at some points, with the components of each gradient interleaved. */
export interface PointValues {
  readonly values: Float64Array;
  readonly gradients: Float64Array;
}

/** A solution as one smooth function on each cell of a mesh: what pictures and file writers read. */
export interface Piecewise {
  /** For an embedded domain, the active cells alone. */
  readonly mesh: Mesh;
  /** The degree that represents the function on each cell. */
  readonly order: number;
  /** The function of one cell at reference points, which may lie outside it. Gradients are physical. */
  sample(cell: number, reference: Float64Array): PointValues;
}

/** How a domain lies in its background mesh. The surrogate boundary is the boundary of the active cells. */
export interface Embedding {
  readonly domain: Shape;
  readonly background: Mesh;
  /** The points x̄ of the surrogate boundary at which conditions are imposed, interleaved. */
  readonly surrogatePoints: Float64Array;
  /** The point x of the true boundary to which each is mapped. */
  readonly truePoints: Float64Array;
}

/** The open space beyond a circle or sphere, in which a solution answers at any distance. */
export interface FarField {
  readonly center: readonly number[];
  readonly radius: number;
  /** The limit of u − g·x far away, where g is the applied gradient. */
  readonly value: number;
}

/** The whole matrix, the one left by static condensation, or the whole one scaled to a unit diagonal. */
export type MatrixKind = 'full' | 'condensed' | 'scaled';

/** The extreme singular values of a matrix, and their ratio. */
export interface Conditioning {
  readonly largest: number;
  readonly smallest: number;
  /** The ratio of those two singular values. */
  readonly conditionNumber: number;
}

/** The linear system behind a solution, on the unknowns that no strong condition fixes. */
export interface LinearSystem {
  conditioning(kind?: MatrixKind): Promise<Conditioning>;
  /** A u = b before condensation, with the solution found. */
  assemble(): { matrix: SparseMatrix; rightHandSide: Float64Array; solution: Float64Array };
  /** ‖A u − b‖₁ for the interpolant u of the exact solution: the truncation error, free of conditioning. */
  truncation(): number;
}

/** How the linear system was solved. */
export interface SolverReport {
  readonly kind: string;
  /** Krylov iterations, or the steps of iterative refinement after a direct solve. */
  readonly iterations: number;
  /** ‖b − A u‖ / (‖A‖ ‖u‖ + ‖b‖). */
  readonly backwardError: number;
  /** About the error that rounding, or multigrid's tolerance, has left in u's coefficients, relative to the largest. */
  readonly roundOff?: number;
  /** For nonlinear materials: the steps taken, and by what share of the typical field their law is still missed. */
  readonly newton?: { readonly iterations: number; readonly misfit: number };
  /** After relaxation: the norm of the residuals that each sweep met, relative to that of the start. */
  readonly history?: readonly number[];
  /** The factor that `sor` used. */
  readonly omega?: number;
}

/** A boundary element. Its nodes, with their measures, are a quadrature rule on it. */
export interface SurfacePanel {
  /** Those of its boundary. An interface between materials has none. */
  readonly names: readonly string[];
  /** Points along it from end to end, interleaved. */
  readonly path: Float64Array;
  /** Its nodes, interleaved. */
  readonly points: Float64Array;
  /** The length, or the area of revolution, that each node stands for. */
  readonly measures: Float64Array;
  /** u at each node, and κ∂ₙu summed over both sides, which in electrostatics is the free surface charge density. */
  traces(): { readonly values: Float64Array; readonly fluxes: Float64Array };
}

/** What every method returns. */
export interface Solution {
  readonly dimension: number;
  /** If axisymmetric, points are (r, z), and measures, norms and fluxes are those of the whole body. */
  readonly coordinates?: Coordinates;
  /** The highest polynomial order of the elements. */
  readonly order: number;
  /** Unknowns before condensation, constrained ones included. */
  readonly dofs: number;
  /** The mean edge length of the cells. */
  readonly meshSize: number;
  /** Reasons to doubt the result. */
  readonly warnings: readonly string[];
  /** Wall time by phase. `solve` is the total. */
  readonly seconds: Readonly<Record<string, number>>;
  readonly solver: SolverReport;
  /** The problem's exact solution, if it has one. */
  readonly exact?: Field;
  /** u, as data for another problem. It continues a little way beyond the domain. */
  readonly trace: Field;
  /** κ∂ₙu, as boundary data for another problem. */
  readonly flux: Field;
  readonly piecewise: Piecewise;
  readonly embedding?: Embedding;
  /** With boundary elements. `piecewise` then has a mesh only to be looked at, which is made when it is first read. */
  readonly panels?: readonly SurfacePanel[];
  /** With a `kelvin` boundary. Errors, measure, fluxes and `piecewise` cover only the mesh within it. */
  readonly farField?: FarField;
  readonly system?: LinearSystem;
  /** If the solution is a complex amplitude, all else here is its real part, and this is the rest. */
  readonly imaginary?: Solution;
  /** Null outside the domain. */
  value(point: Vector): number | null;
  /** Null outside the domain. */
  gradient(point: Vector): number[] | null;
  /** Many points at once, interleaved. NaN outside the domain, unless `beyond` asks for the nearest cell's function. */
  evaluate(points: Float64Array, beyond?: boolean): PointValues;
  /** The length, area or volume of the true domain. */
  measure(): number;
  /** Against the problem's exact solution, another one, or a finer `Solution`. `h1` is NaN without a gradient. */
  errors(reference?: Exact | Solution): Errors;
  /** ∮ κ∂ₙu over each named part of the true boundary. */
  fluxes(): Record<string, number>;
}
