// Loop bodies for the tests of worker threads.
import { InputError } from '../../dist/errors.js';

/** Waits until `count` threads have arrived, so that each index is sure to run on a thread of its own. */
function meet(arrived, count) {
  Atomics.add(arrived, 0, 1);
  while (Atomics.load(arrived, 0) < count) Atomics.wait(arrived, 0, Atomics.load(arrived, 0), 5);
}

export function recordThread({ arrived, seen }, index, thread) {
  meet(arrived, seen.length);
  seen[index] = thread;
}

export function failOnWorker({ arrived, how }, _index, thread) {
  meet(arrived, 2);
  if (thread > 0 && how === 'exit') process.exit(3);
  if (thread > 0) throw new InputError('Not finite.', { key: ['source'] });
}
