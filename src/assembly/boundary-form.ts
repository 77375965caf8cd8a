// The one boundary form. At a point x̄ of a side, mapped to x on the true boundary, it adds
//   −(κ∇u(x̄)·n̄) v(x̄) + w [u(x) − value + ε (κ∇u(x)·n − flux)] T(v),   w = γ/(γ + ε).
import { gemm } from '../linalg/dense.js';
import { inScratch } from '../linalg/row-major.js';
import { scratch, withScratch } from '../linalg/scratch.js';
import { cellSize, mapCell } from '../mesh/cell-map.js';
import type { Enforcement } from '../problem/conditions.js';
import type { Field, Sample } from '../problem/field.js';
import { concatenate } from '../problem/places.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import { conormals, dotAt } from '../problem/solution-parts.js';
import { cellQuadrature } from '../reference/quadrature.js';
import { type BoundaryData, boundaryData, joinedSample } from './boundary-data.js';
import { isFitted, type SideRule } from './boundary-rule.js';
import { additionFor, type CellAddition } from './operator.js';
import type { Region } from './region.js';
import { blockAt, scatterCell, type Space } from './space.js';
import { tracesAt } from './traces.js';

/** The defaults on a shifted boundary. docs/method.md says how they were chosen. */
const SHIFTED_DEFAULTS = { form: 'aubin', penalty: 20 } as const;

/** The multiple of κ∇v(x̄)·n̄ in T(v). */
const ADJOINT_SIGN = { strong: -1, nitsche: -1, aubin: 0, skew: 1 };

/** The least n̄·n that the `coefficient` variant uses. At zero or below, its weight would vanish or have a pole. */
const LEAST_ALIGNMENT = 0.01;

export interface BoundaryProblem {
  readonly region: Region;
  readonly space: Space;
  readonly diffusion: readonly Field[];
  /** The condition on each of the region's pieces. */
  readonly conditions: readonly ResolvedCondition[];
  readonly enforce: Enforcement;
}

/** Whether a side's values are fixed outright, and not by the boundary form. */
export const isStrong = ({ conditions, enforce }: BoundaryProblem, rule: SideRule): boolean =>
  isFitted(rule) && (enforce.form ?? 'strong') === 'strong' && conditions[rule.pieces[0]].epsilon.constant === 0;

/** 1/(γκ). On a fitted side it is the constant of the trace inequality, shared out among the cell's `sides` weak sides. */
function penaltyOf({ space, enforce }: BoundaryProblem, rule: SideRule, sides: number): number {
  const penalty = enforce.penalty ?? (isFitted(rule) ? undefined : SHIFTED_DEFAULTS.penalty);
  if (penalty !== undefined) return penalty / cellSize(space.mesh, rule.cell);
  const { shape, order } = blockAt(space, rule.cell).basis;
  const { points, weights } = cellQuadrature(shape, 2);
  const map = mapCell(space.mesh, rule.cell, points);
  const volume = weights.reduce((sum, weight, q) => sum + weight * map.volume(q), 0);
  return (sides * order * (order + 1) * rule.weights.reduce((a, b) => a + b)) / volume;
}

/** The form at one point: −consistency · F̄(u) v(x̄) + [onValue · u(x) + onFlux · F(u) − load] · [penalty · v + adjoint · F̄(v)]. */
interface PointWeights {
  readonly consistency: number;
  readonly onValue: number;
  readonly onFlux: number;
  readonly load: number;
  readonly penalty: number;
  readonly adjoint: number;
}

interface SideTerms {
  readonly points: PointWeights[];
  readonly symmetric: boolean;
  readonly testAtTrue: boolean;
}

/** The data on all the weak sides, one after another. */
interface SideData extends BoundaryData {
  /** κᵀn̄ at x̄, and κᵀn at x. */
  readonly surrogateConormals: Float64Array;
  readonly trueConormals: Float64Array;
}

function sideData({ region, diffusion, conditions }: BoundaryProblem, rules: readonly SideRule[]): SideData {
  const sampleOf = (end: 'surrogate' | 'mapped'): Required<Sample> =>
    joinedSample(
      region.mesh.dimension,
      rules.map((rule) => ({ cell: rule.cell, points: rule[end].points, normals: rule[end].normals })),
    );
  const mapped = sampleOf('mapped');
  const data = boundaryData(conditions, concatenate(rules.map(({ pieces }) => pieces)), mapped);
  const trueConormals = conormals(diffusion, mapped);
  const surrogateConormals = rules.every(isFitted) ? trueConormals : conormals(diffusion, sampleOf('surrogate'));
  return { ...data, surrogateConormals, trueConormals };
}

/** The limit γ → 0, (u − value)/ε − flux tested with v: the textbook Robin and Neumann terms. */
function natural({ epsilon, value, flux }: BoundaryData, q: number, share: number): PointWeights {
  const onValue = share / epsilon[q];
  return { consistency: 0, onValue, onFlux: 0, load: onValue * value[q] + share * flux[q], penalty: 1, adjoint: 0 };
}

