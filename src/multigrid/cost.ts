// What multigrid will take in time and memory, known before any level is built. The constants are fitted to
// measurements, and seconds are those of one core of a typical machine: only their ratios decide anything.
import type { CellFactors } from '../assembly/cell-factors.js';
import type { Operator } from '../assembly/operator.js';
import type { Space, SpaceBlock } from '../assembly/space.js';
import { cellCount, vertexCount } from '../mesh/mesh.js';
import type { SolverOptions } from '../problem/problem.js';
import { GMRES_RESTART } from './krylov.js';
import { surveyOf } from './survey.js';

/** As accurate as a direct solve. */
export const DEFAULT_TOLERANCE = 1e-14;

export interface MultigridCost {
  /** False for a problem on which it may well fail, or lose digits that the direct solver would keep. */
  readonly isSuited: boolean;
  readonly iterations: number;
  readonly iterationSeconds: number;
  readonly setUpSeconds: number;
  /** Beyond what the operator holds. */
  readonly bytes: number;
}

/** Past this contrast, rounding and the modes that no level sees begin to matter. */
const MOST_ROUGHNESS = 1e8;
const SECONDS = { flop: 1e-10, coefficient: 3e-9, factorFlop: 0.7e-10, byte: 0.3e-9 };

const hasSimplices = ({ blocks }: Space): boolean => blocks.some(({ basis }) => !basis.factors);

/** Products in each smoothing. The diagonal is a poor guide to a simplex of high order, which needs more. */
export const smoothingDegree = (space: Space): number =>
  Math.max(3, hasSimplices(space) ? space.order - 1 : Math.ceil(space.order / 3));

/** The factorisation of order 1, by the counts of nested dissection. */
function orderOneFactors({ mesh }: Space): { flops: number; bytes: number } {
  const n = vertexCount(mesh);
  return mesh.dimension === 3
    ? { flops: 10 * n ** 2, bytes: 100 * n ** (4 / 3) }
    : { flops: 20 * n ** 1.5, bytes: 700 * n };
}

/** Whether the problem of order 1 is factorised: if that is cheap beside the rest, or if aggregates would not serve. */
export function factorsOrderOne(operator: Operator): boolean {
  const { space } = operator;
  if (space.mesh.dimension === 1 || surveyOf(operator).indefinite) return true;
  return orderOneFactors(space).flops <= Math.max(1e8, 2000 * space.size);
}

function blockSeconds({ basis, count }: SpaceBlock, { stored, terms }: CellFactors): number {
  const { size: n, order: p } = basis;
  const d = basis.orders.length;
  const points = stored > 1 ? stored : basis.factors ? n : (n * p) / (p + d);
  const flops = d * points * (basis.factors ? 8 * (p + 1) : 4 * n) + 6 * terms.length * points;
  return count * (flops * SECONDS.flop + n * SECONDS.coefficient);
}

/** The time of one product. */
export const productSeconds = ({ space, factors }: Pick<Operator, 'space' | 'factors'>): number =>
  space.blocks.reduce((sum, block, b) => sum + blockSeconds(block, factors[b]), 0);

/** The factors of the strip, which is a band in the plane and a shell in space. */
function stripFactors({ mesh, size, order, blocks }: Space, cells: number): { flops: number; bytes: number } {
  const unknowns = (1.3 * size * cells) / cellCount(mesh);
  const matrices = 16 * cells * Math.max(...blocks.map(({ basis }) => basis.size)) ** 2;
  if (mesh.dimension < 3) return { flops: 100 * order ** 2 * unknowns, bytes: 2 * matrices };
  const separator = Math.sqrt(unknowns * 3 * order);
  return { flops: 40 * separator ** 3, bytes: matrices + 500 * separator ** 2 };
}

export function multigridCost(operator: Operator, { tolerance = DEFAULT_TOLERANCE }: SolverOptions): MultigridCost {
  const { space, factors } = operator;
  const { size, order, blocks, mesh } = space;
  const survey = surveyOf(operator);
  const simplices = hasSimplices(space);
  const strip = stripFactors(space, survey.stripCells.length);
  const vertices = vertexCount(mesh);
  const orderOne = factorsOrderOne(operator)
    ? orderOneFactors(space)
    : { flops: 6e4 * vertices, bytes: 1000 * vertices };
  const smoothing =
    order > 1 ? (3 * smoothingDegree(space) + 2) * productSeconds({ space, factors: survey.factors }) : 0;
  const iterationsPerDigit =
    (simplices ? 1 + order / 10 : 0.8) * Math.max(1, Math.sqrt(survey.anisotropy / (simplices ? 10 : 2)));

  const basis = blocks[0].basis.family;
  const coefficients = blocks.reduce((sum, { dofs }) => sum + dofs.length, 0);
  const vectors = (survey.symmetric && !survey.indefinite ? 20 : 22 + GMRES_RESTART) + (basis === 'lagrange' ? 0 : 8);
  const boundaryBytes = [...operator.additions.values()].reduce((sum, { values }) => sum + values.byteLength, 0);
  return {
    isSuited:
      factors.every(({ symmetric }) => symmetric) &&
      !survey.indefinite &&
      survey.roughness < MOST_ROUGHNESS &&
      basis !== 'wang-ball',
    iterations: 2 + iterationsPerDigit * Math.max(1, -Math.log10(Math.max(tolerance, Number.EPSILON))),
    iterationSeconds:
      productSeconds(operator) + smoothing + (orderOne.bytes + 2 * strip.bytes + boundaryBytes) * SECONDS.byte,
    setUpSeconds:
      0.05 + 2 * smoothing + (orderOne.flops + strip.flops) * SECONDS.factorFlop + 3 * strip.bytes * SECONDS.byte,
    bytes:
      8 * vectors * size +
      (basis === 'lagrange' ? 12 : 32) * coefficients +
      (basis === 'lagrange' ? 0.3 : 2) * boundaryBytes +
      orderOne.bytes +
      1.3 * strip.bytes,
  };
}
