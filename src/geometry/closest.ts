import { boundaryAt, thickness } from './boundary.js';
import { descend } from './projection.js';
import type { BoundaryPoint, Region, Sheet, Vector } from './shape.js';
import { along, DIRECTIONS, minus, separation } from './vector.js';

/** How many times `scale` the searches for the boundary reach. */
export const REACH = 8;

/** A sheet, its feet, and the distance to the nearest of them. */
interface NearSheet {
  readonly sheet: Sheet;
  readonly feet: number[][];
  readonly gap: number;
}

function mayMeet({ bounds: a }: Sheet, { bounds: b }: Sheet, tolerance: number): boolean {
  if (!a || !b) return true;
  for (let i = 0; i < a.min.length; i++) {
    if (a.min[i] > b.max[i] + tolerance || b.min[i] > a.max[i] + tolerance) return false;
  }
  return true;
}

/** Points common to the sheets that are locally nearest to the target. Curved sheets may meet in several places. */
function corners(group: readonly NearSheet[], target: Vector, scale: number): number[][] {
  const sheets = group.map(({ sheet }) => sheet);
  const starts = [target];
  for (const { sheet, feet, gap } of group) {
    if (sheet.degree === 1) continue;
    const size = sheet.bounds ? separation(sheet.bounds.min, sheet.bounds.max) / 3 : scale;
    const spread = DIRECTIONS[target.length].filter((_, k) => k % 3 === 0);
    starts.push(...feet, ...spread.map((u) => along(feet[0], Math.min(size, gap + scale), u)));
  }
  return starts.map((start) => descend(sheets, target, start, scale)).filter((point) => point !== undefined);
}

/**
 * See `Shape.closest`. The nearest point is a foot on one sheet, or lies where two or three meet; of these candidates
 * it is the nearest that belongs to the boundary. The search widens until it finds one or passes `limit`.
 */
export function closestPoint(region: Region, target: Vector, scale: number, limit: number): BoundaryPoint | undefined {
  const tolerance = thickness(region, target, scale);
  const known = new Map<Sheet, NearSheet>();
  const tried: NearSheet[] = [];
  let best: BoundaryPoint | undefined;
  let least = Infinity;
  const consider = (point: number[]): void => {
    const gap = separation(point, target);
    const hit = gap < least - tolerance / 4 && boundaryAt(region, point, scale, minus(target, point));
    if (hit) [best, least] = [hit, gap];
  };

  const clearance = Math.abs(region.clearance(target, limit));
  for (let radius = 1.001 * clearance + scale / 16; ; radius = Math.min(2 * radius, least)) {
    for (const { sheet } of region.faces(target, radius)) {
      if (known.has(sheet)) continue;
      const feet = sheet.feet(target, scale);
      known.set(sheet, { sheet, feet, gap: Math.min(...feet.map((foot) => separation(foot, target))) });
    }
    const fresh = [...known.values()].filter((near) => near.gap <= radius && !tried.includes(near));
    fresh.sort((a, b) => a.gap - b.gap).forEach(({ feet }) => feet.forEach(consider));
    for (const near of fresh) {
      if (near.gap >= least - tolerance) break;
      const others = target.length > 1 ? tried.filter(({ sheet }) => mayMeet(sheet, near.sheet, tolerance)) : [];
      others.forEach((other, k) => {
        corners([near, other], target, scale).forEach(consider);
        if (target.length < 3) return;
        for (const third of others.slice(0, k)) {
          if (mayMeet(other.sheet, third.sheet, tolerance))
            corners([near, other, third], target, scale).forEach(consider);
        }
      });
      tried.push(near);
    }
    if (least <= radius || (!best && radius >= limit)) return best;
  }
}
