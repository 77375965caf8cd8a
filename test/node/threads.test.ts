// Workers cannot load TypeScript, so these tests run the built package in a process of its own.
import { execFileSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';

const url = (path) => JSON.stringify(new URL(path, import.meta.url).href);

/** Runs the body of an async function, and gives its result once the process has ended by itself. */
function run(body, env = {}) {
  const script = `
    import { InputError } from ${url('../../dist/errors.js')};
    import { factorize } from ${url('../../dist/linalg/index.js')};
    import { ONE_THREAD, parallelFor, sharedInt32 } from ${url('../../dist/linalg/parallel.js')};
    import { nodeThreads } from ${url('../../dist/node/threads.js')};
    import { gridMatrix } from ${url('../linalg/grids.js')};
    import * as tasks from ${url('./threads-tasks.js')};
    const task = (name) => ({ module: ${url('./threads-tasks.js')}, run: tasks[name] });
    console.log(JSON.stringify(await (async () => { ${body} })()));`;
  const options = { env: { ...process.env, ...env }, timeout: 100_000 };
  return JSON.parse(execFileSync(process.execPath, ['--input-type=module', '-e', script], options).toString());
}

describe('worker threads', () => {
  it('share a loop with the caller, as many as LOBATTO_THREADS asks', () => {
    const body = `
      const args = { arrived: sharedInt32(1), seen: sharedInt32(3) };
      await parallelFor(task('recordThread'), args, 3, { threads: nodeThreads() });
      return [...args.seen].sort();`;
    expect(run(body, { LOBATTO_THREADS: '3' })).toEqual([0, 1, 2]);
  });

  it('name a bad LOBATTO_THREADS', () => {
    const body = 'try { return nodeThreads().count; } catch (error) { return error.message; }';
    expect(run(body, { LOBATTO_THREADS: 'many' })).toMatch(/LOBATTO_THREADS.*"many"/);
  });

  it('hand back errors with their class and place, and are replaced if they die', () => {
    const body = `
      const threads = nodeThreads(2);
      const outcomes = [];
      for (const how of ['exit', 'throw']) {
        const loop = parallelFor(task('failOnWorker'), { arrived: sharedInt32(1), how }, 2, { threads });
        await loop.catch((error) => outcomes.push([error instanceof InputError, error.message]));
      }
      return outcomes;`;
    expect(run(body)).toEqual([
      [false, 'A worker thread stopped with code 3.'],
      [true, 'source: Not finite.'],
    ]);
  });

  it('factorise to the same bits as one thread, and stop on a signal', () => {
    const body = `
      const threads = nodeThreads(3);
      const matrix = gridMatrix([6, 6, 6], 5, { skew: ([x, y]) => +(x + y < 0.4) });
      const b = new Float64Array(matrix.size).map((_, i) => Math.sin(i));
      const controller = new AbortController();
      const onProgress = (fraction) => fraction > 0.05 && setTimeout(() => controller.abort());
      const cancelled = await factorize(matrix, { threads, signal: controller.signal, onProgress }).catch((error) => error.name);
      const many = (await factorize(matrix, { threads })).solve(b);
      const one = (await factorize(matrix, { threads: ONE_THREAD })).solve(b);
      return [cancelled, one.every((value, i) => value === many[i] && value !== 0)];`;
    expect(run(body)).toEqual(['AbortError', true]);
  });
});
