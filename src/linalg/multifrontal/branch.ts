// The multifrontal method on one thread, as in Liu, "The Multifrontal Method for Sparse Matrix Solution: Theory and
// Practice". Update matrices wait on a stack in kernel memory, and each front is built on top of it.
import { kernelInstance } from '../kernels/instance.js';
import { borderCount, pivotCount } from '../ordering/front-tree.js';
import { PanelWriter } from '../panel.js';
import { scratch, scratchInt32 } from '../scratch.js';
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
import { type Branch, updateLength } from './plan.js';

class BranchWork implements Workspace {
  readonly kernels = kernelInstance().kernels;
  readonly places: Int32Array;
  readonly staging: Float64Array;
  private readonly rowOf: Int32Array;
  private readonly elementRows: Int32Array;
  private readonly stack: Float64Array;
  private readonly panels: PanelWriter;
  private top = 0;

  constructor(
    private readonly state: Elimination,
    private readonly branch: Branch,
  ) {
    const rows = Math.ceil(Math.sqrt(branch.stackLength));
    this.rowOf = scratchInt32(state.tree.order.length);
    this.elementRows = scratchInt32(largestElement(state, branch.first, branch.last));
    this.places = scratchInt32(2 * rows);
    this.staging = scratch(STAGED_COLUMNS * rows);
    this.panels = new PanelWriter(state.store, state.layout.panelStarts[branch.first]);
    this.stack = scratch(branch.stackLength);
  }

  run(): void {
    const { state, branch, stack } = this;
    for (let f = branch.first; f <= branch.last; f++) {
      if (this.eliminate(f)) continue;
      Atomics.store(state.events, NOT_DEFINITE, 1);
      return;
    }
    this.panels.flush();
    state.store.set(stack.subarray(0, this.top), state.layout.updateStarts[branch.last]);
  }

  /** Replaces the children's update matrices on the stack by that of front f. False if Cholesky fails. */
  private eliminate(f: number): boolean {
    const { state, kernels, stack } = this;
    const { tree, layout } = state;
    const k = pivotCount(tree, f);
    const m = borderCount(tree, f);
    const n = k + m;
    const symmetric = layout.symmetric[f];
    const front = stack.subarray(this.top, this.top + n * n);
    const start = stack.byteOffset + 8 * this.top;
    kernels.clearColumns(start, n, symmetric, 0, n);
    numberRows(tree, f, this.rowOf);
    addElements(state, f, front, this.rowOf, this.elementRows);
    if (tree.firstChild[f] >= 0) {
      this.addChild(f, start, n, f - 1);
      this.addChild(f, start, n, tree.firstChild[f]);
    }
    if (!symmetric) this.eliminateLU(f, start, n, k);
    else if (!kernels.eliminateCholesky(start, n, k)) return false;
    this.panels.append(front, n, n, k, symmetric === 1);
    kernels.packPanel(start + 8 * k * (n + 1), 8 * n, m, m, symmetric, stack.byteOffset + 8 * this.top);
    this.top += updateLength(tree, layout.symmetric, f);
    return true;
  }

  private addChild(f: number, front: number, n: number, child: number): void {
    const { tree, layout } = this.state;
    const m = borderCount(tree, child);
    placeChild(tree, child, this.rowOf, this.places);
    if (child < this.branch.first) {
      addIncoming(this.state, this, f, front, child, 0, m);
      return;
    }
    this.top -= updateLength(tree, layout.symmetric, child);
    const update = this.stack.byteOffset + 8 * this.top;
    const symmetric = layout.symmetric[child];
    this.kernels.extendAdd(
      front,
      n,
      symmetric - layout.symmetric[f],
      update,
      m,
      symmetric,
      this.places.byteOffset,
      0,
      m,
    );
  }

  private eliminateLU(f: number, front: number, n: number, k: number): void {
    const { state, kernels, places: swaps, staging: sizes } = this;
    gatherRowSizes(state, f, sizes);
    kernels.beginLU(front, n, k, swaps.byteOffset, sizes.byteOffset, 1);
    Atomics.add(state.events, RAISED_PIVOTS, kernels.factorLU(0, k));
    kernels.updateLU(0, k, k, n);
    state.pivots.set(swaps.subarray(0, k), state.tree.pivotStarts[f]);
  }
}

export function eliminateBranch({ state, branches }: { state: Elimination; branches: Branch[] }, index: number): void {
  if (!Atomics.load(state.events, NOT_DEFINITE)) new BranchWork(state, branches[index]).run();
}

export const BRANCH_TASK = { module: import.meta.url, run: eliminateBranch };
