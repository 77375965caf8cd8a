import { describe, expect, test } from 'vitest';
import {
  arrange,
  circle,
  difference,
  ellipse,
  intersection,
  levelSet,
  path,
  polygon,
  polyline,
  rectangle,
  sphere,
  union,
} from '../../src/geometry/index.js';
import { enclosedArea } from './areas.js';

const disk = (x, y, radius, name?) => circle({ center: [x, y], radius, name });
const box = (x0, y0, x1, y1, name?) => rectangle({ min: [x0, y0], max: [x1, y1], name });
const line = (...points) => polyline({ points });
const counts = ({ vertices, edges }) => [vertices.length, edges.length];
const areaOf = (shape) => enclosedArea(arrange([shape]), ([inside]) => inside);
const { PI } = Math;

describe('an arrangement', () => {
  test.each([
    ['a circle', [disk(0, 0, 1)], 1, 1],
    ['crossing circles', [disk(0, 0, 1), disk(1, 0.2, 1)], 2, 4],
    ['circles that touch from outside', [disk(0, 0, 1), disk(0.9, 1.2, 0.5)], 1, 2],
    ['circles that touch from inside', [disk(0, 0, 1), disk(0.3, 0.4, 0.5)], 1, 2],
    ['circles that just miss', [disk(0, 0, 1), disk(0.9, 1.2, 0.5 - 1e-8)], 2, 2],
    ['a circle in its square', [disk(0, 0, 1), box(-1, -1, 1, 1)], 8, 12],
    ['the same circle twice', [disk(0, 0, 1), ellipse({ center: [0, 0], radii: [1, 1], angle: 1 })], 1, 1],
    ['a circle and its level set', [disk(0, 0, 1), levelSet({ value: (x, y) => x * x + y * y - 1 })], 1, 1],
    ['boxes that share part of a side', [box(0, 0, 0.1 + 0.2, 2), box(0.3, 1, 1, 3)], 8, 9],
    ['a plate that ends on another', [line([0, 0], [2, 0]), line([1, 0], [1, 1])], 4, 3],
    ['an arc along a circle', [disk(0, 0, 1), path({ data: 'M .6 .8 A 1 1 0 0 1 -1 0' })], 2, 2],
    ['a Bézier loop', [path({ data: 'M 0 0 C 3 2 -2 2 1 0' })], 3, 3],
    ['a union, without its buried parts', [union([box(0, 0, 2, 2), disk(2, 1, 0.5), disk(1, 1, 0.2)])], 6, 6],
  ])('of %s', (_, shapes, vertices, edges) => {
    expect(counts(arrange(shapes))).toEqual([vertices, edges]);
  });

  test.each([1e-9, 1, 1e9])('tells the sides and the owners of each edge at the scale %d', (s) => {
    const result = arrange([disk(0, 0, s, 'a'), disk(s, 0, s, 'b')]);
    const lens = (2 * PI) / 3 - Math.sqrt(3) / 2;
    expect(enclosedArea(result, ([a, b]) => a && b) / s ** 2).toBeCloseTo(lens, 13);
    expect(enclosedArea(result, ([a, b]) => a && !b) / s ** 2).toBeCloseTo(PI - lens, 13);
    expect(result.edges.map(({ owners }) => owners.flatMap(({ names }) => names).join())).toEqual([...'aabb']);
    for (const { curve, from, to } of result.edges) {
      expect([curve.point(0), curve.point(1)]).toEqual([result.vertices[from], result.vertices[to]]);
    }
  });

  test('in the half plane closes shapes along the axis', () => {
    const result = arrange([disk(0, 0, 1), box(0, 2, 1, 3), disk(-3, 0, 1), line([-1, 5], [1, 5])], {
      halfPlane: true,
    });
    expect(counts(result)).toEqual([8, 7]);
    expect(result.edges.filter(({ axis }) => axis).map(({ owners }) => owners)).toEqual([[], []]);
    expect(result.vertices.every(([x]) => x >= 0)).toBe(true);
    expect([0, 1, 2].map((k) => enclosedArea(result, (inside) => inside[k]))).toEqual([
      expect.closeTo(PI / 2, 13),
      expect.closeTo(1, 13),
      0,
    ]);
  });

  test('clips plates by combinations, and keeps slits', () => {
    const plate = line([-2, 0], [2, 0]);
    const plates = (shape) =>
      arrange([shape])
        .edges.filter(({ owners }) => owners[0].plate)
        .map(({ curve }) => curve.derivative(0)[0]);
    expect(plates(intersection([plate, disk(0, 0, 1)]))).toEqual([2]);
    expect(plates(difference([plate, disk(0, 0, 1)]))).toEqual([1, 1]);
    expect(plates(difference([disk(0, 0, 1), plate]))).toEqual([2]);
  });

  test('makes vertices of given points', () => {
    const result = arrange([disk(0, 0, 1)], {
      points: [
        [0.6, 0.8],
        [0, 0],
        [0, -1],
      ],
    });
    expect(counts(result)).toEqual([3, 2]);
    expect(result.vertices[result.marked[0]]).toEqual([0.6, 0.8]);
  });

  test('refuses a shape in space', () => {
    expect(() => arrange([disk(0, 0, 1), sphere({ center: [0, 0, 0], radius: 1 })])).toThrow(/^1: Expected a 2D/);
  });
});

