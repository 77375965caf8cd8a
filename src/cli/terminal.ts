import type { Complex } from '../linalg/complex.js';

/** Names come from users' files, and must not steer the terminal. */
const printable = (text: string): string => text.replace(/(?!\n)\p{Cc}/gu, '\ufffd');

export const print = (text: string): void => void process.stdout.write(`${printable(text)}\n`);

/** Warnings and errors go to standard error, so that standard output holds the result alone. */
export const printNote = (text: string): void => void process.stderr.write(`${printable(text)}\n`);

export const printWarnings = (warnings: readonly string[] = []): void =>
  warnings.forEach((warning) => printNote(`warning: ${warning}`));

export const formatJson = (result: unknown): string => `${JSON.stringify(result, undefined, 2)}\n`;

export const printJson = (result: unknown): void => void process.stdout.write(formatJson(result));

/** Rows of cells as aligned columns. */
export function formatTable(rows: readonly (readonly string[])[], indent = ''): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, k) => (widths[k] = Math.max(widths[k] ?? 0, cell.length)));
  return rows.map((row) => (indent + row.map((cell, k) => cell.padEnd(widths[k])).join('   ')).trimEnd()).join('\n');
}

/** A number to some significant digits, with an exponent if it is very large or small. */
export function formatNumber(value: number | Complex, digits: number): string {
  if (typeof value !== 'number')
    return `${formatNumber(value.re, digits)} ${value.im < 0 ? '-' : '+'} ${formatNumber(Math.abs(value.im), digits)}j`;
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? `${rounded}` : rounded.toExponential();
}

/** Whole numbers in groups of three digits. `toLocaleString` takes long to start. */
export const formatCount = (count: number): string => `${count}`.replace(/\B(?=(\d{3})+$)/g, ',');

export const MEASURE_NAMES = ['Count', 'Length', 'Area', 'Volume'];

const ERASE_LINE = '\r\x1b[K';
/** A run shorter than this many milliseconds shows no progress. */
const PATIENCE = 700;
let shownAt: number | undefined;

/** One line, redrawn in place, if standard error is a terminal. */
function showLine(line: string): void {
  const now = performance.now();
  if (now < PATIENCE || now - (shownAt ?? 0) < 100 || !process.stderr.isTTY) return;
  shownAt = now;
  process.stderr.write(ERASE_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
}

export const showProgress = (phase: string, fraction: number): void =>
  showLine(`${phase} ${Math.floor(100 * fraction)}%`);

const BAR_WIDTH = 24;

export const showBar = (fraction: number, text: string): void =>
  showLine(`${'█'.repeat(Math.floor(BAR_WIDTH * fraction)).padEnd(BAR_WIDTH, '░')} ${text}`);

export function clearProgress(): void {
  if (shownAt !== undefined) process.stderr.write(ERASE_LINE);
  shownAt = undefined;
}
