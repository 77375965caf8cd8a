import { drawChart } from '../chart/chart.js';
import { escapeText, tag } from '../chart/svg.js';
import { studyFigures } from './figures.js';
import { formatCsv, formatHtml, formatMarkdown } from './formats.js';
import { formatLatex } from './latex.js';
import type { Run } from './run.js';
import { runsTable, studyTables } from './tables.js';

/** What a study's report shows. */
export interface ReportOptions {
  readonly title?: string;
  /** Dotted paths into the rows. By default, the errors and the conditioning. */
  readonly quantities?: readonly string[];
  /** What the reader should know first. */
  readonly notes?: readonly string[];
  /** The case or the script that made the study. */
  readonly source?: string;
}

const STYLE = `
body { font: 15px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white; max-width: 84rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0; overflow-wrap: anywhere } h2 { margin-top: 2.5rem; border-bottom: 1px solid #ddd }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(100%, 400px), 1fr)); gap: 1.5rem }
figure { margin: 0; break-inside: avoid } svg { max-width: 100%; height: auto }
figcaption, tfoot, .floor { color: #595959 } figcaption, tfoot { font-size: 13px }
.scroll, pre { overflow-x: auto; margin: 1.5rem 0 } pre { background: #f5f5f5; padding: 1rem }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: 600; padding-bottom: .4rem; white-space: nowrap }
thead { border-top: 2px solid; border-bottom: 1px solid } tbody { border-bottom: 2px solid }
tbody tr:nth-child(even) { background: #f5f5f5 }
th, td { padding: .2rem .7rem; text-align: right; white-space: nowrap } .text { text-align: left; white-space: normal }
tbody .text:last-child:not(:empty) { min-width: 26rem }
`;

/** Each warning and each cause of failure once, with the runs that had it. */
export function studyWarnings(runs: readonly Run[]): string[] {
  const found = new Map<string, Run[]>();
  const add = (text: string, run: Run): void => void (found.get(text) ?? found.set(text, []).get(text))?.push(run);
  for (const run of runs) if (run.failure !== undefined) add(` failed: ${run.failure}`, run);
  for (const run of runs) for (const warning of run.warnings ?? []) add(`: ${warning}`, run);
  return [...found].map(([text, [first, ...rest]]) => {
    const settings = Object.entries(first.labels).map(([key, label]) => `${key} = ${label}`);
    if (first.sample !== undefined) settings.push(`sample ${first.sample}`);
    return `Run ${first.index} (${settings.join(', ')})${rest.length > 0 ? ` and ${rest.length} more` : ''}${text}`;
  });
}

export function describeRuns(runs: readonly Run[]): string {
  const failed = runs.filter(({ failure }) => failure !== undefined).length;
  const count = `${runs.length} run${runs.length === 1 ? '' : 's'}${failed > 0 ? `, of which ${failed} failed` : ''}.`;
  const isCompared = runs.some(({ reference, errors }) => reference && errors);
  return isCompared ? `${count} Errors are estimates, measured against a finer run.` : count;
}

/** One HTML page with the figures and tables, which needs no other file and no network. */
export function studyReport(runs: readonly Run[], options: ReportOptions = {}): string {
  const { title = 'Study', quantities, notes = [], source } = options;
  const text = (name: string, content: string): string => tag(name, {}, escapeText(content));
  const section = (heading: string, container: string, className: string | undefined, items: string[]): string =>
    items.length === 0 ? '' : text('h2', heading) + tag(container, { class: className }, items.join('\n'));
  const figures = studyFigures(runs, quantities).map(({ chart, caption }) =>
    tag('figure', {}, drawChart(chart), text('figcaption', caption)),
  );
  const tables = studyTables(runs, quantities).map((table) =>
    tag('div', { class: 'scroll', tabindex: 0 }, formatHtml(table)),
  );
  const warnings = studyWarnings(runs).map((warning) => text('li', warning));
  const lines = [
    '<!doctype html>\n<html lang="en">\n<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    text('title', title),
    tag('style', {}, STYLE),
    text('h1', title),
    ...[describeRuns(runs), ...notes].map((note) => text('p', note)),
    section('Figures', 'div', 'figures', figures),
    section('Tables', 'div', undefined, tables),
    section('Failures and warnings', 'ul', undefined, warnings),
    section('Source', 'pre', undefined, source === undefined ? [] : [escapeText(source)]),
    '</html>\n',
  ];
  return lines.filter(Boolean).join('\n');
}

/** Every table as CSV, Markdown and LaTeX, every figure as SVG, all runs as CSV, and the report: by file name. */
export function studyFiles(runs: readonly Run[], options: ReportOptions = {}): Record<string, string> {
  const { quantities } = options;
  return Object.fromEntries([
    ['report.html', studyReport(runs, options)],
    ['runs.csv', formatCsv(runsTable(runs))],
    ...studyTables(runs, quantities).flatMap((table) => [
      [`${table.name}.csv`, formatCsv(table)],
      [`${table.name}.md`, formatMarkdown(table)],
      [`${table.name}.tex`, formatLatex(table)],
    ]),
    ...studyFigures(runs, quantities).map(({ name, chart }) => [`${name}.svg`, drawChart(chart)]),
  ]);
}
