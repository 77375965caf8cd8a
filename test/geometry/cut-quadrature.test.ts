import { describe, expect, it } from 'vitest';
import { cutFacet, cutQuadrature } from '../../src/geometry/cut-quadrature.js';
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
import { gauss } from '../../src/reference/quadrature.js';
import { flower, random } from './fixtures.js';
import { affineCell, bend, grid, integrate } from './grid.js';

const { PI, abs, acos, cos, hypot, max, sin, sqrt } = Math;
const disk = (x, y, radius) => circle({ center: [x, y], radius });
const ball = (x, y, z, radius) => sphere({ center: [x, y, z], radius });
const box = (min, max) => rectangle({ min, max });
const sum = (list) => list.reduce((a, b) => a + b, 0);
/** The integral over a period by the trapezoidal rule, which is exact to round-off here. */
const periodic = (f) => (PI / 500) * sum(Array.from({ length: 1000 }, (_, k) => f((k * PI) / 500)));

function expectMeasures(sums, volume, area, tolerance) {
  expect(abs(sums.volume / volume - 1)).toBeLessThan(tolerance);
  expect(abs(sums.area / area - 1)).toBeLessThan(tolerance);
  expect(abs(sums.flux - sums.divergence)).toBeLessThan(tolerance * max(area, abs(sums.flux)));
  expect(sums.rough).toBe(0);
  expect(sums.lightest).toBeGreaterThan(0);
}

const pentagon = polygon({
  points: [
    [0.25, 0.25],
    [0.75, 0.25],
    [0.75, 0.5],
    [0.5, 0.75],
    [0.25, 0.75],
  ],
});
const square = (a, b) => levelSet({ value: (x, y) => max(abs(x - 0.5) - a, abs(y - 0.5) - b) });

