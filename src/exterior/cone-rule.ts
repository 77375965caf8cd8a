// Quadrature over a reference cell for a kernel that is singular at a point on it or near it. The cell is cut into
// cones from its point nearest to the singularity over each facet, each facet likewise over its edges, and so on.
// The cones' Jacobians cancel the singularity, and along each the substitution s = b sinh(μt) spreads what is left.
import { along, cross, dot, minus, separation } from '../geometry/vector.js';
import { memoize } from '../memo.js';
import { type CellShape, excess, referenceCell } from '../reference/cell.js';
import { gauss, type Quadrature } from '../reference/quadrature.js';

/** Lengths in the reference cell below this count as 0. */
const TINY = 1e-9;

/** The cell or one of its faces, edges or vertices, with those of the next lower dimension that bound it. */
interface Entity {
  readonly corners: readonly (readonly number[])[];
  readonly dimension: number;
  readonly parts: readonly Entity[];
}

const wholeCell = memoize((shape: CellShape): Entity => {
  const { vertices, entities, dimension: d } = referenceCell(shape);
  let below: (Entity & { members: readonly number[] })[] = [];
  [...entities.slice(0, d), [[...vertices.keys()]]].forEach((level, dimension) => {
    below = level.map((members) => {
      const parts = below.filter((part) => part.members.every((v) => members.includes(v)));
      return { members, dimension, parts, corners: members.map((v) => vertices[v]) };
    });
  });
  return below[0];
});

/** A singular point, in the reference coordinates of a cell whose Jacobian ∂xᵢ/∂rⱼ is about this row-major one. */
export class Singularity {
  private readonly rows: number[][];
  private readonly nearest = new Map<Entity, readonly number[]>();

  constructor(
    private readonly shape: CellShape,
    private readonly point: readonly number[],
    jacobian: Float64Array,
  ) {
    const d = point.length;
    this.rows = point.map((_, i) => Array.from(jacobian.subarray(i * d, (i + 1) * d)));
  }

  /** From the cell, in space. */
  get distance(): number {
    return this.length(this.point, this.nearestOn(wholeCell(this.shape)));
  }

  /** A rule that is good to about so many digits, for the kernel times a function that an element of this order resolves. */
  rule(digits: number, order: number): Quadrature {
    const d = this.point.length;
    const cones: { apexes: (readonly number[])[]; volume: number; lines: Quadrature[] }[] = [];
    const descend = (entity: Entity, above: (readonly number[])[]): void => {
      const apexes = [...above, this.nearestOn(entity)];
      if (above.length > 0 && separation(apexes[above.length], above[above.length - 1]) < TINY) return;
      if (entity.dimension > 0) return entity.parts.forEach((part) => descend(part, apexes));
      const [a, b, c] = apexes.slice(1).map((apex, k) => minus(apex, apexes[k]));
      const volume = Math.abs(c ? dot(cross(a, b), c) : a[0] * b[1] - a[1] * b[0]);
      if (volume < TINY) return;
      const lines = above.map((apex, k) => {
        const gap =
          this.length(apex, this.point) / Math.max(...apexes.slice(k + 1).map((end) => this.length(end, apex)));
        return gradedLine(gap, digits + Math.log10(volume / 2 ** d), order, d);
      });
      cones.push({ apexes, volume, lines });
    };
    descend(wholeCell(this.shape), []);

    const count = cones.reduce((sum, { lines }) => sum + lines.reduce((n, line) => n * line.weights.length, 1), 0);
    const [points, weights] = [new Float64Array(count * d), new Float64Array(count)];
    let q = 0;
    for (const { apexes, volume, lines } of cones) {
      const [[apex, base], [radial, across, last = ONE_POINT]] = [apexes, lines];
      const [side, end] = [minus(apexes[2], base), minus(apexes[d], apexes[2])];
      const ray = apex.slice();
      for (let k = 0; k < last.points.length; k++) {
        for (let j = 0; j < across.points.length; j++) {
          const t = across.points[j];
          const weight = volume * last.weights[k] * across.weights[j] * (d === 3 ? t : 1);
          for (let a = 0; a < d; a++) ray[a] = base[a] - apex[a] + t * (side[a] + last.points[k] * end[a]);
          for (let i = 0; i < radial.points.length; i++, q++) {
            const s = radial.points[i];
            for (let a = 0; a < d; a++) points[q * d + a] = apex[a] + s * ray[a];
            weights[q] = weight * radial.weights[i] * (d === 3 ? s * s : s);
          }
        }
      }
    }
    return { points, weights };
  }

  private inSpace(vector: readonly number[]): number[] {
    return this.rows.map((row) => dot(row, vector));
  }

  private length(a: readonly number[], b: readonly number[]): number {
    return Math.hypot(...this.inSpace(minus(a, b)));
  }

  private nearestOn(entity: Entity): readonly number[] {
    let found = this.nearest.get(entity);
    if (found) return found;
    found = this.projection(entity);
    if (excess(referenceCell(this.shape), found) > TINY) {
      const feet = entity.parts.map((part) => this.nearestOn(part));
      found = feet.reduce((a, b) => (this.length(a, this.point) <= this.length(b, this.point) ? a : b));
    }
    this.nearest.set(entity, found);
    return found;
  }

  /** The foot of the perpendicular, in space, on the line or plane of an entity. */
  private projection({ corners, dimension }: Entity): readonly number[] {
    if (dimension === this.point.length) return this.point;
    const share = (vector: readonly number[], axis: number[]): number =>
      dot(this.inSpace(vector), this.inSpace(axis)) / dot(this.inSpace(axis), this.inSpace(axis));
    const axes = corners.slice(1, dimension + 1).map((corner) => minus(corner, corners[0]));
    if (dimension === 2) axes[1] = along(axes[1], -share(axes[1], axes[0]), axes[0]);
    return axes.reduce<readonly number[]>(
      (foot, axis) => along(foot, share(minus(this.point, corners[0]), axis), axis),
      corners[0],
    );
  }
}

const ONE_POINT: Quadrature = { points: Float64Array.of(0), weights: Float64Array.of(1) };

/** A rule on [0, 1] for a function with branch points at ±ib. */
function gradedLine(gap: number, digits: number, order: number, dimension: number): Quadrature {
  // Through the singularity itself 1/ρ cancels exactly. A logarithm leaves s ln s, which is negligible below some b.
  const isSmooth = dimension === 3 && gap < 10 ** -digits;
  const b = isSmooth ? 1e3 : Math.max(gap, Math.min(0.1, 10 ** (1 - digits / 2)));
  const mu = Math.asinh(1 / b);
  // The branch points move to t = ±iπ/2μ, on the Bernstein ellipse with this ln ρ.
  const logRho = Math.acosh(Math.PI / (2 * mu) + Math.hypot(1, Math.PI / (2 * mu)));
  const forKernel = (Math.max(digits, 0) * Math.LN10) / (2 * logRho);
  const { points, weights } = gauss(
    Math.ceil(dimension === 2 ? forKernel + order / 2 + 2 : Math.max(forKernel + 1, order / 2 + 1)),
  );
  return {
    points: points.map((x) => b * Math.sinh((mu * (1 + x)) / 2)),
    weights: weights.map((weight, q) => ((weight * b * mu) / 2) * Math.cosh((mu * (1 + points[q])) / 2)),
  };
}
