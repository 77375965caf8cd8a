import { expect, test } from 'vitest';
import { annulus, box, dirichlet, InputError, lagrange, solve, study } from '../../src/index.js';
import { planRuns } from '../../src/study/design.js';
import { convergence, statistics } from '../../src/study/index.js';

const line = (cells, order, more = {}) =>
  solve({
    mesh: box({ min: [0], max: [1], cells }),
    element: lagrange(order),
    exact: 'sin(3*x)',
    boundaries: { '*': dirichlet('exact') },
    ...more,
  });

test('h-rates are p + 1 and p, whatever the keys are called and however they are ordered', async () => {
  const { runs, rates } = await study({ vary: { n: [32, 8, 20], k: [1, 3] }, solve: ({ n, k }) => line(n, k) });
  expect(runs.map(({ set }) => [set.n, set.k]).join(' ')).toBe('32,1 32,3 8,1 8,3 20,1 20,3');
  expect(rates).toMatchObject([
    { key: 'n', set: { k: 1 }, l2: expect.closeTo(2, 1), h1: expect.closeTo(1, 1) },
    { key: 'n', set: { k: 3 }, l2: expect.closeTo(4, 1), h1: expect.closeTo(3, 1) },
  ]);
  expect(rates[1].points.l2.map(({ label }) => label)).toEqual(['8', '20', '32']);
});

test.each([1e-12, 1, 1e12])('round-off is left out of the fit, for a solution of size %d', async (size) => {
  const { rates } = await study({
    vary: { n: [4, 8, 16, 512, 2048] },
    solve: ({ n }) => line(n, 4, { exact: `${size} * sin(3*x)` }),
  });
  expect(rates[0].points.l2.map(({ floor }) => floor)).toEqual([false, false, false, true, true]);
  expect(rates[0].l2).toBeCloseTo(5, 1);
});

test('a polynomial is all round-off and has no rate, but an inconsistent method stalls in earnest', async () => {
  const vary = { n: [4, 16, 64, 256] };
  const [exact] = (await study({ vary, solve: ({ n }) => line(n, 4, { exact: 'x^3' }) })).rates;
  expect([exact.l2, exact.points.l2.every(({ floor }) => floor)]).toEqual([null, true]);
  const [stalled] = (await study({ vary, solve: ({ n }) => line(n, 4, { source: '9 * sin(3*x) + 1e-6' }) })).rates;
  expect(stalled.points.l2.some(({ floor }) => floor)).toBe(false);
  expect(stalled.points.l2[3].rate).toBeCloseTo(0, 2);
});

test('the p-rate is the log of the Bernstein ellipse through the nearest pole', async () => {
  const { orderRates, rates } = await study({
    vary: { p: [10, 14, 18] },
    solve: ({ p }) => line(1, p, { exact: '1 / (x + 0.5)' }),
  });
  expect(rates).toEqual([]);
  expect(orderRates[0].l2).toBeCloseTo(Math.log(2 + Math.sqrt(3)), 1);
});

test('without an exact solution, one finer run gives the true errors', async () => {
  const data = { exact: undefined, source: '9 * sin(3*x)', boundaries: { '*': dirichlet('sin(3*x)') } };
  let solves = 0;
  const { runs } = await study({
    vary: { n: [4, 8, 16] },
    reference: { n: 16, p: 8 },
    solve: ({ n, p = 2 }) => (solves++, line(n, p, data)),
  });
  expect(solves).toBe(4);
  expect(runs[1].errors.l2 / (await line(8, 2)).errors().l2).toBeCloseTo(1, 5);

  const itself = await study({ vary: { n: [4, 16] }, reference: { n: 16 }, solve: ({ n }) => line(n, 2, data) });
  expect(itself.runs[1]).toMatchObject({ errors: undefined, warnings: [expect.stringMatching(/no finer/)] });
});

test('singular values are those of the second difference matrix, and condition numbers grow as 1/h²', async () => {
  const report = [
    'singularValues',
    'conditionNumber',
    'scaledConditionNumber',
    'condensedConditionNumber',
    'truncation',
  ];
  const { runs } = await study({ vary: { n: [20, 40] }, report, solve: ({ n }) => line(n, 1, { exact: 'x' }) });
  const eigenvalue = (k) => 80 * Math.sin((k * Math.PI) / 40) ** 2;
  expect(runs[0].singularValues.largest / eigenvalue(19)).toBeCloseTo(1, 4);
  expect(runs[0].singularValues.smallest / eigenvalue(1)).toBeCloseTo(1, 4);
  expect(runs[0].truncation).toBeLessThan(1e-11);
  for (const quantity of report.slice(1, 4)) expect(convergence(runs, quantity)[0].rate).toBeCloseTo(-2, 1);
});

