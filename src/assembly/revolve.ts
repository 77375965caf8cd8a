import { formatPoint, InputError } from '../errors.js';
import { lazy } from '../memo.js';
import { cellSize } from '../mesh/cell-map.js';
import { cellVertices, pointAt } from '../mesh/mesh.js';
import { CIRCUMFERENCE } from '../problem/axisymmetric.js';
import type { Region } from './region.js';

/** A point this near r = 0, in cell sizes, is on the axis. */
const ON_AXIS = 1e-10;

/** The region as the half plane of a body of revolution. The axis is no boundary, so its sides are dropped. */
export function revolveRegion(region: Region): Region {
  const { mesh } = region;
  for (const { cell } of region.sides) {
    const beyond = cellVertices(mesh, cell).find((v) => mesh.points[2 * v] < -ON_AXIS * cellSize(mesh, cell));
    if (beyond === undefined) continue;
    const place = formatPoint(pointAt(mesh.points, beyond, 2));
    throw new InputError(`An axisymmetric mesh must lie at r ≥ 0, but it reaches ${place}. Start it at the axis.`, {
      key: ['mesh'],
    });
  }
  const isOffAxis = (cell: number, points: Float64Array): boolean =>
    points.some((r, at) => at % 2 === 0 && r > ON_AXIS * cellSize(mesh, cell));
  return {
    ...region,
    density: CIRCUMFERENCE,
    sides: region.sides.filter(({ cell, surrogate }) => isOffAxis(cell, surrogate.points)),
    checkpoints: region.checkpoints.filter(({ cell, points }) => isOffAxis(cell, points)),
    quadrature: lazy(() => {
      const quadrature = region.quadrature();
      return { ...quadrature, surfaces: quadrature.surfaces.filter(({ cell, points }) => isOffAxis(cell, points)) };
    }),
  };
}
