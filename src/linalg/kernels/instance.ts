import { FUSED, PLAIN } from './binaries.generated.js';

/** The functions of assembly/index.ts. Arrays are byte addresses, leading dimensions are in bytes, flags are 0 or 1. */
// prettier-ignore
export interface Kernels {
  reservedBytes(): number;
  gemm(
    m: number, n: number, k: number, alpha: number, a: number, lda: number, transposeA: number,
    b: number, ldb: number, transposeB: number, add: number, c: number, ldc: number, lower: number,
  ): void;
  contract(
    matrix: number, rows: number, columns: number, input: number, output: number,
    outer: number, inner: number, add: number,
  ): void;
  eliminateCholesky(front: number, n: number, k: number): number;
  weighRows(front: number, n: number, k: number, rowSizes: number): void;
  eliminateLU(front: number, n: number, k: number, pivots: number, rowSizes: number, pivotFloor: number): number;
  packPanel(front: number, n: number, k: number, symmetric: number, target: number): number;
}

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

let instance: { kernels: Kernels; memory: WebAssembly.Memory } | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return binary;
}

/** This thread's kernels and their memory. The memory is marked shared only so that growth detaches no view. */
export function kernelInstance(): { kernels: Kernels; memory: WebAssembly.Memory } {
  if (instance) return instance;
  const fused = decode(FUSED);
  const module = new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(PLAIN));
  const memory = new WebAssembly.Memory({ initial: 256, maximum: MAX_PAGES, shared: true });
  const kernels = new WebAssembly.Instance(module, { env: { memory } }).exports as unknown as Kernels;
  return (instance = { kernels, memory });
}
