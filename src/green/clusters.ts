// A tree of boxes over some points. Seen from afar, the points of a box can be replaced by a grid of Chebyshev points,
// since the kernel is then nearly a polynomial in the box.

/** A box stands for its points at a distance of at least this many times its largest half width. */
export const SEPARATION = 2.5;
/** The error of interpolation stays about this far below its bound, since few charges lie as badly as they might. */
const MARGIN = 100;

export interface Cluster {
  /** Its points are `from` … `to - 1` of the tree's. */
  readonly from: number;
  readonly to: number;
  readonly centre: readonly number[];
  readonly halfWidths: readonly number[];
  /** The Chebyshev points along each axis, and two children. A leaf has neither, and stands for itself. */
  readonly axes: readonly Float64Array[];
  readonly children: readonly Cluster[];
  /** The grid, with the first axis changing fastest, or a leaf's own points. */
  readonly points: Float64Array;
}

/** The interpolation error falls like ρ⁻ⁿ, for the Bernstein ellipse ρ that reaches to the gap. */
function chebyshevAxis(centre: number, halfWidth: number, gap: number, tolerance: number): Float64Array {
  const n = Math.max(1, Math.ceil(-Math.log(MARGIN * tolerance) / Math.asinh(gap / halfWidth)) + 1);
  // Nodes that round-off would merge are no use.
  const count = halfWidth > 1e-13 * Math.max(Math.abs(centre), gap) ? n : 1;
  return Float64Array.from({ length: count }, (_, k) => centre + halfWidth * Math.cos((Math.PI * (k + 0.5)) / count));
}

function gridOf(axes: readonly Float64Array[]): Float64Array {
  const d = axes.length;
  const grid = new Float64Array(d * axes.reduce((count, axis) => count * axis.length, 1));
  for (let q = 0; q * d < grid.length; q++) {
    for (let k = 0, rest = q; k < d; rest = Math.floor(rest / axes[k++].length))
      grid[q * d + k] = axes[k][rest % axes[k].length];
  }
  return grid;
}

/** Builds the tree, and gives the original number of each of its points. `toleranceOf` is asked with such numbers. */
export function clusterTree(
  given: Float64Array,
  d: number,
  toleranceOf: (members: Int32Array) => number,
): { root: Cluster; order: Int32Array } {
  const points = given.slice();
  const order = new Int32Array(points.length / d).map((_, k) => k);
  const swap = (array: Float64Array | Int32Array, i: number, j: number): void => {
    const held = array[i];
    array[i] = array[j];
    array[j] = held;
  };
  function build(from: number, to: number): Cluster {
    const [centre, halfWidths]: number[][] = [[], []];
    for (let k = 0; k < d; k++) {
      let [low, high] = [Infinity, -Infinity];
      for (let q = from; q < to; q++) {
        low = Math.min(low, points[q * d + k]);
        high = Math.max(high, points[q * d + k]);
      }
      centre.push((low + high) / 2);
      halfWidths.push((high - low) / 2);
    }
    const reach = Math.max(...halfWidths);
    const tolerance = toleranceOf(order.subarray(from, to));
    const axes = centre.map((c, k) => chebyshevAxis(c, halfWidths[k], SEPARATION * reach, tolerance));
    const leaf = { from, to, centre, halfWidths, axes: [], children: [], points: points.subarray(from * d, to * d) };
    if (to - from <= axes.reduce((count, axis) => count * axis.length, 1) + 16) return leaf;
    const axis = halfWidths.indexOf(reach);
    let middle = from;
    for (let q = from; q < to; q++) {
      if (points[q * d + axis] >= centre[axis]) continue;
      for (let k = 0; k < d; k++) swap(points, q * d + k, middle * d + k);
      swap(order, q, middle++);
    }
    if (middle === from) return leaf;
    return { ...leaf, axes, points: gridOf(axes), children: [build(from, middle), build(middle, to)] };
  }
  return { root: build(0, order.length), order };
}

/** The Lagrange polynomials of a Chebyshev axis at x, by the barycentric formula. */
function lagrangeAt(axis: Float64Array, weights: Float64Array, x: number, out: Float64Array): void {
  let sum = 0;
  for (let k = 0; k < axis.length; k++) {
    if (x === axis[k]) return void (out.fill(0)[k] = 1);
    sum += out[k] = weights[k] / (x - axis[k]);
  }
  for (let k = 0; k < axis.length; k++) out[k] /= sum;
}

/** Adds the interpolant of values on a cluster's grid to those at a child's points or, `upwards`, does the transpose. */
export function transfer(
  { axes }: Cluster,
  onGrid: Float64Array,
  child: Cluster,
  onChild: Float64Array,
  upwards: boolean,
): void {
  const d = axes.length;
  const weights = axes.map((axis) => axis.map((_, k) => (-1) ** k * Math.sin((Math.PI * (k + 0.5)) / axis.length)));
  const factors = axes.map((axis) => new Float64Array(axis.length));
  const [first, second, third = Float64Array.of(1)] = factors;
  for (let q = 0; q < onChild.length; q++) {
    for (let k = 0; k < d; k++) lagrangeAt(axes[k], weights[k], child.points[q * d + k], factors[k]);
    let sum = 0;
    for (let k = 0, at = 0; k < third.length; k++) {
      for (let j = 0; j < second.length; j++) {
        const outer = third[k] * second[j] * (upwards ? onChild[q] : 1);
        if (upwards) for (let i = 0; i < first.length; i++) onGrid[at++] += outer * first[i];
        else for (let i = 0; i < first.length; i++) sum += outer * first[i] * onGrid[at++];
      }
    }
    onChild[q] += sum;
  }
}
