import { describe, expect, it } from 'vitest';
import {
  box,
  circle,
  difference,
  dirichlet,
  lagrange,
  levelSet,
  neumann,
  polygon,
  rectangle,
  robin,
  solve,
  union,
} from '../../src/index.js';
import { shiftedRule } from '../../src/sbm/index.js';
import { CUBIC, shippedMesh, unitBox } from '../support.js';

const square = shippedMesh('square.msh');
const grid = unitBox('triangle', 16);
const round = (x, y, radius, name) => circle({ center: [x, y], radius, name });
const pinned = { '*': dirichlet('exact') };
const cubic = { element: lagrange(3), exact: CUBIC[2] };

describe.each(['extrapolation', 'mixed', 'interpolation'])('under %s', (mapping) => {
  it.each([
    [
      'through vertices and along edges',
      polygon({
        points: [
          [0.25, 0.25],
          [0.75, 0.25],
          [0.75, 0.5],
          [0.5, 0.75],
          [0.25, 0.75],
        ],
      }),
      7 / 32,
    ],
    [
      'with a re-entrant corner at a vertex',
      difference([rectangle({ min: [0.25, 0.25], max: [0.75, 0.75] }), rectangle({ min: [0.5, 0.5], max: [1, 1] })]),
      3 / 16,
    ],
    [
      'with corners inside cells',
      polygon({
        points: [
          [0.11, 0.13],
          [0.87, 0.13],
          [0.87, 0.83],
        ],
      }),
      0.266,
    ],
    ['that touches vertices', round(0.5, 0.5, 0.25), Math.PI / 16],
    ['that is the mesh itself', rectangle({ min: [0, 0], max: [1, 1] }), 1],
    ['that leaves the mesh', round(0, 0.5, 0.4), 0.08 * Math.PI],
    [
      'from a level set that is no distance',
      levelSet({ value: (x, y) => 1e5 * ((x - 0.5) ** 2 + 4 * (y - 0.5) ** 2 - 0.16) }),
      0.08 * Math.PI,
    ],
  ])('a boundary %s is exact for a cubic', async (_, domain, area) => {
    for (const condition of [dirichlet('exact'), robin({ epsilon: 1, value: 'exact', flux: 'exact' })]) {
      const solution = await solve({
        mesh: grid,
        domain,
        ...cubic,
        boundaries: { '*': condition },
        enforce: { mapping },
      });
      expect(solution.errors().max).toBeLessThan(1e-8);
      expect(solution.measure()).toBeCloseTo(area, 10);
    }
  });
});

describe('fitted and embedded boundaries together', () => {
  it('solve half a disk on a plane of symmetry', async () => {
    const boundaries = { rim: dirichlet(0), left: neumann(0) };
    const solution = await solve({
      mesh: square,
      domain: round(0, 0.47, 0.4, 'rim'),
      element: lagrange(2),
      source: 4,
      boundaries,
    });
    expect(solution.value([0, 0.47])).toBeCloseTo(0.16, 11);
    expect(solution.fluxes()).toEqual({ rim: expect.closeTo(-0.32 * Math.PI, 10), left: 0 });
    expect(solution.warnings).toEqual([]);
  });

  it('count a boundary that lies in a side of the mesh once', async () => {
    const domain = rectangle({ min: [0, 0], max: [1, 0.61], name: 'edge' });
    const solution = await solve({
      mesh: square,
      domain,
      element: lagrange(2),
      exact: '(y + 1)^2',
      boundaries: { edge: dirichlet('exact') },
    });
    expect(solution.errors().max).toBeLessThan(1e-10);
    expect(solution.fluxes()).toMatchObject({ edge: expect.closeTo(1.22, 9), bottom: expect.closeTo(-2, 9) });
  });

  it('warn where the domain is cut off by a side without a condition, and of a condition that nothing takes', async () => {
    const boundaries = { rim: dirichlet(0), right: dirichlet(1) };
    const { warnings } = await solve({
      mesh: square,
      domain: round(0.2, 0.5, 0.3, 'rim'),
      element: lagrange(2),
      source: 1,
      boundaries,
    });
    expect(warnings).toEqual([
      expect.stringMatching(/"right" has no effect/),
      expect.stringMatching(/reaches a side of the mesh/),
      // The rim meets that side at an obtuse angle, where u is singular.
      expect.stringMatching(/far more than elsewhere/),
    ]);
  });
});

