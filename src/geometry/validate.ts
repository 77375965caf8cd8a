import { formatPoint, InputError, type KeyPath } from '../errors.js';
import type { Vector } from './shape.js';

/** A copy of a list of finite numbers that must have one of the given lengths. */
export function coordinates(given: Vector, lengths: readonly number[], key: KeyPath): number[] {
  const list = typeof given === 'object' && given !== null && lengths.includes(given.length) ? Array.from(given) : [];
  if (list.length === 0 || !list.every(Number.isFinite)) {
    throw new InputError(`Expected a list of ${lengths.join(' or ')} finite numbers, not ${describe(given)}.`, { key });
  }
  return list;
}

export function positive(given: number, key: KeyPath): number {
  if (!Number.isFinite(given) || given <= 0) {
    throw new InputError(`Expected a positive, finite length, not ${describe(given)}.`, { key });
  }
  return given;
}

/** The names that an optional name adds to a part. */
export function namesOf(name: string | undefined): string[] {
  if (name === undefined) return [];
  if (typeof name !== 'string' || name === '') {
    throw new InputError(`A name must be some text, not ${describe(name)}.`, { key: ['name'] });
  }
  return [name];
}

export function notANumber(point: Vector): InputError {
  return new InputError(`The level set is not a number at ${formatPoint(point)}. It needs a value all over the mesh.`);
}

function describe(given: unknown): string {
  if (typeof given === 'string') return `"${given}"`;
  return Array.isArray(given) ? `[${given.slice(0, 6).join(', ')}${given.length > 6 ? ', …' : ''}]` : String(given);
}
