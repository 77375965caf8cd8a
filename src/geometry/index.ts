export { arrange, type Arrangement, type Edge } from './arrange.js';
export { difference, intersection, union } from './combine.js';
export type { Curve } from './curve.js';
export { levelSet } from './level-set.js';
export { path, polyline } from './path.js';
export { polygon } from './polygon.js';
export { rectangle } from './rectangle.js';
export { circle, ellipse, sphere } from './round.js';
export type { BoundaryPart, BoundaryPoint, Shape, Vector } from './shape.js';
