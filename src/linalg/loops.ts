// A computation that yields its parallel loops can be run at once on the calling thread, or awaited on several.
import { parallelFor, type Task, type Threads } from './parallel.js';
import { withScratch } from './scratch.js';

interface Loop {
  readonly task: Task<unknown>;
  readonly args: unknown;
  readonly count: number;
}

export type Loops<Result> = Generator<Loop, Result, void>;

/** The loop that `parallelFor` would run with these arguments. */
export const loop = <Args>(task: Task<Args>, args: Args, count: number): Loop => ({ task, args, count }) as Loop;

export function runHere<Result>(loops: Loops<Result>): Result {
  for (;;) {
    const { done, value } = loops.next();
    if (done) return value;
    for (let index = 0; index < value.count; index++) withScratch(() => value.task.run(value.args, index, 0));
  }
}

export async function runOn<Result>(threads: Threads, loops: Loops<Result>): Promise<Result> {
  for (;;) {
    const { done, value } = loops.next();
    if (done) return value;
    await parallelFor(value.task, value.args, value.count, { threads });
  }
}
