// Vectors that pass between the parts of the multigrid are shared arrays, which their maker overwrites on its next call.
import type { Threads } from '../linalg/parallel.js';

export type VectorMap = (x: Float64Array) => Promise<Float64Array>;

/** An operator that is smoothed. What its products hold at fixed unknowns is never read. */
export interface Level {
  readonly apply: VectorMap;
  /** 1/Aᵢᵢ, or 0 for an unknown that the point smoother leaves alone. */
  readonly inverseDiagonal: Float64Array;
  /** Adds to x the exact solution on the boundary strip, for the residual r. */
  readonly solveStrip?: (r: Float64Array, x: Float64Array) => void;
  /** Products in each smoothing. */
  readonly degree: number;
  readonly threads: Threads;
}

/** The embedding P of a coarse space in a fine one. */
export interface Transfer {
  /** Pᵀ r. */
  readonly restrict: VectorMap;
  /** x += P c. */
  prolong(c: Float64Array, x: Float64Array): Promise<void>;
}
