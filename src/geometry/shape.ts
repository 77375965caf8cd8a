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

/** A region of the line, the plane or space. */
export interface Shape {
  /** Undefined for a level set, which takes the dimension of the points it is asked about. */
  readonly dimension: number | undefined;
  readonly parts: readonly BoundaryPart[];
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
