// The levels: Lagrange elements whose order halves down to 1, and then either a factorisation or aggregates.
import { condense } from '../assembly/condense.js';
import { operatorDiagonal } from '../assembly/diagonal.js';
import { productOf } from '../assembly/operator.js';
import type { OperatorProduct } from '../assembly/product.js';
import { skeletonOf } from '../assembly/skeleton.js';
import { wholeMatrix } from '../assembly/whole-matrix.js';
import { factorize } from '../linalg/factorize.js';
import { factorizeSparse } from '../linalg/factorize-sparse.js';
import { ONE_THREAD, sharedFloat64, type Threads } from '../linalg/parallel.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import type { SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import { diagonalOf, smoothedAggregates } from './aggregation.js';
import { coarsen, fitFactors, type System } from './coarsen.js';
import { factorsOrderOne, productSeconds, smoothingDegree } from './cost.js';
import { inOtherBasis, twice, vCycle } from './cycle.js';
import type { Level, Transfer, VectorMap } from './level.js';
import { matrixProduct, multiplyRows, transposeRows } from './sparse-rows.js';
import { createStrip, type Strip } from './strip.js';
import { type Survey, surveyOf } from './survey.js';
import { orderTransfer } from './transfer.js';

/** Aggregation ends at a matrix this small. */
const COARSEST = 1000;
const ALGEBRAIC_DEGREE = 2;
/** A product of fewer seconds, or with a matrix of fewer entries, is over before another thread has woken. */
const [LEAST_PARALLEL_SECONDS, LEAST_PARALLEL_ENTRIES] = [1e-3, 500_000];

interface Setting {
  readonly survey: Survey;
  readonly threads: Threads;
  readonly control: SolveControl;
  readonly aggregates: boolean;
  /** Reports that one more level is under way, and lets the solve be cancelled. */
  readonly pause: () => Promise<void>;
}

const threadsFor = ({ operator }: System, threads: Threads): Threads =>
  productSeconds(operator) < LEAST_PARALLEL_SECONDS ? ONE_THREAD : threads;

function pointParts(
  diagonal: Float64Array,
  fixed?: Uint8Array,
  strip?: Strip,
): Pick<Level, 'inverseDiagonal' | 'solveStrip'> {
  const inverseDiagonal = sharedFloat64(diagonal.length);
  for (let i = 0; i < diagonal.length; i++)
    if (!fixed?.[i] && diagonal[i] !== 0) inverseDiagonal[i] = 1 / Math.abs(diagonal[i]);
  for (const dof of strip?.unknowns ?? []) inverseDiagonal[dof] = 0;
  return { inverseDiagonal, solveStrip: strip?.solve };
}

async function stripOf(system: System, { survey: { stripCells }, control }: Setting): Promise<Strip | undefined> {
  const { signal, memoryLimit } = control;
  return stripCells.length > 0 ? createStrip(system, stripCells, { signal, memoryLimit }) : undefined;
}

/** An exact solver as a map between shared vectors. */
function exactly(solve: (b: Float64Array) => Float64Array, size: number): VectorMap {
  const x = sharedFloat64(size);
  return async (b) => {
    x.set(solve(b));
    return x;
  };
}

/** The first level by aggregation is that of order 1, whose `system` is given. */
async function algebraicInverse(matrix: SparseMatrix, setting: Setting, system?: System): Promise<VectorMap> {
  await setting.pause();
  const { size } = matrix;
  if (size === 0) return async (b) => b;
  if (!system && size <= COARSEST) return exactly((await factorizeSparse(matrix)).solve, size);
  const threads = matrix.values.length < LEAST_PARALLEL_ENTRIES ? ONE_THREAD : setting.threads;
  const y = sharedFloat64(size);
  const apply: VectorMap = (x) => multiplyRows({ matrix, x, y, add: false }, threads);
  const parts = pointParts(diagonalOf(matrix), system?.fixed, system && (await stripOf(system, setting)));
  const up = smoothedAggregates(matrix, parts.inverseDiagonal, system?.fixed);
  const down = transposeRows(up);
  const restricted = sharedFloat64(down.size);
  const transfer: Transfer = {
    restrict: (x) => multiplyRows({ matrix: down, x, y: restricted, add: false }, threads),
    prolong: async (x, y) => void (await multiplyRows({ matrix: up, x, y, add: true }, threads)),
  };
  const coarse = await algebraicInverse(matrixProduct(down, matrixProduct(matrix, up)), setting);
  const cycle = await vCycle({ apply, ...parts, degree: ALGEBRAIC_DEGREE, threads }, transfer, coarse);
  // Visiting every level twice keeps the iterations from growing with their number, and is cheap if each is much smaller.
  return !system && 4 * down.size < size ? twice(apply, cycle, size) : cycle;
}

async function orderOneInverse(system: System, setting: Setting): Promise<VectorMap> {
  const { operator, fixed } = system;
  if (setting.aggregates) return algebraicInverse(wholeMatrix(operator), setting, system);
  const { signal, memoryLimit } = setting.control;
  const condensed = await condense(operator, skeletonOf(operator, fixed), { threads: ONE_THREAD, signal });
  const factors = await factorize(condensed.matrix, { signal, memoryLimit });
  return exactly((b) => condensed.solve(b, factors.solve), operator.space.size);
}

/** `exact` is a product with the system's layout and boundary terms. */
async function lagrangeInverse(system: System, exact: OperatorProduct, setting: Setting): Promise<VectorMap> {
  await setting.pause();
  const { operator, fixed } = system;
  if (operator.space.order === 1) return orderOneInverse(system, setting);
  const threads = threadsFor(system, setting.threads);
  const product = exact.roughly(operator.factors);
  const level: Level = {
    apply: (x) => product.apply(x, threads),
    ...pointParts(operatorDiagonal(operator), fixed, await stripOf(system, setting)),
    degree: smoothingDegree(operator.space),
    threads,
  };
  const coarse = coarsen(system, (order) => Math.ceil(order / 2));
  const coarseProduct = productOf(coarse.operator);
  const transfer = orderTransfer(product.layout, fixed, coarseProduct.layout, threads);
  return vCycle(level, transfer, await lagrangeInverse(coarse, coarseProduct, setting));
}

/** One multigrid cycle, as an approximate inverse of a system. Its result is 0 at the fixed unknowns. */
export async function createPreconditioner(given: System, threads: Threads, control: SolveControl): Promise<VectorMap> {
  const { operator, fixed } = given;
  const { space } = operator;
  const survey = surveyOf(operator);
  let levels = 0;
  const pause = (): Promise<void> => checkpoint(control, 'levels', 1 - 2 ** -levels++);
  const setting = { survey, threads, control, aggregates: !factorsOrderOne(operator), pause };
  const system = { operator: { ...operator, factors: fitFactors(space, survey.factors) }, fixed };
  const product = productOf(operator);
  if (space.blocks[0].basis.family === 'lagrange') return lagrangeInverse(system, product, setting);

  // A point smoother needs a nodal basis.
  const nodal = coarsen(system, (order) => order);
  const nodalProduct = productOf(nodal.operator);
  const transfer = orderTransfer(product.layout, fixed, nodalProduct.layout, threadsFor(system, threads));
  return inOtherBasis(transfer, await lagrangeInverse(nodal, nodalProduct, setting), space.size);
}
