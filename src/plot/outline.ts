import { rankNodes, traceLoops } from './contours.js';
import type { Raster } from './raster.js';
import type { Polyline } from '../chart/svg.js';

/** Whether each of some points of the page, interleaved, lies in the domain. */
export type InsideTest = (page: Float64Array) => boolean[];

const BISECTIONS = 9;

/** Points are at least this many pixels apart, so that the direction from one to the next can be trusted. */
const SPACING = 0.4;

/** The farthest, in pixels, that the tip of a corner may reach beyond the last node inside it. */
const LONGEST_TIP = 24;

/** The boundary of the part of a raster that has values: found on the grid's edges by bisection, with sharp corners. */
export function traceOutline(raster: Raster, inside: InsideTest): Polyline[] {
  const traced = traceLoops(
    rankNodes(raster, (value) => (Number.isNaN(value) ? 0 : 1)),
    raster.columns,
    1,
  );
  // The tip of a corner can hold a node or two that are cut off from the rest. `sharpen` takes them in.
  const loops = traced.filter((loop) => new Set(loop.filter((_, at) => at % 2 === 0)).size > 2);
  const edges = loops.flat();
  const [near, far] = [0, 1].map((end) =>
    new Float64Array(edges.length).map((_, at) => (at % 2 ? raster.y(edges[at - 1 + end]) : raster.x(edges[at + end]))),
  );
  const middles = (): Float64Array => near.map((coordinate, at) => (coordinate + far[at]) / 2);
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = middles();
    inside(middle).forEach((within, q) => (within ? near : far).set(middle.subarray(2 * q, 2 * q + 2), 2 * q));
  }
  const points = middles();
  let start = 0;
  return loops
    .map((loop) => sharpen(spaced(points.subarray(start, (start += loop.length)))))
    .filter((line) => line.length >= 6);
}

function spaced(points: Float64Array): number[][] {
  const kept = [[points[0], points[1]]];
  for (let at = 2; at < points.length; at += 2) {
    const apart = ([x, y]: number[]): boolean => Math.hypot(points[at] - x, points[at + 1] - y) >= SPACING;
    if (apart(kept[kept.length - 1]) && (at + 8 < points.length || apart(kept[0])))
      kept.push([points[at], points[at + 1]]);
  }
  return kept;
}

/** Where one segment cuts across between two smooth runs, adds the point at which those runs meet. */
function sharpen(points: readonly number[][]): Polyline {
  const n = points.length;
  const headings = points.map(([x, y], k) => Math.atan2(points[(k + 1) % n][1] - y, points[(k + 1) % n][0] - x));
  const heading = (k: number): number => headings[(k + 2 * n) % n];
  const straight = (from: number, to: number): boolean => Math.cos(heading(to) - heading(from)) > Math.cos(0.08);
  return points.flatMap(([x, y], k) => {
    if (!straight(k - 2, k - 1) || !straight(k + 1, k + 2) || straight(k - 1, k + 1)) return [x, y];
    const [before, across, after] = [heading(k - 1), heading(k), heading(k + 1)];
    // The law of sines in the triangle that the segment cuts off.
    const diameter = Math.hypot(points[(k + 1) % n][0] - x, points[(k + 1) % n][1] - y) / Math.sin(after - before);
    const [ahead, behind] = [diameter * Math.sin(after - across), diameter * Math.sin(across - before)];
    if (!(ahead > 0 && behind > 0 && ahead < LONGEST_TIP)) return [x, y];
    return [x, y, x + ahead * Math.cos(before), y + ahead * Math.sin(before)];
  });
}
