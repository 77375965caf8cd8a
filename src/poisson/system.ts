import { operatorDiagonal } from '../assembly/diagonal.js';
import { interpolate } from '../assembly/interpolate.js';
import { applyOperator } from '../assembly/operator.js';
import { wholeMatrix } from '../assembly/whole-matrix.js';
import { InputError, suggest } from '../errors.js';
import { extremeSingularValues, type InvertibleOperator } from '../linalg/singular-values.js';
import { multiply } from '../linalg/sparse.js';
import { lazy } from '../memo.js';
import type { Field } from '../problem/field.js';
import type { LinearSystem, MatrixKind } from '../problem/solution.js';
import type { DirectSolver } from './direct.js';
import { type Discretization, withoutFixed } from './discretization.js';
import { slacken } from './floating.js';

/** A solved system: A x = `load` on the free unknowns. */
export interface Solved {
  readonly discretization: Discretization;
  readonly load: Float64Array;
  readonly x: Float64Array;
  /** The factors, which are made on demand if they were released, or an iterative solver did without them. */
  readonly direct: () => Promise<DirectSolver>;
}

export function linearSystem({ discretization, load, x, direct }: Solved, exact: Field | undefined): LinearSystem {
  const { operator, fixed, floating } = discretization;
  const { space } = operator;
  const free = lazy(() => Int32Array.from(fixed.keys()).filter((dof) => !fixed[dof]));
  const restrict = (vector: Float64Array): Float64Array => Float64Array.from(free(), (dof) => vector[dof]);

  /** D A D on the free unknowns, for a diagonal D. */
  const whole = (solver: DirectSolver, scales: Float64Array): InvertibleOperator => {
    const unknowns = free();
    const through =
      (map: InvertibleOperator['apply'], factors: Float64Array): InvertibleOperator['apply'] =>
      (vector, transposed) => {
        const spread = new Float64Array(space.size);
        for (let k = 0; k < unknowns.length; k++) spread[unknowns[k]] = factors[k] * vector[k];
        const mapped = map(spread, transposed);
        return factors.map((factor, k) => factor * mapped[unknowns[k]]);
      };
    return {
      size: unknowns.length,
      apply: through((vector, transposed) => applyOperator(operator, vector, transposed), scales),
      solve: through(
        (vector, transposed) => solver.substitute(vector, transposed),
        scales.map((scale) => 1 / scale),
      ),
    };
  };
  const matrices: Record<MatrixKind, (solver: DirectSolver) => InvertibleOperator> = {
    full: (solver) => whole(solver, new Float64Array(free().length).fill(1)),
    scaled: (solver) =>
      whole(
        solver,
        restrict(operatorDiagonal(operator)).map((entry) => 1 / Math.sqrt(Math.abs(entry) || 1)),
      ),
    condensed: ({ condensed: { matrix }, solveSkeleton }) => ({
      size: matrix.size,
      apply: (vector, transposed) => multiply(matrix, vector, transposed),
      solve: solveSkeleton,
    }),
  };

  return {
    async conditioning(kind = 'full') {
      if (!Object.hasOwn(matrices, kind))
        throw new InputError(`There is no "${kind}" matrix. ${suggest(kind, Object.keys(matrices))}`);
      const { largest, smallest } = extremeSingularValues(matrices[kind](await direct()));
      return { largest, smallest, conditionNumber: largest / smallest };
    },
    assemble: () => ({ matrix: wholeMatrix(operator, free()), rightHandSide: restrict(load), solution: restrict(x) }),
    truncation() {
      if (!exact) throw new InputError('A truncation residual needs an exact solution.', { key: ['exact'] });
      const u = withoutFixed(interpolate(space, exact), fixed);
      if (floating) slacken(floating, space, u);
      return applyOperator(operator, u).reduce(
        (sum, entry, dof) => (fixed[dof] ? sum : sum + Math.abs(entry - load[dof])),
        0,
      );
    },
  };
}
