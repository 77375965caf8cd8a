// The dipole term of the potential far away, by projection on a circle or sphere around everything.
import { EPS0 } from '../expression/vocabulary.js';
import { along, dot } from '../geometry/vector.js';
import type { Solution } from '../problem/solution.js';
import { gauss } from '../reference/quadrature.js';
import { enclosingBall } from './extent.js';
import type { Model } from './model.js';

/** At twice the radius of the bodies, the harmonics that this many points alias are below round-off. */
const AROUND = 48;

/** Whether the potential goes on to infinity. */
export const isUnbounded = ({ fillsSpace, problem }: Model): boolean =>
  fillsSpace || Object.values(problem.boundaries ?? {}).some(({ kind }) => kind === 'open');

export const isPlane = ({ dimension, coordinates }: Model): boolean => dimension === 2 && coordinates === 'cartesian';

/** Unit vectors, with weights that sum to 1. */
function directionsOf(model: Model): { direction: number[]; weight: number }[] {
  const circle = Array.from({ length: AROUND }, (_, k) => (2 * Math.PI * (k + 0.5)) / AROUND);
  if (isPlane(model)) return circle.map((t) => ({ direction: [Math.cos(t), Math.sin(t)], weight: 1 / AROUND }));
  const { points, weights } = gauss(AROUND / 2);
  return Array.from(points).flatMap((z, k) => {
    const r = Math.sqrt(1 - z * z);
    if (model.dimension === 2) return { direction: [r, z], weight: weights[k] / 2 };
    return circle.map((t) => ({ direction: [r * Math.cos(t), r * Math.sin(t), z], weight: weights[k] / 2 / AROUND }));
  });
}

/**
 * p·E, for the dipole moment p of all charge, free and bound, about the point where the applied potential vanishes.
 * If planes of symmetry or a ground plane bound the problem, it is that of the part that is solved.
 * For the imaginary part of a potential, which has no share in the applied field, give the `real` part too.
 */
export function dipoleAlongField(
  model: Model,
  potential: Solution,
  field: readonly number[],
  real = potential,
): number {
  const { center, radius: inner } = potential.farField ?? enclosingBall(model);
  const radius = 2 * inner;
  const drive = Number(real === potential);
  const level = real.farField?.value ?? (model.problem.groundPlane === undefined ? 0 : dot(field, center));
  const directions = directionsOf(model);
  const points = directions.map(({ direction }) => along(center, radius, direction));
  const { values } = potential.evaluate(Float64Array.from(points.flat()));
  let [mean, first] = [0, 0];
  directions.forEach(({ direction, weight }, k) => {
    if (Number.isNaN(values[k]) || points[k][1] < (model.problem.groundPlane ?? -Infinity)) return;
    const induced = values[k] + drive * dot(field, points[k]) - (potential.farField?.value ?? drive * level);
    mean += weight * induced;
    first += weight * induced * dot(field, direction);
  });
  // φ = p·n / (2πε₀R) in the plane, where n n has the mean I/2; in space Q / (4πε₀R) + p·n / (4πε₀R²), and I/3.
  const moment = isPlane(model) ? first : 3 * radius * first + mean * (dot(field, center) - level);
  return 4 * Math.PI * EPS0 * radius * moment;
}
