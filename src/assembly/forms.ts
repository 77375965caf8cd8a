// Assembly for callers who bring their own forms and solvers.
import type { Vector } from '../geometry/shape.js';
import { InputError } from '../errors.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { locate } from '../mesh/locate.js';
import { checked, constantField, type Field, functionField, type PointFunction } from '../problem/field.js';
import type { Integrands } from '../problem/integrands.js';
import { cellFactors } from './cell-factors.js';
import { interpolate } from './interpolate.js';
import { assembleLoad } from './load.js';
import { sampleCell } from './sampling.js';
import type { Space } from './space.js';
import { wholeMatrix } from './whole-matrix.js';

const fieldOf = (f: PointFunction): Field => checked(functionField(f), []);

/** The matrix of ∫ integrand(u, v, x) over the cells, with a row for each test function v. */
export function assembleMatrix(space: Space, integrand: NonNullable<Integrands['cell']>): SparseMatrix {
  const form = { diffusion: [constantField(0)], reaction: constantField(0), integrand };
  const factors = space.blocks.map((block) => cellFactors(space.mesh, block, form));
  return wholeMatrix({ space, factors, additions: new Map() });
}

/** ∫ f v over the cells, for each test function v. */
export const assembleVector = (space: Space, f: PointFunction): Float64Array => assembleLoad(space, fieldOf(f));

/** The unknowns of the function that agrees with f at the Lagrange nodes. */
export const interpolateField = (space: Space, f: PointFunction): Float64Array => interpolate(space, fieldOf(f));

/** The value and the gradient, at a point, of the function with the given unknowns. Null outside the mesh. */
export function evaluateField(
  space: Space,
  unknowns: Float64Array,
  point: Vector,
): { value: number; gradient: number[] } | null {
  if (unknowns.length !== space.size)
    throw new InputError(`The space has ${space.size} unknowns, not ${unknowns.length}.`);
  const found = locate(space.mesh, point);
  if (!found) return null;
  const { values, gradients } = sampleCell(space, unknowns, found);
  return { value: values[0], gradient: Array.from(gradients) };
}
