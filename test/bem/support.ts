import { circle, lagrange, polyline, rectangle, solve, solveElectrostatics } from '../../src/index.js';

export const AXISYMMETRIC = { coordinates: 'axisymmetric' };

export const disk = (x, y, radius, name?) => circle({ center: [x, y], radius, name });
export const block = (x0, y0, x1, y1, name?) => rectangle({ min: [x0, y0], max: [x1, y1], name });
export const plate = (...points) => polyline({ points });
export const held = (shape, voltage) => ({ shape, voltage });

export const statics = (size, order, problem, method = 'boundary-element') =>
  solveElectrostatics({ method, mesh: { size }, element: lagrange(order), ...problem });

export const poisson = (size, order, problem) =>
  solve({ method: 'boundary-element', mesh: { size }, element: lagrange(order), ...problem });

export const miss = (found, expected) => Math.abs(found / expected - 1);
