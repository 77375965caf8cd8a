import type { ElementMatrix } from '../element-matrix.js';
import { borderCount, pivotCount } from '../ordering/front-tree.js';
import { columnStart } from '../panel.js';
import type { Factors } from './front.js';

function diagonalSizes({ size, starts, indices, values, valueStarts }: ElementMatrix): Float64Array {
  const sizes = new Float64Array(size);
  for (let e = 0; e + 1 < starts.length; e++) {
    const m = starts[e + 1] - starts[e];
    for (let i = 0; i < m; i++) {
      const index = indices[starts[e] + i];
      if (index >= 0) sizes[index] += Math.abs(values[valueStarts[e] + i * (m + 1)]);
    }
  }
  return sizes;
}

/** The least ratio of a pivot to what its row held at first: to the diagonal for Cholesky, to the row's size for LU. */
export function smallestPivot(
  matrix: ElementMatrix,
  { tree, layout, store, pivots }: Factors,
  rowSizes: Float64Array,
): number {
  const diagonal = diagonalSizes(matrix);
  const rows = new Int32Array(tree.order);
  let smallest = 1;
  for (let f = 0; f < tree.firstChild.length; f++) {
    const first = tree.pivotStarts[f];
    const k = pivotCount(tree, f);
    const n = k + borderCount(tree, f);
    for (let j = 0; j < k; j++) {
      if (layout.symmetric[f]) {
        const root = store[layout.panelStarts[f] + columnStart(n, k, true, j)];
        smallest = Math.min(smallest, (root * root) / diagonal[rows[first + j]]);
      } else {
        const row = rows[first + pivots[first + j]];
        rows[first + pivots[first + j]] = rows[first + j];
        smallest = Math.min(smallest, Math.abs(store[layout.panelStarts[f] + j * (n + 1)]) / rowSizes[row]);
      }
    }
  }
  return smallest;
}
