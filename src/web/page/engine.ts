import type { Fault, OpenFile, Reply, Request } from '../protocol.js';
import type { Tasks } from '../worker/main.js';
import SolverWorker from '../worker/main.js?worker&inline';

/** A task failed. Without a `fault`, it was stopped. */
export class TaskError extends Error {
  constructor(readonly fault?: Fault) {
    super(fault?.message ?? 'Cancelled.');
  }
}

type Progress<K extends keyof Tasks> = Parameters<Tasks[K]> extends [unknown, infer Report] ? Report : never;

/** A worker that does one task at a time. It is started when needed, and stopped by force, whatever it is doing. */
export class Engine {
  private worker?: Worker;
  private abandon?: (error: TaskError) => void;

  constructor(private readonly files: () => readonly OpenFile[]) {}

  run<K extends keyof Tasks>(
    name: K,
    input: Parameters<Tasks[K]>[0],
    onProgress?: Progress<K>,
  ): Promise<Awaited<ReturnType<Tasks[K]>>> {
    return new Promise((resolve, reject) => {
      const worker = (this.worker ??= new SolverWorker());
      this.abandon = reject;
      worker.onmessage = ({ data }: MessageEvent<Reply>) => {
        if ('progress' in data) (onProgress as ((progress: unknown) => void) | undefined)?.(data.progress);
        else if ('fault' in data) reject(new TaskError(data.fault));
        else resolve(data.output as Awaited<ReturnType<Tasks[K]>>);
      };
      worker.onerror = ({ message }) => this.stop({ message: `The solver stopped. ${message ?? ''}` });
      worker.postMessage({ name, input, files: this.files() } satisfies Request);
    });
  }

  stop(fault?: Fault): void {
    if (this.worker) this.worker.onmessage = null;
    this.worker?.terminate();
    this.worker = undefined;
    this.abandon?.(new TaskError(fault));
  }
}
