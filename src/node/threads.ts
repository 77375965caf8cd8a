import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, Worker } from 'node:worker_threads';
import { InputError, SolveError } from '../errors.js';
import { type Job, ONE_THREAD, type Threads } from '../linalg/parallel.js';
import type { Answer, Failure } from './threads-worker.js';

const ENTRY = new URL('./threads-worker.js', import.meta.url);
/** An idle worker collects no garbage, and so would keep the shared arrays of its last job alive. It is ended. */
const IDLE_MILLISECONDS = 2000;
export const MAX_THREADS = 256;

function rebuild({ name, message, stack, place }: Failure): Error {
  if (name === 'InputError') return new InputError(message, place);
  return name === 'SolveError' ? new SolveError(message) : Object.assign(new Error(message), { name, stack });
}

/** A worker that keeps the process alive only while it has jobs. */
class PooledWorker {
  ended = false;
  private readonly worker: Worker;
  private readonly pending: { resolve(result: unknown): void; reject(error: unknown): void }[] = [];
  private readonly idleTimer = setTimeout(() => this.retire(), IDLE_MILLISECONDS).unref();

  constructor(thread: number) {
    this.worker = new Worker(ENTRY, { workerData: thread, execArgv: [] });
    this.worker.on('message', (answer: Answer) => this.settle(answer));
    this.worker.on('error', (error) => this.fail(error));
    this.worker.on('exit', (code) => this.fail(new Error(`A worker thread stopped with code ${code}.`)));
    this.worker.unref();
  }

  run(job: Job): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.worker.postMessage(job);
      this.pending.push({ resolve, reject });
      this.worker.ref();
    });
  }

  private settle({ result, failure }: Answer): void {
    const job = this.pending.shift();
    if (failure) job?.reject(rebuild(failure));
    else job?.resolve(result);
    if (this.pending.length > 0) return;
    this.worker.unref();
    this.idleTimer.refresh();
  }

  private fail(error: unknown): void {
    this.ended = true;
    for (const job of this.pending.splice(0)) job.reject(error);
  }

  private retire(): void {
    if (this.pending.length > 0) return;
    this.ended = true;
    void this.worker.terminate();
  }
}

export function defaultCount(): number {
  const setting = process.env.LOBATTO_THREADS?.trim();
  if (!setting) return Math.min(availableParallelism(), MAX_THREADS);
  const count = Number(setting);
  if (Number.isInteger(count) && count >= 1 && count <= MAX_THREADS) return count;
  throw new InputError(`LOBATTO_THREADS must be a whole number from 1 to ${MAX_THREADS}, not "${setting}".`);
}

/**
 * Threads on node:worker_threads: `count` in all, or else LOBATTO_THREADS, or else one for each core. Workers start on
 * first use. Inside another worker, or where a bundler has left the workers' entry out, there is just the caller.
 */
export function nodeThreads(count?: number): Threads {
  if (!isMainThread || !existsSync(ENTRY)) return ONE_THREAD;
  let workers: PooledWorker[] = [];
  const threads: Threads = {
    // Read on first use, so that a bad setting fails a solve and not an import.
    get count() {
      return (count ??= defaultCount());
    },
    warm() {
      workers = Array.from({ length: threads.count - 1 }, (_, i) =>
        workers[i] && !workers[i].ended ? workers[i] : new PooledWorker(i + 1),
      );
    },
    fork(job) {
      threads.warm();
      return workers.map((worker) => worker.run(job));
    },
  };
  return threads;
}
