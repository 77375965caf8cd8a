import { type CellPoints, type Patch, widening } from '../assembly/region.js';
import type { Vector } from '../geometry/shape.js';
import { separation, vectorAt } from '../geometry/vector.js';
import { blockOf, cellVertices } from '../mesh/mesh.js';
import { unmapCell } from '../mesh/unmap.js';
import { pick, placesByLabel } from '../problem/places.js';
import { growth, referenceCell } from '../reference/cell.js';
import { centreOf, cornerPoints, type Placement } from './depths.js';
import type { SurrogateMesh } from './surrogate-mesh.js';

/** The nearest active cells that compete for the points of a sliver. */
const RIVALS = 6;

/** Chooses the active cell whose polynomial stands for the solution where the domain reaches beyond the active cells. */
export class Owners {
  private readonly anchors: Record<number, Vector> = {};

  constructor(
    private readonly placement: Placement,
    private readonly surrogate: SurrogateMesh,
  ) {}

  /** The owner of each of some points of a background cell, with the point's reference coordinates in it. */
  of(host: CellPoints, points: Float64Array): { cells: Int32Array; reference: Float64Array } {
    const { mesh, children, rimNear } = this.surrogate;
    const d = mesh.dimension;
    const cells = new Int32Array(points.length / d).fill(children[host.cell]);
    if (children[host.cell] >= 0) return { cells, reference: host.reference };

    const reference = new Float64Array(points.length);
    const least = new Float64Array(cells.length).fill(Infinity);
    const middle = centreOf(this.placement.mesh, host.cell);
    const from = cells.length > 1 ? middle : vectorAt(points, 0, d);
    const size = this.placement.sizes[host.cell];
    const rivals = widening((radius) => rimNear(middle, radius), 2 * size)
      .map((cell) => ({ cell, away: separation(centreOf(mesh, cell), from) }))
      .sort((a, b) => a.away - b.away)
      .slice(0, RIVALS * (d - 1) + 2)
      .map(({ cell }) => cell);
    const anchors = rivals.map((cell) => (this.anchors[cell] ??= this.findAnchor(cell)));
    const straddlesGap = anchors.some((anchor) => this.placement.domain.crossing(anchors[0], anchor));
    rivals.forEach((cell, rival) => {
      const local = unmapCell(mesh, cell, points);
      const shape = referenceCell(blockOf(mesh, cell).shape);
      for (let q = 0; q < cells.length; q++) {
        let outside = growth(shape, vectorAt(local, q, d));
        if (!(outside < least[q])) continue;
        // A cell on the far bank of a gap knows nothing of this one's solution, however near it is.
        if (straddlesGap && this.isHidden(anchors[rival], vectorAt(points, q, d))) outside += 100;
        if (outside >= least[q]) continue;
        least[q] = outside;
        cells[q] = cell;
        for (let at = q * d; at < (q + 1) * d; at++) reference[at] = local[at];
      }
    });
    return { cells, reference };
  }

  /** Splits quadrature points of a background cell among their owners. `places` says which a patch took, if not all. */
  patches(host: CellPoints, points: Float64Array, weights: Float64Array): (Patch & { places?: number[] })[] {
    const d = this.surrogate.mesh.dimension;
    const child = this.surrogate.children[host.cell];
    if (child >= 0)
      return weights.length > 0 ? [{ cell: child, reference: host.reference, host, points, weights }] : [];
    const { cells, reference } = this.of(host, points);
    return [...placesByLabel(cells)]
      .filter(([cell]) => cell >= 0)
      .map(([cell, places]) => ({
        cell,
        places,
        reference: pick(reference, places, d),
        host: { cell: host.cell, reference: pick(host.reference, places, d) },
        points: pick(points, places, d),
        weights: pick(weights, places, 1),
      }));
  }

  private findAnchor(cell: number): Vector {
    const { mesh, depths } = this.placement;
    const parent = this.surrogate.parents[cell];
    const local = Array.from(cellVertices(mesh, parent), (v) => depths[v]);
    const deepest = Math.max(...local);
    return deepest > 0.01 ? cornerPoints(mesh, parent)[local.indexOf(deepest)] : centreOf(mesh, parent);
  }

  private isHidden(anchor: Vector, point: Vector): boolean {
    const crossing = this.placement.domain.crossing(anchor, point);
    return crossing !== undefined && separation(crossing.point, point) > 1e-6 * separation(anchor, point);
  }
}
