import { CommanderError } from 'commander';
import { InputError, SolveError } from '../errors.js';
import { program } from './program.js';
import { clearProgress, printNote } from './terminal.js';

export { restoreFlags } from './flags.js';

/** Prints a failure, and returns the exit status: 2 for bad input, 1 for anything else. */
function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  clearProgress();
  const message = error instanceof Error ? error.message : String(error);
  if (error instanceof InputError || error instanceof SolveError) {
    printNote(`error: ${message}`);
  } else if (error instanceof RangeError && /alloc|array length|memory/i.test(message)) {
    printNote(`error: Out of memory (${message}). Use a coarser mesh or a lower order.`);
  } else {
    printNote(`error: A fault in lobatto itself: ${message}. Set LOBATTO_DEBUG=1 to see where.`);
  }
  if (process.env.LOBATTO_DEBUG) console.error(error);
  return error instanceof InputError ? 2 : 1;
}

/** Runs the command that the process was given, and sets its exit status. */
export async function run(): Promise<void> {
  // A reader that has seen enough, as `head` does, closes the pipe. That is no failure, but a full disk is.
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    printNote(`error: Cannot write the output: ${error.message}.`);
    process.exitCode = 1;
  });

  try {
    await program.parseAsync();
  } catch (error) {
    process.exitCode = report(error);
  }
}
