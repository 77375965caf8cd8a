/** A dense addition to the matrix that belongs to no one cell, such as a condition that is not local. */
export interface Coupling {
  /** Unknowns of vertices, edges and faces, never of a cell's interior. */
  readonly dofs: Int32Array;
  /** Column-major. */
  readonly values: Float64Array;
  readonly symmetric: boolean;
  /** About where its unknowns lie. */
  readonly centre: ArrayLike<number>;
}

/** Adds the couplings' product with x, or their transposes', to y. */
export function applyCouplings(
  couplings: readonly Coupling[],
  x: Float64Array,
  y: Float64Array,
  transposed: boolean,
): Float64Array {
  for (const { dofs, values } of couplings) {
    for (let j = 0, at = 0; j < dofs.length; j++) {
      if (transposed) for (let i = 0; i < dofs.length; i++) y[dofs[j]] += values[at++] * x[dofs[i]];
      else for (let i = 0; i < dofs.length; i++) y[dofs[i]] += values[at++] * x[dofs[j]];
    }
  }
  return y;
}
