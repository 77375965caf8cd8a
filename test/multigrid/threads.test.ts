// Workers cannot load TypeScript, so this test runs the built package in processes of its own.
import { execFileSync } from 'node:child_process';
import { expect, it } from 'vitest';

const script = `
  import { box, dirichlet, modal, solve } from ${JSON.stringify(new URL('../../dist/node/main.js', import.meta.url).href)};
  const { evaluate, solver } = await solve({
    mesh: box({ min: [0, 0, 0], max: [1, 1, 1], cells: 14 }),
    element: modal(4),
    source: 'exp(x*y) + z',
    boundaries: { '*': dirichlet('x') },
    solver: { kind: 'multigrid', tolerance: 1e-3 },
  });
  const points = new Float64Array(300).map((_, i) => Math.sin(i + 1) ** 2);
  console.log(JSON.stringify([solver, ...evaluate(points).values]));`;

it('multigrid gives the same bits on any number of threads', () => {
  const [one, three] = ['1', '3'].map((count) => {
    const options = { env: { ...process.env, LOBATTO_THREADS: count }, timeout: 100_000 };
    return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], options).toString());
  });
  expect(one.slice(1).every(Number.isFinite)).toBe(true);
  expect(three).toEqual(one);
});
