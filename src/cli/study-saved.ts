import { join } from 'node:path';
import type { Fingerprints } from '../node/fingerprints.js';
import { type Journal, type JournalHeader, journalsIn, journalStem, openJournal } from '../node/journal.js';
import type { PlannedRun } from '../study/design.js';
import type { Run } from '../study/run.js';
import { printNote, printWarnings } from './terminal.js';

export interface SavedRuns {
  /** The runs that need not be solved again. */
  readonly done: readonly Run[];
  save(run: Run): void;
}

export function warnOfDamage(journals: readonly Journal[]): void {
  const damaged = journals.filter((journal) => journal.damaged > 0);
  printWarnings(damaged.map(({ path, damaged }) => `${path}: Left out ${damaged} of its lines, cut short or damaged.`));
}

/**
 * Opens the journal of a study, or of a shard, and takes over every sound row in the folder whose fingerprint is that of
 * a planned run, whichever study saved it. Failed runs are tried again.
 */
export async function resume(
  planned: readonly PlannedRun[],
  fingerprints: Fingerprints,
  header: JournalHeader,
  { folder, suffix }: { readonly folder: string; readonly suffix: string },
): Promise<SavedRuns> {
  const journals = await journalsIn(folder);
  const path = join(folder, `${journalStem(header)}${suffix}.jsonl`);
  const own = journals.find((journal) => journal.path === path);
  const add = await openJournal(path, header, own !== undefined);
  const save = (run: Run): void => add({ fingerprint: fingerprints.runs[run.index], run });

  const sound = (journal?: Journal): Journal['rows'] =>
    journal?.rows.filter(({ run }) => run.failure === undefined) ?? [];
  const saved = new Map(journals.flatMap(sound).map(({ fingerprint, run }) => [fingerprint, run]));
  const done = planned.flatMap((run) => {
    const found = saved.get(fingerprints.runs[run.index]);
    return found ? [{ ...found, sample: undefined, ...run }] : [];
  });
  const held = new Set(sound(own).map(({ run }) => run.index));
  for (const run of done) if (!held.has(run.index)) save(run);

  warnOfDamage(own ? [own] : []);
  if (done.length > 0) printNote(`Resuming: ${done.length} of ${planned.length} runs are saved already.`);
  const current = new Set(fingerprints.runs);
  const foreign = [...saved.keys()].filter((fingerprint) => !current.has(fingerprint)).length;
  if (foreign > 0)
    printNote(`${folder} holds ${foreign} runs of another case, mesh or version. They are kept, and not used.`);
  return { done, save };
}