/** The side's points are those of `data` from `start` on. */
function sideTerms(problem: BoundaryProblem, rule: SideRule, sides: number, data: SideData, start: number): SideTerms {
  const { region, enforce } = problem;
  const { surrogate, mapped } = rule;
  const dimension = region.mesh.dimension;
  const form = enforce.form ?? (isFitted(rule) ? 'strong' : SHIFTED_DEFAULTS.form);
  const conormal = data.surrogateConormals.subarray(start * dimension);
  const scale = penaltyOf(problem, rule, sides);
  const { interior } = region.pieces[rule.pieces[0]];

  const points = Array.from(rule.pieces, (_, q): PointWeights => {
    const epsilon = data.epsilon[start + q];
    const penalty = scale * dotAt(conormal, surrogate.normals, q, dimension);
    // Inside the mesh the condition is on the sum of the two sides' fluxes, which only the natural terms express.
    if (interior ? epsilon > 0 : form === 'strong' && epsilon * penalty >= 1)
      return natural(data, start + q, interior ? 0.5 : 1);
    const alignment = dotAt(surrogate.normals, mapped.normals, q, dimension);
    const gamma = (enforce.robin === 'coefficient' ? Math.max(alignment, LEAST_ALIGNMENT) : 1) / penalty;
    const onValue = gamma / (gamma + epsilon);
    const onFlux = (gamma / (gamma / epsilon + 1)) * (enforce.robin === 'inconsistent' ? alignment : 1);
    const load = onValue * data.value[start + q] + onFlux * data.flux[start + q];
    return { consistency: 1, onValue, onFlux, load, penalty, adjoint: ADJOINT_SIGN[form] };
  });
  const symmetric = isFitted(rule) && points.every(({ consistency, adjoint }) => consistency === 0 || adjoint === -1);
  const testAtTrue = (enforce.test ?? (form === 'nitsche' ? 'true' : 'surrogate')) === 'true';
  return { points, symmetric, testAtTrue };
}

export interface BoundaryTerms {
  readonly load: Float64Array;
  readonly additions: Map<number, CellAddition>;
  /** The cells in which some condition acts on the value of u. */
  readonly anchored: Set<number>;
}

/** The boundary form on every side that is not fixed strongly. Without `withMatrices`, only the load is made. */
export function assembleBoundary(problem: BoundaryProblem, withMatrices: boolean): BoundaryTerms {
  const { region, space } = problem;
  const result: BoundaryTerms = { load: new Float64Array(space.size), additions: new Map(), anchored: new Set() };
  const weak = region.sides.filter((rule) => !isStrong(problem, rule));
  if (weak.length === 0) return result;
  const sidesOfCell = new Map<number, number>();
  for (const { cell } of weak) sidesOfCell.set(cell, (sidesOfCell.get(cell) ?? 0) + 1);

  const d = space.mesh.dimension;
  const data = sideData(problem, weak);
  let start = 0;
  for (const rule of weak) {
    const { cell, weights } = rule;
    const terms = sideTerms(problem, rule, sidesOfCell.get(cell) as number, data, start);
    const { basis } = blockAt(space, cell);
    const n = basis.size;
    const here = tracesAt(space.mesh, cell, basis, rule.surrogate.reference, true);
    const there = isFitted(rule) ? here : tracesAt(space.mesh, cell, basis, rule.mapped.reference, false);
    const half = weights.length * n;
    withScratch(() => {
      const fluxHere = here.along(data.surrogateConormals.subarray(start * d), scratch(half));
      const needsOwn = !isFitted(rule) && terms.points.some(({ onFlux }) => onFlux !== 0);
      const fluxThere = needsOwn ? there.along(data.trueConormals.subarray(start * d), scratch(half)) : fluxHere;
      const [tests, trials, load] = [scratch(2 * half), scratch(2 * half), scratch(n).fill(0)];
      const penalised = terms.testAtTrue ? there.values : here.values;
      const rows = { here: here.values, there: there.values, fluxHere, fluxThere, penalised, tests, trials, load };
      terms.points.forEach((point, q) => fillRows(rows, q, point, weights[q]));
      scatterCell(space, cell, load, result.load);
      if (withMatrices && terms.points.some(({ consistency, onValue }) => consistency !== 0 || onValue !== 0))
        addOuterProducts(additionFor(result.additions, cell, n), tests, trials, terms.symmetric);
    });
    if (terms.points.some(({ onValue }) => onValue > 0)) result.anchored.add(cell);
    start += weights.length;
  }
  return result;
}

type Rows = Record<
  'here' | 'there' | 'fluxHere' | 'fluxThere' | 'penalised' | 'tests' | 'trials' | 'load',
  Float64Array
>;

/** The matrix is Σ test ⊗ trial over two rows for each point: the residual's, and the consistency term's. */
function fillRows(rows: Rows, q: number, point: PointWeights, weight: number): void {
  const { here, there, fluxHere, fluxThere, penalised, tests, trials, load } = rows;
  const { consistency, onValue, onFlux, penalty, adjoint } = point;
  for (let i = 0, at = q * load.length; i < load.length; i++, at++) {
    tests[at] = weight * (penalty * penalised[at] + adjoint * fluxHere[at]);
    trials[at] = onValue * there[at] + onFlux * fluxThere[at];
    tests[here.length + at] = weight * here[at];
    trials[here.length + at] = -consistency * fluxHere[at];
    load[i] += point.load * tests[at];
  }
}

/** Adds Σ testₖ ⊗ trialₖ over the rows k of two tables to a cell's matrix. */
export function addOuterProducts(
  addition: CellAddition,
  tests: Float64Array,
  trials: Float64Array,
  symmetric: boolean,
): void {
  const n = Math.sqrt(addition.values.length);
  withScratch(() => {
    const sum = inScratch(addition.values);
    gemm(n, n, tests.length / n, 1, inScratch(tests), n, false, inScratch(trials), n, true, 1, sum, n);
    addition.values.set(sum);
  });
  addition.symmetric &&= symmetric;
}
