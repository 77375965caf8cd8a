// The study's tab. A study has a worker of its own, so the case can be explored while it runs.
import type { Run } from '../../study/run.js';
import type { StudyProgress } from '../worker/study.js';
import { byId, element, notify, save, showList, showTables } from './dom.js';
import { type Engine, TaskError } from './engine.js';

const SWEEPS: Record<string, Record<string, number[]> | undefined> = {
  order: { 'element.order': [1, 2, 3, 4, 5, 6, 7, 8] },
  refine: { 'element.order': [1, 2, 3], 'mesh.refine': [0, 1, 2] },
  grid: { 'mesh.refine': [0, 1, 2] },
};

/** After drawing, the page rests for so many times as long, and at least so many milliseconds. */
const [REST_FACTOR, MIN_REST] = [3, 200];

/** Charts are shown as images, in which nothing can run. An image stays up until its successor has loaded. */
function showFigures(figures: StudyProgress['figures']): void {
  const shelf = byId('study-figures');
  while (shelf.children.length > figures.length) shelf.lastChild?.remove();
  figures.forEach(({ svg, caption }, k) => {
    const figure = shelf.children[k] ?? shelf.appendChild(element('figure', {}, element('img'), element('figcaption')));
    const image = figure.children[0] as HTMLImageElement;
    const earlier = image.src;
    image.src = URL.createObjectURL(new Blob([svg], { type: 'image/svg+xml' }));
    image.alt = 'Chart';
    figure.children[1].textContent = caption;
    if (earlier) setTimeout(() => URL.revokeObjectURL(earlier), 5000);
  });
}

function show({ figures, tables, warnings }: Pick<StudyProgress, 'figures' | 'tables' | 'warnings'>): void {
  showFigures(figures);
  showTables('study-tables', tables);
  showList('study-warnings', warnings);
}

export class StudyPanel {
  private readonly kind = byId<HTMLSelectElement>('study-kind');
  private readonly button = byId('study-run');
  private readonly bar = byId('study-progress').children[0] as HTMLProgressElement;
  private readonly label = byId('study-progress').children[1];
  private isRunning = false;
  private isResting = false;
  private unseen?: StudyProgress;
  private last?: { source: string; runs: Run[]; total: number; quantities?: readonly string[] };

  constructor(
    private readonly engine: Engine,
    private readonly text: () => string,
  ) {
    this.button.onclick = () => (this.isRunning ? engine.stop() : this.run());
    byId('study-download').onclick = () => {
      if (this.last) engine.run('studyDownload', this.last).then(save, (error) => notify(error.message));
    };
  }

  /** Follows the case as it gains or loses a study of its own, and says when the figures are of an earlier text. */
  update(): void {
    const first = [...this.kind.options].find(({ disabled }) => !disabled)?.value ?? '';
    if (first !== this.kind.dataset.first || this.kind.selectedOptions[0].disabled) this.kind.value = first;
    this.kind.dataset.first = first;
    byId('study-changed').hidden = !this.last || this.last.source === this.text();
  }

  /** Stops any study, and clears its results. */
  reset(): void {
    if (this.isRunning) this.engine.stop();
    this.last = this.unseen = undefined;
    show({ figures: [], tables: [], warnings: [] });
    for (const id of ['study-progress', 'study-fault', 'study-download', 'study-changed']) byId(id).hidden = true;
    byId('study-empty').hidden = false;
  }

  private showUnseen(): void {
    if (this.unseen) show(this.unseen);
    this.unseen = undefined;
  }

  /** Quick runs are reported faster than charts load, which would freeze the page. So only the latest are drawn. */
  private async follow(progress: StudyProgress): Promise<void> {
    this.unseen = progress;
    if (this.isResting) return;
    this.isResting = true;
    while (this.unseen) {
      const start = performance.now();
      this.showUnseen();
      await Promise.allSettled([...byId('study-figures').querySelectorAll('img')].map((image) => image.decode()));
      // The cap is for a hidden page, which may put off decoding until it is shown.
      const cost = Math.min(1000, performance.now() - start);
      await new Promise((resolve) => setTimeout(resolve, Math.max(MIN_REST, REST_FACTOR * cost)));
    }
    this.isResting = false;
  }

  private async run(): Promise<void> {
    this.reset();
    const study: NonNullable<typeof this.last> = (this.last = { source: this.text(), runs: [], total: 0 });
    [this.isRunning, this.button.textContent, this.label.textContent] = [true, 'Cancel', 'Starting…'];
    [byId('study-empty').hidden, byId('study-progress').hidden, this.bar.value] = [true, false, 0];
    let summary = '';
    const count = (): string => `${study.runs.length} of ${study.total} runs`;
    try {
      await this.engine.run('runStudy', { text: study.source, vary: SWEEPS[this.kind.value] }, (progress) => {
        for (const run of progress.fresh) study.runs.push(run);
        [study.total, study.quantities, summary] = [progress.total, progress.quantities, progress.summary];
        [this.bar.value, this.label.textContent] = [study.runs.length / study.total, count()];
        void this.follow(progress);
      });
      this.label.textContent = `Done: ${summary}`;
    } catch (error) {
      const fault = error instanceof TaskError ? error.fault : { message: String(error) };
      this.label.textContent = study.total > 0 ? `Cancelled after ${count()}.` : 'Cancelled.';
      if (fault) {
        [byId('study-progress').hidden, byId('study-fault').hidden] = [true, false];
        byId('study-fault').textContent = (fault.line ? `Line ${fault.line}: ` : '') + fault.message;
      }
    }
    this.showUnseen();
    [this.isRunning, this.button.textContent] = [false, 'Run study'];
    byId('study-download').hidden = !this.last?.runs.length;
  }
}
