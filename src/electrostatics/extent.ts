// How far a problem's bodies and charges reach.
import { InputError, type KeyPath } from '../errors.js';
import { extentOf } from '../geometry/region.js';
import type { Bounds, Shape } from '../geometry/shape.js';
import { enclose, pointBox, spansOf } from '../geometry/spans.js';
import { separation } from '../geometry/vector.js';
import { perObject } from '../memo.js';
import { meshBounds } from '../mesh/describe.js';
import { pointAt, vertexCount } from '../mesh/mesh.js';
import { type Field, valuesOf } from '../problem/field.js';
import type { Model } from './model.js';

export interface Ball {
  readonly center: readonly number[];
  readonly radius: number;
}

/** In all space, a charge density counts as zero below this share of its peak. */
const NEGLIGIBLE = 1e-12;
const GRID = 96;

function outlinePoints(shape: Shape, key: KeyPath): number[][] {
  try {
    return shape.outline.curves(extentOf(shape)).flatMap(({ curve }) => spansOf(curve).flatMap(({ a, b }) => [a, b]));
  } catch (error) {
    throw error instanceof InputError ? error.at({ key }) : error;
  }
}

/** Points that cover where a density in the plane is not negligible. `size` is the width of its finest feature. */
function supportOf(density: Field, size: number, isHalfPlane: boolean): number[][] {
  const magnitudes = (points: number[][]): Float64Array => {
    const folded = points.flatMap(([x, y]) => [isHalfPlane ? Math.abs(x) : x, y]);
    return valuesOf(density, { dimension: 2, points: Float64Array.from(folded) }).map(Math.abs);
  };
  const spiral = Array.from({ length: 40_000 }, (_, k) => {
    const radius = (size / 10) * 1e5 ** (k / 40_000);
    return [radius * Math.cos(2.39996 * k), radius * Math.sin(2.39996 * k)];
  });
  const found = magnitudes(spiral);
  const floor = NEGLIGIBLE * found.reduce((a, b) => Math.max(a, b));
  const seen = spiral.filter((_, k) => found[k] > floor);
  if (seen.length === 0 || found.subarray(-2000).some((value) => value > floor)) {
    const fault = seen.length === 0 ? 'was found to be zero everywhere' : 'does not die out within 10,000 cell sizes';
    const mend = 'Give it to a material with a shape, or give the problem a domain.';
    throw new InputError(`The problem fills all space, and this density ${fault}. ${mend}`, { key: ['chargeDensity'] });
  }
  const { min, max } = enclose(seen.map(pointBox));
  const margin = separation(min, max) / 4 + size;
  const grid = Array.from({ length: GRID * GRID }, (_, k) =>
    [k % GRID, Math.floor(k / GRID)].map(
      (n, i) => min[i] - margin + ((max[i] - min[i] + 2 * margin) * (n + 0.5)) / GRID,
    ),
  );
  const onGrid = magnitudes(grid);
  return [...seen, ...grid.filter((_, k) => onGrid[k] > floor)];
}

function planePoints({ problem, conductors, materials, pointCharges, chargeDensity, coordinates }: Model): number[][] {
  const { domain, mesh, groundPlane } = problem;
  if (domain) return outlinePoints(domain, ['domain']);
  const isHalfPlane = coordinates === 'axisymmetric';
  const points = [
    ...[...conductors, ...materials].flatMap(({ shape, key }) =>
      shape ? outlinePoints(shape, [...key, 'shape']) : [],
    ),
    ...pointCharges.map(({ at }) => Array.from(at)),
    ...(chargeDensity.constant === 0 || !('size' in mesh) ? [] : supportOf(chargeDensity, mesh.size, isHalfPlane)),
  ].map(([x, y]) => [isHalfPlane ? Math.max(x, 0) : x, Math.max(y, groundPlane ?? y)]);
  if (points.length > 0) return points;
  throw new InputError('The problem is empty. Add a conductor, a material or a charge.', { key: ['conductors'] });
}

const centreOf = ({ min, max }: Bounds): number[] => Array.from(min, (low, i) => (low + max[i]) / 2);

/** About the least ball around the given mesh, the domain or else all bodies. It is centred on any axis or ground. */
export const enclosingBall = perObject((model: Model): Ball => {
  const { mesh, coordinates, problem } = model;
  const points = mesh
    ? Array.from({ length: vertexCount(mesh) }, (_, v) => pointAt(mesh.points, v, mesh.dimension))
    : planePoints(model);
  const center = centreOf(mesh ? meshBounds(mesh) : enclose(points.map(pointBox)));
  if (coordinates === 'axisymmetric') center[0] = 0;
  if (problem.groundPlane !== undefined) center[1] = problem.groundPlane;
  let radius = 0;
  for (const point of points) radius = Math.max(radius, separation(point, center));
  return { center, radius: radius || ('size' in problem.mesh ? problem.mesh.size : 0) };
});
