// Runs an MPI launcher, never through a shell.
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import { InputError } from '../errors.js';

/** What a launcher gets to stop its ranks in, before it is killed. */
const GRACE_MILLISECONDS = 5000;
const KEPT_CHARACTERS = 2000;
const RANKS = '{ranks}';

/** The words of a command. Quotes keep spaces in a word, and nothing else is special. */
export function splitCommand(command: string): string[] {
  const word = /(?:"[^"]*"|'[^']*'|[^\s"'])+/g;
  if (command.replace(word, '').trim()) throw new InputError(`The launcher has an unclosed quote: ${command}`);
  return (command.match(word) ?? []).map((text) => text.replace(/"([^"]*)"|'([^']*)'/g, '$1$2'));
}

/** The launcher with its count of ranks: in place of `{ranks}`, or else as `-n`, which mpiexec and srun both take. */
export const withRanks = (launcher: readonly string[], ranks: number): string[] =>
  launcher.some((word) => word.includes(RANKS))
    ? launcher.map((word) => word.replaceAll(RANKS, `${ranks}`))
    : [...launcher, '-n', `${ranks}`];

export interface LaunchOptions {
  readonly signal?: AbortSignal;
  readonly onStart?: (pid: number) => void;
  /** Each line of standard output. */
  readonly onLine?: (line: string) => void;
}

export interface Ending {
  /** The exit status, the signal that ended it, or why it did not start, such as `ENOENT`. */
  readonly status: number | string;
  /** The beginning of standard error, where the first cause is. */
  readonly errors: string;
}

/** Runs a command to its end. Cancelling stops its whole process group, and rejects once that has happened. */
export async function launch([program, ...args]: readonly string[], options: LaunchOptions = {}): Promise<Ending> {
  const { signal, onStart, onLine } = options;
  signal?.throwIfAborted();
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'pipe'], detached: true });
  const kill = (name: NodeJS.Signals): void => {
    try {
      process.kill(-(child.pid as number), name);
    } catch {
      child.kill(name);
    }
  };
  let timer: NodeJS.Timeout | undefined;
  const stop = (): void => {
    // Open MPI takes a second signal as an order to leave its ranks behind.
    if (timer) return;
    kill('SIGTERM');
    timer = setTimeout(() => {
      kill('SIGKILL');
      for (const pipe of [child.stdout, child.stderr]) pipe.destroy();
    }, GRACE_MILLISECONDS);
  };
  signal?.addEventListener('abort', stop);
  if (child.pid) onStart?.(child.pid);

  let errors = '';
  const thrown: unknown[] = [];
  child.stderr.setEncoding('utf8').on('data', (text) => (errors = (errors + text).slice(0, KEPT_CHARACTERS)));
  createInterface({ input: child.stdout }).on('line', (line) => {
    try {
      if (!timer) onLine?.(line);
    } catch (error) {
      thrown.push(error);
      stop();
    }
  });
  const status = await new Promise<Ending['status']>((resolve) => {
    child.on('error', (error: NodeJS.ErrnoException) => resolve(error.code ?? error.message));
    child.on('close', (code, killer) => resolve(code ?? `${killer}`));
  });
  clearTimeout(timer);
  signal?.removeEventListener('abort', stop);
  signal?.throwIfAborted();
  if (thrown.length > 0) throw thrown[0];
  return { status, errors: errors.trim() };
}
