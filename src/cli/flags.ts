async function setFlag(flag: string): Promise<void> {
  if (process.versions.v8.startsWith('11.3.')) (await import('node:v8')).setFlagsFromString(flag);
}

/**
 * Lets the kernels use fused multiply-adds on Node 20, whose V8 11.3 has them behind a flag that later ones lack.
 * Call it after the imports and before the first solve: a changed flag voids Node's cache of its own compiled modules.
 */
export const enableFusedKernels = (): Promise<void> => setFlag('--experimental-wasm-relaxed-simd');

/** Undoes that, once the last solve is over. */
export const restoreFlags = (): Promise<void> => setFlag('--no-experimental-wasm-relaxed-simd');