describe('the curves of a shape enclose its area', () => {
  const star = (x, y) => Math.hypot(x, y) - 1 - 0.3 * Math.cos(5 * Math.atan2(y, x));
  test.each([
    ['ellipse', ellipse({ center: [3, 1], radii: [0.1, 2], angle: 0.4 }), 0.2 * PI],
    [
      'polygon',
      polygon({
        points: [
          [0, 0],
          [0, 1],
          [2, 0],
        ],
      }),
      1,
    ],
    ['half disk', path({ data: 'M 0 0 H 2 A 1 1 0 0 1 0 0 Z' }), PI / 2],
    ['arc with radii too small', path({ data: 'M 0 0 H 2 A .1 .1 0 0 0 0 0' }), PI / 2],
    ['large arc', path({ data: 'M 0 0 H 2 A 2 1 0 1 1 0 -1 Z' }), 1.5 * PI],
    ['turned arc', path({ data: 'M 0 0 H 2 A 1 2 90 1 0 0 1 Z' }), 1.5 * PI],
    ['parabola', path({ data: 'M -1 0 Q 0 2 1 0 z' }), 4 / 3],
    ['cubic', path({ data: 'm 0 0 c 0 1 1 1 1 0 z' }), 0.6],
    ['path with a hole', path({ data: 'M 0 0 h 4 v 4 h -4 z M 1 2 a 1 1 0 0 1 2 0 a 1 1 0 0 1 -2 0' }), 16 - PI],
    ['smooth level set', levelSet({ value: star }), PI * 1.045],
    ['level set with kinks', levelSet({ value: (x, y) => Math.abs(x) + Math.abs(y) / 8 - 1 }), 16],
    [
      'lens',
      levelSet({ value: (x, y) => Math.max(Math.hypot(x, y), Math.hypot(x - 1, y)) - 1 }),
      (2 * PI) / 3 - Math.sqrt(0.75),
    ],
    ['small level set far away', levelSet({ value: (x, y) => Math.hypot(x - 3e-6, y - 7e-6) - 1e-7 }), PI * 1e-14],
    [
      'level set in two parts',
      levelSet({ value: (x, y) => Math.min(Math.hypot(x, y) - 1, Math.hypot(x - 20, y - 3) - 0.5) }),
      1.25 * PI,
    ],
    ['level set with a hole', levelSet({ value: (x, y) => Math.abs(Math.hypot(x, y) - 1) - 0.1 }), 0.4 * PI],
    ['level set without end', intersection([levelSet({ value: (x, y) => y - Math.sin(x) }), box(0, 0, PI, 2)]), 2],
  ])('%s', (_, shape, area) => {
    expect(areaOf(shape) / area).toBeCloseTo(1, 11);
  });

  test('a level set is traced through its own round-off', () => {
    expect(areaOf(levelSet({ value: (x, y) => x * x - 200 * x + y * y + 9999 }))).toBeCloseTo(PI, 9);
  });

  test('a level set leaves no tiny edges where its curvature jumps', () => {
    const stadium = levelSet({ value: (x, y) => Math.hypot(Math.max(Math.abs(x) - 1, 0), y) - 1 });
    const lengths = arrange([stadium]).edges.map(({ curve }) => Math.hypot(...curve.derivative(0.5)));
    expect(Math.min(...lengths)).toBeGreaterThan(1e-3);
    expect(areaOf(stadium)).toBeCloseTo(4 + PI, 11);
  });

  test('a level set without end says how to bound it', () => {
    expect(() => arrange([levelSet({ value: (x, y) => y })])).toThrow(/Intersect it with a rectangle/);
  });

  test.each([['L 1 1'], ['M 0 0 X'], ['M 0 0'], [''], ['M 0 0 L 1e999 0']])('the path "%s" is refused', (data) => {
    expect(() => path({ data })).toThrow(/^data: /);
  });
});
