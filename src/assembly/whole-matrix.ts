import { withScratch, scratch } from '../linalg/scratch.js';
import { fromTriplets, type SparseMatrix } from '../linalg/sparse.js';
import { cellMatrixWriter } from './cell-matrices.js';
import type { Operator } from './operator.js';

/** Calls `visit` with each entry of each cell's matrix, and its row and column in the whole. */
function visitEntries(
  { space, factors, additions }: Operator,
  visit: (row: number, column: number, value: number) => void,
): void {
  space.blocks.forEach(({ basis, first, count, dofs, signs }, b) =>
    withScratch(() => {
      const n = basis.size;
      const write = cellMatrixWriter(basis, factors[b]);
      const matrix = scratch(n * n);
      for (let c = 0; c < count; c++) {
        write(c, matrix);
        const addition = additions.get(first + c)?.values;
        for (let j = c * n, at = 0; j < (c + 1) * n; j++) {
          for (let i = c * n; i < (c + 1) * n; i++, at++) {
            const value = matrix[at] + (addition ? addition[at] : 0);
            visit(dofs[i], dofs[j], signs ? signs[i] * signs[j] * value : value);
          }
        }
      }
    }),
  );
}

export function operatorDiagonal(operator: Operator): Float64Array {
  const diagonal = new Float64Array(operator.space.size);
  visitEntries(operator, (row, column, value) => row === column && (diagonal[row] += value));
  return diagonal;
}

/** The operator as a sparse matrix on the listed unknowns, in their order. By default it has them all. */
export function wholeMatrix(operator: Operator, unknowns?: Int32Array): SparseMatrix {
  const { space } = operator;
  const numbers = new Int32Array(space.size).map((_, dof) => (unknowns ? -1 : dof));
  unknowns?.forEach((dof, k) => (numbers[dof] = k));
  const most = space.blocks.reduce((sum, { basis, count }) => sum + count * basis.size ** 2, 0);
  const [rows, columns, values] = [new Int32Array(most), new Int32Array(most), new Float64Array(most)];
  let count = 0;
  visitEntries(operator, (row, column, value) => {
    if (numbers[row] < 0 || numbers[column] < 0) return;
    rows[count] = numbers[row];
    columns[count] = numbers[column];
    values[count++] = value;
  });
  return fromTriplets(
    unknowns?.length ?? space.size,
    rows.subarray(0, count),
    columns.subarray(0, count),
    values.subarray(0, count),
  );
}
