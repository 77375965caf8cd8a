// Lays a model out on a mesh that was not made for it.
import { formatPoint, InputError, suggest } from '../../errors.js';
import { difference, union } from '../../geometry/combine.js';
import { rectangle } from '../../geometry/rectangle.js';
import type { Shape } from '../../geometry/shape.js';
import { separation } from '../../geometry/vector.js';
import { cellCentres } from '../../mesh/cell-map.js';
import { meshBounds } from '../../mesh/describe.js';
import { cellCount, type Mesh, type MeshGroup, pointAt } from '../../mesh/mesh.js';
import type { Body, Model, ModelMaterial } from '../model.js';
import { type Cover, coverOf } from './cover.js';
import { facetGroup, facetsAlong, facetsBetween, facetsOfGroup, withGroups } from './facets.js';
import { FIRST_MATERIAL, groupNamed, type Layout, METAL, MIXED, VACUUM } from './layout.js';

/** A conductor is embedded unless it follows the cells exactly. A material's edge may be a polygon that stands for it. */
const [CONDUCTOR_SLACK, MATERIAL_SLACK] = [1e-9, 0.02];

function unknownName({ name, key }: Body, names: readonly string[], what: string): InputError {
  const advice = names.length > 0 ? suggest(name, [...new Set(names)]) : 'Nothing of the kind has a name here.';
  return new InputError(`It has no "shape", and no ${what} is named "${name}". ${advice}`, { key });
}

/** Refuses a conductor with no shape whose name is not among those of the boundaries. */
export function checkNamed(conductor: Body, names: readonly string[]): void {
  if (!names.includes(conductor.name)) throw unknownName(conductor, names, 'boundary or region');
}

function groupCover(mesh: Mesh, group?: MeshGroup): Cover {
  const inside = new Uint8Array(cellCount(mesh));
  for (const cell of group?.members ?? []) inside[cell] = 1;
  return { inside, cut: new Uint8Array(inside.length) };
}

/** All the mesh, as a shape. */
function everywhere(mesh: Mesh): Shape {
  const { min, max } = meshBounds(mesh);
  const margin = separation(min, max);
  return rectangle({ min: min.map((x) => x - margin), max: max.map((x) => x + margin) });
}

/** The cells that conductors fill, the groups that their surfaces need, and the domain less the ones to be embedded. */
function placeConductors({ conductors, problem }: Model, mesh: Mesh): Cover & Pick<Layout, 'mesh' | 'domain'> {
  const d = mesh.dimension;
  const metal = groupCover(mesh);
  const groups: MeshGroup[] = [];
  const holes: Shape[] = [];
  const shapes = [problem.domain, ...conductors.map(({ shape }) => shape)];
  const partNames = shapes.flatMap((shape) => shape?.parts.flatMap(({ names }) => names) ?? []);
  for (const conductor of conductors) {
    const { name, key, shape } = conductor;
    const [facets, cells] = [d - 1, d].map((dimension) => (shape ? undefined : groupNamed(mesh, name, dimension)));
    if (shape && groupNamed(mesh, name, d - 1))
      throw new InputError('A group of the mesh has this name too. Rename the conductor, or drop its shape.', { key });
    if (facets) {
      if (facets.name !== name) groups.push({ ...facets, name, tag: undefined });
    } else if (shape?.outline.thin) {
      groups.push(facetGroup(mesh, name, facetsAlong(mesh, shape, [...key, 'shape'])));
    } else if (shape || cells) {
      const { inside, cut } = shape ? coverOf(mesh, shape, CONDUCTOR_SLACK) : groupCover(mesh, cells);
      if (shape && (cut.includes(1) || !inside.includes(1))) {
        holes.push(union([shape], { name }));
        continue;
      }
      inside.forEach((isIn, cell) => (metal.inside[cell] |= isIn));
      groups.push(
        facetGroup(
          mesh,
          name,
          facetsBetween(mesh, (a, b) => b >= 0 && inside[a] !== inside[b]),
        ),
      );
    } else {
      checkNamed(conductor, [...partNames, ...mesh.groups.filter((g) => g.dimension >= d - 1).map((g) => g.name)]);
    }
  }
  const domain = holes.length > 0 ? difference([problem.domain ?? everywhere(mesh), ...holes]) : problem.domain;
  return { ...metal, mesh: withGroups(mesh, groups), domain };
}

function materialCover(material: ModelMaterial, mesh: Mesh, domain?: Shape): Cover {
  const { name, shape, surfaceCharge, permittivity, chargeDensity } = material;
  const d = mesh.dimension;
  if (shape) return shape.outline.thin ? groupCover(mesh) : coverOf(mesh, shape, MATERIAL_SLACK, domain);
  const cells = groupNamed(mesh, name, d);
  const isSheet = surfaceCharge.constant !== 0 && permittivity[0].constant === 1 && chargeDensity.constant === 0;
  if (cells || (isSheet && groupNamed(mesh, name, d - 1))) return groupCover(mesh, cells);
  const names = mesh.groups.filter(({ dimension }) => dimension === d).map((group) => group.name);
  throw unknownName(material, names, 'region of the mesh');
}

export function layOutOnMesh(model: Model, given: Mesh): Layout {
  const { materials } = model;
  const { mesh, domain, inside: metal } = placeConductors(model, given);
  const d = mesh.dimension;
  const covers = materials.map((material) => materialCover(material, mesh, domain));
  const labelOf = (material: number): number => (material < 0 ? VACUUM : FIRST_MATERIAL + material);
  const cuts = materials.map((): number[] => []);
  const labels = Int32Array.from(metal, (isMetal, cell) => {
    const top = covers.findLastIndex(({ inside, cut }) => inside[cell] || cut[cell]);
    if (isMetal || top < 0 || !covers[top].cut[cell]) return isMetal ? METAL : labelOf(top);
    cuts[top].push(cell);
    return MIXED;
  });
  const describeCut = (k: number): string =>
    `The edge of "${materials[k].name}" cuts through ${cuts[k].length} cell${cuts[k].length > 1 ? 's' : ''} of the mesh, as near ${formatPoint(pointAt(cellCentres(mesh), cuts[k][0], d))}`;
  const mend = `Make the mesh follow it${d === 2 ? ', as mesh: { size } does' : ''}.`;

  const surfaceOf = (k: number): number[] => {
    const { name, key, shape } = materials[k];
    const sheet = shape || groupNamed(mesh, name, d) ? undefined : groupNamed(mesh, name, d - 1);
    if (sheet) return facetsOfGroup(mesh, sheet);
    if (shape?.outline.thin) return facetsAlong(mesh, shape, [...key, 'shape']);
    if (cuts[k].length > 0)
      throw new InputError(`${describeCut(k)}, so it cannot carry a charge. ${mend}`, {
        key: [...key, 'surfaceCharge'],
      });
    const label = labelOf(k);
    return facetsBetween(mesh, (a, b) => b >= 0 && (labels[a] === label) !== (labels[b] === label));
  };
  return {
    mesh,
    domain,
    labels,
    surfaceOf,
    labelAt: (point, cell) =>
      labelOf(
        covers.findLastIndex(({ inside, cut }, k) => (cut[cell] ? materials[k].shape?.contains(point) : inside[cell])),
      ),
    warnings: cuts.flatMap(({ length }, k) =>
      length > 0 ? `${describeCut(k)}, so expect errors of first order in the cell size, at any order. ${mend}` : [],
    ),
  };
}
