import type { SolveControl } from './problem.js';

/** Milliseconds of work between two chances for the caller to draw progress or to cancel. */
const PAUSE_EVERY = 100;
let lastPause = 0;

/** Reports progress, lets the event loop run now and then, and throws if the solve has been cancelled. */
export async function checkpoint({ signal, onProgress }: SolveControl, phase: string, fraction: number): Promise<void> {
  if (!signal && !onProgress) return;
  onProgress?.(phase, fraction);
  if (performance.now() - lastPause > PAUSE_EVERY) {
    await new Promise((resume) => setTimeout(resume));
    lastPause = performance.now();
  }
  signal?.throwIfAborted();
}
