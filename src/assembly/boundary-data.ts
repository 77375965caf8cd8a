import { constantField, type Sample, valuesOf } from '../problem/field.js';
import { concatenate, pick, placesByLabel } from '../problem/places.js';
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

/** Points of the boundary in one cell. */
interface Stretch extends Pick<BoundaryPoints, 'points' | 'normals'> {
  readonly cell: number;
}

/** Points of the boundary in many cells, as one sample, since a formula is slow on a few points at a time. */
export function joinedSample(dimension: number, stretches: readonly Stretch[]): Required<Sample> {
  const points = concatenate(stretches.map((stretch) => stretch.points));
  const cells = new Int32Array(points.length / dimension);
  let at = 0;
  for (const stretch of stretches) cells.fill(stretch.cell, at, (at += stretch.points.length / dimension));
  return { dimension, points, normals: concatenate(stretches.map(({ normals }) => normals)), cellOf: (q) => cells[q] };
}

/** The data at points of the true boundary, each from the condition of its own piece. */
export function boundaryData(
  conditions: readonly ResolvedCondition[],
  pieces: Iterable<number> & ArrayLike<number>,
  { points, normals }: Pick<BoundaryPoints, 'points' | 'normals'>,
): BoundaryData {
  const dimension = points.length / pieces.length;
  const [epsilon, value, flux] = [0, 1, 2].map(() => new Float64Array(pieces.length));
  const data = { epsilon, value, flux };
  for (const [piece, places] of placesByLabel(pieces)) {
    const sample = { dimension, points: pick(points, places, dimension), normals: pick(normals, places, dimension) };
    for (const name of ['epsilon', 'value', 'flux'] as const) {
      const [found, all] = [valuesOf(conditions[piece][name], sample), data[name]];
      for (let k = 0; k < places.length; k++) all[places[k]] = found[k];
    }
  }
  return data;
}
