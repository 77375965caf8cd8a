import { formatPoint, InputError } from '../errors.js';
import { FACET_SHAPES, referenceCell } from '../reference/cell.js';
import { invertSmall } from './cell-map.js';
import { type CellBlock, type Mesh, type MeshGroup, pointAt, vertexCount } from './mesh.js';
import { entitiesOf } from './topology.js';

/** How the source of a mesh words and treats its faults. */
export interface MeshSource {
  /** The error for a cell. The fault continues a sentence that starts with the cell's name. */
  refuseCell(cell: number, fault: string): InputError;
  /** Hears of the members of a group that are no vertex, edge or face of any cell. Those are left out. */
  strays(group: MeshGroup, members: number[]): void;
}

/** Volumes underflow below this. */
const SMALLEST_LENGTH = 1e-100;

export function joinIndices(parts: readonly ArrayLike<number>[]): Int32Array {
  const joined = new Int32Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (let k = 0, at = 0; k < parts.length; at += parts[k++].length) joined.set(parts[k], at);
  return joined;
}

function checkCorners({ points, dimension: d }: Mesh, block: CellBlock, source: MeshSource): void {
  const { vertices, first, count } = block;
  const width = vertices.length / count;
  for (let c = 0; c < count; c++) {
    for (let at = c * width; at < (c + 1) * width; at++) {
      for (let before = c * width; before < at; before++) {
        if (vertices[before] !== vertices[at]) continue;
        const place = formatPoint(pointAt(points, vertices[at], d));
        throw source.refuseCell(first + c, `has the vertex at ${place} twice, so it is degenerate.`);
      }
    }
  }
}

/** Refuses straight cells whose Jacobian at the centre is singular, next to its columns' lengths or to round-off. */
function checkVolumes({ points, dimension: d }: Mesh, block: CellBlock, source: MeshSource): void {
  const { vertices, first, count } = block;
  const { simplex, vertices: corners } = referenceCell(block.shape);
  const width = corners.length;
  const slopes = Float64Array.from(corners.flat(), (r) => (simplex ? (r + 1) / 4 : r / width));
  const [jacobian, inverse] = [new Float64Array(d * d), new Float64Array(d * d)];
  for (let c = 0; c < count; c++) {
    const origin = vertices[c * width] * d;
    let tolerance = 1e-12;
    for (let j = 0; j < d; j++) {
      let length = 0;
      let noise = SMALLEST_LENGTH;
      for (let i = 0; i < d; i++) {
        let slope = 0;
        for (let v = 1; v < width; v++) {
          slope += slopes[v * d + j] * (points[vertices[c * width + v] * d + i] - points[origin + i]);
        }
        jacobian[i * d + j] = slope;
        length = Math.max(length, Math.abs(slope));
        noise = Math.max(noise, 4 * Number.EPSILON * Math.abs(points[origin + i]));
      }
      for (let i = 0; i < d; i++) jacobian[i * d + j] /= length;
      tolerance += noise / length;
    }
    if (Math.abs(invertSmall(jacobian, 0, d, inverse)) > tolerance) continue;
    const place = formatPoint(points.subarray(origin, origin + d));
    const hint = simplex || d === 1 ? '' : ' Check that its vertices are listed in order around it.';
    throw source.refuseCell(
      first + c,
      `at ${place} is degenerate: it has no ${['length', 'area', 'volume'][d - 1]}.${hint}`,
    );
  }
}

/** The new number of each point once those that no cell uses are dropped, or −1, and the points that remain. */
function usedPoints(mesh: Mesh): { numbers: Int32Array; points: Float64Array } {
  const d = mesh.dimension;
  const numbers = new Int32Array(vertexCount(mesh)).fill(-1);
  for (const { vertices } of mesh.blocks) for (let at = 0; at < vertices.length; at++) numbers[vertices[at]] = 0;
  let count = 0;
  for (let v = 0; v < numbers.length; v++) if (numbers[v] === 0) numbers[v] = count++;
  const points = new Float64Array(count * d);
  for (let v = 0; v < numbers.length; v++) {
    if (numbers[v] >= 0) for (let i = 0; i < d; i++) points[numbers[v] * d + i] = mesh.points[v * d + i];
  }
  return { numbers, points };
}

/** The number of vertices that a member of a group has, or 1 for a cell number. */
export function memberWidth({ dimension: d, blocks }: Pick<Mesh, 'dimension' | 'blocks'>, dimension: number): number {
  if (dimension === d) return 1;
  return dimension === 2 && FACET_SHAPES[blocks[0].shape] === 'quadrilateral' ? 4 : dimension + 1;
}

/** The group with each member once, in the mesh's new vertex numbers, and without those that the mesh lacks. */
function cleanGroup(mesh: Mesh, group: MeshGroup, numbers: Int32Array, source: MeshSource): MeshGroup {
  if (group.dimension === mesh.dimension) {
    const members = group.members.toSorted().filter((cell, at, all) => at === 0 || cell !== all[at - 1]);
    return { ...group, members };
  }
  const { width } = group;
  const entities = group.dimension > 0 ? entitiesOf(mesh, group.dimension) : undefined;
  const fits = width === memberWidth(mesh, group.dimension);
  const [kept, strays]: number[][] = [[], []];
  const seen = new Set<number>();
  const member = Array<number>(width);
  for (let m = 0; m * width < group.members.length; m++) {
    for (let v = 0; v < width; v++) member[v] = numbers[group.members[m * width + v]];
    const entity = !fits || member.includes(-1) ? -1 : (entities?.find(member) ?? member[0]);
    if (entity < 0) strays.push(m);
    else if (!seen.has(entity)) kept.push(...member);
    seen.add(entity);
  }
  if (strays.length > 0) source.strays(group, strays);
  return { ...group, members: Int32Array.from(kept) };
}

/** Checks a draft whose indices are in range and whose coordinates are finite, and drops its unused points. */
export function validateMesh(draft: Mesh, source: MeshSource): Mesh {
  const { dimension, warnings } = draft;
  const other = draft.blocks.find(({ shape }) => shape !== draft.blocks[0].shape);
  if (dimension === 3 && other) {
    const fault = `is a ${other.shape}, but tetrahedra and hexahedra cannot share a mesh. Use one shape throughout.`;
    throw source.refuseCell(other.first, fault);
  }
  for (const block of draft.blocks) {
    checkCorners(draft, block, source);
    if (!block.curved) checkVolumes(draft, block, source);
  }
  const { numbers, points } = usedPoints(draft);
  const blocks = draft.blocks.map((block) => ({ ...block, vertices: block.vertices.map((v) => numbers[v]) }));
  // Filled in afterwards, so that the topology found on the way is remembered for the very object returned.
  const groups: MeshGroup[] = [];
  const mesh = { dimension, points, blocks, groups, ...(warnings && { warnings }) };
  for (const group of draft.groups) {
    const clean = cleanGroup(mesh, group, numbers, source);
    if (clean.members.length > 0) groups.push(clean);
  }
  return mesh;
}
