import { describe, expect, it } from 'vitest';
import { box, dirichlet, lagrange, modal, neumann, robin, solve, wangBall } from '../../src/index.js';
import { BASES, CUBIC, SHAPES, shippedMesh, shuffled, slope, unitBox } from '../support.js';

const pinned = { '*': dirichlet('exact') };
const exactRobin = (epsilon) => robin({ epsilon, value: 'exact', flux: 'exact' });

async function maxError(problem) {
  const solution = await solve(problem);
  expect(solution.warnings).toEqual([]);
  return solution.errors().max;
}

describe('patch tests', () => {
  it.each(BASES)('hold for the $basis basis on shuffled $shape cells', async ({ shape, basis }) => {
    const mesh = shuffled(unitBox(shape, 2), 11);
    const exact = `${CUBIC[mesh.dimension]} + x^4`;
    for (const condition of [dirichlet('exact'), neumann('exact'), exactRobin('x^2')]) {
      const problem = { mesh, element: { basis, order: 4 }, exact, diffusion: '1 + x', boundaries: { '*': condition } };
      expect(await maxError(problem)).toBeLessThan(1e-11);
    }
  });

  it.each([
    ['mixed.msh', lagrange(4)],
    ['mixed.msh', modal(4)],
    ['cube.msh', lagrange(3)],
    ['cube.msh', modal(3)],
    ['cube.msh', wangBall(3)],
  ])('hold on the unstructured %s with %o', async (name, element) => {
    const mesh = shuffled(shippedMesh(name), 3);
    expect(
      await maxError({ mesh, element, exact: CUBIC[mesh.dimension], reaction: 2, boundaries: pinned }),
    ).toBeLessThan(1e-10);
  });

  it.each(['nitsche', 'aubin', 'skew'])('hold for the %s form under every condition', async (form) => {
    for (const condition of [dirichlet('exact'), neumann('exact'), exactRobin(0.5), exactRobin('x < 0.4 ? 0 : inf')]) {
      const problem = {
        mesh: unitBox('triangle', 3),
        element: lagrange(3),
        exact: CUBIC[2],
        reaction: 1,
        enforce: { form },
      };
      expect(await maxError({ ...problem, boundaries: { '*': condition } })).toBeLessThan(1e-11);
    }
  });

  it.each([
    [
      [
        ['2 + x', 'y/2'],
        ['y/2', 1],
      ],
    ],
    [
      [
        [2, 0.7],
        [-0.2, '1 + y'],
      ],
    ],
  ])('hold for the diffusion matrix %j', async (diffusion) => {
    for (const shape of ['triangle', 'quadrilateral']) {
      const boundaries = { xmin: exactRobin(1e-3), ymax: neumann('exact'), ...pinned };
      expect(
        await maxError({ mesh: unitBox(shape, 3), element: lagrange(3), exact: CUBIC[2], diffusion, boundaries }),
      ).toBeLessThan(1e-11);
    }
  });

  it('hold for an indefinite operator', async () => {
    const problem = {
      mesh: unitBox('triangle', 2),
      element: lagrange(6),
      exact: CUBIC[2],
      reaction: -700,
      boundaries: pinned,
    };
    expect(await maxError(problem)).toBeLessThan(1e-10);
  });

  it('hold with an order for each axis', async () => {
    const solution = await solve({
      mesh: unitBox('hexahedron', 2),
      element: modal([5, 1, 2]),
      exact: 'x^5*y*z^2',
      boundaries: pinned,
    });
    expect(solution.dofs).toBe(11 * 3 * 5);
    expect(solution.errors().max).toBeLessThan(1e-13);
  });

  it('hold with an order for each cell of an interval', async () => {
    const exact = 'x < 0.5 ? x : x + (x - 0.5)^5';
    const solution = await solve({
      mesh: unitBox('interval', 4),
      element: modal([1, 1, 5, 6]),
      exact,
      boundaries: pinned,
    });
    expect(solution.dofs).toBe(14);
    expect(solution.errors().max).toBeLessThan(1e-14);
  });
});

describe('convergence', () => {
  it.each(SHAPES)('on %s cells has the rates P + 1 and P', async (shape) => {
    const counts = shape.endsWith('hedron') ? [3, 6] : [8, 16];
    const errors = [];
    for (const cells of counts) {
      const mesh = unitBox(shape, cells);
      const exact = `sin(${['2*x', 'y', 'z'].slice(0, mesh.dimension).join(' + ')})`;
      errors.push((await solve({ mesh, element: lagrange(3), exact, boundaries: pinned })).errors());
    }
    const rate = (norm) =>
      slope(
        counts.map((n) => 1 / n),
        errors.map((e) => e[norm]),
      );
    expect(Math.abs(rate('l2') - 4)).toBeLessThan(0.2);
    expect(Math.abs(rate('h1') - 3)).toBeLessThan(0.2);
  });

  it('gives the centre value of the square to eight digits', async () => {
    const mesh = box({ min: [-1, -1], max: [1, 1], cells: 8, shape: 'triangle' });
    const solution = await solve({ mesh, element: lagrange(8), source: 1, boundaries: { '*': dirichlet(0) } });
    expect(solution.value([0, 0])).toBeCloseTo(0.294685413126, 8);
    expect(solution.value([1.001, 0])).toBeNull();
  });

  it('on curved cells gives the torsion of a disk', async () => {
    const solution = await solve({
      mesh: shippedMesh('disk.msh'),
      element: lagrange(6),
      source: 4,
      boundaries: { rim: dirichlet(0) },
    });
    expect(solution.value([0.6, 0.79])).toBeCloseTo(1 - 0.36 - 0.6241, 7);
    expect(solution.measure()).toBeCloseTo(Math.PI, 9);
    expect(solution.fluxes().rim).toBeCloseTo(-4 * Math.PI, 8);
  });

  it('measures the norms of a known error', async () => {
    // Linear elements are exact at the nodes, so the error is x(1 − x).
    const errors = (
      await solve({ mesh: unitBox('interval', 1), element: lagrange(1), exact: 'x^2', boundaries: pinned })
    ).errors();
    expect(errors.l1).toBeCloseTo(1 / 6, 14);
    expect(errors.l2).toBeCloseTo(Math.sqrt(1 / 30), 14);
    expect(errors.h1).toBeCloseTo(Math.sqrt(1 / 3), 14);
    expect(errors.max).toBeCloseTo(0.25, 3);
  });
});

describe('the Wang-Ball basis', () => {
  it("warns where its conditioning costs digits, and names the bases that don't", async () => {
    const solution = await solve({
      mesh: unitBox('quadrilateral', 2),
      element: wangBall(14),
      exact: 'sin(3*x*y)',
      boundaries: pinned,
    });
    expect(solution.warnings.join()).toMatch(/Wang-Ball.*"lagrange"/);
  });
});
