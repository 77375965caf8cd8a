// Numbers as the tables of results show them.
import { formatNumber } from '../../chart/ticks.js';
import type { Complex } from '../../linalg/complex.js';

type Amount = number | Complex;

export function formatAmount(value: Amount, digits: number): string {
  if (typeof value === 'number') return formatNumber(value, digits);
  return `${formatNumber(value.re, digits)} ${value.im < 0 ? '−' : '+'} ${formatNumber(Math.abs(value.im), digits)}j`;
}

export const full = (value: Amount): string => formatAmount(value, 10);
export const rough = (value: Amount): string => formatAmount(value, 3);
export const vector = (values: readonly Amount[]): string =>
  `(${values.map((value) => formatAmount(value, 7)).join(', ')})`;

/** The rows whose number is known. Each is a name and a number. */
export const known = (format: typeof full, rows: [string, Amount | undefined][]): string[][] =>
  rows.flatMap(([name, value]) => (value === undefined ? [] : [[name, format(value)]]));
