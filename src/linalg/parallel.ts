// Fork-join over shared memory. The platform supplies the threads; with none, the caller does all the work.

import { withScratch } from './scratch.js';

/** A loop's body. `run` is exported under its own name from `module` (its `import.meta.url`), where workers find it. */
export interface Task<Args, Result = unknown> {
  readonly module: string;
  /** `thread` is 0 on the caller, and below `Threads.count`. Results go to shared arrays among the arguments. It is called
   * inside `withScratch`, so its loops need no closure, whose optimised code the engine would drop at each collection. */
  readonly run: (args: Args, index: number, thread: number) => Result;
}

/** One parallel loop, as a worker is told of it. */
export interface Job {
  readonly module: string;
  readonly name: string;
  readonly args: unknown;
  readonly count: number;
  readonly counters: Int32Array;
  /** All the shared memory that the caller has allocated so far. */
  readonly sharedBytes: number;
}

export interface Threads {
  /** The threads that share a loop, the caller among them. */
  readonly count: number;
  /** Starts the workers ahead of their first job. */
  warm(): void;
  /** Has each worker call `workOn`, and gives a promise of what each call returns. */
  fork(job: Job): Promise<unknown>[];
}

export interface LoopOptions {
  /** @internal The registered threads by default. Pass `ONE_THREAD` for work too small to repay their start-up. */
  readonly threads?: Threads;
  readonly signal?: AbortSignal;
  readonly onProgress?: (fraction: number) => void;
}

export interface ForOptions extends LoopOptions {
  /** Other work, which the caller does first while the workers begin. */
  readonly meanwhile?: () => void;
}

export const ONE_THREAD: Threads = { count: 1, warm: () => undefined, fork: () => [] };

/** Places in a job's counters: the next index to take, and the number of indices finished. */
const NEXT = 0;
const DONE = 1;
const MILLISECONDS_BETWEEN_PAUSES = 100;
const BYTES_BETWEEN_NUDGES = 2 ** 28;

let registered = ONE_THREAD;
let lastPause = 0;
let sharedBytes = 0;
let bytesAtLastNudge = 0;

/** Sets the threads that large work uses by default. */
export function useThreads(provider: Threads): void {
  registered = provider;
}

export function currentThreads(): Threads {
  return registered;
}

/**
 * V8 does not count shared memory when it decides to collect garbage, so repeated solves would pile up dead factors.
 * An ordinary buffer, never touched and dropped at once, makes up for that at no cost in memory.
 */
export function noteSharedBytes(bytes: number): void {
  sharedBytes += bytes;
  if (sharedBytes - bytesAtLastNudge < BYTES_BETWEEN_NUDGES) return;
  bytesAtLastNudge = sharedBytes;
  void new ArrayBuffer(BYTES_BETWEEN_NUDGES);
}

function sharedBuffer(bytes: number): ArrayBufferLike {
  if (typeof SharedArrayBuffer === 'undefined') return new ArrayBuffer(bytes);
  noteSharedBytes(bytes);
  return new SharedArrayBuffer(bytes);
}

/** Zeros that other threads can see, where the platform has shared memory. */
export function sharedFloat64(length: number): Float64Array {
  return new Float64Array(sharedBuffer(8 * length));
}

/** As `sharedFloat64`, for integers. */
export function sharedInt32(length: number): Int32Array {
  return new Int32Array(sharedBuffer(4 * length));
}

/** The array itself if other threads can see it, or else a copy that they can. */
export function shared<T extends Float64Array | Int32Array | Int8Array | Uint8Array>(array: T): T {
  if (!(array.buffer instanceof ArrayBuffer)) return array;
  const copy = new (array.constructor as new (buffer: ArrayBufferLike) => T)(sharedBuffer(array.byteLength));
  copy.set(array);
  return copy;
}

/** As `sharedFloat64`, for flags. */
export function sharedUint8(length: number): Uint8Array {
  return new Uint8Array(sharedBuffer(length));
}

function createJob<Args>({ module, run }: Task<Args>, args: Args, count: number): Job {
  return { module, name: run.name, args, count, counters: sharedInt32(2), sharedBytes };
}

/** Runs the next index that no thread has taken, if there is one. A failure ends the loop for all. */
function runNext<Args, Result>(
  job: Job,
  run: Task<Args, Result>['run'],
  thread: number,
): { result: Result } | undefined {
  const index = Atomics.add(job.counters, NEXT, 1);
  if (index >= job.count) return undefined;
  try {
    const result = withScratch(() => run(job.args as Args, index, thread));
    Atomics.add(job.counters, DONE, 1);
    return { result };
  } catch (error) {
    Atomics.store(job.counters, NEXT, job.count);
    throw error;
  }
}

/** A worker's share of a loop, given the exports of the job's module. Returns the result of its last index. */
export function workOn(job: Job, exports: Record<string, Task<unknown>['run']>, thread: number): unknown {
  noteSharedBytes(job.sharedBytes - sharedBytes);
  const run = exports[job.name];
  let last: unknown;
  for (let next; run && (next = runNext(job, run, thread));) last = next.result;
  return last;
}

/**
 * Offers one piece of work to the workers, and returns a function to call once for its result, which must not be
 * undefined. If no worker has begun by then, the caller does the work.
 */
export function offer<Args, Result>(task: Task<Args, Result>, args: Args, threads: Threads): () => Promise<Result> {
  const job = createJob(task, args, 1);
  const answers = Promise.allSettled(threads.fork(job));
  return async () => {
    const own = runNext(job, task.run, 0);
    if (own) return own.result;
    const settled = await answers;
    for (const answer of settled) if (answer.status === 'fulfilled' && answer.value) return answer.value as Result;
    throw settled.find((answer) => answer.status === 'rejected')?.reason;
  };
}

/** Lets timers and events run now and then, so that a long computation can be cancelled. */
async function pause(): Promise<void> {
  await new Promise((resolve) => (typeof setImmediate === 'undefined' ? setTimeout(resolve) : setImmediate(resolve)));
  lastPause = performance.now();
}

/**
 * Calls `task.run(args, index, thread)` for each index below `count`, on whichever thread is free, the caller
 * included. Workers get a structured clone of `args`, so large arrays in it should be shared ones. When the promise
 * settles, no thread is running the task any more.
 */
export async function parallelFor<Args>(
  task: Task<Args>,
  args: Args,
  count: number,
  options: ForOptions = {},
): Promise<void> {
  const { threads = registered, signal, onProgress, meanwhile } = options;
  signal?.throwIfAborted();
  const job = createJob(task, args, count);
  const { counters } = job;
  const failures: unknown[] = [];
  const busy = new Set<Promise<unknown>>();
  for (const work of count > 1 ? threads.fork(job) : []) {
    const ended: Promise<unknown> = work.catch((error) => failures.push(error)).then(() => busy.delete(ended));
    busy.add(ended);
  }
  try {
    meanwhile?.();
    while (runNext(job, task.run, 0)) {
      onProgress?.(Atomics.load(counters, DONE) / count);
      if (performance.now() - lastPause > MILLISECONDS_BETWEEN_PAUSES) await pause();
      signal?.throwIfAborted();
    }
  } catch (error) {
    Atomics.store(counters, NEXT, count);
    await Promise.all(busy);
    throw error;
  }
  // A worker that is still starting, or that could not start, has taken no index and holds nothing up.
  while (Atomics.load(counters, DONE) < count) {
    if (busy.size === 0) throw failures[0];
    await Promise.race(busy);
  }
}
