// Runs a study, and reports its figures and tables as they grow.
import { strToU8, zipSync } from 'fflate';
import { readCase, withPositions } from '../../case/source.js';
import { checkStudy } from '../../case/study-check.js';
import { caseRunner } from '../../case/study-run.js';
import { readStudy } from '../../case/study.js';
import { drawChart } from '../../chart/chart.js';
import { studyFigures } from '../../study/figures.js';
import { isUnder, quantityPaths } from '../../study/quantities.js';
import { describeRuns, studyFiles, studyWarnings } from '../../study/report.js';
import type { Run } from '../../study/run.js';
import { cellText, FLOOR_MARK, FLOOR_NOTE, hasFloor, isFloor, type Table } from '../../study/table.js';
import { studyTables } from '../../study/tables.js';
import { CASE_NAME, type Download, type TextTable } from '../protocol.js';
import { files } from './files.js';
import { CONTROL } from './session.js';
import { shortened } from './tables.js';

const MAX_WARNINGS = 12;
/** Drawing may take one part in so many of a study's time. */
const DRAWING_SHARE = 5;

export interface StudyProgress {
  readonly total: number;
  /** The runs since the last report. */
  readonly fresh: readonly Run[];
  readonly quantities?: readonly string[];
  readonly summary: string;
  readonly figures: readonly { readonly name: string; readonly caption: string; readonly svg: string }[];
  readonly tables: readonly TextTable[];
  readonly warnings: readonly string[];
}

const asText = (table: Table): TextTable =>
  shortened({
    title: table.title.replace('h^r', 'hʳ'),
    header: table.columns.map(({ name }) => name),
    rows: table.rows.map((row) =>
      row.map((cell, k) => cellText(cell, table.columns[k]) + (isFloor(cell) ? FLOOR_MARK : '')),
    ),
    note: hasFloor(table) ? `${FLOOR_MARK} ${FLOOR_NOTE}` : undefined,
  });

function present(runs: readonly Run[], names: readonly string[] = []): Omit<StudyProgress, 'total' | 'fresh'> {
  const given = names.length > 0 ? quantityPaths(runs) : [];
  const paths = names.flatMap((name) => given.filter((path) => isUnder(path, name)));
  const quantities = paths.length > 0 ? paths : undefined;
  const missing = given.length > 0 ? names.filter((name) => !given.some((path) => isUnder(path, name))) : [];
  return {
    quantities,
    summary: describeRuns(runs),
    figures: studyFigures(runs, quantities).map(({ name, caption, chart }) => ({
      name,
      caption,
      svg: drawChart(chart),
    })),
    tables: studyTables(runs, quantities).map(asText),
    warnings: [...missing.map((name) => `study.show: No run gives "${name}".`), ...studyWarnings(runs)].slice(
      0,
      MAX_WARNINGS,
    ),
  };
}

/** `vary` stands in for the case's own study. */
export async function runStudy(
  { text, vary }: { text: string; vary?: Record<string, number[]> },
  report: (progress: StudyProgress) => void,
): Promise<void> {
  const source = await readCase(text, CASE_NAME);
  const study = await withPositions(source, async () => {
    const read = readStudy(vary ? { ...(source.data as object), study: { vary } } : source.data);
    await checkStudy(read, files);
    return read;
  });
  const total = study.runs.length;
  report({ total, fresh: [], summary: '', figures: [], tables: [], warnings: [] });
  const solveRun = caseRunner(study, files, CONTROL);
  const runs: Run[] = [];
  let [reported, due] = [0, 0];
  for (const planned of study.runs) {
    runs.push(await solveRun(planned));
    const start = performance.now();
    if (start < due && runs.length < total) continue;
    report({ total, fresh: runs.slice(reported), ...present(runs, study.section.show) });
    [reported, due] = [runs.length, start + DRAWING_SHARE * (performance.now() - start)];
  }
}

/** The report, tables and figures of `lobatto study --out`, in one archive. */
export function studyDownload(study: {
  runs: Run[];
  total: number;
  source: string;
  quantities?: readonly string[];
}): Download {
  const { runs, total, source, quantities } = study;
  const notes = runs.length < total ? [`Incomplete: ${total - runs.length} of the ${total} runs are missing.`] : [];
  const texts = Object.entries(studyFiles(runs, { quantities, notes, source }));
  return {
    name: 'study.zip',
    content: zipSync(Object.fromEntries(texts.map(([name, text]) => [name, strToU8(text)]))),
  };
}
