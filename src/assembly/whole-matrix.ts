import { groupByKey } from '../linalg/ordering/incidence.js';
import { shared, sharedFloat64, sharedInt32 } from '../linalg/parallel.js';
import { scratch, withScratch } from '../linalg/scratch.js';
import type { SparseMatrix } from '../linalg/sparse.js';
import { cellMatrixWriter } from './cell-matrices.js';
import type { Operator } from './operator.js';

/** Calls `visit` with the column-major matrix of each `wanted` cell, boundary terms and signs included, and its unknowns. */
export function visitCellMatrices(
  { space, factors, additions }: Operator,
  visit: (matrix: Float64Array, dofs: Int32Array, cell: number) => void,
  wanted?: Uint8Array,
): void {
  space.blocks.forEach(({ basis, first, count, dofs, signs }, b) =>
    withScratch(() => {
      const n = basis.size;
      const [matrix, local] = [scratch(n * n), new Int32Array(n)];
      const write = cellMatrixWriter(basis, factors[b], matrix);
      for (let c = 0; c < count; c++) {
        if (wanted && !wanted[first + c]) continue;
        write(c);
        const addition = additions.get(first + c)?.values;
        for (let at = 0; addition && at < n * n; at++) matrix[at] += addition[at];
        for (let j = 0; j < n; j++) {
          local[j] = dofs[c * n + j];
          for (let i = 0; signs && i < n; i++) matrix[j * n + i] *= signs[c * n + i] * signs[c * n + j];
        }
        visit(matrix, local, first + c);
      }
    }),
  );
}

/** The sorted columns of each row, given the row of each unknown of the space, or −1. */
function patternOf(
  { space, couplings = [] }: Operator,
  numbers: Int32Array,
  unknowns: Int32Array,
): Omit<SparseMatrix, 'values'> {
  const size = unknowns.length;
  const places = [
    ...space.blocks.map(({ basis, dofs }) => ({ n: basis.size, dofs })),
    ...couplings.map(({ dofs }) => ({ n: dofs.length, dofs })),
  ].map(({ n, dofs }) => ({ n, dofs, ...groupByKey(dofs, space.size) }));
  const rowStarts = new Int32Array(size + 1);
  const lastRow = new Int32Array(size).fill(-1);
  let columns = new Int32Array(8 * size);
  for (let row = 0, end = 0; row < size; row++) {
    for (const { n, dofs, starts, items } of places) {
      const [from, to] = [starts[unknowns[row]], starts[unknowns[row] + 1]];
      if (end + (to - from) * n > columns.length) {
        const full = columns;
        (columns = new Int32Array(2 * (end + (to - from) * n))).set(full);
      }
      for (let at = from; at < to; at++) {
        for (let i = 0, first = items[at] - (items[at] % n); i < n; i++) {
          const column = numbers[dofs[first + i]];
          if (column < 0 || lastRow[column] === row) continue;
          lastRow[column] = row;
          columns[end++] = column;
        }
      }
    }
    columns.subarray(rowStarts[row], end).sort();
    rowStarts[row + 1] = end;
  }
  const kept = sharedInt32(rowStarts[size]);
  kept.set(columns.subarray(0, kept.length));
  return { size, rowStarts: shared(rowStarts), columns: kept };
}

/** The operator as a sparse matrix on the listed unknowns, in their order. By default it has them all. */
export function wholeMatrix(operator: Operator, unknowns?: Int32Array): SparseMatrix {
  const { space } = operator;
  unknowns ??= new Int32Array(space.size).map((_, dof) => dof);
  const numbers = new Int32Array(space.size).fill(-1);
  unknowns.forEach((dof, k) => (numbers[dof] = k));
  const { size, rowStarts, columns } = patternOf(operator, numbers, unknowns);
  const values = sharedFloat64(columns.length);
  const placeOf = new Int32Array(size);
  const add = (matrix: Float64Array, dofs: Int32Array): void => {
    const n = dofs.length;
    for (let i = 0; i < n; i++) {
      const row = numbers[dofs[i]];
      if (row < 0) continue;
      for (let at = rowStarts[row]; at < rowStarts[row + 1]; at++) placeOf[columns[at]] = at;
      for (let j = 0; j < n; j++) if (numbers[dofs[j]] >= 0) values[placeOf[numbers[dofs[j]]]] += matrix[j * n + i];
    }
  };
  visitCellMatrices(operator, add);
  for (const coupling of operator.couplings ?? []) add(coupling.values, coupling.dofs);
  return { size, rowStarts, columns, values };
}
