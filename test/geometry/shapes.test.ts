import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.js';
import {
  circle,
  difference,
  ellipse,
  intersection,
  levelSet,
  polygon,
  rectangle,
  sphere,
  union,
} from '../../src/geometry/index.js';
import { flower, random } from './fixtures.js';

const gap = (a, b) => Math.hypot(...a.map((x, i) => x - b[i]));
const box = (min, max, name?) => rectangle({ min, max, name });
const disk = (x, y, radius, name?) => circle({ center: [x, y], radius, name });

function expectHit(hit, point, normal, part = 0, tolerance = 1e-14) {
  expect(gap(hit.point, point)).toBeLessThan(tolerance);
  expect(gap(hit.normal, normal)).toBeLessThan(tolerance);
  expect(hit.part).toBe(part);
}

/** Compares distances with those to a dense list of boundary points, which lie `spacing` apart. */
function expectNearest(shape, boundary, spacing, scale) {
  const next = random(1);
  for (let trial = 0; trial < 150; trial++) {
    const x = [next(), next()];
    const least = boundary.reduce((best, p) => Math.min(best, Math.hypot(p[0] - x[0], p[1] - x[1])), Infinity);
    if (least > 3 * scale) continue;
    const distance = shape.distance(x, scale);
    expect(distance < 0).toBe(shape.contains(x));
    expect(Math.abs(distance)).toBeLessThan(least + 1e-13);
    expect(Math.abs(distance)).toBeGreaterThan(least - spacing);
  }
}
const around = (count, at) => Array.from({ length: count }, (_, k) => at((2 * Math.PI * k) / count));

describe('primitives', () => {
  it.each([1e-6, 1, 1e6])('a circle of size %d', (s) => {
    const shape = disk(s, s, 5 * s);
    expect(shape.distance([s, s], s) / s).toBe(-5);
    const { point, normal } = shape.closest([4.3 * s, 5.4 * s], s)!;
    expectHit({ point: point.map((x) => x / s), normal, part: 0 }, [4, 5], [0.6, 0.8]);
    expect(shape.crossing([-9 * s, 4 * s], [9 * s, 4 * s])!.point[0] / s).toBeCloseTo(-3, 13);
    expect(shape.crossing([s, s], [2 * s, s])).toBeUndefined();
  });

  it('a rotated ellipse', () => {
    const shape = ellipse({ center: [0.5, 0.5], radii: [0.1, 0.4], angle: 0.6 });
    const [c, s] = [Math.cos(0.6), Math.sin(0.6)];
    const rim = around(4000, (t) => [0.1 * Math.cos(t), 0.4 * Math.sin(t)]);
    expectNearest(
      shape,
      rim.map(([u, v]) => [0.5 + c * u - s * v, 0.5 + s * u + c * v]),
      1e-3,
      0.1,
    );
    expect(shape.distance([0.5, 0.5], 0.1)).toBeCloseTo(-0.1, 14);
  });

  it('intervals and boxes', () => {
    expectHit(box([1], [3]).closest([2.5], 1), [3], [1]);
    expectHit(box([0, 0, 0], [1, 1, 1]).closest([1.1, 1.3, 0.5], 1), [1, 1, 0.5], [0, 1, 0]);
    expect(box([0, 0], [1, 1]).distance([4, 5], 1)).toBe(5);
    expect(box([0, 0], [1, 1]).contains([1, 1])).toBe(true);
  });

  it.each([1, -1])('a closed, non-convex polygon of orientation %d', (turn) => {
    const points = [
      [0, 0],
      [2, 0],
      [2, 1],
      [1, 1],
      [1, 2],
      [0, 2],
      [0, 0],
    ];
    const shape = polygon({ points: turn > 0 ? points : points.toReversed() });
    expectHit(shape.closest([0.9, 0.8], 1), [1, 1], [0, 1]);
    expectHit(shape.crossing([3, 1.5], [-1, 1.5]), [1, 1.5], [1, 0]);
    expect(
      [
        [0.5, 1],
        [1.5, 1],
        [1.5, 1.5],
        [-1, 1],
      ].map((x) => shape.contains(x)),
    ).toEqual([true, true, false, false]);
  });

  it('a polygon of thousands of vertices', () => {
    const points = around(4000, flower.at);
    expectNearest(polygon({ points }), points, 1e-3, 0.05);
  });
});

describe('level sets', () => {
  it.each([1e-9, 40, 1e9])('a flower scaled by %d', (factor) => {
    const shape = levelSet({ value: (x, y) => factor * flower.value(x, y) });
    expectNearest(shape, around(4000, flower.at), 1e-3, 0.08);
    for (const t of [0, 0.3, 1.1, 4]) {
      const [point, normal] = [flower.at(t), flower.normal(t)];
      expectHit(
        shape.closest(
          point.map((x, i) => x + 0.02 * normal[i]),
          0.08,
        ),
        point,
        normal,
        0,
        1e-11,
      );
    }
    expect(shape.distance([0.5, 0.5], 0.1)).toBeCloseTo(-0.24, 12);
  });

  it('finds corners and edges at kinks', () => {
    const cube = levelSet({ value: (x, y, z) => Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) - 1 });
    const corner = cube.closest([1.1, 1.2], 0.2)!;
    expect(gap(corner.point, [1, 1])).toBeLessThan(1e-6);
    expect(Math.max(...corner.normal)).toBeCloseTo(1, 9);
    expect(gap(cube.closest([1.1, 1.2, 0.3], 0.2)!.point, [1, 1, 0.3])).toBeLessThan(1e-5);
    expectHit(cube.closest([0.9, 0.95], 0.2), [0.9, 1], [0, 1], 0, 1e-12);
  });

  it('passes over an isolated gap, and names a point of a wide one', () => {
    expect(levelSet({ value: (x, y) => (x * x + y * y) / Math.hypot(x, y) - 1 }).distance([0, 0], 0.5)).toBeCloseTo(
      -1,
      12,
    );
    const root = levelSet({ value: (x) => Math.sqrt(x) - 0.5 });
    expect(root.distance([0.01], 0.2)).toBeCloseTo(-0.24, 14);
    expect(() => root.distance([-1], 0.2)).toThrow(/not a number at \(-1\)/);
  });
});

