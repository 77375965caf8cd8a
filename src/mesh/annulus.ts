import { InputError } from '../errors.js';

/** A ring about the origin, with sides `inner` and `outer`: elements along the radius, a Fourier series around. */
export interface Annulus {
  readonly inner: number;
  readonly outer: number;
  /** Elements along the radius. */
  readonly cells: number;
  /** Points around, which is also the number of real Fourier modes. */
  readonly modes: number;
}

/** Checks the description of a ring, for use as a problem's `mesh`. */
export function annulus({ inner, outer, cells, modes }: Annulus): Annulus {
  if (!(inner > 0 && inner < Infinity)) {
    throw new InputError(`The inner radius must be positive, not ${inner}.`, { key: ['inner'] });
  }
  if (!(outer > inner && outer < Infinity)) {
    throw new InputError(`The outer radius must exceed the inner, ${inner}, but is ${outer}.`, { key: ['outer'] });
  }
  for (const [key, count] of Object.entries({ cells, modes })) {
    if (!Number.isInteger(count) || count < 1) {
      throw new InputError(`Expected a whole number of at least 1, not ${count}.`, { key: [key] });
    }
  }
  return { inner, outer, cells, modes };
}
