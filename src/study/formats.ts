// Tables as text. What users wrote stays text in each format.
import { escapeText, tag } from '../chart/svg.js';
import { type Cell, cellText, FLOOR_MARK, FLOOR_NOTE, hasFloor, isFloor, type Table } from './table.js';

const oneLine = (text: string): string => text.replace(/\s*[\r\n\t]\s*/g, ' ');

/** The header and the rows, padded so that text aligns on the left and numbers on the right. */
function aligned({ columns, rows }: Table, escape: (text: string) => string): string[][] {
  const marks = columns.map((_, k) => (rows.some((row) => isFloor(row[k])) ? ' ' : ''));
  const texts = [
    columns.map(({ name }, k) => escape(name) + marks[k]),
    ...rows.map((row) =>
      row.map((cell, k) => escape(cellText(cell, columns[k])) + (isFloor(cell) ? FLOOR_MARK : marks[k])),
    ),
  ];
  const widths = columns.map((_, k) => texts.reduce((width, row) => Math.max(width, row[k].length), 2));
  return texts.map((row) =>
    row.map((text, k) => (columns[k].format === 'text' ? text.padEnd(widths[k]) : text.padStart(widths[k]))),
  );
}

/** For a terminal. */
export function formatText(table: Table): string {
  const lines = aligned(table, oneLine).map((row) => row.join('  ').trimEnd());
  return [table.title, ...lines, ...(hasFloor(table) ? [`${FLOOR_MARK} ${FLOOR_NOTE}`] : [])].join('\n');
}

const escapeMarkdown = (text: string): string => oneLine(text).replace(/[\\`*_[\]<>|&$~^]/g, '\\$&');

/** A table in GitHub Markdown, under its title. */
export function formatMarkdown(table: Table): string {
  const [header, ...rows] = aligned(table, escapeMarkdown);
  const rule = header.map(({ length }, k) => '-'.repeat(length - 1) + (table.columns[k].format === 'text' ? '-' : ':'));
  const lines = [header, rule, ...rows].map((row) => `| ${row.join(' | ')} |\n`);
  const note = hasFloor(table) ? `\n${FLOOR_MARK} ${FLOOR_NOTE}\n` : '';
  return `**${escapeMarkdown(table.title)}**\n\n${lines.join('')}${note}`;
}

export const isNumeral = (text: string): boolean => /^-?\d+(\.\d+)?(e[-+]?\d+)?$/.test(text);

function csvField(cell: Cell): string {
  if (typeof cell !== 'string') {
    const value = isFloor(cell) ? cell.value : cell;
    return value === null || Number.isNaN(value) ? '' : `${value}`;
  }
  // A spreadsheet would run text that starts like a formula, also after a ";" where that is its separator.
  const inert = isNumeral(cell) ? cell : cell.replace(/(^|;)(?=[\s"]*[-+=@]|[\t\r])/g, "$1'");
  return /[",;\r\n\t]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Numbers keep all their digits. A last column names the errors that lie on the round-off floor. */
export function formatCsv(table: Table): string {
  const names = table.columns.map(({ name, of }) => (of ? `${of} ${name}` : name));
  const floors = (row: readonly Cell[]): string => names.filter((_, k) => isFloor(row[k])).join(', ');
  const lines = hasFloor(table)
    ? [[...names, 'round-off'], ...table.rows.map((row) => [...row, floors(row)])]
    : [names, ...table.rows];
  return lines.map((row) => `${row.map(csvField).join(',')}\n`).join('');
}

/** A `table` element. */
export function formatHtml(table: Table): string {
  const { title, columns, rows } = table;
  const classOf = (k: number): string | undefined => (columns[k].format === 'text' ? 'text' : undefined);
  const header = columns.map(({ name }, k) => tag('th', { scope: 'col', class: classOf(k) }, escapeText(name)));
  const data = (cell: Cell, k: number): string =>
    tag(
      'td',
      { class: isFloor(cell) ? 'floor' : classOf(k) },
      escapeText(cellText(cell, columns[k])),
      isFloor(cell) ? FLOOR_MARK : '',
    );
  const note = tag('tr', {}, tag('td', { class: 'text', colspan: columns.length }, `${FLOOR_MARK} ${FLOOR_NOTE}`));
  return tag(
    'table',
    {},
    tag('caption', {}, escapeText(title).replace('h^r', 'h<sup>r</sup>')),
    tag('thead', {}, tag('tr', {}, ...header)),
    tag('tbody', {}, rows.map((row) => tag('tr', {}, ...row.map(data))).join('\n')),
    hasFloor(table) ? tag('tfoot', {}, note) : '',
  );
}
