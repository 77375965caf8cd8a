// The worker: answers the page's requests, one at a time.
import { InputError, SolveError } from '../../errors.js';
import { CASE_NAME, type Fault, type Reply, type Request } from '../protocol.js';
import { useFiles } from './files.js';
import { conditionNumber, download, draw, inspect, preview, probe, solve } from './session.js';
import { runStudy, studyDownload } from './study.js';

const TASKS = { inspect, preview, solve, draw, probe, conditionNumber, download, runStudy, studyDownload };
export type Tasks = typeof TASKS;

function faultOf(error: unknown): Fault {
  if (error instanceof InputError) {
    const { file, line, column, key } = error.place;
    if (file !== CASE_NAME) return { message: error.message };
    return { message: (key?.length ? `${key.join('.')}: ` : '') + error.reason, line, column };
  }
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof SolveError) return { message };
  if (error instanceof RangeError && /alloc|array length|memory/i.test(message)) {
    return { message: 'The browser has run out of memory. Use a coarser mesh or a lower order.' };
  }
  return { message: `A fault in lobatto itself: ${message}` };
}

const reply = (message: Reply): void => self.postMessage(message);

self.onmessage = async ({ data: { name, input, files } }: MessageEvent<Request>) => {
  useFiles(files);
  const task = TASKS[name as keyof Tasks] as (input: unknown, report: (progress: unknown) => void) => unknown;
  try {
    reply({ output: await task(input, (progress) => reply({ progress })) });
  } catch (error) {
    reply({ fault: faultOf(error) });
  }
};
