// Values and gradients between the nodes.
import type { PointValues } from '../problem/solution.js';
import { cornerOffsets, cornerWeight, type Grid, indexAlong } from './grid.js';

/** The second difference for a link: the smaller of the two nearest, so that a kink at a node does not spread. */
function bend(u: Float64Array, node: number, stride: number, index: number, cells: number): number {
  if (cells < 2) return 0;
  const low = node + stride * (Math.max(0, Math.min(index - 1, cells - 3)) - index);
  const high = cells > 2 ? low + stride : low;
  const a = u[low] - 2 * u[low + stride] + u[low + 2 * stride];
  const b = u[high] - 2 * u[high + stride] + u[high + 2 * stride];
  return a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b;
}

/**
 * Writes point q, which lies at `local` in the cell whose lowest corner is `first`. Each component of the gradient is
 * the central difference at the middles of the links, interpolated, so at the cell's centre it is the staggered field.
 */
export function interpolate(
  grid: Grid,
  u: Float64Array,
  first: number,
  local: Float64Array,
  out: PointValues,
  q: number,
): void {
  const { dimension: d, strides, spacing, cells } = grid;
  const offsets = cornerOffsets(grid);
  let value = 0;
  for (let corner = 0; corner < offsets.length; corner++)
    value += cornerWeight(corner, local) * u[first + offsets[corner]];
  for (let k = 0; k < d; k++) {
    const index = indexAlong(grid, first, k);
    let slope = 0;
    let curvature = 0;
    for (let corner = 0; corner < offsets.length; corner++) {
      if ((corner >> k) & 1) continue;
      const node = first + offsets[corner];
      const weight = cornerWeight(corner, local, k);
      slope += weight * (u[node + strides[k]] - u[node]);
      curvature += weight * bend(u, node, strides[k], index, cells[k]);
    }
    value += (curvature * local[k] * (local[k] - 1)) / 2;
    out.gradients[q * d + k] = (slope + curvature * (local[k] - 0.5)) / spacing[k];
  }
  out.values[q] = value;
}
