// Solves (A − jB) φ = b, where A comes from ε₀εᵣ and B from σ/ω, with one real factorisation of A + B. As both are
// semidefinite, the eigenvalues of (A + B)⁻¹(A − jB) lie on the segment from 1 to −j whatever the contrast, and a
// Krylov method gains a factor 1 + √2 or more at each step.
import { applyCouplings } from '../../assembly/coupling.js';
import { operatorDiagonal } from '../../assembly/diagonal.js';
import { applyOperator, type Operator } from '../../assembly/operator.js';
import { SolveError } from '../../errors.js';
import { complex, mapParts } from '../../linalg/complex.js';
import {
  addMultiple,
  type ComplexIteration,
  type ComplexVector,
  conjugateResiduals,
} from '../../linalg/complex-krylov.js';
import { inverse, product } from '../../linalg/row-major.js';
import { addScaled, dot, maxNorm } from '../../linalg/vector.js';
import { DirectSolver } from '../../poisson/direct.js';
import { withoutFixed } from '../../poisson/discretization.js';
import type { SolverSetUp } from '../../poisson/linear-solver.js';
import { createSolver } from '../../poisson/solvers.js';
import { checkpoint } from '../../problem/progress.js';
import type { SolverReport } from '../../problem/solution.js';
import { Stopwatch } from '../../problem/solution-parts.js';
import type { Levels } from './levels.js';

/** What each pass of refinement gains, unless less will do. */
const GAINS = [1e-7, 1e-7, 1e-12, 1e-7, 1e-7];
/** The error allowed in the real and in the imaginary part within each body, relative to that part. */
const TOLERANCE = 1e-11;
const MOST_ITERATIONS = 60;

type RealMap = (x: Float64Array) => Float64Array;

export interface ComplexSolved {
  /** In the basis of the `Levels`. */
  readonly x: ComplexVector;
  /** The last correction. If `report.roundOff` is its size, it is rounding noise. */
  readonly noise: ComplexVector;
  readonly report: SolverReport;
}

/** Takes the load, and a vector that has the fixed values. */
export type ComplexSolver = (load: ComplexVector, start: ComplexVector) => Promise<ComplexSolved>;

/** x ↦ TᵀKT x, in which no cell sees the level of its own body. */
function inLevels(levels: Levels, operator: Operator): RealMap {
  if (levels.isTrivial) return (x) => applyOperator(operator, x);
  const apart = { ...operator, space: levels.apart, couplings: undefined };
  return (x) => applyCouplings(operator.couplings ?? [], x, levels.join(applyOperator(apart, levels.split(x))), false);
}

/** (A + B)⁻¹. The floating anchors are held fixed in the factors, and then found from their Schur complement. */
async function inverseOfSum(
  setUp: SolverSetUp,
  { floating }: Levels,
  sum: RealMap,
): Promise<{ solve(r: Float64Array): Promise<Float64Array>; diagonal: Float64Array }> {
  const { discretization } = setUp;
  const fixed = discretization.fixed.slice();
  for (const anchor of floating) fixed[anchor] = 1;
  const solver = await createSolver({ ...setUp, discretization: { ...discretization, fixed } }, new Stopwatch());
  const pinned = async (r: Float64Array): Promise<Float64Array> => {
    const b = withoutFixed(r.slice(), fixed);
    return solver instanceof DirectSolver ? solver.substitute(b) : (await solver.solve(b)).x;
  };
  const diagonal = operatorDiagonal(discretization.operator);
  const [columns, modes]: Float64Array[][] = [[], []];
  for (const anchor of floating) {
    const mode = new Float64Array(fixed.length).fill(1, anchor, anchor + 1);
    const column = sum(mode);
    columns.push(column);
    modes.push(addScaled(mode, -1, await pinned(column)));
    diagonal[anchor] = column[anchor];
  }
  const n = floating.length;
  if (n === 0) return { solve: pinned, diagonal };
  const schur = inverse(Float64Array.from(columns.flatMap((column) => modes.map((mode) => dot(column, mode)))), n);
  const solve = async (r: Float64Array): Promise<Float64Array> => {
    const x = await pinned(r);
    const lacking = Float64Array.from(floating, (anchor, k) => r[anchor] - dot(columns[k], x));
    product(schur, lacking, n).forEach((level, k) => addScaled(x, level, modes[k]));
    return x;
  };
  return { solve, diagonal };
}

const peakOf = ({ re, im }: ComplexVector): number => Math.max(maxNorm(re), maxNorm(im));

/** `setUp` is that of A + B. */
export async function complexSolver(
  setUp: SolverSetUp,
  levels: Levels,
  real: Operator,
  loss: Operator,
): Promise<ComplexSolver> {
  const { fixed } = setUp.discretization;
  const [a, b] = [inLevels(levels, real), inLevels(levels, loss)];
  const { solve, diagonal } = await inverseOfSum(setUp, levels, (x) => addScaled(a(x), 1, b(x)));
  const iteration: ComplexIteration = {
    apply: ({ re, im }) => ({
      re: withoutFixed(addScaled(a(re), 1, b(im)), fixed),
      im: withoutFixed(addScaled(a(im), -1, b(re)), fixed),
    }),
    async precondition({ re, im }) {
      await checkpoint(setUp.control, 'iterate', 0);
      return { re: await solve(re), im: await solve(im) };
    },
    weights: diagonal.map((entry) => (entry === 0 ? 0 : 1 / Math.abs(entry))),
  };

  // The two parts of a residual are rounded apart, so refinement finds even a tiny part to its own relative accuracy.
  return async (load, start) => {
    const x = mapParts(start, (part) => part.slice());
    const residual = (): ComplexVector => {
      const r = mapParts(load, (part) => withoutFixed(part.slice(), fixed));
      addMultiple(r, complex(-1), iteration.apply(x));
      return r;
    };
    let [noise, iterations, error, previous] = [start, 0, 0, Infinity];
    for (const [pass, gain] of GAINS.entries()) {
      const found = await conjugateResiduals(iteration, residual(), gain, MOST_ITERATIONS);
      addMultiple(x, complex(1), (noise = found.x));
      iterations += found.iterations;
      const change = peakOf(noise);
      const least = Math.min(...[x.re, x.im].flatMap((part) => levels.peaks(part)).filter(Boolean));
      const isNoise = pass >= 2 && (change > 0.01 * previous || change < TOLERANCE * peakOf(x));
      error = isNoise ? change : found.reduction * change;
      if (isNoise || (pass > 0 && error <= TOLERANCE * least)) break;
      previous = change;
    }
    const relative = (v: ComplexVector): number =>
      peakOf(mapParts(v, (part) => part.map((r, i) => r * iteration.weights[i])));
    const [size, missed] = [peakOf(x), relative(residual())];
    const roundOff = error && Math.max(error / size, Number.EPSILON);
    if (!(roundOff < 0.02)) {
      throw new SolveError(
        'The complex system is singular to working precision. Give a very good conductor as one of the "conductors", or fit the mesh to the shapes with mesh: { size }.',
      );
    }
    return { x, noise, report: { kind: 'complex', iterations, backwardError: missed && missed / size, roundOff } };
  };
}
