// Finds, on the mesh, the conductors that have no surface and those that touch.
import { isFitted } from '../../assembly/boundary-rule.js';
import { meanCellSize, type Region } from '../../assembly/region.js';
import { formatPoint, InputError } from '../../errors.js';
import { sideVertices } from '../../exterior/sides.js';
import type { Shape, Vector } from '../../geometry/shape.js';
import { largest } from '../../geometry/vector.js';
import { type Mesh, pointAt, vertexCount } from '../../mesh/mesh.js';
import { valuesOf } from '../../problem/field.js';
import { datumField, isExactWord } from '../../problem/resolve.js';
import { isRecord } from '../../problem/validate.js';
import type { Model, ModelConductor } from '../model.js';
import type { Contact } from '../placement.js';
import type { Formulation } from './formulation.js';
import { groupNamed, type Layout } from './layout.js';

/** Bodies nearer than this many cell sizes touch, as far as an embedded boundary can tell. */
const TOUCHING = 1e-4;
/** The number of vertices from which a contact is sought. */
const STARTS = 4;

/** A point that two shapes have in common near `start`, by projecting on each in turn. */
function commonPoint(first: Shape, second: Shape, start: Vector, size: number): Vector | undefined {
  let point: Vector | undefined = start;
  for (let step = 0; point && step < 100; step++) {
    if (second.distance(point, size) < TOUCHING * size) return point;
    const foot: Vector | undefined = second.closest(point, size)?.point;
    point = foot && first.closest(foot, size)?.point;
  }
  return undefined;
}

/** Where an embedded conductor meets another, found from the vertices of the mesh that are near both. */
function meeting(
  { problem }: Model,
  mesh: Mesh,
  shape: Shape,
  other: ModelConductor,
  size: number,
): Vector | undefined {
  const d = mesh.dimension;
  const group = other.shape ? undefined : groupNamed(mesh, other.name, d - 1);
  const surface = other.shape ?? problem.domain;
  const vertices = Array.from(group?.members ?? Array(vertexCount(mesh)).keys(), (v) => pointAt(mesh.points, v, d));
  if (group || !surface) return vertices.find((point) => shape.distance(point, size) < TOUCHING * size);
  const gapTo = (body: Shape, point: Vector): number => {
    const clearance = body.region.clearance(point, 2 * size);
    return body === problem.domain ? Math.abs(clearance) : clearance;
  };
  const gaps = vertices.map((point) => Math.max(gapTo(shape, point), gapTo(surface, point)));
  const starts = [...gaps.keys()].filter((v) => gaps[v] < size).sort((a, b) => gaps[a] - gaps[b]);
  for (const start of starts.slice(0, STARTS)) {
    const from = gaps[start] < 0 ? vertices[start] : surface.closest(vertices[start], size)?.point;
    const point = from && commonPoint(surface, shape, from, size);
    if (!point) continue;
    const part = other.shape ? undefined : surface.closest(point, size)?.part;
    if (part === undefined ? problem.domain?.contains(point) !== false : surface.parts[part].names.includes(other.name))
      return point;
  }
  return undefined;
}

/** The contacts of conductors that are to be embedded that `contactsOf` cannot see. */
export function embeddedContacts(model: Model, { mesh, domain }: Layout): Contact[] {
  const size = domain ? meanCellSize(mesh) : 0;
  return model.conductors.flatMap((second, k) =>
    model.conductors.slice(0, domain ? k : 0).flatMap((first) => {
      const [shaped, other] = first.shape ? [first, second] : [second, first];
      const isArranged = mesh.dimension === 2 && first.shape?.outline.bounds && second.shape?.outline.bounds;
      if (!shaped.shape || isArranged) return [];
      const at = meeting(model, mesh, shaped.shape, other, size);
      return at ? { first, second, at } : [];
    }),
  );
}

/** Adds those at shared vertices. It refuses a conductor with no surface, unless it lies in another at its voltage. */
export function contactsOnMesh({ conductors }: Model, region: Region, known: readonly Contact[]): Contact[] {
  const { mesh } = region;
  const byName = new Map(conductors.map((conductor) => [conductor.name, conductor]));
  const contacts = [...known];
  const present = new Set(known.flatMap(({ first, second }) => [first, second]));
  const ofVertex = new Map<number, ModelConductor>();
  for (const rule of region.sides) {
    const names = [...new Set(rule.pieces)].flatMap((piece) => region.pieces[piece].names);
    for (const conductor of names.flatMap((name) => byName.get(name) ?? [])) {
      present.add(conductor);
      // Surrogate boundaries that meet are no sign that the true ones do.
      for (const vertex of isFitted(rule) ? sideVertices(mesh, rule) : []) {
        const other = ofVertex.get(vertex) ?? conductor;
        ofVertex.set(vertex, conductor);
        if (other === conductor) continue;
        const [first, second] = conductors.filter((candidate) => candidate === other || candidate === conductor);
        if (contacts.some((contact) => contact.first === first && contact.second === second)) continue;
        contacts.push({ first, second, at: pointAt(mesh.points, vertex, mesh.dimension) });
      }
    }
  }
  const lost = conductors.find((conductor) => !present.has(conductor));
  if (!lost) return contacts;
  const reason = 'No part of its surface is in the domain. It lies outside, or within another conductor';
  throw new InputError(`${reason}${mesh === region.background ? '' : ', or is smaller than a cell'}.`, {
    key: lost.key,
  });
}

/**
 * Warns of each conductor that meets a boundary held at another potential. It refuses one that floats there, or that
 * stands on the ground plane.
 */
export function wallContacts({ model, layout, walls }: Formulation, { mesh, sides, pieces }: Region): string[] {
  const d = mesh.dimension;
  const fitted = sides.filter(isFitted).map((rule) => ({ rule, name: pieces[rule.pieces[0]].key ?? '' }));
  const held = new Map<number, (typeof fitted)[number]>();
  for (const side of fitted) {
    if (walls[side.name]?.kind === 'dirichlet') for (const v of sideVertices(mesh, side.rule)) held.set(v, side);
  }
  return model.conductors.flatMap(({ name, key, voltage }) => {
    const vertices = new Set(fitted.flatMap((side) => (side.name === name ? sideVertices(mesh, side.rule) : [])));
    for (const vertex of vertices) {
      const wall = held.get(vertex);
      if (!wall) continue;
      const points = pointAt(mesh.points, vertex, d);
      const datum = isExactWord(walls[wall.name].value) ? model.problem.exact : walls[wall.name].value;
      const field = datumField(isRecord(datum) && 'value' in datum ? datum.value : datum, model, [
        'boundaries',
        wall.name,
      ]);
      const { surrogate } = wall.rule;
      const [value] = valuesOf(field, { dimension: d, points, normals: surrogate.normals });
      const scale = Math.max(Math.abs(value), largest(valuesOf(field, { dimension: d, ...surrogate })));
      if (voltage !== undefined && Math.abs(value - voltage) <= 1e-9 * scale) continue;
      const finding = `touches the boundary "${wall.name}" at ${formatPoint(points)}, which is at ${Number(value.toPrecision(6))} V there`;
      if (voltage === undefined || wall.name === layout.ground)
        throw new InputError(`It ${finding}. Move it away, or give it that voltage.`, { key });
      return `The conductor "${name}" ${finding}. Its charge and the energy are infinite: the figures grow with the order.`;
    }
    return [];
  });
}
