import type { Vector } from '../geometry/shape.js';

/** A trial or test function at one point. */
export interface Jet {
  readonly value: number;
  readonly gradient: Vector;
}

/** A function at the point x of the true boundary, and at the point x̄ of the surrogate boundary that maps to it. */
export interface BoundaryJet extends Jet {
  readonly surrogate: Jet;
}

/** Where a boundary integrand is evaluated. On a fitted boundary the surrogate and the true quantities coincide. */
export interface BoundaryPlace {
  readonly point: Vector;
  readonly normal: Vector;
  readonly surrogatePoint: Vector;
  readonly surrogateNormal: Vector;
  /** The names of this part of the boundary. */
  readonly names: readonly string[];
}

/**
 * Terms added to the left side of the weak form. Each must be linear in u and in v: it is called with unit values and
 * gradients to read off its coefficients, so its cost does not grow with the size of the basis.
 */
export interface Integrands {
  /** Integrated over the cells. */
  readonly cell?: (u: Jet, v: Jet, x: Vector) => number;
  /** Integrated over the fitted and the surrogate boundary. */
  readonly boundary?: (u: BoundaryJet, v: BoundaryJet, place: BoundaryPlace) => number;
}

/** The jet with a 1 in the given slot: slots 0 … d − 1 are the gradient, and slot d is the value. */
export const unitJet = (dimension: number, slot: number): Jet => ({
  value: slot === dimension ? 1 : 0,
  gradient: Array.from({ length: dimension }, (_, k) => (k === slot ? 1 : 0)),
});