describe('what the mesh cannot resolve', () => {
  const attempt = (domain, boundaries = pinned) => solve({ mesh: square, domain, ...cubic, boundaries });

  it('is refused: a domain off the mesh', () =>
    expect(attempt(round(9, 9, 1))).rejects.toThrow(/domain: .*does not overlap/));

  it('is refused: a domain within a cell', () => expect(attempt(round(0.51, 0.52, 0.005))).rejects.toThrow(/too fine/));

  it('is refused: a hole within a cell', async () => {
    await expect(attempt(difference([round(0.5, 0.5, 0.4), round(0.51, 0.52, 0.01, 'pin')]))).rejects.toThrow(
      /"pin" near \(0\.5/,
    );
  });

  it('is refused: a small hole near the rim, with the same condition', async () => {
    await expect(attempt(difference([round(0.5, 0.5, 0.4), round(0.8, 0.52, 0.01)]))).rejects.toThrow(/too fine/);
  });

  it('is refused: a neck thinner than a cell', async () => {
    const neck = rectangle({ min: [0.3, 0.526], max: [0.7, 0.53] });
    const domain = union([round(0.22, 0.5, 0.2), round(0.78, 0.5, 0.2), neck]);
    await expect(solve({ mesh: grid, domain, ...cubic, boundaries: pinned })).rejects.toThrow(/neck/);
  });
});

it('the banks of a gap narrower than a cell stay independent', async () => {
  const domain = union([
    rectangle({ min: [0.1, 0.2], max: [0.49, 0.8], name: 'cold' }),
    rectangle({ min: [0.51, 0.2], max: [0.9, 0.8], name: 'hot' }),
  ]);
  const solution = await solve({
    mesh: grid,
    domain,
    element: lagrange(3),
    boundaries: { cold: dirichlet(0), hot: dirichlet(1) },
  });
  expect([solution.value([0.489, 0.5]), solution.value([0.511, 0.5])]).toEqual([
    expect.closeTo(0, 11),
    expect.closeTo(1, 11),
  ]);
});

it('a pure Neumann problem has the mean zero on each of two disks', async () => {
  const domain = union([round(0.25, 0.3, 0.2), round(0.72, 0.7, 0.22)]);
  const solution = await solve({ mesh: square, domain, element: lagrange(2), boundaries: { '*': neumann('nx') } });
  expect([solution.value([0.35, 0.3]), solution.value([0.7, 0.8])]).toEqual([
    expect.closeTo(0.1, 10),
    expect.closeTo(-0.02, 10),
  ]);
  await expect(solve({ mesh: square, domain, element: lagrange(2), source: 1 })).rejects.toThrow(/compatible/);
});

it('data that exist only in the domain are continued from inside', async () => {
  const inside = (f) => (x, y) => (Math.hypot(x - 0.5, y - 0.5) <= 0.375 ? f(x, y) : NaN);
  const solution = await solve({
    mesh: square,
    domain: round(0.5, 0.5, 0.375),
    element: lagrange(6),
    diffusion: inside((x) => 1 + x),
    source: inside((x) => (1 + x) * Math.sin(x) - Math.cos(x)),
    boundaries: { '*': dirichlet('sin(x)') },
  });
  expect(solution.errors('sin(x)').max).toBeLessThan(1e-10);
});

it('a micrometre disk gives what a metre disk gives', async () => {
  const centre = async (length, kappa) => {
    const mesh = box({ min: [0, 0], max: [length, length], cells: 7, shape: 'triangle' });
    const domain = round(0.5 * length, 0.51 * length, 0.37 * length);
    const boundaries = { '*': robin({ epsilon: (0.1 * length) / kappa, value: (x) => Math.sin((9 * x) / length) }) };
    return (await solve({ mesh, domain, element: lagrange(3), diffusion: kappa, boundaries })).value([
      length / 2,
      length / 3,
    ]);
  };
  expect(await centre(1e-6, 1e-11)).toBeCloseTo(await centre(1, 1), 10);
});

it.each(['triangle', 'quadrilateral'])('a rule on %s cells closes up, and maps onto the circle', (shape) => {
  const rule = shiftedRule({ mesh: unitBox(shape, 10), domain: round(0.5, 0.5, 0.36), order: 3, sliver: 0 });
  const area = rule.weights.reduce(
    (sum, w, q) => sum + w * rule.surrogatePoints[2 * q] * rule.surrogateNormals[2 * q],
    0,
  );
  expect(area).toBeCloseTo(rule.activeCells.length / (shape === 'triangle' ? 200 : 100), 13);
  rule.truePoints.forEach((x, at) => expect(rule.trueNormals[at]).toBeCloseTo((x - 0.5) / 0.36, 13));
  expect(Math.max(...rule.trueReference.map(Math.abs))).toBeLessThan(1.2);
});

it('a re-entrant corner gets a warning if the solution is singular there, and only then', async () => {
  const domain = difference([
    rectangle({ min: [0.11, 0.12], max: [0.88, 0.9] }),
    rectangle({ min: [0.47, 0.52], max: [2, 2] }),
  ]);
  const problem = { mesh: unitBox('triangle', 12), domain, element: lagrange(4) };
  const singular = await solve({ ...problem, source: 1, boundaries: { '*': dirichlet(0) } });
  expect(singular.warnings).toEqual([expect.stringMatching(/near \(0\.4\d*, 0\.5\d*\), far more than elsewhere/)]);
  const smooth = await solve({ ...problem, exact: 'cos(9*x)*sin(8*y)', boundaries: { '*': dirichlet('exact') } });
  expect(smooth.warnings).toEqual([]);
});

it('a domain that covers the whole mesh is named as the cause', async () => {
  const domain = circle({ center: [0.5, 0.5], radius: 300, name: 'rim' });
  const problem = { mesh: unitBox('triangle', 4), domain, element: lagrange(2), source: 1 };
  await expect(solve({ ...problem, boundaries: { rim: dirichlet(0) } })).rejects.toThrow(/covers the whole mesh/);
  const { warnings } = await solve({ ...problem, boundaries: { '*': dirichlet(0) } });
  expect(warnings).toEqual([expect.stringMatching(/covers the whole mesh/)]);
});
