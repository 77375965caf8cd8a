import type { Sheet, Vector } from './shape.js';
import { along, cross, dot, minus, norm, roundOff, separation, unit } from './vector.js';

/** A point common to some sheets, and an orthonormal basis of their normals there. */
interface Projection {
  readonly point: number[];
  readonly normals: number[][];
}

/** The part of v that is orthogonal to some orthonormal vectors. */
const reject = (v: number[], basis: readonly number[][]): number[] =>
  basis.reduce((rest, q) => along(rest, -dot(rest, q), q), v);

/** Newton's method, with steps of least length, from `start` to a point that lies on all the sheets. */
function project(sheets: readonly Sheet[], start: Vector, scale: number): Projection | undefined {
  let point = Array.from(start);
  for (let iteration = 0, previous = Infinity; iteration < 60; iteration++) {
    const normals: number[][] = [];
    let step = point.map(() => 0);
    let residual = 0;
    for (const sheet of sheets) {
      const gradient = point.map(() => 0);
      sheet.gradient(point, scale, gradient);
      const fresh = reject(gradient, normals);
      if (!(norm(fresh) > 1e-9 * norm(gradient))) return undefined;
      const value = sheet.value(point);
      residual = Math.max(residual, Math.abs(value) / norm(gradient));
      normals.push(unit(fresh));
      step = along(step, -(value + dot(gradient, step)) / dot(fresh, fresh), fresh);
    }
    if (!Number.isFinite(residual)) return undefined;
    const tolerance = roundOff(point, scale);
    if (residual >= previous && residual < 1e3 * tolerance) return { point, normals };
    point = along(point, Math.min(1, (16 * scale) / norm(step)), step);
    if (norm(step) <= tolerance) return { point, normals };
    previous = residual;
  }
  return undefined;
}

/**
 * From `start`, a point of the sheets' intersection that is locally nearest to `target`: projected descent with
 * Barzilai and Borwein's steps, which on a curve is the secant method. At a kink it ends by halving its steps.
 */
export function descend(sheets: readonly Sheet[], target: Vector, start: Vector, scale: number): number[] | undefined {
  let here = project(sheets, start, scale);
  if (!here || sheets.length === target.length) return here?.point;
  const pull = ({ point, normals }: Projection): number[] => reject(minus(target, point), normals);
  let rate = 1;
  let limit = scale;
  let crease: number[] | undefined;
  for (let iteration = 0; iteration < 200; iteration++) {
    const gap = separation(target, here.point);
    const tolerance = roundOff(here.point, scale);
    const force = crease
      ? crease.map((c) => c * dot(crease as number[], minus(target, (here as Projection).point)))
      : pull(here);
    if (norm(force) <= tolerance / 4 + 1e-14 * gap) break;
    const length = Math.min(rate * norm(force), limit);
    const next = project(sheets, along(here.point, length / norm(force), force), scale);
    const nextGap = next ? separation(target, next.point) : Infinity;
    // Near the minimum the distance is flat to round-off, and only the pull shows progress.
    if (
      next &&
      (nextGap < gap - tolerance / 8 || (nextGap <= gap + tolerance && norm(pull(next)) < 0.9 * norm(force)))
    ) {
      const moved = minus(next.point, here.point);
      const curvature = dot(moved, minus(force, pull(next)));
      rate = curvature > 0 ? dot(moved, moved) / curvature : 4 * rate;
      limit = Math.min(scale, 4 * limit);
      here = next;
      crease = undefined;
      continue;
    }
    // A step that fails across an edge of a level set in space is tried again along that edge.
    const edge: number[] | undefined =
      !crease && next && target.length === 3 && sheets.length === 1
        ? cross(here.normals[0], next.normals[0])
        : undefined;
    crease = edge && norm(edge) > 0.05 && Math.abs(dot(edge, force)) > 1e-7 * gap ? unit(edge) : undefined;
    if (crease) [rate, limit] = [1, scale];
    else limit = length / 3;
    if (limit <= tolerance / 4) break;
  }
  return here.point;
}
