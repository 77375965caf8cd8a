// Workers cannot load TypeScript, so this test runs the built package in processes of its own.
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

// Each problem is large enough for threads and for its arrays to be handed on, the second with LU along a rim.
const script = `
  import { box, circle, dirichlet, modal, prepare, solve } from ${JSON.stringify(new URL('../../dist/node/main.js', import.meta.url).href)};
  const mesh = box({ min: [0, 0], max: [1, 1], cells: 44, shape: 'triangle' });
  const fitted = { mesh, element: modal(5), exact: 'x^3*y^2 - x', boundaries: { '*': dirichlet('exact') } };
  const shifted = { ...fitted, domain: circle({ center: [0.5, 0.5], radius: 0.49 }), element: modal(6) };
  const points = new Float64Array(200).map((_, i) => 0.2 + 0.6 * Math.sin(i + 1) ** 2);
  const solutions = [await solve(fitted), await solve(shifted)];
  const prepared = await prepare(fitted);
  solutions.push(...(await Promise.all([prepared.solve(), prepared.solve({ exact: 'x*y^4' }), solve(fitted)])));
  const values = solutions.map((solution) => [...solution.evaluate(points).values]);
  console.log(JSON.stringify({ points: [...points], values }));`;

it('the direct solver gives the same bits on any number of threads, in fresh memory or used', () => {
  const [one, three] = ['1', '3'].map((count) => {
    const options = { env: { ...process.env, LOBATTO_THREADS: count }, timeout: 100_000 };
    return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], options).toString());
  });
  one.values.forEach((values, k) =>
    values.forEach((value, i) => {
      const [x, y] = one.points.slice(2 * i);
      expect(value).toBeCloseTo(k === 3 ? x * y ** 4 : x ** 3 * y ** 2 - x, 11);
    }),
  );
  expect(one.values[2]).toEqual(one.values[0]);
  expect(one.values[4]).toEqual(one.values[0]);
  expect(three).toEqual(one);
});
