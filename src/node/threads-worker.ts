// The entry point of a worker thread. It answers each job, in order, with its result or with what went wrong.
import { parentPort, workerData } from 'node:worker_threads';
import { InputError, type Place } from '../errors.js';
import { type Job, workOn } from '../linalg/parallel.js';

/** An error in a form that survives the passage between threads, which drops its class. */
export interface Failure {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
  readonly place?: Place;
}

export interface Answer {
  readonly result?: unknown;
  readonly failure?: Failure;
}

function describe(error: unknown): Failure {
  if (error instanceof InputError) return { name: error.name, message: error.reason, place: error.place };
  if (error instanceof Error) return { name: error.name, message: error.message, stack: error.stack };
  return { name: 'Error', message: String(error) };
}

async function answer(job: Job): Promise<void> {
  try {
    parentPort?.postMessage({ result: workOn(job, await import(job.module), workerData as number) } satisfies Answer);
  } catch (error) {
    parentPort?.postMessage({ failure: describe(error) } satisfies Answer);
  }
}

let queue = Promise.resolve();
parentPort?.on('message', (job: Job) => {
  queue = queue.then(() => answer(job));
});
