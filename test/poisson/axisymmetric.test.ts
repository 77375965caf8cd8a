import { describe, expect, it } from 'vitest';
import { box, circle, dirichlet, lagrange, neumann, robin, solve } from '../../src/index.js';
import { cellField } from '../../src/problem/cell-field.js';
import { constantField } from '../../src/problem/field.js';
import { unitBox } from '../support.js';

const coordinates = 'axisymmetric';
const ball = circle({ center: [0, 0.48], radius: 0.4, name: 'skin' });

describe('axisymmetric problems', () => {
  it.each([dirichlet('exact'), neumann('exact'), robin({ epsilon: 0.01, value: 'exact', flux: 'exact' })])(
    'pass the patch test under a $kind condition, fitted and shifted',
    async (condition) => {
      for (const domain of [undefined, ball, circle({ center: [0.6, 0.5], radius: 0.3 })]) {
        const problem = { mesh: unitBox('triangle', 9), coordinates, domain, element: lagrange(3), diffusion: '1 + z' };
        const solution = await solve({ ...problem, exact: 'r^2*z + z^3 - r^2', boundaries: { '*': condition } });
        expect(solution.errors().max).toBeLessThan(1e-10);
        expect(solution.warnings).toEqual([]);
      }
    },
  );

  it('measure the whole body', async () => {
    const problem = { mesh: unitBox('quadrilateral', 8), coordinates, domain: ball, element: lagrange(2), source: 6 };
    const solution = await solve({ ...problem, boundaries: { skin: dirichlet(0) } });
    const volume = (4 / 3) * Math.PI * 0.4 ** 3;
    expect(solution.value([0, 0.48])).toBeCloseTo(0.16, 11);
    expect(solution.measure()).toBeCloseTo(volume, 12);
    expect(solution.fluxes()).toEqual({ skin: expect.closeTo(-6 * volume, 10) });
    expect(solution.errors('1.16 - r^2 - (z - 0.48)^2').l1).toBeCloseTo(volume, 2);
  });

  it('refuse a mesh that crosses the axis', async () => {
    const mesh = box({ min: [-1, 0], max: [1, 1], cells: 2 });
    await expect(solve({ mesh, coordinates, element: lagrange(1) })).rejects.toThrow(/r ≥ 0/);
  });
});

it("a point source gives Green's function of an interval, across two materials", async () => {
  const mesh = unitBox('interval', 4);
  const solution = await solve({
    mesh,
    element: lagrange(2),
    diffusion: cellField(mesh, [0, 0, 1, 1], [constantField(1), constantField(3)]),
    pointSources: [{ at: [0.5], strength: 8 }],
    boundaries: { '*': dirichlet(0) },
  });
  expect(solution.value([0.5])).toBeCloseTo(1, 13);
  expect(solution.fluxes()).toEqual({ xmin: expect.closeTo(-2, 12), xmax: expect.closeTo(-6, 12) });
});
