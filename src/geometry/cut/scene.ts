import type { Face, Region, Sheet, Vector } from '../shape.js';
import { notANumber } from '../validate.js';
import { along, distanceToBounds, dot, minus, norm, roundOff, separation, unit } from '../vector.js';
import { lattice } from './bernstein.js';
import type { Ball, CellMap } from './cell.js';
import type { Cutter } from './cutter.js';
import { innerPoint, type Patch, place } from './patch.js';

/** A face as a cutter in a cell's reference coordinates. */
export interface FaceCutter extends Cutter {
  readonly face: Face;
  /** Within this value the face counts as lying along a facet. Gmsh puts nodes 1e-12 or so off their round positions. */
  readonly flush: number;
}

/** A patch that has more faces than this nearby is split, since the work grows with the number of their pairs. */
const CROWD = 8;

const extent = ({ bounds }: Sheet): number | undefined => bounds && separation(bounds.min, bounds.max);

/** The faces of a region near one cell or facet. */
export class Scene {
  readonly region: Region;
  readonly map: CellMap;
  readonly ball: Ball;
  /** The round-off in positions. */
  readonly tolerance: number;
  readonly cutters: FaceCutter[];

  constructor(region: Region, map: CellMap, ball: Ball) {
    this.region = region;
    this.map = map;
    this.ball = ball;
    this.tolerance = roundOff(ball.center, Math.max(region.magnitude, ball.radius));
    const faces = region.faces(ball.center, ball.radius + this.tolerance);
    this.cutters = faces.map((face) => this.cutterOf(face));
  }

  /** Those of the cutters that come near a patch; undefined if they are too many, or one is too small to survey. */
  near(cutters: readonly FaceCutter[], patch: Patch): readonly FaceCutter[] | undefined {
    const whole = patch === this.map.domain;
    const { center, radius } = whole ? this.ball : this.map.enclose(patch);
    const sheets = whole
      ? undefined
      : new Set(this.region.faces(center, radius + this.tolerance).map(({ sheet }) => sheet));
    const found = sheets ? cutters.filter(({ face }) => sheets.has(face.sheet)) : cutters;
    if (radius < 1e3 * this.tolerance) return found;
    const sizes = found.map(({ face }) => extent(face.sheet) ?? Infinity);
    const tiny = found.some(({ face }, k) => face.sheet.degree === 2 && sizes[k] < radius / 4);
    // Large faces that crowd a small patch meet there, and no splitting would part them.
    return tiny || sizes.filter((size) => size < 8 * radius).length > CROWD ? undefined : found;
  }

  /** Whether the face lies along a facet: all of it or, for a level set, which may kink away, some of it. */
  liesAlong({ at, flush, face }: FaceCutter, facet: Patch): boolean {
    const point = new Float64Array(facet.origin.length);
    const { points } = lattice(facet.edges.length, facet.simplex, this.map.cell.affine ? face.sheet.degree : Infinity);
    const vanishes = (u: Vector): boolean => Math.abs(at(place(facet, u, point))) <= flush;
    if (face.sheet.degree <= 2) return points.every(vanishes);
    const nearby = (): Float64Array => Float64Array.from(along(point, 0.02, minus(innerPoint(facet), point)));
    return points.some((u) => vanishes(u) && Math.abs(at(nearby())) <= flush);
  }

  /** The point of a face under a reference point, and the face's normal, if the face is flush with it. */
  footOn(cutter: FaceCutter, reference: Float64Array): { point: number[]; normal: number[] } | undefined {
    const value = cutter.at(reference);
    if (Math.abs(value) > cutter.flush) return undefined;
    const gradient = this.gradient(cutter.face.sheet);
    return { point: along(this.map.point, -value / dot(gradient, gradient), gradient), normal: unit(gradient) };
  }

  /** The gradient at the point that was mapped last. */
  private gradient(sheet: Sheet): number[] {
    const gradient = Array.from(this.map.point, () => 0);
    sheet.gradient(this.map.point, this.ball.radius, gradient);
    return gradient;
  }

  private cutterOf(face: Face): FaceCutter {
    const { map } = this;
    const { sheet } = face;
    const at = (reference: Float64Array): number => {
      const value = sheet.value(map.at(reference));
      if (Number.isNaN(value)) throw notANumber(map.point);
      return Math.max(-1e150, Math.min(1e150, value));
    };
    const slope = sheet.degree > 2 ? this.slope(sheet) : 1;
    const size = Math.min(extent(sheet) ?? 8 * this.ball.radius, 1e4 * this.ball.radius);
    const noise = slope * this.tolerance;
    const flush = Math.max(noise, sheet.degree === 2 ? 0 : 4e-11 * slope * size);
    const degree = map.cell.affine ? sheet.degree : Infinity;
    const overhang = 1e-5 * this.ball.radius + 4 * flush;
    const counts =
      sheet.degree === 1
        ? (reference: Float64Array) => distanceToBounds(map.at(reference), sheet.bounds) <= overhang
        : undefined;
    return { at, counts, degree, noise, slack: sheet.degree === 1 ? flush : noise, flush, face };
  }

  /** A level set's slope near its zeros, which turns tolerances on positions into tolerances on its values. */
  private slope(sheet: Sheet): number {
    const { domain } = this.map;
    const samples = lattice(domain.edges.length, domain.simplex, 2).points.map((u) => {
      const reference = place(domain, u, new Float64Array(u.length));
      return { reference, size: Math.abs(sheet.value(this.map.at(reference))) };
    });
    this.map.at(samples.reduce((a, b) => (b.size < a.size ? b : a)).reference);
    const slope = norm(this.gradient(sheet));
    return Number.isFinite(slope) ? slope : 0;
  }
}
