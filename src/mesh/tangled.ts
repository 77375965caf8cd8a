import { formatPoint } from '../errors.js';
import { perObject } from '../memo.js';
import { type CellShape, referenceCell } from '../reference/cell.js';
import { equispacedPoints } from '../reference/lattice.js';
import { affineCells, CellMap, mapCell } from './cell-map.js';
import { blockOf, type CellBlock, cellCount, type Mesh } from './mesh.js';
import { entitiesOf, facetSides, sideCell } from './topology.js';

/** A cell that turns inside out or lies over its neighbour, and a point of it at which to look. */
export interface TangledCell {
  readonly cell: number;
  readonly point: number[];
}

/** det J counts as zero below this share of its largest value in the cell. */
const VANISHING = 1e-10;
/** Below this share, det J may dip to zero between the sample points. */
const SUSPECT = 0.15;

const centreOf = (shape: CellShape): Float64Array => Float64Array.from(referenceCell(shape).centre);

/** The point at which det J is least next to `peak`, its value of largest size. */
function lowestPoint({ determinants, count }: CellMap, peak: number): number {
  let lowest = 0;
  for (let q = 1; q < count; q++) if (determinants[q] / peak < determinants[lowest] / peak) lowest = q;
  return lowest;
}

/** Where det J vanishes or opposes `peak`, if it does: the samples of `map`, then ever finer ones about the worst. */
function findInversion(mesh: Mesh, block: CellBlock, cell: number, map: CellMap, peak: number): number[] | undefined {
  const d = mesh.dimension;
  // In a bilinear quadrilateral det J is linear, so the corners decide.
  const zooms = d === 2 && !block.curved ? 0 : 8;
  for (let zoom = 1; ; zoom++) {
    const q = lowestPoint(map, peak);
    const share = map.determinants[q] / peak;
    if (!(share > VANISHING)) return Array.from(map.points.subarray(q * d, (q + 1) * d));
    if (zoom > zooms || share > SUSPECT / zoom) return undefined;
    const worst = map.reference.subarray(q * d, (q + 1) * d);
    const around = equispacedPoints(block.shape, 4).map((r, at) => worst[at % d] + (r - worst[at % d]) / 2 ** zoom);
    map = mapCell(mesh, cell, around);
  }
}

/** Writes the sign of det J in each cell of a block. A cell that has no one sign keeps 0, and joins `tangled`. */
function orientCells(mesh: Mesh, block: CellBlock, signs: Int8Array, tangled: TangledCell[]): void {
  const affine = affineCells(mesh);
  const order = block.curved?.order ?? 1;
  const divisions = mesh.dimension === 3 ? Math.min(3 * order, order + 5) : 4 * order - 3;
  const centre = new CellMap(mesh, block, centreOf(block.shape));
  const samples = new CellMap(mesh, block, equispacedPoints(block.shape, divisions));
  for (let cell = block.first; cell < block.first + block.count; cell++) {
    const map = (affine[cell] ? centre : samples).moveTo(cell);
    let peak = map.determinants[0];
    for (let q = 1; q < map.count; q++) if (map.volume(q) > Math.abs(peak)) peak = map.determinants[q];
    const point = affine[cell] && peak !== 0 ? undefined : findInversion(mesh, block, cell, map, peak);
    if (point) tangled.push({ cell, point });
    else signs[cell] = Math.sign(peak);
  }
}

/** ±1 by the sense in which a facet's vertex numbers run, seen from outside a cell of positive orientation. */
function facetSense(vertices: Int32Array, start: number, facet: readonly number[]): number {
  const n = facet.length;
  if (n === 1) return 2 * facet[0] - 1;
  if (n === 2) return vertices[start + facet[0]] < vertices[start + facet[1]] ? 1 : -1;
  let low = 0;
  for (let k = 1; k < n; k++) if (vertices[start + facet[k]] < vertices[start + facet[low]]) low = k;
  return vertices[start + facet[(low + 1) % n]] < vertices[start + facet[(low + n - 1) % n]] ? 1 : -1;
}

/** Two cells on opposite sides of a facet see it in opposite senses. Of two that do not, blames the more folded. */
function foldedCells(mesh: Mesh, signs: Int8Array): Set<number> {
  const { ofCell, stride, count } = entitiesOf(mesh, mesh.dimension - 1);
  const sides = facetSides(mesh);
  const senses = new Int8Array(count);
  for (const { shape, vertices, first, count: cells } of mesh.blocks) {
    const { facets, vertices: corners } = referenceCell(shape);
    for (let c = 0; c < cells; c++) {
      for (let k = 0; k < facets.length; k++) {
        senses[ofCell[(first + c) * stride + k]] +=
          signs[first + c] * facetSense(vertices, c * corners.length, facets[k]);
      }
    }
  }
  const pairs: number[][] = [];
  for (let facet = 0; facet < count; facet++) {
    if (Math.abs(senses[facet]) === 2) pairs.push([sideCell(sides[2 * facet]), sideCell(sides[2 * facet + 1])]);
  }
  const folds = new Uint8Array(signs.length);
  for (const cell of pairs.flat()) folds[cell]++;
  return new Set(pairs.map(([a, b]) => (folds[a] > folds[b] ? a : b)));
}

/** The cells in which det J changes sign or vanishes, and those folded over a neighbour, in ascending order. */
export const tangledCells = perObject((mesh: Mesh): readonly TangledCell[] => {
  const tangled: TangledCell[] = [];
  const signs = new Int8Array(cellCount(mesh));
  for (const block of mesh.blocks) orientCells(mesh, block, signs, tangled);
  for (const cell of foldedCells(mesh, signs)) {
    tangled.push({ cell, point: Array.from(mapCell(mesh, cell, centreOf(blockOf(mesh, cell).shape)).points) });
  }
  return tangled.sort((a, b) => a.cell - b.cell);
});

/** What to tell the user about the tangled cells of a mesh, if it has any. */
export function tangledMessage(mesh: Mesh): string | undefined {
  const tangled = tangledCells(mesh);
  if (tangled.length === 0) return undefined;
  const [{ cell, point }] = tangled;
  const subject = tangled.length === 1 ? '1 cell is' : `${tangled.length} cells are`;
  const mend = blockOf(mesh, cell).curved
    ? 'Use smaller cells there, or in Gmsh set Mesh.HighOrderOptimize = 2.'
    : 'Mend the vertices there, or mesh again.';
  const place = `${tangled.length === 1 ? '' : 'the first '}near ${formatPoint(point)}`;
  return `${subject} tangled (inverted, not convex, or folded over a neighbour), ${place}. ${mend}`;
}
