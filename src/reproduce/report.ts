// An outcome as text and as files.
import { drawChart } from '../chart/chart.js';
import { formatCsv, formatMarkdown, formatText } from '../study/formats.js';
import { formatLatex } from '../study/latex.js';
import type { Table } from '../study/table.js';
import type { Claim, Outcome } from './experiment.js';

const reasonsOf = (claims: readonly Claim[]): string[] => [...new Set(claims.flatMap(({ differs }) => differs ?? []))];

/** The claims, and numbered notes on those that depart from the paper. */
function claimsTable(title: string, claims: readonly Claim[]): { table: Table; notes: string[] } {
  const reasons = reasonsOf(claims);
  const verdict = ({ holds, differs }: Claim): string =>
    (holds ? (differs ? 'differs' : 'holds') : 'FAILS') + (differs ? ` (${reasons.indexOf(differs) + 1})` : '');
  const table: Table = {
    name: 'claims',
    title,
    columns: ['claim', 'published', 'ours', 'test', 'verdict'].map((name) => ({ name, format: 'text' })),
    rows: claims.map((claim) => [claim.about, claim.published, claim.ours, claim.test, verdict(claim)]),
  };
  return { table, notes: reasons.map((reason, k) => `(${k + 1}) ${reason}`) };
}

export function formatClaims(title: string, claims: readonly Claim[]): string {
  const { table, notes } = claimsTable(title, claims);
  return [formatText(table), ...notes].join('\n');
}

/** Each table as CSV, Markdown and LaTeX, and each figure as SVG, by file name. */
export function outcomeFiles(title: string, { claims, tables = [], figures = [] }: Outcome): Record<string, string> {
  const { table, notes } = claimsTable(title, claims);
  const files: Record<string, string> = {};
  for (const each of [table, ...tables]) {
    files[`${each.name}.csv`] = formatCsv(each);
    files[`${each.name}.md`] = formatMarkdown(each);
    files[`${each.name}.tex`] = formatLatex(each);
  }
  files['claims.md'] += notes.map((note) => `\n${note}\n`).join('');
  for (const { name, chart } of figures) files[`${name}.svg`] = drawChart(chart);
  return files;
}
