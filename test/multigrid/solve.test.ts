import { describe, expect, it } from 'vitest';
import {
  box,
  circle,
  dirichlet,
  InputError,
  lagrange,
  neumann,
  prepare,
  robin,
  solve,
  SolveError,
  sphere,
} from '../../src/index.js';
import { BASES, CUBIC, largestGap, shippedMesh, shuffled, unitBox } from '../support.js';

const solver = { kind: 'multigrid' };
const held = { '*': dirichlet('exact') };
const cubic = (mesh, rest = {}) => ({
  mesh,
  element: lagrange(3),
  exact: CUBIC[mesh.dimension],
  boundaries: held,
  solver,
  ...rest,
});
const unitSource = (mesh, order, rest = {}) => ({
  mesh,
  element: lagrange(order),
  source: 1,
  boundaries: { '*': dirichlet(0) },
  solver,
  ...rest,
});
const unknowns = (solution) => solution.system.assemble().solution;

/** The largest gap between the unknowns of multigrid and of the direct solver, relative to the largest unknown. */
async function gapToDirect(problem) {
  const [found, direct] = [await solve(problem), await solve({ ...problem, solver: { kind: 'direct' } })];
  expect(found.solver.kind).toBe('multigrid');
  return (
    largestGap(unknowns(found), unknowns(direct)) /
    largestGap(
      unknowns(direct),
      unknowns(direct).map(() => 0),
    )
  );
}

describe('multigrid reproduces a cubic to round-off', () => {
  it.each(BASES)('on $shape cells in the $basis basis', async ({ shape, basis }) => {
    const solution = await solve(cubic(shuffled(unitBox(shape, 3), 2), { element: { basis, order: 4 } }));
    expect(solution.errors().max).toBeLessThan(2e-13);
    expect(solution.solver.iterations).toBeLessThan(30);
    expect(solution.warnings).toEqual([]);
  });

  const exactRobin = robin({ epsilon: 0.3, value: 'exact', flux: 'exact' });
  it.each([
    ['a variable diffusion', { diffusion: '1 + 20*x', reaction: 'y' }],
    [
      'a matrix diffusion',
      {
        diffusion: [
          [2, 'x/2'],
          ['x/2', 1],
        ],
      },
    ],
    [
      'an unsymmetric diffusion',
      {
        diffusion: [
          [2, 'x/2'],
          [0, 1],
        ],
      },
    ],
    ['a negative reaction', { reaction: -30 }],
    ['Robin conditions', { boundaries: { '*': exactRobin } }],
    ['fluxes alone', { boundaries: { '*': neumann('exact') } }],
    ['the Nitsche form', { enforce: { form: 'nitsche' } }],
    ['the skew form', { enforce: { form: 'skew' } }],
    ['a shifted boundary', { domain: circle({ center: [0.5, 0.5], radius: 0.45 }), boundaries: { '*': exactRobin } }],
  ])('on mixed cells with %s', async (_, rest) => {
    expect((await solve(cubic(shippedMesh('mixed.msh'), rest))).errors().max).toBeLessThan(1e-11);
  });

  it('with an order for each axis, in a ball, on one cell, and in any units', async () => {
    const domain = sphere({ center: [0.5, 0.51, 0.48], radius: 0.45 });
    for (const problem of [
      cubic(unitBox('hexahedron', 2), { element: lagrange([3, 1, 5]) }),
      cubic(unitBox('hexahedron', 5), { domain }),
      cubic(unitBox('hexahedron', 1)),
      cubic(unitBox('triangle', 4), { diffusion: 1e-200 }),
    ]) {
      expect((await solve(problem)).errors().max).toBeLessThan(1e-10);
    }
  });
});

describe('multigrid agrees with the direct solver', () => {
  it.each(['disk.msh', 'ball.msh'])('on the curved cells of %s', async (name) => {
    expect(await gapToDirect(unitSource(shippedMesh(name), 3))).toBeLessThan(1e-13);
  });

  const inclusion = 'abs(x - 0.5) < 0.26 && abs(y - 0.5) < 0.13 ? 1e6 : 1';
  it.each([
    ['on stretched cells', unitSource(box({ min: [0, 0], max: [1, 0.03], cells: 8 }), 4)],
    ['with a jump inside cells', unitSource(unitBox('quadrilateral', 6), 3, { diffusion: inclusion })],
    ['with a jump among aggregates', unitSource(unitBox('hexahedron', 15), 1, { diffusion: inclusion })],
  ])('to a loose tolerance %s', async (_, problem) => {
    expect(await gapToDirect({ ...problem, solver: { ...solver, tolerance: 1e-4 } })).toBeLessThan(1e-4);
  });
});

it('multigrid resolves a floating inclusion at a contrast where a small residual means nothing', async () => {
  const centre = async (contrast, tolerance) => {
    const diffusion = `abs(x - 0.5) < 0.25 && abs(y - 0.5) < 0.125 ? ${contrast} : 1`;
    const problem = unitSource(unitBox('quadrilateral', 8), 4, { diffusion, solver: { ...solver, tolerance } });
    return (await solve(problem)).value([0.5, 0.5]);
  };
  // The limit of a perfect conductor is approached as 1/contrast.
  const limit = await centre(1e8);
  expect(Math.abs((await centre(1e12)) / limit - 1)).toBeLessThan(1e-8);
  expect(Math.abs((await centre(1e12, 1e-3)) / limit - 1)).toBeLessThan(1e-3);
});

