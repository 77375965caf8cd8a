import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { arrange } from '../../src/geometry/index.js';
import {
  circle,
  difference,
  generateMesh,
  levelSet,
  polygon,
  polyline,
  rectangle,
  sphere,
  union,
} from '../../src/index.js';
import { affineCells } from '../../src/mesh/cell-map.js';
import { cellCount, cellVertices, pointAt } from '../../src/mesh/mesh.js';
import { tangledCells } from '../../src/mesh/tangled.js';
import { entitiesOf, facetSides, sideCell } from '../../src/mesh/topology.js';
import { enclosedArea } from '../geometry/areas.js';
import { cellAreas, groupOf, sum } from './checks.js';
import { randomScene } from './scenes.js';

const disk = (x, y, radius, name?) => circle({ center: [x, y], radius, name });
const box = (x0, y0, x1, y1, name?) => rectangle({ min: [x0, y0], max: [x1, y1], name });
const named = (shapes) => Object.entries(shapes).map(([name, shape]) => ({ name, shape }));
const { PI } = Math;

const areaOf = (mesh, name) => {
  const areas = cellAreas(mesh);
  return sum([...groupOf(mesh, name, 2).members].map((cell) => areas[cell]));
};
const pointsOf = (mesh, name) =>
  [...groupOf(mesh, name, 1).members].map((vertex) => [...pointAt(mesh.points, vertex, 2)]);
const lengthOf = (mesh, name) =>
  sum(pointsOf(mesh, name).map((p, k, all) => (k % 2 ? Math.hypot(p[0] - all[k - 1][0], p[1] - all[k - 1][1]) : 0)));

