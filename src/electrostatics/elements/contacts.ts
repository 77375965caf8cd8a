// Finds, on the mesh, the conductors that have no surface and those that touch.
import { isFitted } from '../../assembly/boundary-rule.js';
import type { Region } from '../../assembly/region.js';
import { formatPoint, InputError } from '../../errors.js';
import { sideVertices } from '../../exterior/sides.js';
import type { Shape, Vector } from '../../geometry/shape.js';
import { cellSize } from '../../mesh/cell-map.js';
import { pointAt } from '../../mesh/mesh.js';
import type { Model, ModelConductor } from '../model.js';
import type { Contact } from '../placement.js';
import type { Formulation } from './formulation.js';

/** Bodies nearer than this many cell sizes touch, as far as an embedded boundary can tell. */
const TOUCHING = 1e-4;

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

/** Also refuses a conductor with no surface, unless it lies within another at its voltage. */
export function contactsOnMesh({ conductors }: Model, region: Region, known: readonly Contact[]): Contact[] {
  const { mesh } = region;
  const d = mesh.dimension;
  const byName = new Map(conductors.map((conductor) => [conductor.name, conductor]));
  const contacts = [...known];
  const meet = (a: ModelConductor, b: ModelConductor, at: Vector): void => {
    const [first, second] = conductors.filter((conductor) => conductor === a || conductor === b);
    if (second && !contacts.some((c) => c.first === first && c.second === second)) contacts.push({ first, second, at });
  };
  const present = new Set<ModelConductor>();
  const ofVertex = new Map<number, ModelConductor>();
  for (const rule of region.sides) {
    const size = cellSize(mesh, rule.cell);
    rule.pieces.forEach((piece, q) => {
      if (q > 0 && piece === rule.pieces[q - 1]) return;
      const at = pointAt(rule.mapped.points, q, d);
      for (const conductor of region.pieces[piece].names.flatMap((name) => byName.get(name) ?? [])) {
        present.add(conductor);
        for (const vertex of sideVertices(mesh, rule)) {
          const other = ofVertex.get(vertex) ?? conductor;
          ofVertex.set(vertex, conductor);
          // Surrogate boundaries that meet are no sign that the true ones do.
          if (isFitted(rule)) meet(other, conductor, pointAt(mesh.points, vertex, d));
        }
        if (isFitted(rule) || !conductor.shape) continue;
        for (const other of conductors) {
          if (other === conductor || !other.shape || other.shape.distance(at, size) > size) continue;
          const point = commonPoint(conductor.shape, other.shape, at, size);
          if (point) meet(conductor, other, point);
        }
      }
    });
  }
  const lost = conductors.find(
    (c) => !present.has(c) && !contacts.some(({ first, second }) => first === c || second === c),
  );
  if (!lost) return contacts;
  const reason = 'No part of its surface is in the domain. It lies outside, or within another conductor';
  throw new InputError(`${reason}${region.mesh === region.background ? '' : ', or is smaller than a cell'}.`, {
    key: lost.key,
  });
}

/** Refuses a conductor that stands on the ground plane, unless it is at 0 V. */
export function checkGround({ model, layout }: Formulation, { mesh, sides, pieces }: Region): void {
  if (layout.ground === undefined) return;
  const verticesOf = (name?: string): number[] =>
    sides.flatMap((rule) => (pieces[rule.pieces[0]].key === name ? sideVertices(mesh, rule) : []));
  const ground = new Set(verticesOf(layout.ground));
  for (const { name, key, voltage } of model.conductors) {
    const shared = voltage === 0 ? undefined : verticesOf(name).find((vertex) => ground.has(vertex));
    if (shared === undefined) continue;
    const place = formatPoint(pointAt(mesh.points, shared, 2));
    throw new InputError(`It touches the ground plane at ${place}. Lift it, or give it "voltage: 0".`, { key });
  }
}
