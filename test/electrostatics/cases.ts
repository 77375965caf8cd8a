import { expect } from 'vitest';
import { circle, EPS0, lagrange, polyline, rectangle } from '../../src/index.js';

export const K = 4 * Math.PI * EPS0;
export const AXISYMMETRIC = { coordinates: 'axisymmetric' } as const;

export const disk = (x, y, radius, name?) => circle({ center: [x, y], radius, name });
export const slab = (min, max) => rectangle({ min, max });
export const plate = (...points) => polyline({ points });
export const fitted = (size, order = 6) => ({ mesh: { size }, element: lagrange(order) });

export const expectNear = (found, expected, relative) =>
  expect(Math.abs(found / expected - 1), `${found} against ${expected}`).toBeLessThan(relative);

/** f′(x), to about nine digits. */
export const derivative = (f, x) => (f(x * (1 + 1e-5)) - f(x * (1 - 1e-5))) / (2e-5 * x);
