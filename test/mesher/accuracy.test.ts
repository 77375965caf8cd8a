import { expect, test } from 'vitest';
import { runCase } from '../../src/case/run.js';
import { validateCase } from '../../src/case/schema.js';
import {
  circle,
  difference,
  dirichlet,
  ellipse,
  generateMesh,
  lagrange,
  polygon,
  polyline,
  robin,
  solve,
} from '../../src/index.js';

const disk = (x, radius, name?) => circle({ center: [x, 0], radius, name });
const solveOn = (options, problem) =>
  solve({ mesh: generateMesh(options), element: lagrange(options.order), ...problem });
const known = (exact) => ({ exact, source: 0, boundaries: { '*': dirichlet('exact') } });

async function capacitance(shape, order) {
  const options = { domain: disk(0, 1, 'outer'), holes: [{ name: 'inner', shape }], size: 1, order };
  return (await solveOn(options, { boundaries: { outer: dirichlet(0), inner: dirichlet(1) } })).fluxes().inner;
}

test('on the L-shaped domain the error falls exponentially with the order', async () => {
  const domain = polygon({
    points: [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [0, -1],
    ],
  });
  const errors = [];
  for (const order of [2, 4, 6, 8, 10]) {
    const solution = await solveOn(
      { domain, size: 1, order },
      known('hypot(x, y)^(2/3) * cos(2/3 * atan2(x + y, y - x))'),
    );
    errors.push(solution.errors().h1);
  }
  // Without grading it would fall like p^(−4/3): by 1.35 in the last step.
  errors.slice(1).forEach((error, k) => expect(errors[k] / error).toBeGreaterThan(6));
  expect(errors[4]).toBeLessThan(5e-6);
});

test.each([2, 4])('curved cells of order %i keep the optimal rate', async (order) => {
  const domain = ellipse({ center: [0, 0], radii: [1, 0.7] });
  const [coarse, fine] = await Promise.all(
    [0.2, 0.1].map((size) => solveOn({ domain, size, order }, known('sin(3*x) * exp(3*y)'))),
  );
  expect(Math.log(coarse.errors().l2 / fine.errors().l2) / Math.log(coarse.meshSize / fine.meshSize)).toBeGreaterThan(
    order + 0.7,
  );
});

test.each([0.25, 1e-3, 5e-8])('eccentric cylinders with a gap of %d have the exact capacitance', async (gap) => {
  const offset = 0.5 - gap;
  const exact = (2 * Math.PI) / Math.acosh(1.25 - offset ** 2);
  expect((await capacitance(disk(offset, 0.5), 8)) / exact).toBeCloseTo(1, 8);
});

test('a strip in a cylinder has the capacitance 8 K(k) / K(k′), with k the square of its half width', async () => {
  const agm = (a, b) => (a - b < 1e-15 ? a : agm((a + b) / 2, Math.sqrt(a * b)));
  const exact = (8 * agm(1, 0.25)) / agm(1, Math.sqrt(1 - 0.25 ** 2));
  expect(
    (await capacitance(
      polyline({
        points: [
          [-0.5, 0],
          [0.5, 0],
        ],
      }),
      8,
    )) / exact,
  ).toBeCloseTo(1, 7);
});

test('nothing flows through a slit', async () => {
  const domain = difference([
    disk(0, 1, 'rim'),
    polyline({
      points: [
        [-2, 0],
        [0, 0],
      ],
    }),
  ]);
  const exact = 'sqrt(hypot(x, y)) * sin(atan2(y, x) / 2)';
  // A weak condition needs no value where the slit meets the rim, and u has two.
  const boundaries = { rim: robin({ epsilon: 1, value: 'exact', flux: 'exact' }) };
  const solution = await solveOn({ domain, size: 1, order: 6 }, { exact, source: 0, boundaries });
  expect(solution.errors().l2).toBeLessThan(1e-5);
});

const run = async (more) => {
  const base = {
    mesh: { size: 0.5 },
    element: { order: 6 },
    equation: { source: 12 },
    boundaries: { rim: { dirichlet: 0 } },
  };
  return (await runCase(validateCase({ ...base, probes: [[0, 0]], ...more }), {})).result;
};

test('a case fits a mesh to its domain', async () => {
  const domain = { path: 'M 0 1 A 1 1 0 0 0 0 -1 A 1 1 0 0 0 0 1', name: 'rim' };
  expect((await run({ domain })).probes[0].value).toBeCloseTo(3, 8);
  expect(
    (await run({ domain, mesh: { size: 1, refine: 1 }, coordinates: 'axisymmetric' })).probes[0].value,
  ).toBeCloseTo(2, 8);
  await expect(run({})).rejects.toThrow(/^mesh\.size: .*domain/);
  await expect(run({ domain, mesh: { size: 1e-6 } })).rejects.toThrow(/^mesh\.size: The mesh would have/);
  await expect(run({ domain, element: { order: [2, 3] } })).rejects.toThrow(/^element\.order: /);
  await expect(run({ domain: { path: 'M 0 0 L' } })).rejects.toThrow(/^domain\.path: /);
});
