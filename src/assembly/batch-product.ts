// The product of a batch of cells' matrices with their coefficients, in whichever way costs least.
import { contraction, copying, sequence, type Step, weighing } from '../linalg/batch.js';
import { inScratch, product, transpose } from '../linalg/row-major.js';
import { scratch } from '../linalg/scratch.js';
import { memoize, perObject } from '../memo.js';
import type { Basis } from '../reference/basis.js';
import type { LineBasis } from '../reference/line-bases.js';
import { tabulateOrthonormal } from '../reference/orthonormal.js';
import { gauss } from '../reference/quadrature.js';
import { gaussGrid } from './cell-batch.js';
import { type CellFactors, couplings } from './cell-factors.js';
import { createEvaluator, jetTable, lineTables, tableEvaluator } from './evaluator.js';

/** `apply` replaces the coefficients by the product, for the factors that were put in `factors`. */
export interface BatchProduct {
  readonly coefficients: Float64Array;
  readonly factors: Float64Array;
  readonly apply: Step;
}

/**
 * The jets of a simplex basis in orthonormal polynomials of the given degree. By Parseval's identity they stand in for
 * the values at Gauss points if G is constant, and they are about d! times fewer.
 */
const orthonormalJets = perObject((basis: Basis) =>
  memoize((degree: number): Float64Array => {
    const { points, weights } = gaussGrid(basis.shape, basis.order + 1);
    const [count, slots] = [weights.length, basis.orders.length + 1];
    const modes = tabulateOrthonormal(basis.shape, degree, points).values;
    const size = modes.length / count;
    const projection = transpose(modes, size).map((mode, at) => mode * weights[at % count]);
    const table = jetTable(basis, points);
    const jets = new Float64Array(slots * size * basis.size);
    for (let slot = 0, each = count * basis.size; slot < slots; slot++) {
      jets.set(product(projection, table.subarray(slot * each, (slot + 1) * each), count), slot * size * basis.size);
    }
    return jets;
  }),
);

/** Bᵀ G B: evaluate, weigh and test. */
function quadratureProduct(basis: Basis, form: CellFactors, transposed: boolean): BatchProduct {
  const { terms, stored, width } = form;
  const d = basis.orders.length;
  const withValues = terms.some(([a, b]) => a === d || b === d);
  const grid = gaussGrid(basis.shape, form.gaussPoints);
  const modal = stored === 1 && !basis.factors && basis.order > 1;
  const evaluator = modal
    ? tableEvaluator(basis, orthonormalJets(basis)(basis.order - Number(!withValues)), width)
    : createEvaluator(basis, grid, width);
  const { coefficients, jets } = evaluator;
  const length = jets.length / (d + 1);
  const weights = modal ? scratch(length / width).fill(1) : inScratch(grid.weights);
  const factors = scratch(terms.length * stored * width);
  const slot = (array: Float64Array, k: number): Float64Array => array.subarray(k * length);
  const weigh = (t: number, from: Float64Array, to: Float64Array, add: boolean): Step =>
    weighing(weights, width, factors.subarray(t * stored * width), stored > 1 ? width : 0, from, to, add);

  // A diagonal G acts in place. Any other needs a second set of jets to read from.
  const pairs = couplings(form, transposed);
  const diagonal = pairs.every(([a, b]) => a === b);
  const trial = diagonal ? jets : scratch((withValues ? d + 1 : d) * length);
  const steps = pairs.map(([a, b, t], k) =>
    weigh(t, slot(trial, b), slot(jets, a), pairs.findIndex(([test]) => test === a) < k),
  );
  if (!diagonal) steps.unshift(copying(jets, trial));
  const pointwise = sequence(steps);
  const apply = (): void => {
    evaluator.evaluate(true, withValues);
    pointwise();
    evaluator.integrate(true, withValues);
  };
  return { coefficients, factors, apply };
}

const lineMatrices = perObject((factor: LineBasis) => {
  const n = factor.order + 1;
  const { points, weights } = gauss(n);
  const { values, slopes } = lineTables(factor, points);
  const gram = (table: Float64Array): Float64Array =>
    product(
      transpose(table, n).map((entry, at) => entry * weights[at % n]),
      table,
      n,
    );
  return { mass: gram(values), stiffness: gram(slopes) };
});

/**
 * For a constant, diagonal G the matrix is a sum of Kronecker products of one-dimensional mass and stiffness matrices.
 * Each axis takes the pair (m, s) to (M m, M s + K Gₖₖ m), which starts as (u, G_dd u) and ends with the product in s.
 */
function kroneckerProduct(basis: Basis, lines: readonly LineBasis[], { terms, width }: CellFactors): BatchProduct {
  const [d, length] = [lines.length, basis.size * width];
  const factors = scratch(terms.length * width);
  const ones = scratch(basis.size).fill(1);
  let [m, s, free] = [scratch(length), scratch(length), scratch(length)];
  const coefficients = m;
  const steps: Step[] = [];
  const weigh = (t: number, from: Float64Array, to: Float64Array): number =>
    steps.push(weighing(ones, width, factors.subarray(t * width), 0, from, to, false));
  let inner = width;
  if (terms.length > d) weigh(d, m, s);
  lines.forEach((line, k) => {
    const n = line.order + 1;
    const { mass, stiffness } = lineMatrices(line);
    const along = (matrix: Float64Array, from: Float64Array, to: Float64Array, add: boolean): number =>
      steps.push(contraction(inScratch(matrix), n, n, from, to, length / (inner * n), inner, add));
    const carried = k > 0 || terms.length > d;
    if (carried) along(mass, s, free, false);
    if (k < d - 1) along(mass, m, s, false);
    weigh(k, m, m);
    along(stiffness, m, free, carried);
    [m, s, free] = [s, free, m];
    inner *= n;
  });
  const result = s;
  if (result !== coefficients) steps.push(copying(result, coefficients));
  return { coefficients, factors, apply: sequence(steps) };
}

/**
 * Call it inside `withScratch`. Rounded one-dimensional stiffness matrices do not quite vanish on constants, an error
 * that the solution magnifies by 1/h², so they are used only for a product that may be `rough`.
 */
export function batchProduct(basis: Basis, form: CellFactors, transposed: boolean, rough: boolean): BatchProduct {
  const separable = rough && basis.factors && form.stored === 1 && form.terms.every(([a, b]) => a === b);
  return separable ? kroneckerProduct(basis, basis.factors, form) : quadratureProduct(basis, form, transposed);
}
