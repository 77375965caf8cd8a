import Papa from 'papaparse';
import { InputError } from '../errors.js';
import { decodeText } from '../io/text.js';
import { AXES } from '../problem/formula.js';
import { describeValue } from '../problem/validate.js';
import type { NamedBytes } from './files.js';

const MAX_BYTES = 64 * 2 ** 20;

interface Row {
  readonly line: number;
  readonly cells: string[];
}

/** The number in a cell, with a decimal point or comma, or NaN. */
function numberIn(cell: string): number {
  const plain = cell.replaceAll('−', '-').replace(',', '.');
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
}

/** The rows that are neither blank nor comments, without their trailing empty cells. */
function rowsOf(text: string, file: string): Row[] {
  const lines = text.split(/\r\n?|\n/).map((line) => (/^\s*#|^"?sep=/i.test(line) ? '' : line));
  const last = lines.findLast((line) => line.trim() !== '') ?? '';
  const bare = last.replace(/"[^"]*"/g, '');
  const delimiter = [';', '\t', ','].find((mark) => bare.includes(mark));
  const spaced = !delimiter && /\S +\S/.test(bare);
  const table = spaced ? lines.map((line) => line.trim().replace(/ +/g, ',')) : lines;
  const { data, errors } = Papa.parse<string[]>(table.join('\n'), { delimiter: delimiter ?? ',', newline: '\n' });
  let next = 1;
  const rows = data.map((raw) => {
    const line = next;
    next += raw.join('').split('\n').length;
    const cells = raw.map((cell) => cell.trim());
    return { line, cells: cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1) };
  });
  if (errors.length > 0) throw new InputError(`${errors[0].message}.`, { file, line: rows[errors[0].row ?? 0]?.line });
  return rows.filter(({ cells }) => cells.length > 0);
}

/** Points from a table with one column for each axis, or with a header that names the columns x, y and z. */
export function parsePoints({ name: file, bytes }: NamedBytes, dimension: number): number[][] {
  if (bytes.length > MAX_BYTES) throw new InputError(`A table may have ${MAX_BYTES / 2 ** 20} MiB at most.`, { file });
  if (String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04') {
    throw new InputError('This is a workbook. Save the sheet as CSV.', { file });
  }
  const rows = rowsOf(decodeText(bytes, file), file);
  const header = rows[0]?.cells.every((cell) => Number.isNaN(numberIn(cell))) ? rows.shift() : undefined;
  if (rows.length === 0) throw new InputError('The table has no points.', { file });
  const columns = AXES.slice(0, dimension).map((axis, k) => {
    const column = header?.cells.findIndex((cell) => cell.split(/[\s([/]/)[0].toLowerCase() === axis) ?? k;
    if (column >= 0) return column;
    throw new InputError(`The header has no column "${axis}". Rename one, or remove the header.`, {
      file,
      line: header?.line,
    });
  });
  const width = header?.cells.length ?? dimension;
  return rows.map(({ line, cells }) => {
    if (cells.length > width) {
      const mend =
        'With decimal commas, separate the columns by ";". With further columns, add a header that names x and y.';
      throw new InputError(`The row has ${cells.length} columns, not ${width}. ${mend}`, { file, line });
    }
    return columns.map((column, axis) => {
      const value = numberIn(cells[column] ?? '');
      if (Number.isFinite(value)) return value;
      const found = cells[column] ? describeValue(cells[column]) : 'nothing';
      throw new InputError(`Expected a number for ${AXES[axis]}, but found ${found}.`, { file, line });
    });
  });
}
