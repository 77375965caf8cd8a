// Stands in for a study's worker, and does what each run's "act" says.
import { parentPort, workerData } from 'node:worker_threads';

const isShared = workerData.memoryLimit < 0.75 * process.availableMemory();
parentPort.on('message', (run) => {
  const { act } = run.set;
  if (act === 'exit') process.exit(3);
  if (act === 'throw') throw new Error('broken');
  parentPort.postMessage({ ...run, ...(act === 'large' && isShared ? { failure: 'Out of memory.' } : { dofs: 1 }) });
});
