import { describe, expect, it } from 'vitest';
import { box, createMesh, dirichlet, lagrange, modal, neumann, robin, solve, SolveError } from '../../src/index.js';
import { unitBox } from '../support.js';

/** Intervals between 0, 1, 2 and 3, with the given point groups. */
const line = (groups) => ({
  ...createMesh({ dimension: 1, points: [0, 1, 2, 3], cells: [{ shape: 'interval', vertices: [0, 1, 1, 2, 2, 3] }] }),
  groups: Object.entries(groups).map(([name, members], k) => ({
    name,
    tag: 10 + k,
    dimension: 0,
    members: Int32Array.from(members),
    width: 1,
  })),
});

describe('fluxes', () => {
  it.each([dirichlet('exact'), neumann('exact'), robin({ epsilon: 0.3, value: 'exact', flux: 'exact' })])(
    'through a side with a $kind condition are as accurate as u',
    async (xmax) => {
      const problem = { mesh: unitBox('triangle', 4), element: lagrange(6), diffusion: 2, exact: 'exp(x)*sin(y)' };
      const fluxes = (await solve({ ...problem, boundaries: { xmax, '*': dirichlet('exact') } })).fluxes();
      expect(fluxes.xmax).toBeCloseTo(2 * Math.E * (1 - Math.cos(1)), 7);
      expect(fluxes.ymin).toBeCloseTo(-2 * (Math.E - 1), 7);
    },
  );

  it('between two plates are exact at order 1, whatever the source', async () => {
    const boundaries = { xmin: dirichlet(0), xmax: dirichlet(0) };
    const fluxes = (
      await solve({ mesh: unitBox('quadrilateral', 3), element: lagrange(1), source: '12*x^2', boundaries })
    ).fluxes();
    expect([fluxes.xmin, fluxes.xmax, fluxes.ymin]).toEqual([expect.closeTo(-1, 13), expect.closeTo(-3, 13), 0]);
  });
});

describe('groups', () => {
  const element = lagrange(2);

  it.each([undefined, 'nitsche'])('inside the mesh hold a value, with the form %s', async (form) => {
    const boundaries = { '*': dirichlet(0), plate: dirichlet(2) };
    const solution = await solve({ mesh: line({ plate: [1] }), element, boundaries, enforce: { form } });
    expect(solution.value([2])).toBeCloseTo(1, 13);
    expect(solution.fluxes().plate).toBeCloseTo(3, 12);
  });

  it('inside the mesh take a flux as a source on them', async () => {
    const solution = await solve({
      mesh: line({ sheet: [1] }),
      element,
      boundaries: { '*': dirichlet(0), sheet: neumann(3) },
    });
    expect(solution.value([1])).toBeCloseTo(2, 13);
  });

  it('answer to their numbers, and the innermost of nested ones wins', async () => {
    const solution = await solve({
      mesh: line({ ends: [0, 3], right: [3] }),
      element,
      boundaries: { 11: dirichlet(4), ends: dirichlet(1) },
    });
    expect(solution.value([1])).toBeCloseTo(2, 13);
  });

  it('that overlap otherwise are refused', async () => {
    const boundaries = { a: dirichlet(0), b: dirichlet(1) };
    await expect(solve({ mesh: line({ a: [0, 3], b: [1, 3] }), element, boundaries })).rejects.toThrow(
      /"a" and "b" overlap/,
    );
  });

  it('that do not exist are refused with the nearest name', async () => {
    await expect(solve({ mesh: unitBox('triangle', 1), element, boundaries: { xmn: dirichlet(0) } })).rejects.toThrow(
      /Did you mean "xmin"/,
    );
  });
});

describe('pure Neumann problems', () => {
  it.each([lagrange(8), modal(8)])('get the solution of zero mean with $basis elements', async (element) => {
    const solution = await solve({ mesh: unitBox('triangle', 3), element, source: 'pi^2*cos(pi*x)' });
    expect(solution.errors('cos(pi*x)').max).toBeLessThan(1e-8);
    expect(solution.warnings).toEqual([]);
  });

  it('are refused if the data are not compatible', async () => {
    await expect(solve({ mesh: unitBox('triangle', 2), element: lagrange(2), source: 1 })).rejects.toThrow(
      /not compatible/,
    );
  });

  it('are judged on each connected part', async () => {
    const mesh = createMesh({
      dimension: 1,
      points: [-2, -1, 1, 2],
      cells: [{ shape: 'interval', vertices: [0, 1, 2, 3] }],
    });
    await expect(solve({ mesh, element: lagrange(3), source: 'x' })).rejects.toThrow(/part around \(-1.5\)/);
    const solution = await solve({ mesh, element: lagrange(3), source: 'abs(x) - 1.5' });
    expect([solution.value([-1.5]), solution.value([2])]).toEqual([expect.closeTo(0, 14), expect.closeTo(1 / 24, 14)]);
  });
});

describe('bad problems', () => {
  const good = { mesh: unitBox('triangle', 2), element: lagrange(2), boundaries: { '*': dirichlet(0) } };

  it.each([
    [{ source: 'sqrt(x - 0.5)' }, /source: .*finite.* at \(/],
    [{ diffusion: 'x - 0.5' }, /diffusion: .*positive/],
    [{ boundaries: { '*': dirichlet('1/x') } }, /boundaries\.\*: .*finite/],
    [{ boundaries: { '*': robin({ epsilon: -1 }) } }, /epsilon/],
  ])('are refused at their key: %j', async (fault, message) => {
    await expect(solve({ ...good, ...fault })).rejects.toThrow(message);
  });

  it('fail at an eigenvalue', async () => {
    const problem = {
      ...good,
      mesh: unitBox('interval', 4),
      element: lagrange(14),
      reaction: -(Math.PI ** 2),
      source: 1,
    };
    await expect(solve(problem)).rejects.toThrow(SolveError);
  });

  it('are refused past the memory limit', async () => {
    await expect(solve({ ...good, mesh: unitBox('triangle', 100) }, { memoryLimit: 1e6 })).rejects.toThrow(/memory/);
  });

  it('can be cancelled', async () => {
    const controller = new AbortController();
    await expect(solve(good, { signal: controller.signal, onProgress: () => controller.abort() })).rejects.toThrow(
      /abort/i,
    );
  });
});

it.each([undefined, 'nitsche', 'aubin'])('the %s form does not depend on the units', async (form) => {
  const centre = async (length, kappa) => {
    const mesh = box({ min: [0, 0], max: [length, length], cells: 3, shape: 'triangle' });
    const boundaries = { xmin: robin({ epsilon: (0.01 * length) / kappa, value: 1 }), '*': dirichlet(0) };
    const solution = await solve({
      mesh,
      element: lagrange(3),
      diffusion: kappa,
      source: kappa / length ** 2,
      boundaries,
      enforce: { form },
    });
    return solution.value([length / 2, length / 2]);
  };
  expect(await centre(1e-6, 1e-12)).toBeCloseTo(await centre(1, 1), 13);
});
