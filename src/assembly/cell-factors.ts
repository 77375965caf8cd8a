import { sharedFloat64 } from '../linalg/parallel.js';
import { CellMap } from '../mesh/cell-map.js';
import type { Mesh } from '../mesh/mesh.js';
import { valuesOf } from '../problem/field.js';
import type { Basis } from '../reference/basis.js';
import { CellBatch, dataPoints, gaussGrid, isAffine } from './cell-batch.js';
import { type CellForm, coefficientMatrices, isConstant, isSymmetric } from './cell-form.js';
import { batchWidth } from './evaluator.js';
import type { SpaceBlock } from './space.js';

/**
 * A cell form pulled back to the reference cell: G = |det J| E C Eᵀ with E = diag(J⁻¹, 1). It is all that the cell
 * matrices and the matrix-free product need, and it is plain data, so that threads can share it.
 */
export interface CellFactors {
  /** The entries (test slot, trial slot) of G that are kept: none that must vanish, and no lower ones if it is symmetric. */
  readonly terms: readonly (readonly [number, number])[];
  readonly symmetric: boolean;
  /** Gauss points along each axis. */
  readonly gaussPoints: number;
  /** Points at which G is stored in each cell: 1 if it is constant in every cell, else all the Gauss points. */
  readonly stored: number;
  /** Cells in a batch. */
  readonly width: number;
  /** Indexed as [batch][term][point][cell of the batch]. */
  readonly values: Float64Array;
}

/** Where term 0 at point 0 of a block's cell is stored. Points follow at a stride of `width`. */
export function factorStart({ terms, stored, width }: CellFactors, cell: number): number {
  return Math.floor(cell / width) * terms.length * stored * width + (cell % width);
}

/** Whether J⁻¹J⁻ᵀ is diagonal in every cell of a block, as it is in rectangles and bricks. */
function hasRightAngles(mesh: Mesh, block: SpaceBlock): boolean {
  if (!isAffine(mesh, block)) return false;
  const d = mesh.dimension;
  const map = new CellMap(mesh, block.cells, new Float64Array(d));
  for (let cell = block.first; cell < block.first + block.count; cell++) {
    const { inverses } = map.moveTo(cell);
    for (let a = 0; a < d; a++) {
      for (let b = 0; b < a; b++) {
        let metric = 0;
        for (let k = 0; k < d; k++) metric += inverses[a * d + k] * inverses[b * d + k];
        if (metric !== 0) return false;
      }
    }
  }
  return true;
}

function termsOf(form: CellForm, d: number, diagonal: boolean): [number, number][] {
  const symmetric = isSymmetric(form);
  const slots = form.integrand ? d + 1 : d;
  const terms: [number, number][] = [];
  for (let a = 0; a < slots; a++)
    for (let b = symmetric ? a : 0; b < (diagonal ? a + 1 : slots); b++) terms.push([a, b]);
  return !form.integrand && form.reaction.constant !== 0 ? [...terms, [d, d]] : terms;
}

/** G for a scalar κ: κ |det J| J⁻¹J⁻ᵀ, and α |det J|. */
function pullBackScalars(form: CellForm, batch: CellBatch, { terms, width }: CellFactors, out: Float64Array): void {
  const { sample, inverses, volumes, count, cells, step } = batch;
  const d = sample.dimension;
  const kappa = valuesOf(form.diffusion[0], sample);
  for (let t = 0; t < terms.length; t++) {
    const [a, b] = terms[t];
    const coefficients = a < d ? kappa : valuesOf(form.reaction, sample);
    for (let c = 0, from = 0; c < cells; c++) {
      for (let q = 0, at = batch.jacobian(c, 0), metric = 1; q < count; q++, at += step) {
        if (a < d && (q === 0 || step > 0)) {
          metric = 0;
          for (let k = 0; k < d; k++) metric += inverses[(at * d + a) * d + k] * inverses[(at * d + b) * d + k];
        }
        out[(t * count + q) * width + c] = volumes[at] * (coefficients[from++] * metric);
      }
    }
  }
}

function pullBackMatrices(form: CellForm, batch: CellBatch, { terms, width }: CellFactors, out: Float64Array): void {
  const { sample, inverses, volumes, count, cells } = batch;
  const d = sample.dimension;
  const m = d + 1;
  const matrices = coefficientMatrices(form, sample);
  const e = new Float64Array(m * m);
  e[m * m - 1] = 1;
  for (let c = 0; c < cells; c++) {
    for (let q = 0; q < count; q++) {
      const at = batch.jacobian(c, q);
      const start = (c * count + q) * m * m;
      for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) e[i * m + j] = inverses[(at * d + i) * d + j];
      for (let t = 0; t < terms.length; t++) {
        let sum = 0;
        for (let i = 0; i < m; i++) {
          for (let j = 0; j < m; j++)
            sum += e[terms[t][0] * m + i] * matrices[start + i * m + j] * e[terms[t][1] * m + j];
        }
        out[(t * count + q) * width + c] = volumes[at] * sum;
      }
    }
  }
}

/** The Gauss points along each axis that integrate these terms exactly if they are constant. */
export const exactPoints = ({ order, orders, factors }: Basis, terms: CellFactors['terms']): number =>
  order + (factors || terms.some((term) => term.includes(orders.length)) ? 1 : 0);

export function cellFactors(mesh: Mesh, block: SpaceBlock, form: CellForm): CellFactors {
  const { basis } = block;
  const scalar = form.diffusion.length === 1 && !form.integrand;
  const terms = termsOf(form, mesh.dimension, scalar && hasRightAngles(mesh, block));
  const constant = isConstant(form) && isAffine(mesh, block);
  const gaussPoints = constant ? exactPoints(basis, terms) : dataPoints(block);
  const batch = new CellBatch(mesh, block, gaussGrid(basis.shape, constant ? 1 : gaussPoints).points);
  const width = batchWidth(basis);
  const each = terms.length * batch.count * width;
  const values = sharedFloat64(Math.ceil(block.count / width) * each);
  const factors = { terms, symmetric: isSymmetric(form), gaussPoints, stored: batch.count, width, values };
  const pullBack = scalar ? pullBackScalars : pullBackMatrices;
  for (let from = 0; from < block.count; from += width) {
    pullBack(form, batch.moveTo(from), factors, values.subarray((from / width) * each));
  }
  return factors;
}

/** Whether the form acts on the value of u in a cell, so that it does not vanish on constants. */
export function actsOnConstants(factors: CellFactors, dimension: number, cell: number): boolean {
  const { terms, stored, width, values } = factors;
  for (let t = 0; t < terms.length; t++) {
    if (terms[t][1] !== dimension) continue;
    for (let q = 0; q < stored; q++)
      if (values[factorStart(factors, cell) + (t * stored + q) * width] !== 0) return true;
  }
  return false;
}

/** Every (test slot, trial slot, term) that acts, with the mirror images that a symmetric form leaves out. */
export function couplings({ terms, symmetric }: CellFactors, transposed = false): [number, number, number][] {
  return terms.flatMap(([a, b], t): [number, number, number][] =>
    symmetric && a !== b
      ? [
          [a, b, t],
          [b, a, t],
        ]
      : [transposed ? [b, a, t] : [a, b, t]],
  );
}
