import { expect, test } from 'vitest';
import { box, circle, dirichlet, lagrange, path, polyline, solve } from '../../src/index.js';

const mesh = box({ min: [-1.2, -1.2], max: [1.2, 1.2], cells: 12, shape: 'triangle' });
const problem = { mesh, element: lagrange(2), exact: 'x^2 + x*y', boundaries: { '*': dirichlet('exact') } };

test('a path of arcs answers as the circle that it draws', () => {
  const drawn = path({ data: 'M 1 0 A 1 1 0 0 0 -1 0 A 1 1 0 0 0 1 0' });
  const disk = circle({ center: [0, 0], radius: 1 });
  for (let k = 0; k < 14 * 14; k++) {
    const point = [((k % 14) - 6) / 5, (Math.floor(k / 14) - 6) / 5];
    expect(drawn.contains(point)).toBe(disk.contains(point));
    expect(drawn.distance(point, 1)).toBeCloseTo(disk.distance(point, 1), 13);
    const { point: foot, normal } = drawn.closest(point, 1)!;
    expect(normal).toEqual(foot.map((x) => expect.closeTo(x, 12)));
  }
  expect(drawn.crossing([0, 0], [3, 4])!.point).toEqual([expect.closeTo(0.6, 14), expect.closeTo(0.8, 14)]);
});

test.each([
  ['M -1 -.5 Q 0 2.5 1 -.5 z', 2],
  ['M -1 -1 c 0 2 2 2 2 0 z', 2.4],
  ['M -1 -1 h 2 v 2 h -2 z M -.5 0 a .5 .5 0 0 1 1 0 a .5 .5 0 0 1 -1 0', 4 - Math.PI / 4],
])('the path %s passes the patch test when embedded', async (data, area) => {
  const solution = await solve({ ...problem, domain: path({ data }) });
  expect(solution.errors().max).toBeLessThan(1e-10);
  expect(solution.measure()).toBeCloseTo(area, 6);
});

test('a plate cannot be embedded', async () => {
  for (const domain of [
    polyline({
      points: [
        [0, 0],
        [1, 0],
      ],
    }),
    path({ data: 'M 0 0 Q 1 1 1 0' }),
  ]) {
    await expect(solve({ ...problem, domain })).rejects.toThrow(/^domain: .* has no interior/);
  }
});
