import { constantField, valuesOf } from '../problem/field.js';
import { pick, placesByLabel } from '../problem/places.js';
import type { ResolvedCondition } from '../problem/resolve.js';
import type { BoundaryPiece } from './boundary-pieces.js';
import type { BoundaryPoints } from './boundary-rule.js';

const ZERO_FLUX: ResolvedCondition = {
  kind: 'neumann',
  epsilon: constantField(Infinity),
  value: constantField(0),
  flux: constantField(0),
};

/** The condition on each piece of boundary. */
export const conditionsOf = (
  pieces: readonly BoundaryPiece[],
  boundaries: ReadonlyMap<string, ResolvedCondition>,
): ResolvedCondition[] => pieces.map(({ key }) => (key === undefined ? undefined : boundaries.get(key)) ?? ZERO_FLUX);

export type BoundaryData = Record<'epsilon' | 'value' | 'flux', Float64Array>;

/** The data at points of the true boundary, each from the condition of its own piece. */
export function boundaryData(
  conditions: readonly ResolvedCondition[],
  pieces: Int32Array,
  { points, normals }: Pick<BoundaryPoints, 'points' | 'normals'>,
): BoundaryData {
  const dimension = points.length / pieces.length;
  const [epsilon, value, flux] = [0, 1, 2].map(() => new Float64Array(pieces.length));
  const data = { epsilon, value, flux };
  for (const [piece, places] of placesByLabel(pieces)) {
    const sample = { dimension, points: pick(points, places, dimension), normals: pick(normals, places, dimension) };
    for (const name of ['epsilon', 'value', 'flux'] as const) {
      valuesOf(conditions[piece][name], sample).forEach((datum, k) => (data[name][places[k]] = datum));
    }
  }
  return data;
}
