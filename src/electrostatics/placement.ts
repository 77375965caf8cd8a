// Where bodies may lie: in the half plane, above the ground, and apart if they are conductors at different voltages.
import { formatPoint, InputError } from '../errors.js';
import { arrange } from '../geometry/arrange.js';
import type { Shape, Vector } from '../geometry/shape.js';
import { perObject } from '../memo.js';
import type { Body, Model, ModelConductor } from './model.js';

export const hasShape = <B extends Body>(body: B): body is B & { shape: Shape } => body.shape !== undefined;

/** Two conductors with a point in common. */
export interface Contact {
  readonly first: ModelConductor;
  readonly second: ModelConductor;
  readonly at: Vector;
}

/** The contacts between conductors that are shapes in the plane. A method finds any others on its mesh. */
export const contactsOf = perObject(({ conductors, dimension, coordinates, problem }: Model): Contact[] => {
  const shaped = conductors.filter(hasShape).filter(({ shape }) => shape.outline.bounds);
  if (dimension !== 2 || shaped.length < 2) return [];
  const shapes = shaped.map(({ shape }) => shape);
  const { edges, vertices } = arrange(shapes, { halfPlane: coordinates === 'axisymmetric' });
  const present = vertices.map(() => new Set<number>());
  for (const { from, to, left, right, owners } of edges) {
    shapes.forEach((_, k) => {
      if (left[k] || right[k] || owners.some(({ shape }) => shape === k)) for (const v of [from, to]) present[v].add(k);
    });
  }
  return present.flatMap((set, v) => {
    if (set.size < 2 || problem.domain?.contains(vertices[v]) === false) return [];
    const [first, ...others] = [...set].sort((a, b) => a - b).map((k) => shaped[k]);
    return others.map((second) => ({ first, second, at: vertices[v] }));
  });
});

/** Conductors may touch only if both are held at the same voltage. */
export function checkContact({ first, second, at }: Contact): void {
  if (first.voltage !== undefined && first.voltage === second.voltage) return;
  const fault =
    first.voltage === undefined || second.voltage === undefined
      ? 'so neither can float by itself. Move them apart, or make them one conductor with a union'
      : `but is at ${second.voltage} V against ${first.voltage} V: a short circuit, with infinite charge. Move them apart or give them one voltage; for a deliberate jump, use "dirichlet" under "boundaries"`;
  throw new InputError(`It touches or overlaps the conductor "${first.name}" at ${formatPoint(at)}, ${fault}.`, {
    key: second.key,
  });
}

function checkHalfPlane({ conductors, materials, pointCharges, problem }: Model): void {
  const shapes = [...conductors, ...materials].map(({ shape, key }) => ({ shape, key: [...key, 'shape'] }));
  const rule = 'In a body of revolution, points are (r, z) and only r ≥ 0 counts.';
  for (const { shape, key } of [...shapes, { shape: problem.domain, key: ['domain'] }]) {
    const bounds = shape?.outline.bounds;
    if (!bounds || bounds.max[0] > 1e-12 * (bounds.max[1] - bounds.min[1] - bounds.min[0])) continue;
    throw new InputError(`The shape has no part at r > 0. ${rule} Mirror it, or give it a thickness.`, { key });
  }
  const index = pointCharges.findIndex(({ at }) => at[0] < 0);
  if (index >= 0) throw new InputError(`The point lies at r < 0. ${rule}`, { key: ['pointCharges', index, 'at'] });
}

function checkAboveGround({ conductors, materials, pointCharges }: Model, height: number): void {
  for (const { shape, key } of [...conductors, ...materials]) {
    if ((shape?.outline.bounds?.max[1] ?? Infinity) > height) continue;
    throw new InputError(`The shape does not reach above the ground plane at ${height}.`, { key: [...key, 'shape'] });
  }
  const index = pointCharges.findIndex(({ at }) => at[1] <= height);
  if (index >= 0)
    throw new InputError(`The point is not above the ground plane at ${height}.`, {
      key: ['pointCharges', index, 'at'],
    });
}

export function checkPlacement(model: Model): void {
  const { conductors, materials, pointCharges, problem } = model;
  if (model.coordinates === 'axisymmetric') checkHalfPlane(model);
  if (problem.groundPlane !== undefined) checkAboveGround(model, problem.groundPlane);
  const shapeless = [...(model.fillsSpace ? conductors : []), ...(model.mesh ? [] : materials)].find((b) => !b.shape);
  if (shapeless) {
    const reason =
      'Give it a "shape". Without one it names a part of a given mesh or of the domain, and there is none.';
    throw new InputError(reason, { key: shapeless.key });
  }
  if (model.fillsSpace && (problem.boundaries?.['*']?.kind ?? 'open') !== 'open') {
    const reason = 'The problem fills all space, so no boundary is left to take this. Add a "domain", or remove it.';
    throw new InputError(reason, { key: ['boundaries', '*'] });
  }
  const twice = conductors.find(({ name }) => Object.hasOwn(problem.boundaries ?? {}, name));
  if (twice)
    throw new InputError('This is a conductor already. Remove one of the two.', { key: ['boundaries', twice.name] });
  contactsOf(model).forEach(checkContact);
  pointCharges.forEach(({ at }, index) => {
    const holder = conductors.find(({ shape }) => shape?.contains(at));
    if (!holder) return;
    const reason = `The point ${formatPoint(at)} lies in the conductor "${holder.name}". Move it, or give that its charge.`;
    throw new InputError(reason, { key: ['pointCharges', index, 'at'] });
  });
}
