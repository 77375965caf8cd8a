import { type CellPoints, nearestCells, type Patch } from '../assembly/region.js';
import type { Vector } from '../geometry/shape.js';
import { separation } from '../geometry/vector.js';
import { cellCentres, unmapCell } from '../mesh/cell-map.js';
import { blockOf, cellVertices, pointAt } from '../mesh/mesh.js';
import { pick, placesByLabel } from '../problem/places.js';
import { excess, referenceCell } from '../reference/cell.js';
import { cornerPoints, type Placement } from './depths.js';
import type { SurrogateMesh } from './surrogate-mesh.js';

/** The nearest active cells that compete for the points of a sliver. */
const RIVALS = 6;

/** Chooses the active cell whose polynomial stands for the solution where the domain reaches beyond the active cells. */
export class Owners {
  constructor(
    private readonly placement: Placement,
    private readonly surrogate: SurrogateMesh,
  ) {}

  /** The owner of each of some points of a background cell, with the point's reference coordinates in it. */
  of(host: CellPoints, points: Float64Array): { cells: Int32Array; reference: Float64Array } {
    const { mesh, children } = this.surrogate;
    const d = mesh.dimension;
    const cells = new Int32Array(points.length / d).fill(children[host.cell]);
    if (children[host.cell] >= 0) return { cells, reference: host.reference };

    const reference = new Float64Array(points.length);
    const least = new Float64Array(cells.length).fill(Infinity);
    const middle = pointAt(cellCentres(this.placement.mesh), host.cell, d);
    const away = (cell: number): number =>
      separation(pointAt(cellCentres(mesh), cell, d), cells.length > 1 ? middle : points);
    const size = this.placement.sizes[host.cell];
    const rivals = nearestCells(mesh, middle, 2 * size)
      .sort((a, b) => away(a) - away(b))
      .slice(0, RIVALS * (d - 1) + 2);
    const anchors = rivals.map((cell) => this.anchorOf(cell));
    const straddlesGap = anchors.some((anchor) => this.placement.domain.crossing(anchors[0], anchor));
    rivals.forEach((cell, rival) => {
      const local = unmapCell(mesh, cell, points);
      const shape = referenceCell(blockOf(mesh, cell).shape);
      for (let q = 0; q < cells.length; q++) {
        let outside = excess(shape, pointAt(local, q, d));
        if (!(outside < least[q])) continue;
        // A cell on the far bank of a gap knows nothing of this one's solution, however near it is.
        if (straddlesGap && this.isHidden(anchors[rival], pointAt(points, q, d))) outside += 100;
        if (outside >= least[q]) continue;
        [least[q], cells[q]] = [outside, cell];
        reference.set(pointAt(local, q, d), q * d);
      }
    });
    return { cells, reference };
  }

  /** Splits quadrature points of a background cell among their owners. `places` says which of them a patch took. */
  patches(host: CellPoints, points: Float64Array, weights: Float64Array): (Patch & { places: number[] })[] {
    const d = this.surrogate.mesh.dimension;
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

  private anchorOf(cell: number): Vector {
    const { mesh, depths } = this.placement;
    const parent = this.surrogate.parents[cell];
    const local = Array.from(cellVertices(mesh, parent), (v) => depths[v]);
    const deepest = Math.max(...local);
    return deepest > 0.01
      ? cornerPoints(mesh, parent)[local.indexOf(deepest)]
      : pointAt(cellCentres(mesh), parent, mesh.dimension);
  }

  private isHidden(anchor: Vector, point: Vector): boolean {
    const crossing = this.placement.domain.crossing(anchor, point);
    return crossing !== undefined && separation(crossing.point, point) > 1e-6 * separation(anchor, point);
  }
}
