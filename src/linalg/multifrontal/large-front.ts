// One front shared by all threads, in blocks of columns. While the others apply a finished block to the columns after
// it, one thread updates the next block and factorises it.
import { instantiate, kernelInstance, PAGE_BYTES, pagesFor } from '../kernels/instance.js';
import { borderCount, pivotCount } from '../ordering/front-tree.js';
import { storeColumns } from '../panel.js';
import { type LoopOptions, noteSharedBytes, parallelFor, type Task } from '../parallel.js';
import {
  addElements,
  addIncoming,
  type Elimination,
  gatherRowSizes,
  largestElement,
  NOT_DEFINITE,
  numberRows,
  placeChild,
  RAISED_PIVOTS,
  STAGED_COLUMNS,
  type Workspace,
} from './front.js';

const BLOCK = 256;

/** A kernel memory that holds a workspace for each thread, then the row swaps and sizes, and then the front. */
export interface Arena {
  readonly memory: WebAssembly.Memory;
  readonly rows: number;
  readonly workspaceBytes: number;
  readonly swaps: number;
  readonly sizes: number;
  readonly front: number;
}

interface Step {
  readonly state: Elimination;
  readonly arena: Arena;
  readonly f: number;
  readonly n: number;
  readonly k: number;
}

/** Room for fronts of up to `length` entries. Unlike scratch, it outlasts an `await` and is freed when dropped. */
export function createArena(length: number, threads: number): Arena {
  const rows = 8 * Math.ceil(Math.sqrt(length) / 8);
  const workspaceBytes = kernelInstance().kernels.packingBytes() + 8 * rows * (1 + STAGED_COLUMNS);
  const swaps = threads * workspaceBytes;
  const front = swaps + 16 * rows;
  const pages = pagesFor(front + 8 * length + PAGE_BYTES);
  noteSharedBytes(pages * PAGE_BYTES);
  const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
  return { memory, rows, workspaceBytes, swaps, sizes: swaps + 8 * rows, front };
}

const workspaces = new WeakMap<Arena, Workspace>();

function workspaceOf(arena: Arena, thread: number): Workspace {
  let workspace = workspaces.get(arena);
  if (workspace) return workspace;
  const { memory, rows } = arena;
  const kernels = instantiate(memory);
  const start = thread * arena.workspaceBytes;
  kernels.packAt(start);
  const places = new Int32Array(memory.buffer, start + kernels.packingBytes(), 2 * rows);
  const staging = new Float64Array(memory.buffer, places.byteOffset + places.byteLength, STAGED_COLUMNS * rows);
  workspaces.set(arena, (workspace = { kernels, places, staging }));
  return workspace;
}

function frontView({ arena, n }: Step): Float64Array {
  return new Float64Array(arena.memory.buffer, arena.front, n * n);
}

export function clearBlock({ state, arena, f, n }: Step, block: number, thread: number): void {
  const { kernels } = workspaceOf(arena, thread);
  kernels.clearColumns(arena.front, n, state.layout.symmetric[f], block * BLOCK, Math.min(n, (block + 1) * BLOCK));
}

export function addChildBlock(step: Step & { child: number; places: Int32Array }, block: number, thread: number): void {
  const { state, arena, f, child, places } = step;
  const workspace = workspaceOf(arena, thread);
  workspace.places.set(places);
  addIncoming(state, workspace, f, arena.front, child, block * BLOCK, Math.min(places.length, (block + 1) * BLOCK));
}

/** Applies the finished columns left … right − 1 to a later block, and factorises that block if it is the next. */
export function updateBlock(step: Step & { left: number; right: number }, block: number, thread: number): void {
  const { state, arena, f, n, k, left, right } = step;
  const { kernels } = workspaceOf(arena, thread);
  const from = right + block * BLOCK;
  const to = Math.min(n, from + BLOCK);
  const pivotsEnd = block === 0 ? Math.min(to, k) : from;
  if (state.layout.symmetric[f]) {
    const diagonal = (j: number): number => arena.front + 8 * j * (n + 1);
    kernels.updateCholesky(diagonal(left), 8 * n, n - left, right - left, from - left, to - left);
    if (!kernels.factorCholesky(diagonal(from), 8 * n, n - from, pivotsEnd - from)) {
      Atomics.store(state.events, NOT_DEFINITE, 1);
    }
  } else {
    kernels.beginLU(arena.front, n, k, arena.swaps, arena.sizes, 1);
    kernels.updateLU(left, right, from, to);
    Atomics.add(state.events, RAISED_PIVOTS, kernels.factorLU(from, pivotsEnd));
  }
}

/** Copies a block's share of the factors and of the update matrix out of the arena. */
export function storeBlock(step: Step, block: number, thread: number): void {
  const { state, arena, f, n, k } = step;
  const { layout, store } = state;
  const symmetric = layout.symmetric[f] === 1;
  const [from, to] = [block * BLOCK, (block + 1) * BLOCK];
  if (!symmetric && to < k) {
    const { kernels } = workspaceOf(arena, thread);
    kernels.beginLU(arena.front, n, k, arena.swaps, arena.sizes, 1);
    kernels.swapRows(to, k, from, to);
  }
  const front = frontView(step);
  storeColumns(front, n, n, k, symmetric, store, layout.panelStarts[f], from, to);
  storeColumns(front.subarray(k * (n + 1)), n, n - k, n - k, symmetric, store, layout.updateStarts[f], from, to);
}

export async function eliminateLargeFront(
  state: Elimination,
  arena: Arena,
  f: number,
  options: LoopOptions,
): Promise<void> {
  const { tree, layout, events } = state;
  const { threads, signal, onProgress } = options;
  const k = pivotCount(tree, f);
  const n = k + borderCount(tree, f);
  const step = { state, arena, f, n, k };
  const forBlocks = <Args>(run: Task<Args>['run'], args: Args, columns: number): Promise<void> =>
    parallelFor({ module: import.meta.url, run }, args, Math.ceil(columns / BLOCK), { threads, signal });

  await forBlocks(clearBlock, step, n);
  const rowOf = new Int32Array(tree.order.length);
  numberRows(tree, f, rowOf);
  addElements(state, f, frontView(step), rowOf, new Int32Array(largestElement(state, f, f)));
  for (const child of tree.firstChild[f] < 0 ? [] : [f - 1, tree.firstChild[f]]) {
    const places = new Int32Array(borderCount(tree, child));
    placeChild(tree, child, rowOf, places);
    await forBlocks(addChildBlock, { ...step, child, places }, places.length);
  }
  if (!layout.symmetric[f]) gatherRowSizes(state, f, new Float64Array(arena.memory.buffer, arena.sizes, n));

  updateBlock({ ...step, left: 0, right: 0 }, 0, 0);
  for (let left = 0; left < k && !events[NOT_DEFINITE]; left += BLOCK) {
    const right = Math.min(k, left + BLOCK);
    await forBlocks(updateBlock, { ...step, left, right }, n - right);
    onProgress?.((n ** 3 - (n - right) ** 3) / (n ** 3 - (n - k) ** 3));
  }
  await forBlocks(storeBlock, step, n);
  if (!layout.symmetric[f]) state.pivots.set(new Int32Array(arena.memory.buffer, arena.swaps, k), tree.pivotStarts[f]);
}
