import type { Curve } from './curve.js';

/** A point or a vector: as many numbers as the space has dimensions. */
export type Vector = ArrayLike<number>;

/** A point of a shape's boundary. */
export interface BoundaryPoint {
  readonly point: number[];
  /** The outward unit normal. At a corner it is that of the face that `part` names, never a blend. */
  readonly normal: number[];
  /** An index into the shape's `parts`. */
  readonly part: number;
}

/** One connected or separate piece of boundary that takes one condition: the boundary of one primitive shape. */
export interface BoundaryPart {
  /** The names it answers to, most specific first: the primitive's own, then those of the combinations around it. */
  readonly names: readonly string[];
}

/** A box with sides along the axes. */
export interface Bounds {
  readonly min: Vector;
  readonly max: Vector;
}

/** A piece of a primitive's boundary: the part, within `bounds`, of the zero set of a smooth function. */
export interface Sheet {
  /** The function's degree as a polynomial; Infinity if nothing is known of it. */
  readonly degree: number;
  /** Undefined if the sheet may be anywhere. */
  readonly bounds: Bounds | undefined;
  /** The function, which is negative on the primitive's side. */
  value(point: Vector): number;
  /** Writes the function's gradient. `scale` is as for `Shape.distance`. */
  gradient(point: Vector, scale: number, out: number[]): void;
  /** The points of the sheet that are nearer to `point` than their neighbours are. */
  feet(point: Vector, scale: number): number[][];
}

/** A sheet, and the index of its part in a shape. */
export interface Face {
  readonly sheet: Sheet;
  readonly part: number;
}

/** What the searches and the quadrature need to know of a primitive or a combination. */
export interface Region {
  /** The largest coordinate that defines it, which sets its round-off; 0 if unknown. */
  readonly magnitude: number;
  /** Whether `clearance` is the distance itself, up to `reach`. */
  readonly exact: boolean;
  /** Whether the point is inside. On a sheet, to round-off, the answer may be either. */
  inside(point: Vector): boolean;
  /** A cheap lower bound of the distance to the boundary, negative inside. It need not exceed `reach`. */
  clearance(point: Vector, reach: number): number;
  /** The faces that may come within `radius` of the point, buried ones too, in the order of their parts. */
  faces(point: Vector, radius: number): Face[];
}

/** A smooth piece of a primitive's boundary in the plane. */
export interface OutlineCurve {
  readonly curve: Curve;
  /** An index into the shape's `parts`. */
  readonly part: number;
  /** Whether it is a thin plate, which encloses nothing. */
  readonly plate: boolean;
}

/** A shape in the plane as curves. `arrange` makes its true boundary of them. */
export interface Outline {
  /** Whether any of its curves is a plate. */
  readonly thin: boolean;
  /** A box around the shape; undefined if a level set leaves that open. */
  readonly bounds: Bounds | undefined;
  /** The curves of all its primitives, buried ones too. Level sets are traced at least as far as `within` goes. */
  curves(within?: Bounds): readonly OutlineCurve[];
}

/** A region of the line, the plane or space. */
export interface Shape {
  /** Undefined for a level set, which takes the dimension of the points it is asked about. */
  readonly dimension: number | undefined;
  readonly parts: readonly BoundaryPart[];
  readonly region: Region;
  /** It has no curves unless the shape is 2D. */
  readonly outline: Outline;
  /** Whether the point lies in the closed region. */
  contains(point: Vector): boolean;
  /**
   * The distance to the boundary, negative inside. `scale` is a length over which the boundary is simple, such as
   * the size of a mesh cell; a level set searches with steps of that size. Within a few `scale` of the boundary the
   * result is the true distance; farther away only its sign, and that it is large, can be relied on.
   */
  distance(point: Vector, scale: number): number;
  /** The nearest point of the boundary, exact to round-off; undefined if none is found within several `scale`. */
  closest(point: Vector, scale: number): BoundaryPoint | undefined;
  /** The first point at which the segment from `from` to `to` meets the boundary, if it does. */
  crossing(from: Vector, to: Vector): BoundaryPoint | undefined;
}
