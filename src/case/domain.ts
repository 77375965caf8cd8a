import { InputError, type KeyPath } from '../errors.js';
import {
  circle,
  difference,
  ellipse,
  intersection,
  levelSet,
  path,
  polygon,
  polyline,
  rectangle,
  type Shape,
  sphere,
  union,
} from '../geometry/index.js';
import type { Formula } from '../problem/formula.js';
import { under } from './decode.js';
import type { ShapeSpec } from './schema.js';

function formulaLevelSet(formula: Formula, dimension: number, name?: string): Shape {
  formula.checkPlace(dimension, false);
  if (formula.constant !== undefined) throw new InputError('A level set must depend on the position.');
  const slopes = Array.from({ length: dimension }, (_, axis) => formula.derivative(axis).toFunction());
  return levelSet({ value: formula.toFunction(), gradient: (x, y, z) => slopes.map((slope) => slope(x, y, z)), name });
}

/** A case gives points or path data directly under the shape's key, where the library has an option for them. */
function directlyUnder(key: KeyPath, create: () => Shape): Shape {
  try {
    return create();
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: [...key, ...(error.place.key?.slice(1) ?? [])] }) : error;
  }
}

/** The shape that a case describes at `key`, for a mesh of the given dimension. */
export function buildShape(spec: ShapeSpec, dimension: number, key: KeyPath): Shape {
  const { name } = spec;
  const make = (kind: string, create: () => Shape): Shape => under([...key, kind], create);
  const parts = (specs: ShapeSpec[]): Shape[] => specs.map((part, k) => buildShape(part, dimension, [k]));
  if ('circle' in spec) return make('circle', () => circle({ ...spec.circle, name }));
  if ('ellipse' in spec) return make('ellipse', () => ellipse({ ...spec.ellipse, name }));
  if ('rectangle' in spec) return make('rectangle', () => rectangle({ ...spec.rectangle, name }));
  if ('sphere' in spec) return make('sphere', () => sphere({ ...spec.sphere, name }));
  if ('polygon' in spec) return directlyUnder([...key, 'polygon'], () => polygon({ points: spec.polygon, name }));
  if ('polyline' in spec) return directlyUnder([...key, 'polyline'], () => polyline({ points: spec.polyline, name }));
  if ('path' in spec) return directlyUnder([...key, 'path'], () => path({ data: spec.path, name }));
  if ('levelSet' in spec) return make('levelSet', () => formulaLevelSet(spec.levelSet, dimension, name));
  if ('union' in spec) return make('union', () => union(parts(spec.union), { name }));
  if ('intersection' in spec) return make('intersection', () => intersection(parts(spec.intersection), { name }));
  return make('difference', () => difference(parts(spec.difference), { name }));
}
