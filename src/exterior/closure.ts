// What every kind of open boundary is given, and what it gives back. Data here carry no weight 2πr.
import type { Coupling } from '../assembly/coupling.js';
import type { Region } from '../assembly/region.js';
import type { Space } from '../assembly/space.js';
import type { Vector } from '../geometry/shape.js';
import type { Setting } from '../green/kernels.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Enforcement } from '../problem/conditions.js';
import type { Equation } from '../problem/equation.js';
import type { PointSource } from '../problem/problem.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import type { FarField, PointValues } from '../problem/solution.js';
import type { Element } from '../reference/element.js';

/** The part of a problem that stays the same from one right-hand side to the next. */
export interface OpenDomain {
  readonly region: Region;
  readonly setting: Setting;
  readonly element: Element;
  readonly enforce: Enforcement;
  /** For each piece of the region. Only the kinds count here, not the data. */
  readonly conditions: readonly ResolvedCondition[];
}

export interface OpenData {
  readonly space: Space;
  readonly equation: Equation;
  readonly conditions: readonly ResolvedCondition[];
  readonly pointSources: readonly PointSource[];
}

/** The solution outside the mesh, given the unknowns u. */
export interface Beyond {
  /** A cell whose level is that of the far field. */
  readonly cell: number;
  farField(u: Float64Array): FarField;
  /** Undefined for a point that is not in the open space. */
  at(u: Float64Array, point: Vector): PointValues | undefined;
}

/** An ordinary problem that stands for the open one. What it leaves out stays as it was. */
export interface Closure {
  readonly conditions: readonly ResolvedCondition[];
  readonly region?: Region;
  readonly equation?: Equation;
  /** Added to the matrix. They are asked for once. */
  couplings?(): Coupling[];
  /** Added to the right-hand side. */
  readonly load?: Float64Array;
  readonly beyond?: Beyond;
  warnings?(u: Float64Array): string[];
}

export interface Exterior {
  /** The mesh to solve on, if it has further cells after the region's. */
  readonly mesh?: Mesh;
  /** Whether some of those shrink to a point, which stalls multigrid. */
  readonly collapsed?: boolean;
  close(data: OpenData): Closure;
}