describe('in the plane', () => {
  const meshes = [grid(2, 8, true), grid(2, 8, false), bend(grid(2, 4, true)), grid(2, 1, false)];
  const corners = Array.from({ length: 200 }, (_, k) => [
    0.5 + 0.4 * cos((k * PI) / 100),
    0.5 + 0.4 * sin((k * PI) / 100),
  ]);
  it.each([
    ['a circle tangent to mesh lines', disk(0.5, 0.5, 0.375), PI * 0.375 ** 2, 0.75 * PI, 1e-13],
    ['a speck within one cell', disk(0.31, 0.57, 1e-5), 1e-10 * PI, 2e-5 * PI, 1e-10],
    [
      'a thin ellipse',
      ellipse({ center: [0.5, 0.5], radii: [0.4, 0.05], angle: 0.6 }),
      0.02 * PI,
      periodic((t) => hypot(0.4 * sin(t), 0.05 * cos(t))),
      1e-13,
    ],
    ['a flower', levelSet({ value: (x, y) => 1e-9 * flower.value(x, y) }), 0.0918 * PI, periodic(flower.speed), 1e-12],
    ['a lens', intersection([disk(0.35, 0.5, 0.25), disk(0.65, 0.5, 0.25)]), acos(0.6) / 8 - 0.06, acos(0.6), 1e-13],
    ['a polygon along mesh edges', pentagon, 7 / 32, 1.5 + sqrt(2) / 4, 1e-13],
    ['a polygon of many edges', polygon({ points: corners }), 16 * sin(PI / 100), 160 * sin(PI / 200), 1e-13],
    [
      'a stadium',
      union([box([0.3, 0.3], [0.7, 0.7]), disk(0.3, 0.5, 0.2), disk(0.7, 0.5, 0.2)]),
      0.16 + 0.04 * PI,
      0.8 + 0.4 * PI,
      1e-13,
    ],
    [
      'a hole that touches a side',
      difference([box([0.1, 0.1], [0.9, 0.9]), disk(0.43, 0.3, 0.2)]),
      0.64 - 0.04 * PI,
      3.2 + 0.4 * PI,
      1e-13,
    ],
    [
      'a seam and a flush notch',
      difference([
        union([box([0.1, 0.1], [0.3, 0.9]), box([0.1 + 0.2, 0.1], [0.9, 0.9])]),
        box([0.4, 0.5], [0.6, 0.9]),
      ]),
      0.56,
      4,
      1e-13,
    ],
    ['a kinked level set', square(0.3, 0.21), 0.252, 2.04, 3e-8],
    ['a kinked level set along mesh edges', square(0.3, 0.25), 0.3, 2.2, 3e-8],
  ])('measures %s', { timeout: 60_000 }, (_, shape, area, perimeter, tolerance) => {
    for (const cells of meshes) expectMeasures(integrate(shape, cells, 11), area, perimeter, tolerance);
  });

  it('measures randomly placed crescents, part by part', () => {
    const next = random(2);
    for (let trial = 0; trial < 20; trial++) {
      const [x, y, r, turn] = [0.4 + 0.2 * next(), 0.4 + 0.2 * next(), 0.05 + 0.3 * next(), 7 * next()];
      const half = 0.1 + 1.4 * next(); // Half the angle of the arc that is bitten off.
      const shape = difference([
        disk(x, y, r),
        disk(x + 2 * r * cos(half) * cos(turn), y + 2 * r * cos(half) * sin(turn), r),
      ]);
      const sums = integrate(shape, grid(2, 5, trial % 2 === 0), 11);
      expectMeasures(sums, r * r * (PI - 2 * half + sin(2 * half)), 2 * PI * r, 1e-12);
      expect(sums.parts[1]).toBeCloseTo(2 * half * r, 12);
    }
  });

  it.each([
    [0, 1e-6, 1e-13],
    [0, 1e6, 1e-13],
    [1e6, 1, 1e-8],
  ])('works from %d at size %d', (start, size, tolerance) => {
    const at = (x) => start + size * x;
    const shape = difference([box([at(0.25), at(0.1)], [at(0.9), at(0.75)]), disk(at(0.5), at(0.5), 0.125 * size)]);
    const { volume, area } = integrate(shape, grid(2, 8, true, { start, size }), 11);
    expect(abs(volume / size ** 2 - 0.4225 + PI / 64)).toBeLessThan(tolerance);
    expect(abs(area / size - 2.6 - PI / 4)).toBeLessThan(tolerance);
  });

  it('gives boundary along a facet to the inner cell, also when nodes are slightly off', () => {
    const jitter = (x) => x.map((c, i) => c + 2e-12 * sin(91 * x[0] + 57 * x[1] + i));
    const shape = box([0.25, 0.25], [0.75, 0.5]);
    for (const cells of [grid(2, 8, true), grid(2, 8, true, { jitter })]) {
      const { cut, area, onFacets } = integrate(shape, cells, 3);
      expect([cut, area]).toEqual([0, onFacets]);
      expect(area).toBeCloseTo(1.5, 10);
    }
  });

  it('puts volume points inside and surface points on the boundary', () => {
    const { volume, surface } = cutQuadrature(
      disk(0, 0, 0.7),
      affineCell(
        [-1, -1],
        [
          [2, 0],
          [0, 2],
        ],
        false,
      ),
      gauss(5),
    );
    expect(
      max(...volume.weights.map((_, q) => hypot(volume.reference[2 * q], volume.reference[2 * q + 1]))),
    ).toBeLessThan(0.7);
    expect(max(...surface.points.map((x, k) => abs(x - 0.7 * surface.normals[k])))).toBeLessThan(1e-15);
    expect(
      max(...surface.weights.map((_, q) => abs(hypot(surface.reference[2 * q], surface.reference[2 * q + 1]) - 0.7))),
    ).toBeLessThan(1e-15);
  });

  it('names a point at which a level set is not a number', () => {
    const shape = levelSet({ value: (x, y) => sqrt(x - 0.1) - y });
    expect(() => integrate(shape, grid(2, 2, true), 4)).toThrow(/not a number at \(0/);
  });
});

describe('in space', () => {
  it.each([
    ['a sphere tangent to mesh faces', ball(0.5, 0.5, 0.5, 0.25), PI / 48, PI / 4],
    ['a level set', levelSet({ value: (x, y, z) => hypot(x - 0.47, y - 0.52, z - 0.51) - 0.3 }), 0.036 * PI, 0.36 * PI],
    ['a box partly along mesh faces', box([0.25, 0.2, 0.25], [0.75, 0.7, 0.8]), 0.1375, 1.6],
    ['a lens', intersection([ball(0.35, 0.5, 0.5, 0.25), ball(0.65, 0.5, 0.5, 0.25)]), (0.013 * PI) / 3, 0.1 * PI],
    [
      'a box less a sphere',
      difference([box([0.1, 0.1, 0.1], [0.7, 0.7, 0.7]), ball(0.7, 0.7, 0.7, 0.3)]),
      0.216 - 0.0045 * PI,
      2.16 - 0.0225 * PI,
    ],
  ])('measures %s', { timeout: 60_000 }, (_, shape, volume, area) => {
    for (const simplex of [true, false]) expectMeasures(integrate(shape, grid(3, 4, simplex), 7), volume, area, 1e-9);
  });

  it('owns up to few digits on the edges of a level set', { timeout: 60_000 }, () => {
    const wedge = levelSet({ value: (x, y) => max(x - 0.3, 0.4 - y) });
    const { volume, area, rough } = integrate(wedge, grid(3, 1, true), 5);
    expect(volume).toBeCloseTo(0.18, 4);
    expect(area).toBeCloseTo(0.9, 2);
    expect(rough).toBeGreaterThan(0);
  });

  it('finds a speck within one cell', () => {
    expectMeasures(integrate(ball(0.31, 0.57, 0.4, 1e-3), grid(3, 2, false), 7), (4e-9 * PI) / 3, 4e-6 * PI, 1e-8);
  });
});

it('measures intervals, with ends at and between nodes', () => {
  const sums = integrate(
    union([box([0.25], [0.4]), levelSet({ value: (x) => (x - 0.6) * (x - 0.61) })]),
    grid(1, 4, false),
    3,
  );
  expectMeasures(sums, 0.16, 4, 1e-13);
  expect(sums.onFacets).toBe(1);
});

describe('facets', () => {
  const measure = (shape, origin, edges, simplex = false) => {
    const { kind, weights } = cutFacet(shape, affineCell(origin, edges, simplex), gauss(10));
    return kind === 'cut' ? sum(weights) : kind;
  };

  it('measures chords and sections', () => {
    expect(measure(disk(0, 0, 5), [-9, 3], [[20, 0]])).toBeCloseTo(8, 13);
    expect(measure(disk(0, 0, 5), [-9, 5], [[20, 0]])).toBe('outside');
    expect(
      measure(
        ball(0, 0, 0, 5),
        [0, 0, 3],
        [
          [9, 0, 0],
          [0, 9, 0],
        ],
        true,
      ),
    ).toBeCloseTo(4 * PI, 11);
    expect(
      measure(
        ball(0, 0, 0, 5),
        [-5, -6, 3],
        [
          [11, 0, 0],
          [0, 11, 0],
        ],
      ),
    ).toBeCloseTo(16 * PI, 11);
  });

  it('counts the boundary as inside', () => {
    expect(measure(pentagon, [0.3, 0.25], [[0.2, 0]])).toBe('inside');
    expect(measure(pentagon, [0, 0.25], [[1, 0]])).toBeCloseTo(0.5, 14);
    expect(measure(square(0.3, 0.25), [0, 0.25], [[1, 0]])).toBeCloseTo(0.6, 9);
    expect(measure(difference([box([0, 0], [1, 1]), box([0.4, 0], [0.6, 0.5])]), [0, 0], [[1, 0]])).toBeCloseTo(
      0.8,
      14,
    );
    expect([0, 1, 2].map((x) => measure(box([1], [3]), [x], []))).toEqual(['outside', 'inside', 'inside']);
  });
});
