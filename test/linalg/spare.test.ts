import { expect, it } from 'vitest';
import { box, dirichlet, lagrange, prepare, solve } from '../../src/index.js';
import { borrow, giveBack } from '../../src/linalg/spare.js';

it('lends an array to one borrower at a time, and only for a request of about its size', () => {
  const first = borrow(7_000_000);
  giveBack(first, first);
  expect(borrow(4_000_000).buffer).not.toBe(first.buffer);
  const second = borrow(6_900_000);
  expect([second.buffer === first.buffer, second.length]).toEqual([true, 6_900_000]);
  expect(borrow(6_900_000).buffer).not.toBe(first.buffer);
});

it('leaves a solve unharmed by what its arrays held, and able to factorise again', async () => {
  const problem = {
    mesh: box({ min: [0, 0], max: [1, 1], cells: 44 }),
    element: lagrange(4),
    exact: 'x^4*y - y^3',
    boundaries: { '*': dirichlet('exact') },
  };
  const spoil = () => {
    for (let length = 2 ** 14; length < 2e6; length = Math.ceil(1.3 * length))
      giveBack(...[0, 1, 2].map(() => borrow(length).fill(NaN)));
  };
  const kept = await (await prepare(problem)).solve();
  spoil();
  const solution = await solve(problem);
  spoil();
  expect(solution.errors().max).toBeLessThan(1e-13);
  expect(await solution.system.conditioning('condensed')).toEqual(await kept.system.conditioning('condensed'));
});
