import { basename } from 'node:path';
import { FORMAT_VERSION } from '../case/schema.js';
import { type CaseSource, withPositions } from '../case/source.js';
import { checkStudy, keysSet } from '../case/study-check.js';
import { type CaseStudy, inputsOf, readStudy } from '../case/study.js';
import { InputError } from '../errors.js';
import { checkWritable, filesBeside } from '../node/disk.js';
import { fingerprintsOf } from '../node/fingerprints.js';
import { snapshotFiles, takeSnapshot } from '../node/snapshot.js';
import { RESULT_FILE } from '../node/study-folder.js';
import { type PoolOptions, runOnWorkers } from '../node/study-pool.js';
import { defaultCount, MAX_THREADS } from '../node/threads.js';
import type { PlannedRun } from '../study/design.js';
import { inOrder } from '../study/groups.js';
import { describeRuns } from '../study/report.js';
import type { Run } from '../study/run.js';
import { tuneEngine } from './flags.js';
import { loadCase, ORIGIN } from './load.js';
import { type OutputOptions, presentStudy, reportFailures } from './study-output.js';
import { resume, type SavedRuns } from './study-saved.js';
import { clearProgress, print, printJson, showBar } from './terminal.js';

interface StudyOptions extends OutputOptions {
  readonly set?: readonly string[];
  readonly jobs?: string;
  readonly shard?: string;
}

function jobsOf({ jobs }: StudyOptions): number {
  if (jobs === undefined) return defaultCount();
  if (/^\d+$/.test(jobs) && Number(jobs) >= 1 && Number(jobs) <= MAX_THREADS) return Number(jobs);
  throw new InputError(`Expected a whole number from 1 to ${MAX_THREADS}, but found "${jobs}".`, { file: '--jobs' });
}

function shardOf({ shard, out }: StudyOptions): { part: number; parts: number } | undefined {
  if (shard === undefined) return undefined;
  const [, part, parts] = /^(\d{1,9})\/(\d{1,9})$/.exec(shard)?.map(Number) ?? [];
  const place = { file: '--shard' };
  if (!(part >= 1 && part <= parts)) {
    throw new InputError(`Expected i/n with i from 1 to n, such as 2/8, but found "${shard}".`, place);
  }
  if (out === undefined) throw new InputError('A shard needs a folder in which to save its runs. Add --out.', place);
  return { part, parts };
}

/** Runs are dealt out in turn, each round starting one shard later, so that no shard gets all the finest meshes. */
const shardNumber = ({ index }: PlannedRun, parts: number): number => ((index + Math.floor(index / parts)) % parts) + 1;

/** A `--set` of a key that the study sets too would have no effect. */
function checkSettings(study: CaseStudy, settings: readonly string[] = []): void {
  for (const key of settings.map((setting) => setting.split('=')[0].trim())) {
    const place = keysSet(study).find((set) => set[1] !== 'reference' && `${key}.`.startsWith(`${set.at(-1)}.`));
    if (!place) continue;
    const mend = `Change its values instead, with --set '${place.join('.')}=…'.`;
    throw new InputError(`The study sets this key in every run. ${mend}`, { file: ORIGIN, key: [key] });
  }
}

async function solveRest(
  planned: readonly PlannedRun[],
  saved: SavedRuns,
  pool: Omit<PoolOptions, 'onRun'>,
): Promise<Run[]> {
  const runs = [...saved.done];
  const done = new Set(runs.map(({ index }) => index));
  const start = performance.now();
  let failed = 0;
  const draw = (): void => {
    const seconds = Math.floor((performance.now() - start) / 1000);
    const counts = `${runs.length} of ${planned.length} runs${failed > 0 ? `, ${failed} failed` : ''}`;
    showBar(runs.length / planned.length, `${counts}, ${seconds} s`);
  };
  const onRun = (run: Run): void => {
    saved.save(run);
    runs.push(run);
    if (run.failure !== undefined) failed++;
  };
  const timer = setInterval(draw, 200);
  try {
    await tuneEngine();
    await runOnWorkers(
      planned.filter(({ index }) => !done.has(index)),
      { ...pool, onRun },
    );
  } finally {
    clearInterval(timer);
    clearProgress();
  }
  return inOrder(runs);
}

async function loadStudy(
  source: CaseSource,
  path: string,
): Promise<Pick<PoolOptions, 'snapshot'> & { study: CaseStudy }> {
  const study = readStudy(source.data);
  const paths = study.runs.flatMap((run) => (run.sample ? [] : inputsOf(study, run).files));
  const snapshot = await takeSnapshot(filesBeside(path), paths);
  await checkStudy(study, snapshotFiles(snapshot));
  return { study, snapshot };
}

/** `lobatto study`. */
export async function studyCommand(path: string, options: StudyOptions): Promise<void> {
  const { out, json } = options;
  const [jobs, shard] = [jobsOf(options), shardOf(options)];
  const source = await loadCase(path, options.set);
  const { study, snapshot } = await withPositions(source, () => loadStudy(source, path));
  checkSettings(study, options.set);
  if (out !== undefined) await checkWritable(out, [RESULT_FILE, 'report.html', 'runs.csv']);

  const fingerprints = fingerprintsOf(study, snapshot);
  const { base, reference, section } = study;
  const total = study.runs.length;
  const whole = { ...(base as object), study: section };
  const header = { study: fingerprints.study, title: basename(path), total, show: section.show, case: whole };
  const planned = study.runs.filter((run) => !shard || shardNumber(run, shard.parts) === shard.part);
  const suffix = shard ? `-${shard.part}-of-${shard.parts}` : '';
  const saved =
    out === undefined ? { done: [], save() {} } : await resume(planned, fingerprints, header, { folder: out, suffix });
  const runs = await solveRest(planned, saved, { recipe: { base, reference }, snapshot, jobs });
  if (!shard) return presentStudy(runs, header, options);

  if (json) printJson({ version: FORMAT_VERSION, total, runs });
  else print(`Shard ${options.shard}: ${describeRuns(runs)} When all shards are done, run "lobatto merge" on ${out}`);
  reportFailures(runs);
}
