// The circle or sphere in which the space outside is inverted, and the planes through its centre that bound that space.
import { isFitted, type SideRule } from '../assembly/boundary-rule.js';
import { bodyWeights } from '../assembly/sampling.js';
import { dot, minus, separation } from '../geometry/vector.js';
import { leastSquaresFit } from '../green/least-squares.js';
import { product } from '../linalg/row-major.js';
import { type Mesh, pointAt, vertexCount } from '../mesh/mesh.js';
import type { OpenDomain } from './closure.js';
import { checkFitted, placeOf, refuseSide, sideVertices, wallsAround } from './sides.js';

/** How far the vertices, and the sides between them, may stray from the sphere, as shares of its radius. */
const [VERTEX_MISFIT, SIDE_MISFIT] = [1e-4, 0.1];

export interface Rim {
  /** The mesh within it. */
  readonly mesh: Mesh;
  readonly sides: readonly SideRule[];
  readonly vertices: readonly number[];
  readonly centre: readonly number[];
  /** The mean distance of the sides from the centre, so that their misfit cancels to first order. */
  readonly radius: number;
  /** The largest distances of the sides, and of the vertices alone, from a sphere, as shares of the radius. */
  readonly misfit: number;
  readonly vertexMisfit: number;
  /** By ridge, as `wallsAround` gives them. They go on for ever. */
  readonly walls: ReadonlyMap<string, SideRule>;
}

/** The c that best meets |x|² = 2 c·x + constant, with c₀ = 0 if it must lie on the axis. */
function fitCentre(points: readonly Float64Array[], onAxis: boolean): number[] {
  const origin = Array.from(points[0], (x, k) => (onAxis && k === 0 ? 0 : x));
  const offsets = points.map((point) => minus(point, origin));
  const rows = offsets.flatMap((x) => [1, ...x.map((part, k) => (onAxis && k === 0 ? 0 : 2 * part))]);
  const fit = leastSquaresFit(Float64Array.from(rows), origin.length + 1);
  const coefficients = product(
    fit,
    Float64Array.from(offsets, (x) => dot(x, x)),
    points.length,
  );
  return origin.map((x, k) => x + coefficients[k + 1]);
}

/** A side's quadrature points, as offsets from the centre, each with its normal. */
function pointsOf({ surrogate, weights }: SideRule, centre: readonly number[]): [number[], Float64Array][] {
  const d = centre.length;
  return Array.from(weights, (_, q) => [
    minus(pointAt(surrogate.points, q, d), centre),
    pointAt(surrogate.normals, q, d),
  ]);
}

export function fitRim({ region, setting }: OpenDomain, sides: readonly SideRule[]): Rim {
  const { mesh } = region;
  const d = mesh.dimension;
  checkFitted(region, sides, 'kelvin');
  const vertices = [...new Set(sides.flatMap((rule) => sideVertices(mesh, rule)))];
  const corners = vertices.map((v) => pointAt(mesh.points, v, d));
  const centre = fitCentre(corners, setting === 'axisymmetric');
  const distances = corners.map((corner) => separation(corner, centre));
  const reach = distances.reduce((a, b) => Math.max(a, b));
  const vertexMisfit = 1 - distances.reduce((a, b) => Math.min(a, b)) / reach;

  let [moment, area, nearest, farthest] = [0, 0, Infinity, 0];
  let inward: SideRule | undefined;
  for (const rule of sides) {
    const weights = bodyWeights(region, { points: rule.surrogate.points, weights: rule.weights });
    pointsOf(rule, centre).forEach(([x, normal], q) => {
      const distance = Math.hypot(...x);
      [moment, area] = [moment + weights[q] * distance, area + weights[q]];
      [nearest, farthest] = [Math.min(nearest, distance), Math.max(farthest, distance)];
      if (dot(x, normal) <= 0) inward = rule;
    });
  }
  const radius = moment / area;
  const misfit = (Math.max(farthest, reach) - nearest) / radius;
  const round = { plane: 'circle', axisymmetric: 'half circle centred on the axis', space: 'sphere' }[setting];
  const refuse = (rule: SideRule, reason: string): never => {
    throw refuseSide(region, rule, `A "kelvin" boundary must be a ${round} around the whole mesh, but ${reason}`);
  };
  if (!(vertexMisfit <= VERTEX_MISFIT)) {
    refuse(
      sides[0],
      'its vertices lie on none. Give holes and planes of symmetry conditions of their own. On a box, use "green" or "harmonic-matching".',
    );
  }
  if (!(misfit <= SIDE_MISFIT) || vertices.length <= d)
    refuse(sides[0], 'it has too few sides to follow one. Use curved cells, or more of them.');
  if (inward) refuse(inward, `near ${placeOf(inward)} it is a hole.`);
  for (let v = 0; v < vertexCount(mesh); v++) {
    if (separation(pointAt(mesh.points, v, d), centre) > (1 + VERTEX_MISFIT) * reach)
      refuse(sides[0], 'the mesh reaches beyond it.');
  }
  const walls = wallsAround(region, sides);
  for (const wall of walls.values()) {
    const isRadial = pointsOf(wall, centre).every(
      ([x, normal]) => Math.abs(dot(x, normal)) <= (1e-7 + 10 * vertexMisfit) * radius,
    );
    if (!isRadial || !isFitted(wall))
      refuse(
        wall,
        `it ends at the boundary near ${placeOf(wall)}. It may end only at sides of the mesh that lie in a plane through its centre.`,
      );
  }
  return { mesh, sides, vertices, centre, radius, misfit, vertexMisfit, walls };
}

/** Whether reflections in the walls fill all space, so that the inverted solution is smooth at the centre. */
export function isMirrored(
  { region, conditions, setting }: OpenDomain,
  { walls, vertices, centre, radius }: Rim,
): boolean {
  const d = centre.length;
  const planes = [...walls.values()].map(({ surrogate, pieces }) => ({
    normal: pointAt(surrogate.normals, 0, d),
    kind: conditions[pieces[0]].kind,
  }));
  const isZero = (x: number): boolean => Math.abs(x) < 1e-6;
  return planes.every(
    ({ normal, kind }) =>
      (setting !== 'axisymmetric' || isZero(normal[0])) &&
      planes.every(
        (other) =>
          isZero(dot(normal, other.normal)) || (isZero(separation(normal, other.normal)) && kind === other.kind),
      ) &&
      vertices.every((v) => dot(minus(pointAt(region.mesh.points, v, d), centre), normal) < 1e-6 * radius),
  );
}
