// Keeps the solution in step with the case. There is one worker, and of each kind of wish only the latest is kept, so
// the work never piles up behind a quick pointer or a quick typist.
import type { Fault, Handle } from '../protocol.js';
import type { OutputName, Reading } from '../worker/session.js';
import { byId, notify, save } from './dom.js';
import { type Engine, TaskError } from './engine.js';
import { showCondition, showSolved, showStale, showStatus } from './results.js';
import type { Stage } from './stage.js';

/** Milliseconds for which outdated work may go on, since a fresh worker is slow at first. */
const PATIENCE = 600;

/** The kinds of work, most urgent first. */
const KINDS = ['solve', 'draw', 'download', 'probe', 'condition'] as const;
type Kind = (typeof KINDS)[number];

export interface SolverListener {
  onHandles(handles: readonly Handle[]): void;
  onFault(fault: Fault | undefined): void;
}

export class Solver {
  private wishes: Partial<Record<Kind, () => Promise<void>>> = {};
  private running?: Kind | 'preview';
  /** Whether the worker holds the solution of the case as it stands. */
  private isCurrent = false;

  private impatience?: number;

  constructor(
    private readonly engine: Engine,
    private readonly stage: Stage,
    private readonly listener: SolverListener,
  ) {
    byId('cancel').onclick = () => this.cancel();
    byId('estimate').onclick = () => this.findCondition();
  }

  /** A `preview` is for a shape on the move. */
  solve(text: string, preview = false): void {
    const asked = performance.now();
    this.wishes = {};
    this.isCurrent = false;
    // One preview waits for another, or a slow case would never show any.
    if (this.running && !(preview && this.running === 'preview')) {
      this.impatience ??= window.setTimeout(() => this.engine.stop(), PATIENCE);
    }
    showStatus('busy', preview ? 'Following the shape…' : 'Solving…');
    this.wish('solve', async () => {
      await (preview ? this.preview(text) : this.solveInFull(text));
      performance.clearMeasures();
      performance.measure(preview ? 'preview' : 'solve', { start: asked });
    });
  }

  redraw(): void {
    this.wish('draw', () => this.draw());
  }

  probe(point: readonly number[], show: (reading: Reading | undefined) => void): void {
    if (this.isCurrent) this.wish('probe', async () => show(await this.engine.run('probe', point)));
  }

  download(name: OutputName): void {
    const earlier = this.wishes.download;
    this.wish('download', async () => {
      await earlier?.();
      save(await this.engine.run('download', name));
    });
  }

  private async draw(): Promise<void> {
    delete this.wishes.draw;
    const scene = await this.engine.run('draw', this.stage.view(false));
    if (!this.wishes.solve) this.stage.show(scene);
  }

  private async preview(text: string): Promise<void> {
    this.running = 'preview';
    const { solved, scene } = await this.engine.run('preview', { text, view: this.stage.view(true) });
    this.stage.show(scene);
    showSolved(solved);
    showStale(false);
    this.listener.onFault(undefined);
  }

  private async solveInFull(text: string): Promise<void> {
    const handles = await this.engine.run('inspect', text);
    if (this.wishes.solve) return;
    this.listener.onHandles(handles);
    const solved = await this.engine.run('solve', text, (progress) => showStatus('busy', `Solving: ${progress}`));
    if (this.wishes.solve) return;

    await this.draw();
    if (this.wishes.solve) return;
    this.isCurrent = true;
    showSolved(solved);
    showStale(false);
    this.listener.onFault(undefined);
    const count = solved.warnings.length;
    showStatus('solved', count > 0 ? `Solved, with ${count} warning${count > 1 ? 's' : ''}` : 'Solved');
    if (!solved.conditionCost || solved.result?.conditionNumber !== undefined) return;
    if (solved.conditionCost === 'much') showCondition('offer');
    else this.findCondition();
  }

  private findCondition(): void {
    if (!this.isCurrent) return;
    showCondition('busy');
    this.wish('condition', async () => {
      const value = await this.engine.run('conditionNumber', undefined);
      if (this.isCurrent) showCondition(value);
    });
  }

  private cancel(): void {
    this.wishes = {};
    this.isCurrent = false;
    this.engine.stop();
    showCondition(undefined);
    showStale(true);
    showStatus('cancelled', 'Cancelled');
    byId('retry').focus();
  }

  private fail(kind: Kind, fault: Fault): void {
    if (this.wishes.solve) return;
    if (kind !== 'solve') {
      if (kind === 'condition') showCondition(undefined);
      if (kind !== 'probe') notify(fault.message);
      return;
    }
    this.listener.onFault(fault);
    showStale(true, (fault.line ? `Line ${fault.line}: ` : '') + fault.message);
    showStatus('fault', 'Not solved');
  }

  private wish(kind: Kind, work: () => Promise<void>): void {
    this.wishes[kind] = work;
    if (!this.running) void this.work();
  }

  private async work(): Promise<void> {
    const next = (): Kind | undefined =>
      KINDS.find((kind) => this.wishes[kind] && (kind === 'solve' || this.isCurrent));
    for (let kind = next(); kind; kind = next()) {
      const work = this.wishes[kind];
      [this.running, this.wishes[kind]] = [kind, undefined];
      const slow = setTimeout(() => {
        byId('cancel').hidden = false;
        if (this.running === 'solve') showStale(true);
      }, PATIENCE);
      try {
        await work?.();
      } catch (error) {
        const fault = error instanceof TaskError ? error.fault : { message: `A fault in the playground: ${error}` };
        if (fault) this.fail(kind, fault);
      }
      clearTimeout(slow);
      clearTimeout(this.impatience);
      this.impatience = undefined;
      byId('cancel').hidden = true;
    }
    this.running = undefined;
  }
}
