/**
 * Lets the kernels use fused multiply-adds on Node 20, whose V8 11.3 has them behind a flag that later ones lack.
 * Call it after the imports and before the first solve: a changed flag voids Node's cache of its own compiled modules.
 */
export async function enableFusedKernels(): Promise<void> {
  if (!process.versions.v8.startsWith('11.3.')) return;
  (await import('node:v8')).setFlagsFromString('--experimental-wasm-relaxed-simd');
}
