// The map x̄ → x from a side of the surrogate boundary to the true boundary. Any point of the true boundary keeps the
// method consistent; the choice decides only how well the problem is conditioned.
import type { BoundaryPoints } from '../assembly/boundary-rule.js';
import { formatPoint, InputError } from '../errors.js';
import type { BoundaryPoint, Vector } from '../geometry/shape.js';
import { along, dot, minus, separation, vectorAt } from '../geometry/vector.js';
import { mapCell } from '../mesh/cell-map.js';
import { locate } from '../mesh/locate.js';
import { blockOf, cellVertices } from '../mesh/mesh.js';
import { sideCell, sideFacet } from '../mesh/topology.js';
import type { Enforcement } from '../problem/conditions.js';
import { ontoFacet, referenceCell } from '../reference/cell.js';
import { gauss } from '../reference/quadrature.js';
import { sliverDepth } from './active-cells.js';
import { centreOf, cornerPoints, ON_BOUNDARY, type Placement } from './depths.js';

/** Chords that measure an arc of the true boundary. */
const CHORDS = 16;
const CHORD_ENDS = new Float64Array(CHORDS + 1).map((_, k) => ((2 * k) / CHORDS - 1) * (1 - 1e-9));

/** Maps the points of one side of an active cell, given as a side of the background mesh. */
export class SideMapper {
  private readonly cell: number;
  private readonly corners: Vector[];
  private readonly depths: number[];
  /** A point of the cell that is surely in the domain. */
  private readonly anchor: Vector;

  constructor(
    private readonly placement: Placement,
    private readonly enforce: Enforcement,
    private readonly side: number,
    /** Whether the domain reaches beyond the mesh, where its boundary does not count. */
    private readonly overhangs: boolean,
  ) {
    const { mesh } = placement;
    this.cell = sideCell(side);
    this.corners = cornerPoints(mesh, this.cell);
    this.depths = Array.from(cellVertices(mesh, this.cell), (v) => placement.depths[v]);
    const deepest = Math.max(...this.depths);
    this.anchor =
      deepest > sliverDepth(mesh, enforce) ? this.corners[this.depths.indexOf(deepest)] : centreOf(mesh, this.cell);
  }

  /** A function from the index of a Gauss point of the side to its point of the true boundary. */
  targets(surrogate: BoundaryPoints): (q: number) => BoundaryPoint {
    const { mesh } = this.placement;
    const d = mesh.dimension;
    const facet = referenceCell(blockOf(mesh, this.cell).shape).facets[sideFacet(this.side)];
    const interpolates = (this.enforce.mapping ?? 'interpolation') === 'interpolation';
    const outside = facet.every((k) => this.depths[k] < -ON_BOUNDARY);
    const arc = interpolates && outside && d === 2 ? this.evenArc(surrogate.points.length / d) : undefined;
    return (q) => {
      const point = vectorAt(surrogate.points, q, d);
      const ray = (): BoundaryPoint | undefined => this.alongRay(vectorAt(surrogate.reference, q, d), point);
      const first = arc?.[q] ?? (interpolates && outside ? ray() : undefined);
      const found =
        this.usable(first) ?? this.usable(this.nearest(point)) ?? this.usable(ray()) ?? this.towardsOutside(point);
      if (found) return found;
      throw new InputError(
        `The domain is too fine for the mesh near ${formatPoint(point)}, where its boundary cannot be found. Refine the mesh.`,
        {
          key: ['domain'],
        },
      );
    };
  }

  private usable(target: BoundaryPoint | undefined): BoundaryPoint | undefined {
    return target && (!this.overhangs || locate(this.placement.mesh, target.point)) ? target : undefined;
  }

  /** The closest point, unless it faces the cell: then it lies on the far bank of a narrow gap. */
  private nearest(point: Vector): BoundaryPoint | undefined {
    const { domain, sizes } = this.placement;
    const closest = domain.closest(point, sizes[this.cell]);
    if (!closest || dot(minus(closest.point, this.anchor), closest.normal) >= 0) return closest;
    return domain.crossing(this.anchor, closest.point) ?? closest;
  }

  /** Where rays start: the point across the cell from the side, drawn in to the corners that are well inside. */
  private origin(reference: Vector): Vector {
    const { mesh, domain } = this.placement;
    const cell = referenceCell(blockOf(mesh, this.cell).shape);
    if (cell.simplex) return this.anchor;
    const normal = cell.normals[sideFacet(this.side)];
    const weights = cell.vertices.map((vertex, k) =>
      this.depths[k] > sliverDepth(mesh, this.enforce)
        ? vertex.reduce((w, r, axis) => (normal[axis] ? w : w * (1 + r * reference[axis])), 1)
        : 0,
    );
    const total = weights.reduce((a, b) => a + b);
    if (!(total > 0)) return this.anchor;
    const origin = weights.reduce<Vector>(
      (sum, w, k) => along(sum, w / total, minus(this.corners[k], this.anchor)),
      this.anchor,
    );
    return domain.contains(origin) ? origin : this.anchor;
  }

  /** The ray goes on past the side, for where the domain bulges through it. */
  private alongRay(reference: Vector, point: Vector): BoundaryPoint | undefined {
    const origin = this.origin(reference);
    return this.placement.domain.crossing(origin, along(point, 0.5, minus(point, origin)));
  }

  /** The side's parameter spread evenly along the arc of the true boundary that crosses the cell. */
  private evenArc(count: number): (BoundaryPoint | undefined)[] | undefined {
    const { mesh } = this.placement;
    const cell = referenceCell(blockOf(mesh, this.cell).shape);
    const hits = (parameters: Float64Array): (BoundaryPoint | undefined)[] => {
      const { reference, points } = mapCell(mesh, this.cell, ontoFacet(cell, sideFacet(this.side), parameters));
      const found = [];
      for (let q = 0; q < parameters.length; q++)
        found.push(this.alongRay(vectorAt(reference, q, 2), vectorAt(points, q, 2)));
      return found;
    };
    const samples = hits(CHORD_ENDS);
    const lengths = [0];
    for (let k = 1; k <= CHORDS; k++) {
      const a = samples[k - 1];
      const b = samples[k];
      if (!a || !b) return undefined;
      lengths.push(lengths[k - 1] + separation(a.point, b.point));
    }
    const parameters = gauss(count).points.map((t) => {
      const length = (lengths[CHORDS] * (t + 1)) / 2;
      const k = lengths.findIndex((reached) => reached > length);
      return k < 0 ? t : (2 * (k - (lengths[k] - length) / (lengths[k] - lengths[k - 1]))) / CHORDS - 1;
    });
    return hits(parameters);
  }

  /** The last resort, where the boundary leaves the mesh: the nearest crossing towards a vertex outside the domain. */
  private towardsOutside(point: Vector): BoundaryPoint | undefined {
    const { mesh, domain, depths, sizes } = this.placement;
    const start = domain.contains(point) ? point : this.anchor;
    const found = [...depths.keys()]
      .filter(
        (v) => depths[v] < 0 && separation(vectorAt(mesh.points, v, mesh.dimension), point) < 3 * sizes[this.cell],
      )
      .flatMap((v) => this.usable(domain.crossing(start, vectorAt(mesh.points, v, mesh.dimension))) ?? []);
    return found.sort((a, b) => separation(a.point, point) - separation(b.point, point))[0];
  }
}
