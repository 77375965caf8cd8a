import Papa from 'papaparse';
import { InputError } from '../errors.js';
import { decodeText } from '../io/text.js';
import { AXES } from '../problem/formula.js';
import { describeValue } from '../problem/validate.js';
import type { NamedBytes } from './files.js';
import { MAX_TABLE_BYTES } from './limits.js';

/** A line that starts with a spreadsheet's error, such as #DIV/0! or #N/A, or with the #### of a narrow column. */
const FAILED_CELL = /^\s*#((¡?[\p{Lu}/0]+[!?]|N\/?[ADV])\s*([,;\t]|$)|#+[,;\t])/u;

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
  const lines = text
    .split(/\r\n?|\n/)
    .map((line) => (/^\s*#|^"?sep=/i.test(line) && !FAILED_CELL.test(line) ? '' : line));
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

const isNumber = (cell: string): boolean => !Number.isNaN(numberIn(cell));

const columnOf = ({ cells }: Row, axis: string): number =>
  cells.findIndex((cell) => cell.split(/[\s([/]/)[0].toLowerCase() === axis);

/** The column of each axis, the number of columns, and the rows below any title and header. */
function layoutOf(
  all: Row[],
  axes: readonly string[],
  file: string,
): { columns: number[]; width: number; rows: Row[] } {
  const firstPoint = all.findIndex(({ cells }) => cells.filter(isNumber).length >= axes.length);
  const above = firstPoint < 0 ? all : all.slice(0, firstPoint);
  const header = above.find((row) => axes.every((axis) => columnOf(row, axis) >= 0));
  if (header) {
    const columns = axes.map((axis) => columnOf(header, axis));
    return { columns, width: header.cells.length, rows: all.slice(all.indexOf(header) + 1) };
  }
  if (all.length > 0 && !all[0].cells.some(isNumber)) {
    const reason = `The header has no column "${axes.find((axis) => columnOf(all[0], axis) < 0)}".`;
    throw new InputError(`${reason} Rename one, or remove the lines above the numbers.`, { file, line: all[0].line });
  }
  // Columns that are empty throughout do not count.
  const filled = new Set<number>();
  for (const { cells } of all) cells.forEach((cell, k) => cell !== '' && filled.add(k));
  const used = [...filled].sort((a, b) => a - b);
  const columns = used.length < axes.length ? axes.map((_, k) => k) : used.slice(0, axes.length);
  return { columns, width: columns[axes.length - 1] + 1, rows: all };
}

/** Refuses what would be read without complaint, but not as it was meant. */
function checkMeaning(rows: Row[], columns: number[], file: string): void {
  const [comma, point] = [',', '.'].map((mark) =>
    rows.find(({ cells }) => columns.some((k) => cells[k].includes(mark))),
  );
  if (comma && point) {
    const reason = `A number has a comma here, and one has a point on line ${point.line}.`;
    throw new InputError(`${reason} Use one decimal mark, and no separator of thousands.`, { file, line: comma.line });
  }
  const { cells, line } = rows[rows.length - 1];
  if (cells.some((cell) => /^((grand )?total|sum):?$/i.test(cell)))
    throw new InputError('This row of totals is not a point. Remove it.', { file, line });
}

function mendOf(cell: string, isFirstRow: boolean): string {
  if (/\d[\s,.'’]\d{3}/.test(cell)) return ' Write it with no separator of thousands.';
  const isUnit = isFirstRow && /^[^\d#]+$/.test(cell);
  return isUnit ? " If this row holds units, remove it: points are in the mesh's own." : '';
}

/** Points from a table with one column for each axis, or with a header that names the columns x, y and z. */
export function parsePoints({ name: file, bytes }: NamedBytes, dimension: number): number[][] {
  if (bytes.length > MAX_TABLE_BYTES)
    throw new InputError(`A table may have ${MAX_TABLE_BYTES / 2 ** 20} MiB at most.`, { file });
  if (String.fromCharCode(...bytes.subarray(0, 4)) === 'PK\x03\x04') {
    throw new InputError('This is a workbook. Save the sheet as CSV.', { file });
  }
  const { columns, width, rows } = layoutOf(rowsOf(decodeText(bytes, file), file), AXES.slice(0, dimension), file);
  if (rows.length === 0) throw new InputError('The table has no points.', { file });
  const points = rows.map(({ line, cells }, k) => {
    if (cells.length > width) {
      const mend =
        'With decimal commas, separate the columns by ";". With further columns, add a header that names x and y.';
      throw new InputError(`The row has ${cells.length} columns, not ${width}. ${mend}`, { file, line });
    }
    return columns.map((column, axis) => {
      const cell = cells[column] ?? '';
      const value = numberIn(cell);
      if (Number.isFinite(value)) return value;
      const reason = `Expected a number for ${AXES[axis]}, but found ${cell ? describeValue(cell) : 'nothing'}.`;
      throw new InputError(reason + mendOf(cell, k === 0), { file, line });
    });
  });
  checkMeaning(rows, columns, file);
  return points;
}
