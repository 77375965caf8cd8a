import { InputError } from '../../errors.js';
import { FUSED, PLAIN } from './binaries.generated.js';

/** The functions of assembly/index.ts. Arrays are byte addresses, leading dimensions are in bytes, flags are 0 or 1. */
// prettier-ignore
export interface Kernels {
  packingBytes(): number;
  packAt(start: number): void;
  gemm(
    m: number, n: number, k: number, alpha: number, a: number, lda: number, transposeA: number,
    b: number, ldb: number, transposeB: number, add: number, c: number, ldc: number, lower: number,
  ): void;
  contract(
    matrix: number, rows: number, columns: number, input: number, output: number,
    outer: number, inner: number, add: number,
  ): void;
  copy(count: number, from: number, to: number): void;
  combine(length: number, count: number, weights: number, inputs: number, output: number): void;
  contractBatch: Kernels['contract'];
  weighBatch(
    points: number, width: number, weights: number, factors: number, step: number,
    input: number, output: number, add: number,
  ): void;
  eliminateCholesky(front: number, n: number, k: number): number;
  factorCholesky(block: number, lda: number, m: number, k: number): number;
  updateCholesky(block: number, lda: number, m: number, k: number, from: number, to: number): void;
  weighRows(front: number, n: number, k: number, rowSizes: number): void;
  beginLU(front: number, n: number, k: number, pivots: number, rowSizes: number, guard: number): void;
  factorLU(left: number, right: number): number;
  updateLU(left: number, right: number, from: number, to: number): void;
  swapRows(from: number, to: number, left: number, right: number): void;
  packPanel(front: number, lda: number, n: number, k: number, symmetric: number, target: number): void;
  forwardLower(start: number, n: number, symmetric: number, from: number, to: number, x: number): void;
  backwardLower(end: number, n: number, symmetric: number, from: number, to: number, x: number): void;
  forwardUpper(start: number, n: number, k: number, from: number, to: number, x: number): void;
  backwardUpper(end: number, n: number, k: number, from: number, to: number, x: number): void;
  clearColumns(front: number, n: number, lower: number, from: number, to: number): void;
  extendAdd(
    front: number, n: number, mirror: number, update: number, m: number, symmetric: number,
    places: number, from: number, to: number,
  ): void;
}

export const PAGE_BYTES = 65536;
export const MAX_PAGES = 65536;

let compiled: WebAssembly.Module | undefined;
let instance: { kernels: Kernels; memory: WebAssembly.Memory } | undefined;

function decode(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const binary = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) binary[i] = text.charCodeAt(i);
  return binary;
}

/** The pages that hold so many bytes of kernel memory. */
export function pagesFor(bytes: number): number {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  if (pages < MAX_PAGES) return pages;
  const size = (bytes / 2 ** 30).toPrecision(3);
  throw new InputError(`The dense work needs ${size} GiB at once, past WebAssembly's 4 GiB. Use a smaller problem.`);
}

/** Kernels that work in the given memory, with fused multiply-add if the engine has it. */
export function instantiate(memory: WebAssembly.Memory): Kernels {
  if (!compiled) {
    const fused = decode(FUSED);
    compiled = new WebAssembly.Module(WebAssembly.validate(fused) ? fused : decode(PLAIN));
  }
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}

/** This thread's kernels and their memory. The memory is marked shared only so that growth detaches no view. */
export function kernelInstance(): { kernels: Kernels; memory: WebAssembly.Memory } {
  if (instance) return instance;
  const memory = new WebAssembly.Memory({ initial: 256, maximum: MAX_PAGES, shared: true });
  return (instance = { kernels: instantiate(memory), memory });
}
