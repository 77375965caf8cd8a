import { ELEMENT_RINGS } from '../fourier/piecewise.js';
import { affineCells, CellMap } from '../mesh/cell-map.js';
import { blockOf, type CellBlock, cellCount, cellVertices, type Mesh, type MeshGroup } from '../mesh/mesh.js';
import { boundarySides, entitiesOf, facetSides, sideCell, sideFacet } from '../mesh/topology.js';
import { ontoFacet, referenceCell } from '../reference/cell.js';
import { equispacedPoints } from '../reference/lattice.js';
import type { PlanePanel } from './panel.js';
import type { Polyline } from '../chart/svg.js';

/** More edges than this would hide the field, and swell the file. */
const MOST_EDGES = 8000;
const MOST_RINGS = 50;

/** The segments of a curved edge, before those that make no difference are dropped. */
const CURVE_SEGMENTS = 48;

/** Sides of a plane mesh on the page, joined end to end where they share a vertex. Closed loops repeat their start. */
function chains(mesh: Mesh, sides: readonly number[], panel: PlanePanel): Polyline[] {
  const curves = new Map<CellBlock, CellMap[]>();
  const segments = Math.max(2, Math.min(CURVE_SEGMENTS, Math.floor(1e5 / sides.length)));
  const ends = sides.map((side) => {
    const cell = sideCell(side);
    return referenceCell(blockOf(mesh, cell).shape).facets[sideFacet(side)].map((v) => cellVertices(mesh, cell)[v]);
  });
  const lineOf = (k: number): Polyline => {
    const cell = sideCell(sides[k]);
    const block = blockOf(mesh, cell);
    if (!block.curved || affineCells(mesh)[cell]) {
      return ends[k].flatMap((vertex) => panel.toPage(mesh.points.subarray(2 * vertex, 2 * vertex + 2)));
    }
    const reference = referenceCell(block.shape);
    const along = equispacedPoints('interval', segments);
    const maps =
      curves.get(block) ?? reference.facets.map((_, f) => new CellMap(mesh, block, ontoFacet(reference, f, along)));
    curves.set(block, maps);
    return panel.toPage(maps[sideFacet(sides[k])].moveTo(cell).points);
  };
  const meeting = new Map<number, number[]>();
  ends.forEach((pair, k) => pair.forEach((vertex) => meeting.set(vertex, [...(meeting.get(vertex) ?? []), k])));
  const used = new Uint8Array(sides.length);
  const lines: Polyline[] = [];
  for (let first = 0; first < sides.length; first++) {
    const line: Polyline = [];
    let vertex = ends[first][0];
    for (
      let k: number | undefined = first;
      k !== undefined && !used[k];
      k = meeting.get(vertex)?.find((next) => !used[next])
    ) {
      used[k] = 1;
      const [piece, forwards] = [lineOf(k), ends[k][0] === vertex];
      for (let at = 0; at < piece.length; at += 2) {
        const from = forwards ? at : piece.length - 2 - at;
        line.push(piece[from], piece[from + 1]);
      }
      vertex = ends[k][forwards ? 1 : 0];
    }
    if (line.length > 0) lines.push(line);
  }
  return lines;
}

export const boundaryLoops = (mesh: Mesh, panel: PlanePanel): Polyline[] => chains(mesh, boundarySides(mesh), panel);

/** The edges of a group of facets. */
export function groupLines(mesh: Mesh, { members }: MeshGroup, panel: PlanePanel): Polyline[] {
  const edges = Array.from({ length: members.length / 2 }, (_, k) =>
    entitiesOf(mesh, 1).find(members.subarray(2 * k, 2 * k + 2)),
  );
  return chains(
    mesh,
    edges.flatMap((edge) => (edge < 0 ? [] : facetSides(mesh)[2 * edge])),
    panel,
  );
}

/** The edges that a panel shows, or undefined if they are too many. Of an annulus, the rings between its elements. */
export function meshLines(mesh: Mesh, panel: PlanePanel): Polyline[] | undefined {
  const rings = mesh.groups.find(({ name }) => name === ELEMENT_RINGS);
  if (rings)
    return rings.members.length > MOST_RINGS * boundarySides(mesh).length ? undefined : groupLines(mesh, rings, panel);
  const { across, up } = panel;
  const within = (vertex: number): boolean =>
    mesh.points[2 * vertex] >= across.min &&
    mesh.points[2 * vertex] <= across.max &&
    mesh.points[2 * vertex + 1] >= up.min &&
    mesh.points[2 * vertex + 1] <= up.max;
  const shown = new Set<number>();
  for (let cell = 0, count = cellCount(mesh); cell < count; cell++) {
    if (cellVertices(mesh, cell).some(within) && shown.add(cell).size > MOST_EDGES) return undefined;
  }
  const pairs = facetSides(mesh);
  const sides = pairs.filter(
    (side, at) => at % 2 === 0 && (shown.has(sideCell(side)) || shown.has(sideCell(pairs[at + 1]))),
  );
  return sides.length > MOST_EDGES ? undefined : chains(mesh, Array.from(sides), panel);
}
