import { stat } from 'node:fs/promises';
import { InputError, SolveError } from '../errors.js';
import { checkWritable } from '../node/disk.js';
import { type Journal, journalsIn, journalStem, readJournal } from '../node/journal.js';
import { RESULT_FILE } from '../node/study-folder.js';
import type { Run } from '../study/run.js';
import { type OutputOptions, presentStudy } from './study-output.js';
import { warnOfDamage } from './study-saved.js';

async function journalsAt(path: string): Promise<Journal[]> {
  if (!(await stat(path).catch(() => undefined))?.isDirectory()) return [await readJournal(path)];
  const journals = await journalsIn(path);
  if (journals.length > 0) return journals;
  throw new InputError('There are no saved runs here. Name a folder written by "lobatto study --out".', { file: path });
}

/** `lobatto merge`. It needs neither the case nor its mesh, and solves nothing. */
export async function mergeCommand(paths: readonly string[], options: OutputOptions): Promise<void> {
  const journals: Journal[] = [];
  for (const path of paths) journals.push(...(await journalsAt(path)));
  const studies = [...new Map(journals.map(({ header }) => [header.study, header])).values()];
  if (studies.length > 1) {
    const choices = studies.map((header) => `${journalStem(header)}*.jsonl (${header.title}, ${header.total} runs)`);
    const reason = 'These runs come from different studies, or the case or its mesh changed between them.';
    throw new InputError(`${reason} Name the files of one: ${choices.join(' or ')}.`);
  }
  if (options.out !== undefined) await checkWritable(options.out, [RESULT_FILE]);
  warnOfDamage(journals);

  const runs = new Map<number, Run>();
  for (const { run } of journals.flatMap(({ rows }) => rows)) {
    if (run.failure === undefined || !runs.has(run.index)) runs.set(run.index, run);
  }
  const [header] = studies;
  await presentStudy([...runs.values()], header, options);
  if (runs.size < header.total) {
    throw new SolveError(
      `Only ${runs.size} of the ${header.total} runs are saved. Finish the shards, and merge again.`,
    );
  }
}