test('an annulus has its radial order, and no matrix', async () => {
  const mesh = annulus({ inner: 1, outer: 2, cells: 1, modes: 4 });
  const ring = ({ p }) =>
    solve({ mesh, element: lagrange(p), exact: 'log(r)', boundaries: { '*': dirichlet('exact') } });
  expect((await study({ vary: { p: [2, 4] }, solve: ring })).orderRates[0].l2).toBeGreaterThan(1.5);
  const { runs } = await study({ vary: { p: [2] }, solve: ring, report: ['conditionNumber'] });
  expect(runs[0].failure).toMatch(/without a global matrix/);
});

test('a failed run is a row, rows are streamed, and a study can be cancelled', async () => {
  const options = { vary: { n: [4, -1, 8] }, solve: ({ n }) => line(n, 1) };
  const { runs, rates } = await study(options);
  expect(runs.map(({ failure }) => failure)).toEqual([undefined, expect.stringMatching(/cells/), undefined]);
  expect(rates[0].l2).toBeCloseTo(2, 1);

  const [controller, seen] = [new AbortController(), []];
  const onRun = (run, total) => void (seen.push([run.index, total]), controller.abort());
  await expect(study({ ...options, onRun, signal: controller.signal })).rejects.toMatchObject({ name: 'AbortError' });
  expect(seen).toEqual([[0, 3]]);
});

test('statistics of a measured quantity follow from the values drawn', async () => {
  const { runs } = await study({
    samples: { count: 4, draw: { c: { uniform: [1, 2] } } },
    solve: ({ c }) => line(1, 1, { exact: c }),
    measure: (solution) => ({ own: { 'mid.point': solution.value([0.5]) } }),
  });
  const c = runs.map(({ set }) => set.c).sort();
  const mean = (c[0] + c[1] + c[2] + c[3]) / 4;
  expect(statistics(runs, 'own.mid.point')).toMatchObject([
    {
      median: expect.closeTo((c[1] + c[2]) / 2, 12),
      variance: expect.closeTo(c.reduce((sum, x) => sum + (x - mean) ** 2, 0) / 3, 12),
      worst: { set: { c: c[3] } },
    },
  ]);
});

test('samples have their distributions, and depend on the seed and the key alone', () => {
  const draw = { a: { uniform: [2, 4] }, b: { logUniform: [1e-4, 1] }, c: { normal: { mean: 1, deviation: 3 } } };
  const sets = planRuns({ samples: { count: 5000, draw } }).map(({ set }) => set);
  const mean = (term) => sets.reduce((sum, set) => sum + term(set), 0) / sets.length;
  expect(mean(({ a }) => a)).toBeCloseTo(3, 1);
  expect(mean(({ b }) => Math.log10(b))).toBeCloseTo(-2, 1);
  expect(mean(({ c }) => ((c - 1) / 3) ** 2)).toBeCloseTo(1, 1);
  expect(mean(({ a, b }) => (a - 3) * (Math.log10(b) + 2))).toBeCloseTo(0, 1);

  const few = (seed) => planRuns({ vary: { k: [1, 2] }, samples: { count: 2, seed, draw: { b: draw.b } } });
  expect(few(1).map(({ set }) => set.b)).toEqual([sets[0].b, sets[1].b, sets[0].b, sets[1].b]);
  expect(few(2)[0].set.b).not.toBe(sets[0].b);
});

test.each([
  [{}, /nothing to study/],
  [{ vary: { n: [] } }, /no values/],
  [{ vary: { n: [1, 1] } }, /twice/],
  [{ vary: { n: { from: 1, to: 4 } } }, /List its values/],
  [{ vary: { n: [1] }, report: ['conditonNumber'] }, /Did you mean/],
  [{ samples: { count: 1e12, draw: { a: { uniform: [0, 1] } } } }, /limit/],
  [{ samples: { count: 2, draw: { a: { logUniform: [0, 1] } } } }, /positive/],
])('%j is refused', async (design, message) => {
  const error = await study({ ...design, solve: () => line(1, 1) }).catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});
