async function setFlags(flags: string): Promise<void> {
  if (process.versions.v8.startsWith('11.3.')) (await import('node:v8')).setFlagsFromString(flags);
}

/**
 * Tunes Node 20, whose V8 11.3 has flags that later ones lack. One lets the kernels use fused multiply-adds. The other
 * optimises a function only after it has run 15 times as long as usual: a small solve would otherwise spend more time in
 * the compiler than in its own code, and a large one loses nothing.
 * Call it after the imports and before the first solve: a changed flag voids Node's cache of its own compiled modules.
 */
export const tuneEngine = (): Promise<void> => setFlags('--experimental-wasm-relaxed-simd --interrupt-budget=1000000');

/** Undoes that, once the last solve is over. */
export const restoreFlags = (): Promise<void> =>
  setFlags('--no-experimental-wasm-relaxed-simd --interrupt-budget=67584');
