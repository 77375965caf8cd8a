import { Worker } from 'node:worker_threads';
import type { Recipe } from '../case/study.js';
import { memoryLimit } from '../poisson/memory.js';
import type { PlannedRun } from '../study/design.js';
import { causeOf, type Run } from '../study/run.js';
import type { Snapshot } from './snapshot.js';

export interface WorkerSetup {
  readonly recipe: Recipe;
  readonly snapshot: Snapshot;
  readonly memoryLimit: number;
}

export interface PoolOptions extends Omit<WorkerSetup, 'memoryLimit'> {
  readonly jobs: number;
  /** If it throws, the study stops. */
  readonly onRun: (run: Run) => void;
  /** The workers' module. */
  readonly entry?: URL;
}

/** A worker for one run at a time. If it dies, that run is a failed row, and the next gets a new worker. */
class StudyWorker {
  private worker?: Worker;
  private onDeath?: (cause: string) => void;

  constructor(
    private readonly entry: URL,
    private readonly setup: WorkerSetup,
  ) {}

  private start(): Worker {
    const worker = new Worker(this.entry, { workerData: this.setup, execArgv: [] });
    const die = (cause: string): void => {
      if (this.worker !== worker) return;
      this.worker = undefined;
      this.onDeath?.(cause);
    };
    return worker
      .on('error', (error) => die(causeOf(error)))
      .on('exit', (code) => die(`It stopped with code ${code}.`));
  }

  solve(planned: PlannedRun): Promise<Run> {
    return new Promise((resolve) => {
      this.onDeath = (cause) => resolve({ ...planned, failure: `The worker crashed: ${cause}` });
      this.worker ??= this.start();
      this.worker.once('message', resolve).postMessage(planned);
    });
  }

  async stop(): Promise<void> {
    await this.worker?.terminate();
  }
}

const lackedMemory = ({ failure = '', warnings = [] }: Run): boolean =>
  [failure, ...warnings].some((text) => /memory|allocation failed/i.test(text));

/** Solves runs on worker threads, which share out the memory. A run that needs more is done afterwards, alone. */
export async function runOnWorkers(runs: readonly PlannedRun[], options: PoolOptions): Promise<void> {
  const { recipe, snapshot, onRun, entry = new URL('./study-worker.js', import.meta.url) } = options;
  const jobs = Math.min(options.jobs, runs.length);
  const setup = { recipe, snapshot, memoryLimit: memoryLimit({}) / jobs };
  const workers = Array.from({ length: jobs }, () => new StudyWorker(entry, setup));
  const large: PlannedRun[] = [];
  let [next, isOver] = [0, false];
  const work = async (worker: StudyWorker): Promise<void> => {
    while (next < runs.length) {
      const planned = runs[next++];
      const run = await worker.solve(planned);
      if (isOver) return;
      if (jobs > 1 && lackedMemory(run)) large.push(planned);
      else onRun(run);
    }
    await worker.stop();
  };
  try {
    await Promise.all(workers.map(work));
  } finally {
    isOver = true;
    await Promise.all(workers.map((worker) => worker.stop()));
  }
  if (large.length > 0) await runOnWorkers(large, { ...options, jobs: 1 });
}