test('random shapes give sound cells, the right areas and complete groups', () => {
  const areaTolerance = { 1: 0.06, 2: 2e-3, 3: 1e-3, 4: 2e-5, 6: 1e-6 };
  const property = fc.property(fc.nat(), (seed) => {
    const options = randomScene(seed);
    const { domain, holes, regions, order, axisymmetric } = options;
    const mesh = generateMesh(options);
    expect(tangledCells(mesh)).toEqual([]);
    expect(Math.min(...cellAreas(mesh))).toBeGreaterThan(0);

    const exact = arrange([domain, ...[...holes, ...regions].map(({ shape }) => shape)], { halfPlane: axisymmetric });
    const isMeshed = (inside) => inside[0] && !inside.slice(1, 1 + holes.length).includes(true);
    const total = enclosedArea(exact, isMeshed);
    expect(Math.abs(sum(cellAreas(mesh)) / total - 1)).toBeLessThan(areaTolerance[order]);
    const zones = new Int8Array(cellCount(mesh));
    regions.forEach(({ name }, k) => {
      const area = enclosedArea(
        exact,
        (inside) => isMeshed(inside) && inside.lastIndexOf(true) === 1 + holes.length + k,
      );
      expect(Math.abs(areaOf(mesh, name) - area) / total).toBeLessThan(areaTolerance[order]);
      for (const cell of groupOf(mesh, name, 2).members) zones[cell] = k + 1;
    });

    const [facets, sides] = [entitiesOf(mesh, 1), facetSides(mesh)];
    const grouped = new Set();
    for (const { members } of mesh.groups.filter(({ dimension }) => dimension === 1)) {
      for (let at = 0; at < members.length; at += 2) grouped.add(facets.find(members.subarray(at, at + 2)));
    }
    const divides = (facet) =>
      sides[2 * facet + 1] < 0 || zones[sideCell(sides[2 * facet])] !== zones[sideCell(sides[2 * facet + 1])];
    expect(grouped.has(-1)).toBe(false);
    expect([...Array(facets.count).keys()].filter((facet) => divides(facet) && !grouped.has(facet))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
}, 60_000);

describe('groups', () => {
  test('later regions cover earlier ones, and holes cover all', () => {
    const mesh = generateMesh({
      domain: box(0, 0, 4, 4, 'wall'),
      regions: named({ slab: box(-9, -9, 9, 2), rod: disk(2, 2, 1), hidden: disk(2, 2, 0.2) }),
      holes: named({
        core: disk(2, 2, 0.5),
        plate: polyline({
          points: [
            [3, 3.5],
            [9, 3.5],
          ],
        }),
      }),
      points: [
        { at: [1, 3], name: 'charge' },
        { at: [7, 7], name: 'away' },
      ],
      size: 1,
      order: 8,
    });
    expect(['slab', 'rod', 'hidden'].map((name) => areaOf(mesh, name))).toEqual(
      [8 - PI / 2, 0.75 * PI, 0].map((a) => expect.closeTo(a, 12)),
    );
    expect(['wall', 'plate'].map((name) => lengthOf(mesh, name))).toEqual([16, 1].map((l) => expect.closeTo(l, 12)));
    for (const [x, y] of pointsOf(mesh, 'core')) expect(Math.hypot(x - 2, y - 2)).toBeCloseTo(0.5, 14);
    expect([...pointAt(mesh.points, groupOf(mesh, 'charge', 0).members[0], 2)]).toEqual([1, 3]);
    expect(groupOf(mesh, 'away', 0).members).toHaveLength(0);
  });

  test('the axis is a group of its own', () => {
    const mesh = generateMesh({
      domain: box(0, -2, 2, 2, 'wall'),
      holes: named({ ball: disk(0, 0, 1) }),
      axisymmetric: true,
      size: 1,
      order: 4,
    });
    expect(pointsOf(mesh, 'axis').every(([x]) => x === 0)).toBe(true);
    expect(['axis', 'wall'].map((name) => lengthOf(mesh, name))).toEqual([2, 8].map((l) => expect.closeTo(l, 12)));
  });

  test('squares that touch at a corner share no vertex', () => {
    const mesh = generateMesh({ domain: union([box(0, 0, 1, 1), box(1, 1, 2, 2)]), size: 9, order: 1 });
    expect([cellCount(mesh), mesh.points.length / 2]).toEqual([4, 8]);
  });
});

describe('sizes', () => {
  const edgeLengths = (mesh) =>
    Array.from({ length: cellCount(mesh) }, (_, cell) => {
      const corners = [...cellVertices(mesh, cell)].map((vertex) => pointAt(mesh.points, vertex, 2));
      return corners.map((p, k) => Math.hypot(p[0] - corners[(k + 1) % 3][0], p[1] - corners[(k + 1) % 3][1]));
    }).flat();

  test('edges are about as long as asked, and inner cells are affine', () => {
    const mesh = generateMesh({ domain: disk(0, 0, 1), size: 0.1, order: 3 });
    const lengths = edgeLengths(mesh);
    expect(sum(lengths) / lengths.length / 0.1).toBeCloseTo(1, 0.6);
    expect(Math.max(...lengths)).toBeLessThan(0.15);
    expect(mesh.blocks.map(({ curved }) => curved?.order)).toEqual([undefined, 3]);
    expect(cellCount(mesh) - sum(affineCells(mesh))).toBe(63);
  });

  test.each([
    ['a vast domain with growth', { domain: disk(0, 0, 1e4), holes: named({ wire: disk(0, 0, 1) }), growth: 0.5 }],
    ['a thin strip', { domain: box(0, 0, 1, 1e-6) }],
    [
      'a sharp wedge',
      {
        domain: polygon({
          points: [
            [0, 0],
            [1, 0],
            [1, 1e-4],
          ],
        }),
      },
    ],
    ['a gap of 1e-8', { domain: difference([disk(0, 0, 1), disk(0.5 - 1e-8, 0, 0.5)]) }],
  ])('%s takes few cells', (_, options) => {
    expect(cellCount(generateMesh({ ...options, size: 0.3, order: 4 }))).toBeLessThan(1000);
  });

  test('a level set is meshed to its exact area', () => {
    const domain = levelSet({ value: (x, y) => Math.hypot(x, y) - 1 - 0.3 * Math.cos(5 * Math.atan2(y, x)) });
    expect(sum(cellAreas(generateMesh({ domain, size: 1, order: 8 })))).toBeCloseTo(1.045 * PI, 9);
  });

  test.each([false, true])('a disk can be given the rim of another mesh (axisymmetric: %s)', (axisymmetric) => {
    const common = { domain: disk(0, 1, 3, 'rim'), size: 1, order: 5, axisymmetric };
    const first = generateMesh({ ...common, regions: named({ ground: box(-9, -9, 9, 0.3) }) });
    const second = generateMesh({
      ...common,
      points: pointsOf(first, 'rim').map((at) => ({ at })),
      fixedBoundary: true,
    });
    expect(pointsOf(second, 'rim').sort()).toEqual(pointsOf(first, 'rim').sort());
    expect(sum(cellAreas(second))).toBeCloseTo(sum(cellAreas(first)), 12);
    expect(tangledCells(second)).toEqual([]);
  });
});

test.each([
  [{ size: 1e-5 }, /^size: The mesh would have .* cells/],
  [{ size: 0 }, /^size: Expected a positive/],
  [{ order: 25 }, /^order: Expected one whole number/],
  [{ sise: 1 }, /Did you mean "size"/],
  [{ domain: undefined }, /^domain: Expected a shape/],
  [{ domain: sphere({ center: [0, 0, 0], radius: 1 }) }, /^domain: Expected a 2D shape/],
  [
    {
      domain: polyline({
        points: [
          [0, 0],
          [1, 0],
        ],
      }),
    },
    /^domain: .*no interior/,
  ],
  [{ domain: levelSet({ value: (x) => x }) }, /^domain: .*Intersect it/],
  [{ domain: disk(-2, 0, 1), axisymmetric: true }, /no area at r ≥ 0/],
  [{ holes: named({ all: disk(0, 0, 2) }) }, /no area outside the holes/],
  [{ regions: named({ odd: 3 }) }, /^regions\.0\.shape: Expected a shape/],
])('bad options %# are refused', (options, message) => {
  expect(() => generateMesh({ domain: disk(0, 0, 1), size: 1, order: 2, ...options })).toThrow(message);
});
