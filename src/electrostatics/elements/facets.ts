// Sets of facets, by their numbers in a mesh.
import { formatPoint, InputError, type KeyPath } from '../../errors.js';
import { sideVertices } from '../../exterior/sides.js';
import type { Shape } from '../../geometry/shape.js';
import { along, minus, separation } from '../../geometry/vector.js';
import { locate } from '../../mesh/locate.js';
import { type Mesh, type MeshGroup, pointAt } from '../../mesh/mesh.js';
import { entitiesOf, facetSides, sideCell, sideFacet } from '../../mesh/topology.js';

function facetVertices(mesh: Mesh, facet: number): number[] {
  const side = facetSides(mesh)[2 * facet];
  return sideVertices(mesh, { cell: sideCell(side), facet: sideFacet(side) });
}

/** The facets for which a test of the cells on their two sides holds. On the boundary the second cell is −1. */
export function facetsBetween(mesh: Mesh, holds: (first: number, second: number) => boolean): number[] {
  const sides = facetSides(mesh);
  const found: number[] = [];
  for (let at = 0; at < sides.length; at += 2)
    if (holds(sideCell(sides[at]), sideCell(sides[at + 1]))) found.push(at / 2);
  return found;
}

export function facetsOfGroup(mesh: Mesh, { members, width }: MeshGroup): number[] {
  const facets = entitiesOf(mesh, mesh.dimension - 1);
  const member = (k: number): number => facets.find(members.subarray(k * width, (k + 1) * width));
  return Array.from({ length: members.length / width }, (_, k) => member(k)).filter((facet) => facet >= 0);
}

export function facetGroup(mesh: Mesh, name: string, facets: readonly number[]): MeshGroup {
  const width = facetVertices(mesh, 0).length;
  const members = Int32Array.from(facets.flatMap((facet) => facetVertices(mesh, facet)));
  return { name, dimension: mesh.dimension - 1, width, members };
}

/** The mesh with more groups, which replace any of the same name and dimension. */
export function withGroups(mesh: Mesh, added: readonly MeshGroup[]): Mesh {
  if (added.length === 0) return mesh;
  const stays = (old: MeshGroup): boolean => !added.some((g) => g.name === old.name && g.dimension === old.dimension);
  return { ...mesh, groups: [...mesh.groups.filter(stays), ...added] };
}

/** The edges that make up a thin plate, which must run along them wherever it is in the mesh. */
export function facetsAlong(mesh: Mesh, plate: Shape, key: KeyPath): number[] {
  const endsOf = (facet: number): Float64Array[] => facetVertices(mesh, facet).map((v) => pointAt(mesh.points, v, 2));
  const isOnPlate = (point: number[], slack: number): boolean =>
    Math.abs(plate.region.clearance(point, 2 * slack)) < slack;
  const facets = facetsBetween(mesh, () => true).filter((facet) => {
    const [a, b] = endsOf(facet);
    const length = separation(a, b);
    return [0.5, 0, 1].every((t) => isOnPlate(along(a, t, minus(b, a)), 1e-6 * length));
  });
  const edges = facets.map(endsOf);
  const stray = plate.outline
    .curves()
    .flatMap(({ curve }) => Array.from({ length: 38 }, (_, k) => curve.point(k / 37)))
    .find(
      (point) =>
        !edges.some(([a, b]) => separation(a, point) + separation(point, b) < (1 + 1e-5) * separation(a, b)) &&
        locate(mesh, point),
    );
  if (!stray) return facets;
  const reason = `A thin plate must run along edges of a given mesh, from vertex to vertex, but leaves them at ${formatPoint(stray)}.`;
  throw new InputError(`${reason} Move it, or let the mesh be fitted with mesh: { size }.`, { key });
}