describe('iterations stay flat under refinement', () => {
  const domain = circle({ center: [0.5, 0.51], radius: 0.42 });
  it.each([
    ['quadrilateral', 6, [4, 32], {}],
    ['triangle', 4, [4, 32], {}],
    ['hexahedron', 4, [3, 9], {}],
    ['tetrahedron', 3, [3, 9], {}],
    ['hexahedron', 1, [15, 30], {}],
    ['triangle', 3, [12, 48], { domain }],
  ])('for a %s of order %i on %j cells', async (shape, order, sizes, rest) => {
    const counts = [];
    for (const cells of sizes)
      counts.push((await solve(unitSource(unitBox(shape, cells), order, rest))).solver.iterations);
    expect(counts[1]).toBeLessThanOrEqual(Math.min(20, counts[0] + 4));
  });
});

describe('multigrid', () => {
  const problem = unitSource(unitBox('quadrilateral', 6), 4);

  it('saves iterations at a looser tolerance', async () => {
    const [tight, loose] = [await solve(problem), await solve({ ...problem, solver: { ...solver, tolerance: 1e-5 } })];
    expect(loose.solver.iterations).toBeLessThan(tight.solver.iterations / 2);
    expect(Math.abs(loose.value([0.5, 0.5]) / tight.value([0.5, 0.5]) - 1)).toBeLessThan(1e-5);
  });

  it('fails if it runs out of iterations, or if the problem is singular', async () => {
    await expect(solve({ ...problem, solver: { ...solver, maxIterations: 2 } })).rejects.toThrow(
      /not converged after 2/,
    );
    const resonant = unitSource(unitBox('quadrilateral', 4), 8, { reaction: -2 * Math.PI ** 2 });
    await expect(solve(resonant)).rejects.toThrow(SolveError);
    await expect(solve({ ...resonant, source: 'x - 0.5' })).rejects.toThrow(SolveError);
  });

  it('refuses an order for each cell, and a problem past the memory limit', async () => {
    await expect(solve(unitSource(unitBox('interval', 2), [2, 3]))).rejects.toThrow(InputError);
    await expect(solve(problem, { memoryLimit: 1e5 })).rejects.toThrow(/needs about .* of memory/);
  });

  it('solves many right-hand sides, also at once, and makes factors on demand', async () => {
    const prepared = await prepare(problem);
    const [one, three, none] = await Promise.all([1, 3, 0].map((source) => prepared.solve({ source })));
    expect(one.value([0.5, 0.5])).toBeCloseTo(0.0736713533, 6);
    expect(three.value([0.5, 0.5])).toBeCloseTo(3 * one.value([0.5, 0.5]), 13);
    expect(none.value([0.5, 0.5])).toBe(0);
    const direct = await solve({ ...problem, solver: { kind: 'direct' } });
    expect(await one.system.conditioning()).toEqual(await direct.system.conditioning());
  });

  it('reports rising progress, and stops on a signal', async () => {
    const controller = new AbortController();
    const fractions = [];
    const onProgress = (phase, fraction) => {
      if (phase === 'iterate' && fractions.push(fraction) === 4) controller.abort();
    };
    await expect(solve(problem, { signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
    expect(fractions).toHaveLength(4);
    expect(fractions.every((fraction, k) => fraction > (fractions[k - 1] ?? 0) && fraction < 1)).toBe(true);
  });
});

describe('auto', () => {
  const large = unitSource(unitBox('hexahedron', 7), 4, { solver: undefined });

  it('factorises small and plane problems, and iterates on large ones in space', async () => {
    const kindOf = async (problem) => (await solve({ ...problem, solver: undefined })).solver.kind;
    expect(await kindOf(unitSource(unitBox('hexahedron', 3), 3))).toBe('direct');
    expect(await kindOf(unitSource(unitBox('quadrilateral', 32), 4))).toBe('direct');
    expect(await kindOf(large)).toBe('multigrid');
  });

  it('iterates in the plane if the factors would not fit', async () => {
    const problem = unitSource(unitBox('quadrilateral', 16), 10, { solver: undefined });
    expect((await solve(problem, { memoryLimit: 1.5e7 })).solver.kind).toBe('multigrid');
  });

  it('falls back on the direct solver with a warning, or fails if that would not fit', async () => {
    const starved = { ...large, solver: { maxIterations: 2 } };
    const solution = await solve(starved);
    expect(solution.solver.kind).toBe('direct');
    expect(solution.warnings).toEqual([expect.stringMatching(/direct solver was used instead/)]);
    expect(solution.value([0.5, 0.5, 0.5])).toBeCloseTo(0.0562128, 6);
    await expect(solve(starved, { memoryLimit: 2e7 })).rejects.toThrow(/would not fit/);
  });
});
