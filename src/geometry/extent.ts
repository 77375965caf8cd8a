import { lerp } from './curve.js';
import type { Bounds } from './shape.js';
import { enclose, pointBox } from './spans.js';
import { along, DIRECTIONS, largest, minus, norm } from './vector.js';
import type { PlaneFunction } from './zero-graph.js';

const FAR = 1e12;
const GRID = 48;

/** A point with f < 0, by compass search downhill from a start. */
function downhill(f: PlaneFunction, start: number[]): number[] | undefined {
  let [point, value, step] = [start, f(start), norm(start) / 4];
  for (let count = 0; count < 300 && value >= 0 && step > 1e-12 * norm(point); count++) {
    const before = value;
    for (const trial of DIRECTIONS[2].map((way) => along(point, step, way))) {
      if (f(trial) < value) [point, value] = [trial, f(trial)];
    }
    step *= value < before ? 1.5 : 0.4;
  }
  return value < 0 ? point : undefined;
}

/** Points with f < 0: on circles about the origin of all sizes, and downhill from the lowest points of those. */
function innerPoints(f: PlaneFunction): number[][] {
  const rings: number[][][] = [];
  for (let radius = 1 / FAR; radius < 2 * FAR; radius *= 1.25) {
    rings.push(Array.from({ length: 32 }, (_, k) => [Math.cos, Math.sin].map((g) => radius * g((k * Math.PI) / 16))));
  }
  const values = rings.map((ring) => ring.map(f));
  const inside = rings.flatMap((ring, i) => ring.filter((_, k) => values[i][k] < 0));
  const dips = rings.flatMap((ring, i) =>
    ring.filter((_, k) => {
      const around = [values[i - 1]?.[k], values[i + 1]?.[k], values[i][(k + 1) % 32], values[i][(k + 31) % 32]];
      return values[i][k] >= 0 && around.every((value) => value >= values[i][k]) && around[1] > values[i][k];
    }),
  );
  return [...inside, ...dips.slice(-64).flatMap((start) => [downhill(f, start) ?? []].filter((p) => p.length > 0))];
}

/** A box around the region where f < 0, if that is found and has an end. */
export function findExtent(f: PlaneFunction): Bounds | undefined {
  const points = innerPoints(f);
  if (points.length === 0) return undefined;
  let box = enclose(points.map(pointBox));
  // A grid over thrice the box looks for more, until the box stops growing.
  for (;;) {
    const magnitude = Math.max(largest(box.min), largest(box.max));
    if (magnitude > FAR / 2) return undefined;
    const size = minus(box.max, box.min);
    const reach = size.map((side) => Math.max(side, largest(size) / 4, 1e-12 * magnitude));
    const [min, max] = [minus(box.min, reach), along(box.max, 1, reach)];
    const found = [box];
    for (let k = 0; k < (GRID + 1) ** 2; k++) {
      const point = [k % (GRID + 1), Math.floor(k / (GRID + 1))].map((n, i) => lerp(min[i], max[i], n / GRID));
      if (f(point) < 0) found.push(pointBox(point));
    }
    box = enclose(found);
    if (minus(box.max, box.min).every((side, i) => side < size[i] + reach[i] / 8)) {
      return { min: along(box.min, -0.25, reach), max: along(box.max, 0.25, reach) };
    }
  }
}
