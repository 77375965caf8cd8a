import { expect, test } from 'vitest';
import { runOnWorkers } from '../../src/node/study-pool.js';
import { planRuns } from '../../src/study/design.js';

const entry = new URL('study-pool-worker.js', import.meta.url);
const pool = { recipe: { base: {} }, snapshot: new Map(), jobs: 2, entry };

test('a worker that dies costs one row, and a run short of memory is done again alone', async () => {
  const runs = [];
  const planned = planRuns({ vary: { act: ['exit', 'throw', 'large', 'one', 'two'] } });
  await runOnWorkers(planned, { ...pool, onRun: (run) => (runs[run.index] = run) });
  const crashed = (cause) => expect.stringMatching(`crashed.*${cause}`);
  expect(runs.map(({ failure }) => failure)).toEqual([
    crashed('code 3'),
    crashed('broken'),
    undefined,
    undefined,
    undefined,
  ]);
  expect(runs[2].dofs).toBe(1);
});

test('a row that cannot be saved stops the study', async () => {
  const onRun = () => {
    throw new Error('The disk is full.');
  };
  await expect(runOnWorkers(planRuns({ vary: { act: [1, 2, 3] } }), { ...pool, onRun })).rejects.toThrow(/full/);
});
