// The pixels of a panel through which field lines may run.
import type { Polyline } from '../chart/svg.js';
import { type Bodies, CHARGE_RADIUS } from './bodies.js';
import { traceLoops } from './contours.js';
import type { PlanePanel } from './panel.js';
import { Raster } from './raster.js';

/** The distance in pixels that is kept from a conductor, so that no step of a line can cross a thin one. */
export const CLEARANCE = 1.6;

/** A step longer than this is mostly off the page, as in a close view. */
const LONGEST = 2000;

/** Points of some lines, a pixel or two apart. */
export function pointsAlong(lines: readonly Polyline[]): number[] {
  const points: number[] = [];
  for (const line of lines) {
    points.push(line[0], line[1]);
    for (let at = 2; at < line.length; at += 2) {
      const [x, y] = points.slice(-2);
      const length = Math.hypot(line[at] - x, line[at + 1] - y);
      const steps = length > LONGEST ? 1 : Math.floor(length);
      for (let k = 1; k <= steps; k++)
        points.push(x + ((line[at] - x) * k) / steps, y + ((line[at + 1] - y) * k) / steps);
    }
  }
  return points;
}

/** A set of a panel's pixels. */
export class Clearing {
  private readonly grid: Raster;
  private readonly open: Uint8Array;

  /** All pixels, or those at which a raster has values. */
  constructor({ width, height }: PlanePanel, values?: Float64Array) {
    const grid = (this.grid = new Raster(width, height));
    this.open = new Uint8Array(grid.values.length).map((_, node) => {
      const [x, y] = [grid.x(node), grid.y(node)];
      return Number(x > 0 && y > 0 && x < width && y < height && !Number.isNaN(values?.[node]));
    });
  }

  has(x: number, y: number): boolean {
    return this.open[this.grid.nodeAt(x, y)] === 1;
  }

  /** Takes out the pixels within `radius` of some points. */
  avoid(points: readonly number[], radius: number): this {
    for (let at = 0; at < points.length; at += 2) {
      const [x, y] = [points[at], points[at + 1]];
      for (let j = Math.ceil(y - radius); j <= y + radius; j++) {
        const reach = Math.sqrt(radius ** 2 - (j - y) ** 2);
        for (let i = Math.ceil(x - reach); i <= x + reach; i++) this.open[Math.max(0, this.grid.nodeAt(i, j))] = 0;
      }
    }
    return this;
  }

  /** Takes out the conductors and point charges. */
  around({ insides, surfaces, charges }: Bodies): this {
    for (const { values } of insides) values.forEach((value, node) => value === 1 && (this.open[node] = 0));
    return this.avoid(pointsAlong(surfaces), CLEARANCE).avoid(charges.flat(), CHARGE_RADIUS);
  }

  /** Closed curves through the outermost pixels. On the page they keep the set on their right. */
  borders(): Polyline[] {
    const { grid } = this;
    return traceLoops(this.open, grid.columns, 1).map((loop) =>
      loop.flatMap((node, at) => (at % 2 === 0 && node !== loop[at - 2] ? [grid.x(node), grid.y(node)] : [])),
    );
  }

  /** Its pixels on a square lattice about the middle of the panel. */
  lattice({ width, height }: PlanePanel, step: number): number[] {
    const points = [];
    for (let y = (height / 2) % step; y < height; y += step)
      for (let x = (width / 2) % step; x < width; x += step) if (this.has(x, y)) points.push(x, y);
    return points;
  }
}
