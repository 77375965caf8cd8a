import { FORMAT_VERSION } from '../case/schema.js';
import { SolveError } from '../errors.js';
import type { JournalHeader } from '../node/journal.js';
import { RESULT_FILE, writeStudyFolder } from '../node/study-folder.js';
import { formatText } from '../study/formats.js';
import { inOrder } from '../study/groups.js';
import { expandQuantities } from '../study/quantities.js';
import { describeRuns, studyFiles, studyWarnings } from '../study/report.js';
import { causeOf, type Run } from '../study/run.js';
import { summarizeRuns } from '../study/summary.js';
import { studyTables } from '../study/tables.js';
import { formatJson, print, printJson, printNote, printWarnings } from './terminal.js';

const MAX_WARNINGS = 12;

export interface OutputOptions {
  readonly out?: string;
  readonly json?: boolean;
}

/** What runs give is known only once they are done, and then a wrong name must not cost the rest. */
function shownQuantities(runs: readonly Run[], names: readonly string[] = []): string[] | undefined {
  const paths = names.flatMap((name) => {
    try {
      return expandQuantities(runs, [name]);
    } catch (error) {
      printWarnings([`study.show: ${causeOf(error)}`]);
      return [];
    }
  });
  return paths.length > 0 ? paths : undefined;
}

/** Prints the failures and warnings of some runs, and fails if all of them did. */
export function reportFailures(runs: readonly Run[]): void {
  const warnings = studyWarnings(inOrder(runs));
  const more = warnings.length - MAX_WARNINGS;
  printWarnings([
    ...warnings.slice(0, MAX_WARNINGS),
    ...(more > 0 ? [`… and ${more} more: use --json or --out.`] : []),
  ]);
  if (runs.length > 0 && runs.every(({ failure }) => failure !== undefined)) throw new SolveError('Every run failed.');
}

/** Prints a study's tables or its JSON, and writes its files. */
export async function presentStudy(runs: readonly Run[], header: JournalHeader, options: OutputOptions): Promise<void> {
  const { out, json } = options;
  const quantities = shownQuantities(runs, header.show);
  const result = { version: FORMAT_VERSION, total: header.total, ...summarizeRuns(runs, quantities) };
  const missing = header.total - runs.length;
  const notes = missing > 0 ? [`Incomplete: ${missing} of the ${header.total} runs are missing.`] : [];
  if (json) printJson(result);
  else print([...studyTables(runs, quantities).map(formatText), describeRuns(runs), ...notes].join('\n\n'));

  if (out !== undefined) {
    const source = (await import('yaml')).stringify(header.case, { aliasDuplicateObjects: false });
    const files = studyFiles(result.runs, { title: header.title, quantities, notes, source });
    const names = [RESULT_FILE, ...Object.keys(files)];
    const listed = formatJson({ ...result, fingerprint: header.study, case: header.case, files: names });
    const shelf = await writeStudyFolder(out, header.study, { [RESULT_FILE]: listed, ...files });
    if (shelf) printNote(`Moved the earlier files to ${shelf}`);
    if (!json) print(`Wrote report.html and ${names.length - 1} more files to ${out}`);
  }
  reportFailures(runs);
}
