import { type CellShape, referenceCell } from './cell.js';

/** The integer points 0 ≤ iₖ ≤ ordersₖ, cut to Σ iₖ ≤ order on a simplex, the first axis changing fastest. */
export function lattice(simplex: boolean, orders: readonly number[]): number[][] {
  let points: number[][] = [[]];
  for (const order of orders) {
    const below = points;
    points = Array.from({ length: order + 1 }, (_, i) => below.map((point) => [...point, i])).flat();
  }
  return simplex ? points.filter((point) => point.reduce((a, b) => a + b, 0) <= orders[0]) : points;
}

/** The lattice of a cell with the same order along every axis. */
export function cellLattice(shape: CellShape, order: number): number[][] {
  const { simplex, dimension } = referenceCell(shape);
  return lattice(simplex, Array<number>(dimension).fill(order));
}

/** Evenly spaced reference points, in the order of `cellLattice`. */
export function equispacedPoints(shape: CellShape, order: number): Float64Array {
  return Float64Array.from(cellLattice(shape, order).flat(), (i) => (2 * i) / order - 1);
}

/** The barycentric coordinates of a point of a reference simplex, one for each vertex. */
export function barycentric(points: ArrayLike<number>, index: number, dimension: number, out: Float64Array): void {
  out[0] = 1;
  for (let k = 0; k < dimension; k++) {
    out[k + 1] = (1 + points[index * dimension + k]) / 2;
    out[0] -= out[k + 1];
  }
}
