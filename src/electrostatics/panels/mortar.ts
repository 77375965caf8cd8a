// Joins the panels on a body's surface to the finite elements within it, by the integrals ∫ ℓⱼ vᵢ ds of their functions.
// A trace goes out as its L² projection, and a flux comes back by the transpose, so no charge is lost on the way.
import type { Region } from '../../assembly/region.js';
import { blockAt, gatherCell, scatterCell, type Space } from '../../assembly/space.js';
import { type Panel, unitGauss } from '../../bem/panel.js';
import { formatPoint, SolveError } from '../../errors.js';
import { sideVertices } from '../../exterior/sides.js';
import { product, transpose } from '../../linalg/row-major.js';
import { pointAt } from '../../mesh/mesh.js';
import { unmapCell } from '../../mesh/unmap.js';
import { jacobi } from '../../reference/jacobi.js';

/** The stretch that a panel shares with one cell: ∫ ℓⱼ vᵢ ds / ∫ ℓⱼ ds, with a row for each j. */
interface Overlap {
  readonly panel: Panel;
  readonly cell: number;
  readonly matrix: Float64Array;
}

function overlapsOf(panel: Panel, corners: readonly Float64Array[], region: Region, space: Space): Overlap[] {
  const { origin, basis, length } = panel;
  const step = new Float64Array(2);
  const place = (s: number): number[] => {
    panel.chord(0, s, step);
    return [origin[0] + step[0], origin[1] + step[1]];
  };
  const cuts = corners.flatMap(([x, y]) => {
    const s = panel.foot(x - origin[0], y - origin[1], step);
    return Math.hypot(step[0], step[1]) < 1e-6 * length && s ** panel.power > 1e-9 && s < 1 - 1e-9 ? s : [];
  });
  const stops = [0, ...cuts.sort((a, b) => a - b), 1];
  const n = basis.points.length;
  const rule = unitGauss(panel.power > 1 ? 3 * n : n + 2);
  return stops.slice(1).map((end, k) => {
    const [start, middle] = [stops[k], place((stops[k] + end) / 2)];
    const cell = region.locate(middle, true)?.cell;
    if (cell === undefined)
      throw new SolveError(`The mesh does not reach its body's surface at ${formatPoint(middle)}.`);
    const along = Array.from(rule.points, (t) => start + t * (end - start));
    const reference = unmapCell(space.mesh, cell, Float64Array.from(along.flatMap(place)));
    const legendre = along.flatMap((s, q) =>
      Array.from({ length: n }, (_, degree) => (end - start) * rule.weights[q] * jacobi(degree, 0, 0, 2 * s - 1).value),
    );
    const tests = product(Float64Array.from(legendre), basis.legendre, n).map((x, at) => x / basis.weights[at % n]);
    const { values } = blockAt(space, cell).basis.tabulate(reference);
    return { panel, cell, matrix: product(transpose(tests, n), values, along.length) };
  });
}

export class Mortar {
  private readonly overlaps: Overlap[];

  constructor(
    panels: readonly Panel[],
    region: Region,
    private readonly space: Space,
  ) {
    const vertices = new Set(region.sides.flatMap((side) => sideVertices(region.mesh, side)));
    const corners = [...vertices].map((vertex) => pointAt(region.mesh.points, vertex, 2));
    this.overlaps = panels.flatMap((panel) => overlapsOf(panel, corners, region, space));
  }

  /** The trace of u, at each of so many nodes. It is 0 at those of other panels. */
  trace(u: Float64Array, count: number): Float64Array {
    const trace = new Float64Array(count);
    for (const { panel, cell, matrix } of this.overlaps) {
      const local = gatherCell(this.space, cell, u);
      panel.unknowns.forEach((node, j) => {
        for (let i = 0; i < local.length; i++) trace[node] += matrix[j * local.length + i] * local[i];
      });
    }
    return trace;
  }

  /** ∮ F v for every function v of the space, given F at the nodes. */
  load(fluxes: Float64Array): Float64Array {
    const load = new Float64Array(this.space.size);
    for (const { panel, cell, matrix } of this.overlaps) {
      const local = new Float64Array(matrix.length / panel.unknowns.length);
      panel.unknowns.forEach((node, j) => {
        for (let i = 0; i < local.length; i++)
          local[i] += matrix[j * local.length + i] * panel.measures[j] * fluxes[node];
      });
      scatterCell(this.space, cell, local, load);
    }
    return load;
  }
}
