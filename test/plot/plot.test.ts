import { crc32, inflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.js';
import { circle, difference, polygon, sphere, union } from '../../src/geometry/index.js';
import { annulus } from '../../src/mesh/annulus.js';
import { box } from '../../src/mesh/box.js';
import { createMesh } from '../../src/mesh/create.js';
import { plotSolution } from '../../src/plot/index.js';
import { solve } from '../../src/poisson/solve.js';
import { dirichlet } from '../../src/problem/conditions.js';
import { lagrange } from '../../src/reference/element.js';
import { linesOf, numberIn, parseXml, scaleOf } from './xml.js';

const square = (cells, shape = 'triangle') => box({ min: [-1, -1], max: [1, 1], cells, shape });
const solved = (mesh, exact, more = {}) =>
  solve({ mesh, exact, element: lagrange(2), boundaries: { '*': dirichlet('exact') }, ...more });

/** A picture's elements, with its lines in the problem's coordinates. */
async function read(solution, options = {}, panel = 0) {
  const svg = await plotSolution(await solution, options);
  const elements = parseXml(svg);
  const scale = scaleOf(elements, panel);
  const lines = ({ d }) => linesOf(d).map((line) => line.map(scale));
  const named = (name) => elements.filter((element) => element.class === name);
  const field = named('field')[panel];
  const clip = elements.find(({ parent }) => field && `url(#${parent?.id})` === field['clip-path']);
  const contours = elements
    .filter((element) => element['data-level'] && element.parent.parent === field)
    .map((element) => ({ level: Number(element['data-level']), points: lines(element).flat() }));
  const bar = elements.filter(({ parent, name }) => parent?.class === 'colour-bar' && name === 'text');
  const [pixel, text] = [scale([1, 0])[0] - scale([0, 0])[0], elements[0].text];
  return { svg, elements, lines, named, outline: clip && lines(clip), contours, bar, pixel, text };
}

const areaOf = (loop) =>
  Math.abs(loop.reduce((sum, [x, y], k) => sum + x * loop.at(k - 1)[1] - y * loop.at(k - 1)[0], 0)) / 2;
const worst = (points, miss) => Math.max(...points.map((point) => Math.abs(miss(...point))));

/** Where the edges of a contour cross the horizontal axis, within `reach` of the origin. */
const onAxis = (points, reach) =>
  points
    .map((to, k) => [points.at(k - 1), to])
    .filter(([from, to]) => from[1] < 0 !== to[1] < 0)
    .map(([[x0, y0], [x1, y1]]) => x0 + ((x1 - x0) * y0) / (y0 - y1))
    .filter((x) => Math.abs(x) < reach);

describe('in the plane', () => {
  test('the contours of a paraboloid in a disk are circles, clipped to the rim', async () => {
    const domain = circle({ center: [0, 0], radius: 0.83 });
    const { contours, outline, pixel, named, svg } = await read(solved(square(12), '1 - x^2 - y^2', { domain }));
    expect(contours.length).toBeGreaterThan(10);
    for (const { level, points } of contours) {
      expect(worst(points, (x, y) => Math.hypot(x, y) - Math.sqrt(1 - level))).toBeLessThan(0.2 * pixel);
    }
    expect(outline).toHaveLength(1);
    expect(worst(outline[0], (x, y) => Math.hypot(x, y) - 0.83)).toBeLessThan(0.03 * pixel);
    for (const name of ['true-boundary', 'surrogate-boundary', 'inactive-cells']) expect(named(name)).toHaveLength(1);
    expect(svg.length).toBeLessThan(100_000);
  });

  test('the clip keeps sharp corners and holes, and stops at the side of the mesh', async () => {
    const points = [
      [-0.87, -0.62],
      [1.5, -0.62],
      [1.5, 0.2],
      [0.1, 0.2],
      [-0.33, 0.91],
      [-0.3, 0.05],
    ];
    const domain = difference([polygon({ points }), circle({ center: [0.5, -0.2], radius: 0.22 })]);
    const { outline, pixel } = await read(solved(square(24), 'x + y', { domain, element: lagrange(1) }));
    const corners = points.map(([x, y]) => [Math.min(x, 1), y]);
    const [hole, outer] = outline.sort((a, b) => areaOf(a) - areaOf(b));
    expect(outline).toHaveLength(2);
    expect(areaOf(hole)).toBeCloseTo(Math.PI * 0.22 ** 2, 3);
    expect(areaOf(outer)).toBeCloseTo(areaOf(corners), 3);
    for (const [x, y] of corners) {
      expect(Math.min(...outer.map((point) => Math.hypot(point[0] - x, point[1] - y)))).toBeLessThan(0.1 * pixel);
    }
  });

  test('an annulus has curved sides, and rings for a mesh', async () => {
    const mesh = annulus({ inner: 1, outer: 2, cells: 4, modes: 8 });
    const { outline, lines, named, pixel } = await read(solved(mesh, 'x*y'));
    expect(outline.map((loop) => areaOf(loop) / Math.PI).sort()).toEqual([expect.closeTo(1, 2), expect.closeTo(4, 2)]);
    const rings = lines(named('mesh')[0]);
    expect(rings).toHaveLength(3);
    rings.forEach((ring, k) =>
      expect(worst(ring, (x, y) => Math.hypot(x, y) - 1.25 - k / 4)).toBeLessThan(0.03 * pixel),
    );
  });

  test('a peak narrower than a pixel on a graded mesh reaches the colour bar', async () => {
    const { points, blocks } = square(16, 'quadrilateral');
    const graded = points.map((x) => 0.0123 + x ** 5);
    const mesh = createMesh({
      dimension: 2,
      points: graded,
      cells: [{ shape: 'quadrilateral', vertices: blocks[0].vertices }],
    });
    const { bar } = await read(
      solved(mesh, '10.5*exp(-((x - 0.0123)^2 + (y - 0.0123)^2)/1e-6)', { element: lagrange(5) }),
    );
    expect(numberIn(bar.at(-2).text)).toBe(10);
  });

  test('a constant is one colour, and a thin strip in micrometres is stretched', async () => {
    const mesh = box({ min: [0, 0], max: [5e-6, 2e-8], cells: 4, shape: 'quadrilateral' });
    const { contours, bar, text } = await read(solved(mesh, 7.5));
    expect(contours).toEqual([]);
    expect(bar.map((label) => label.text)).toEqual(['7.5', 'u']);
    expect(text).toMatch(/x\s\(×10−6\)y\s\(×10−8\).*different scales/);
  });

  test('a very fine mesh is left out, with a note', async () => {
    const { named, text } = await read(solved(square(70), 'x', { element: lagrange(1) }));
    expect(named('mesh')).toEqual([]);
    expect(text).toMatch(/too fine/);
  });

  test('an error is the solution less the exact one, on a scale symmetric about zero', async () => {
    const solution = solved(square(2), 'x + 0.5', { boundaries: { '*': dirichlet(0) } });
    const { contours, bar, pixel } = await read(solution, { field: 'error' });
    const misses = contours.flatMap(({ level, points }) => onAxis(points, 1).map((x) => Math.abs(x + 0.5 + level)));
    expect(misses.length).toBeGreaterThan(10);
    expect(Math.max(...misses)).toBeLessThan(0.1 * pixel);
    expect(numberIn(bar[0].text)).toBe(-numberIn(bar.at(-2).text));
  });

  test('an error that is round-off says so, and becomes a valid bitmap of modest size', async () => {
    const solution = solved(annulus({ inner: 0.3, outer: 1, cells: 2, modes: 8 }), 'x^2 + 3*y');
    const { elements, svg, text } = await read(solution, { field: 'error' });
    expect(text).toMatch(/round-off/);
    expect(svg.length).toBeLessThan(300_000);
    const image = elements.find(({ name }) => name === 'image');
    const png = Buffer.from(image.href.replace('data:image/png;base64,', ''), 'base64');
    const chunks = {};
    for (let at = 8; at < png.length; at += png.readUInt32BE(at) + 12) {
      const body = png.subarray(at + 4, at + 8 + png.readUInt32BE(at));
      expect(png.readUInt32BE(at + 4 + body.length)).toBe(crc32(body));
      chunks[body.toString('latin1', 0, 4)] = body.subarray(4);
    }
    expect(inflateSync(chunks.IDAT)).toHaveLength((Number(image.width) + 1) * Number(image.height));
  });

  test('an exact solution that is undefined outside the domain, or on its side, does no harm', async () => {
    const exact = (x) => (x + 1) * Math.log(x + 1);
    const solution = solve({
      mesh: square(3),
      element: lagrange(2),
      exact,
      source: 0,
      boundaries: { '*': dirichlet(0) },
    });
    expect((await read(solution, { field: 'error' })).contours.length).toBeGreaterThan(10);
  });
});

test('on an interval the graph follows the solution, and marks the cells', async () => {
  const mesh = box({ min: [0], max: [2], cells: 4, shape: 'interval' });
  const { lines, named } = await read(solved(mesh, 'x^3 - 3*x', { element: lagrange(3) }));
  const [curve] = lines(named('computed')[0]);
  expect([curve[0][0], curve.at(-1)[0]]).toEqual([expect.closeTo(0, 3), expect.closeTo(2, 3)]);
  expect(worst(curve, (x, u) => u - x ** 3 + 3 * x)).toBeLessThan(1e-3);
  expect(lines(named('cell-boundaries')[0]).map(([[x]]) => Math.round(100 * x) + 0)).toEqual([0, 50, 100, 150, 200]);
});

describe('in space', () => {
  const mesh = box({ min: [-1, -1, -1], max: [1, 1, 1], cells: 8, shape: 'hexahedron' });
  const linear = (domain) => solved(mesh, 'x + 2*y + 4*z', { domain, element: lagrange(1) });

  test('a slice of a ball is a disk with the contours of that plane', async () => {
    const ball = await linear(sphere({ center: [0, 0, 0], radius: 0.83 }));
    const { outline, contours, pixel } = await read(ball, { slice: { axis: 'y', at: 0.5 } });
    expect(worst(outline[0], (x, z) => Math.hypot(x, 0.5, z) - 0.83)).toBeLessThan(0.03 * pixel);
    const misses = contours.flatMap(({ level, points }) => onAxis(points, 0.66).map((x) => Math.abs(x + 1 - level)));
    expect(misses.length).toBeGreaterThan(4);
    expect(Math.max(...misses)).toBeLessThan(0.3 * pixel);
    await expect(plotSolution(ball, { slice: { axis: 'x', at: 0.95 } })).rejects.toThrow(/misses the domain/);
  });

  test('three slices share one colour bar, and all meet a domain that avoids the middle', async () => {
    const balls = union([-0.52, 0.52].map((c) => sphere({ center: [c, c, c], radius: 0.44 })));
    const { named } = await read(linear(balls));
    expect(named('colour-bar')).toHaveLength(1);
    expect(named('boundary').map(({ d }) => linesOf(d).length)).toEqual([1, 1, 1]);
  });
});

describe('options', () => {
  const plain = () => solve({ mesh: square(2), element: lagrange(2), source: 1, boundaries: { '*': dirichlet(0) } });

  test('a title stays text', async () => {
    const title = `</text><script>alert("a & b's")</script> ]]> é 𝜅`;
    const { elements } = await read(plain(), { title: `${title}\u0000\ud800` });
    expect(elements.find(({ name }) => name === 'title').text).toBe(`${title}\ufffd\ufffd`);
    expect(elements.filter(({ name }) => name === 'script')).toEqual([]);
  });

  test.each([
    [{ field: 'eror' }, /Did you mean "error"/],
    [{ field: 'error' }, /exact solution/],
    [{ titel: 'a' }, /Did you mean "title"/],
    [{ slice: { axis: 'z', at: 0 } }, /3D/],
  ])('%j is refused', async (options, message) => {
    const picture = plotSolution(await plain(), options);
    await expect(picture).rejects.toThrow(InputError);
    await expect(picture).rejects.toThrow(message);
  });
});
