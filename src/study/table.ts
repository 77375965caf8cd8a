/** Text, a number, an error on the round-off floor, or nothing. NaN is nothing too. */
export type Cell = string | number | { readonly value: number; readonly floor: true } | null;

/** The heading of a column, and how its cells are written. */
export interface Column {
  readonly name: string;
  /** What it belongs to, for formats in which a column's neighbours do not tell. */
  readonly of?: string;
  /** The name as LaTeX source, which is not escaped. */
  readonly latex?: string;
  /** Numbers as 1.23e-4 (`scientific`), 2.98 (`rate`), whole (`count`), or to 3 (`rough`) or 8 (`general`) digits. */
  readonly format: 'text' | 'scientific' | 'rate' | 'count' | 'rough' | 'general';
}

/** A table as plain data, for the `format…` functions. */
export interface Table {
  /** For a file. */
  readonly name: string;
  readonly title: string;
  readonly columns: readonly Column[];
  readonly rows: readonly (readonly Cell[])[];
}

export const FLOOR_MARK = '†';
export const FLOOR_NOTE = 'On the round-off floor, and left out of the rates.';

export const isFloor = (cell: Cell): cell is Exclude<Cell, string | number | null> =>
  typeof cell === 'object' && cell !== null;

export const hasFloor = ({ rows }: Table): boolean => rows.some((row) => row.some(isFloor));

/** A cell as people read it, without its mark. */
export function cellText(cell: Cell, { format }: Column): string {
  if (typeof cell === 'string') return cell;
  const value = isFloor(cell) ? cell.value : cell;
  if (value === null || Number.isNaN(value)) return '';
  if (format === 'scientific') return value.toExponential(2).replace('+', '');
  if (format === 'rate') return value.toFixed(2).replace(/^-(0\.00)$/, '$1');
  if (format === 'count') return `${Math.round(value)}`;
  const digits = format === 'rough' ? 3 : 8;
  const isPlain = value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 10 ** digits);
  const text = isPlain ? value.toPrecision(digits) : value.toExponential(digits - 1).replace('+', '');
  return format === 'rough' ? text : text.replace(/\.0+(?=e|$)|(\.\d*[1-9])0+(?=e|$)/, '$1');
}
