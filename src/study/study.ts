import { InputError, suggest } from '../errors.js';
import type { SolveControl } from '../problem/problem.js';
import { checkpoint } from '../problem/progress.js';
import type { Solution } from '../problem/solution.js';
import { checkKeys, isRecord, mismatch } from '../problem/validate.js';
import { type PlannedRun, planRuns, type Setting, type Values } from './design.js';
import { solutionResult, SYSTEM_EXTRAS, type SystemExtra } from './result.js';
import { causeOf, completeRun, type Run } from './run.js';
import type { Samples } from './samples.js';
import { type StudyResult, summarizeRuns } from './summary.js';

type Varied = Readonly<Record<string, Values>>;

/** One value of each varied key, and a number for each drawn one. */
export type SettingOf<V extends Varied, Drawn extends string> = {
  readonly [K in keyof V]: V[K] extends readonly (infer T)[] ? T : V[K][keyof V[K]];
} & Readonly<Record<Drawn, number>>;

/** What `study` varies, and how it solves one run. */
export interface StudyOptions<V extends Varied, Drawn extends string, Extra> {
  /** Every combination is run, the last key changing fastest. */
  readonly vary?: V;
  /** Random values, the same for every combination. */
  readonly samples?: Samples<Drawn>;
  readonly solve: (set: SettingOf<V, Drawn>, control: SolveControl) => Solution | Promise<Solution>;
  /** The settings that turn a run into a finer one, against which its errors are then measured. */
  readonly reference?: Setting | ((set: SettingOf<V, Drawn>) => Setting);
  readonly report?: readonly SystemExtra[];
  /** Further results for a run's row. Tables, figures and statistics reach them by their dotted paths. */
  readonly measure?: (solution: Solution, set: SettingOf<V, Drawn>) => Extra | Promise<Extra>;
  /** Called with each row as it is finished. */
  readonly onRun?: (run: Run & Partial<Extra>, total: number) => void | Promise<void>;
  /** Cancels the study, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

function checkOptions(options: { solve: unknown; reference?: unknown; report?: unknown }): void {
  checkKeys(options, ['vary', 'samples', 'solve', 'reference', 'report', 'measure', 'onRun', 'signal'], []);
  const { solve, reference = {}, report = [] } = options;
  if (typeof solve !== 'function') throw mismatch('a function from settings to a solution', solve, ['solve']);
  if (typeof reference !== 'function' && !isRecord(reference)) {
    throw mismatch('settings such as { order: 12 }, or a function that gives them', reference, ['reference']);
  }
  if (!Array.isArray(report)) throw mismatch("a list such as ['conditionNumber']", report, ['report']);
  const unknown = report.find((extra) => !SYSTEM_EXTRAS.includes(extra));
  if (unknown !== undefined) {
    throw new InputError(`Unknown value "${unknown}". ${suggest(`${unknown}`, SYSTEM_EXTRAS)}`, { key: ['report'] });
  }
}

/** Runs `solve` for every setting in turn. A run that throws becomes a row with its cause, and the rest go on. */
export async function study<const V extends Varied, Drawn extends string = never, Extra extends object = object>(
  options: StudyOptions<V, Drawn, Extra>,
): Promise<StudyResult<Run & Partial<Extra>>> {
  checkOptions(options);
  const { solve, reference, report, measure, onRun, signal } = options;
  const plan = planRuns(options);
  const typed = (set: Setting): SettingOf<V, Drawn> => set as SettingOf<V, Drawn>;
  const solveAt = async (set: Setting): Promise<Solution> => {
    const solution = await solve(typed(set), { signal });
    if (typeof solution?.errors !== 'function') throw mismatch('it to return a solution', solution, ['solve']);
    return solution;
  };

  // Neighbouring runs often share their reference, so the last one is kept.
  let last: { set: Setting; solution: Promise<Solution> } | undefined;
  const finer = (coarse: Setting): Promise<Solution> => {
    const set = { ...coarse, ...(typeof reference === 'function' ? reference(typed(coarse)) : reference) };
    if (last && Object.keys({ ...last.set, ...set }).every((key) => last?.set[key] === set[key])) return last.solution;
    last = { set, solution: solveAt(set) };
    return last.solution;
  };
  const runOne = async (planned: PlannedRun): Promise<Run> => {
    const solution = await solveAt(planned.set);
    const result = { ...(await solutionResult(solution, report)), ...(await measure?.(solution, typed(planned.set))) };
    return completeRun(planned, { solution, result }, reference && (() => finer(planned.set)));
  };

  const runs: (Run & Partial<Extra>)[] = [];
  for (const planned of plan) {
    await checkpoint({ signal }, 'study', runs.length / plan.length);
    const run = await runOne(planned).catch((error): Run => ({ ...planned, failure: causeOf(error) }));
    signal?.throwIfAborted();
    runs.push(run as Run & Partial<Extra>);
    await onRun?.(runs[runs.length - 1], plan.length);
  }
  return summarizeRuns(runs);
}