describe('combinations', () => {
  it('flips the normal of a hole and lists names from the inside out', () => {
    const shape = union([difference([box([-2, -2], [2, 2]), disk(0, 0, 1, 'hole')], { name: 'plate' })], {
      name: 'all',
    });
    expect(shape.parts.map(({ names }) => names)).toEqual([
      ['plate', 'all'],
      ['hole', 'plate', 'all'],
    ]);
    expectHit(shape.closest([0, 1.2], 1), [0, 1], [0, -1], 1);
  });

  it('ignores buried boundary', () => {
    const pair = [disk(-3, 0, 5), disk(3, 0, 5)];
    expect(union(pair).distance([0, 0], 2)).toBeCloseTo(-4, 13);
    expect(intersection(pair).distance([0, 5], 1)).toBeCloseTo(1, 13);
    expectHit(union(pair).crossing([-4, 0], [9, 0]), [8, 0], [1, 0], 1);
    const balls = [-3, 3].map((x) => sphere({ center: [x, 0, 0], radius: 5 }));
    expect(gap(union(balls).closest([0.1, 0.6, 0.8], 2)!.point, [0, 2.4, 3.2])).toBeLessThan(1e-13);
  });

  it('agrees with a dense sample of the boundary', () => {
    const disks = [
      [0.4, 0.4, 0.3],
      [0.65, 0.6, 0.25],
      [0.5, 0.7, 0.12],
    ];
    const [a, b, c] = disks.map(([x, y, r]) => disk(x, y, r));
    const rims = disks.map(([x, y, r]) => around(4000, (t) => [x + r * Math.cos(t), y + r * Math.sin(t)]));
    const boundary = [
      ...rims[0].filter((p) => !b.contains(p) && !c.contains(p)),
      ...rims[1].filter((p) => !a.contains(p) && !c.contains(p)),
      ...rims[2].filter((p) => a.contains(p) || b.contains(p)),
    ];
    expectNearest(difference([union([a, b]), c]), boundary, 1e-3, 0.1);
    const implicit = levelSet({ value: (x, y) => (x - 0.4) ** 2 + (y - 0.4) ** 2 - 0.09 });
    expectNearest(difference([union([implicit, b]), c]), boundary, 1e-3, 0.1);
  });

  it('has no boundary on a seam', () => {
    const joined = union([box([0, 0], [0.3, 1]), box([0.1 + 0.2, 0], [1, 1])]);
    expect(joined.distance([0.3, 0.8], 0.2)).toBeCloseTo(-0.2, 14);
    expectHit(joined.closest([0.3, 0.8], 0.2), [0.3, 1], [0, 1]);
    expectHit(joined.crossing([0.1, 0.5], [2, 0.5]), [1, 0.5], [1, 0], 1);
    const notched = difference([box([0, 0], [1, 1]), box([0.4, 0.5], [0.6, 1])]);
    expect(notched.contains([0.5, 1])).toBe(false);
    expect(notched.distance([0.45, 1], 0.2)).toBeCloseTo(0.05, 14);
    expectHit(notched.crossing([0.5, 2], [0.5, 0]), [0.5, 0.5], [0, 1], 1);
  });

  it('finds a vertex of three faces', () => {
    const shape = difference([box([0, 0, 0], [2, 2, 2]), box([1, 1, 1], [2, 2, 2])]);
    expect(shape.distance([0.9, 0.8, 0.8], 0.5)).toBeCloseTo(-0.3, 14);
    expect(shape.distance([1.8, 2.1, 2.2], 0.5)).toBeCloseTo(Math.hypot(0.8, 0.1, 0.2), 14);
  });
});

it.each([
  [() => disk(0, 0, -1), ['radius']],
  [() => sphere({ center: [0, 0], radius: 1 }), ['center']],
  [() => ellipse({ center: [0, 0], radii: [1, 0] }), ['radii', 1]],
  [() => box([0, 1], [1, 1]), ['max']],
  [
    () =>
      polygon({
        points: [
          [0, 0],
          [1, 1],
          [1, 0],
          [0, 1],
        ],
      }),
    ['points'],
  ],
  [
    () =>
      polygon({
        points: [
          [0, 0],
          [1, 1],
          [2, 2],
        ],
      }),
    ['points'],
  ],
  [
    () =>
      polygon({
        points: [
          [0, 0],
          [1, NaN],
          [2, 2],
        ],
      }),
    ['points', 1],
  ],
  [() => union([disk(0, 0, 1), box([0], [1])]), [1]],
])('refuses bad arguments, case %#', (build, key) => {
  expect(build).toThrow(InputError);
  expect(build).toThrow(expect.objectContaining({ place: { key } }));
});
