// The one boundary form. At a point x̄ of a side, mapped to x on the true boundary, it adds
//   −(κ∇u(x̄)·n̄) v(x̄) + w [u(x) − value + ε (κ∇u(x)·n − flux)] T(v),   w = γ/(γ + ε).
import { product, transpose } from '../linalg/row-major.js';
import { cellSize, mapCell } from '../mesh/cell-map.js';
import type { Enforcement } from '../problem/conditions.js';
import type { Field } from '../problem/field.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import { conormals, dotAt } from '../problem/solution-parts.js';
import { cellQuadrature } from '../reference/quadrature.js';
import { type BoundaryData, boundaryData } from './boundary-data.js';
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
  /** κᵀn̄ at x̄, and κᵀn at x. */
  readonly surrogateConormals: Float64Array;
  readonly trueConormals: Float64Array;
}

/** The limit γ → 0, (u − value)/ε − flux tested with v: the textbook Robin and Neumann terms. */
function natural({ epsilon, value, flux }: BoundaryData, q: number, share: number): PointWeights {
  const onValue = share / epsilon[q];
  return { consistency: 0, onValue, onFlux: 0, load: onValue * value[q] + share * flux[q], penalty: 1, adjoint: 0 };
}

function sideTerms(problem: BoundaryProblem, rule: SideRule, sides: number): SideTerms {
  const { region, diffusion, conditions, enforce } = problem;
  const { surrogate, mapped } = rule;
  const dimension = region.mesh.dimension;
  const form = enforce.form ?? (isFitted(rule) ? 'strong' : SHIFTED_DEFAULTS.form);
  const data = boundaryData(conditions, rule.pieces, mapped);
  const cellOf = (): number => rule.cell;
  const surrogateConormals = conormals(diffusion, { dimension, ...surrogate, cellOf });
  const trueConormals = isFitted(rule) ? surrogateConormals : conormals(diffusion, { dimension, ...mapped, cellOf });
  const scale = penaltyOf(problem, rule, sides);
  const { interior } = region.pieces[rule.pieces[0]];

  const points = Array.from(data.epsilon, (epsilon, q): PointWeights => {
    const penalty = scale * dotAt(surrogateConormals, surrogate.normals, q, dimension);
    // Inside the mesh the condition is on the sum of the two sides' fluxes, which only the natural terms express.
    if (interior ? epsilon > 0 : form === 'strong' && epsilon * penalty >= 1)
      return natural(data, q, interior ? 0.5 : 1);
    const alignment = dotAt(surrogate.normals, mapped.normals, q, dimension);
    const gamma = (enforce.robin === 'coefficient' ? Math.max(alignment, LEAST_ALIGNMENT) : 1) / penalty;
    const onValue = gamma / (gamma + epsilon);
    const onFlux = (gamma / (gamma / epsilon + 1)) * (enforce.robin === 'inconsistent' ? alignment : 1);
    const load = onValue * data.value[q] + onFlux * data.flux[q];
    return { consistency: 1, onValue, onFlux, load, penalty, adjoint: ADJOINT_SIGN[form] };
  });
  const symmetric = isFitted(rule) && points.every(({ consistency, adjoint }) => consistency === 0 || adjoint === -1);
  const testAtTrue = (enforce.test ?? (form === 'nitsche' ? 'true' : 'surrogate')) === 'true';
  return { points, symmetric, testAtTrue, surrogateConormals, trueConormals };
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
  const sidesOfCell = new Map<number, number>();
  for (const { cell } of weak) sidesOfCell.set(cell, (sidesOfCell.get(cell) ?? 0) + 1);

  for (const rule of weak) {
    const { cell, weights } = rule;
    const terms = sideTerms(problem, rule, sidesOfCell.get(cell) as number);
    const { basis } = blockAt(space, cell);
    const n = basis.size;
    const here = tracesAt(space.mesh, cell, basis, rule.surrogate.reference, true);
    const there = isFitted(rule) ? here : tracesAt(space.mesh, cell, basis, rule.mapped.reference, false);
    const fluxHere = here.along(terms.surrogateConormals);
    const fluxThere = isFitted(rule) ? fluxHere : there.along(terms.trueConormals);
    const penalised = terms.testAtTrue ? there.values : here.values;

    // The matrix is Σ test ⊗ trial over two rows for each point: the residual's, and the consistency term's.
    const half = weights.length * n;
    const [tests, trials, load] = [new Float64Array(2 * half), new Float64Array(2 * half), new Float64Array(n)];
    terms.points.forEach((point, q) => {
      for (let i = 0, at = q * n; i < n; i++, at++) {
        tests[at] = weights[q] * (point.penalty * penalised[at] + point.adjoint * fluxHere[at]);
        trials[at] = point.onValue * there.values[at] + point.onFlux * fluxThere[at];
        tests[half + at] = weights[q] * here.values[at];
        trials[half + at] = -point.consistency * fluxHere[at];
        load[i] += point.load * tests[at];
      }
    });
    scatterCell(space, cell, load, result.load);

    if (terms.points.some(({ onValue }) => onValue > 0)) result.anchored.add(cell);
    if (!withMatrices || trials.every((entry) => entry === 0)) continue;
    addOuterProducts(additionFor(result.additions, cell, n), tests, trials, terms.symmetric);
  }
  return result;
}

/** Adds Σ testₖ ⊗ trialₖ over the rows k of two tables to a cell's matrix. */
export function addOuterProducts(
  addition: CellAddition,
  tests: Float64Array,
  trials: Float64Array,
  symmetric: boolean,
): void {
  const n = Math.sqrt(addition.values.length);
  const sum = product(transpose(trials, n), tests, tests.length / n);
  for (let at = 0; at < sum.length; at++) addition.values[at] += sum[at];
  addition.symmetric &&= symmetric;
}
