import { marker, strokeOf, type StyledSeries } from './marks.js';
import { escapeText, label, pathData, tag, textWidth } from './svg.js';

const SIZE = 12;
const LINE = 16;
const SYMBOL = 32;

/** Text broken at spaces, or anywhere in a word too long, into lines of at most the given width. */
export function wrap(text: string, width: number, size = SIZE): string[] {
  const lines = [''];
  const pieces = text.split(/(?<= )/).flatMap((word) => (textWidth(word, size) > width ? [...word] : word));
  for (const piece of pieces) {
    if (lines.at(-1) !== '' && textWidth(lines.at(-1) + piece.trimEnd(), size) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines.map((line) => line.trimEnd());
}

interface Entry {
  readonly name: string;
  symbol(x: number, y: number): string;
}

function entriesOf(series: readonly StyledSeries[], hollow?: string): Entry[] {
  const entries = series.flatMap((one): Entry[] => {
    const line = (x: number, y: number): string =>
      one.line === 'none' ? '' : tag('path', { d: pathData([[x - 12, y, x + 12, y]]), ...strokeOf(one) });
    return one.name ? [{ name: one.name, symbol: (x, y) => line(x, y) + marker(x, y, one.style) }] : [];
  });
  if (!hollow || !series.some(({ points }) => points.some((point) => point.hollow))) return entries;
  return [...entries, { name: hollow, symbol: (x, y) => marker(x, y, 0, true, '#555555') }];
}

/** A legend in as many columns as fit, centred in a strip under the chart, where it can hide no data. */
export function legendOf(
  series: readonly StyledSeries[],
  hollow: string | undefined,
  strip: { readonly top: number; readonly width: number },
): { markup: string; height: number } {
  const room = strip.width - 16;
  const entries = entriesOf(series, hollow).map((entry) => ({ ...entry, lines: wrap(entry.name, room - SYMBOL) }));
  if (entries.length === 0) return { markup: '', height: 0 };
  const widths = entries.map(({ lines }) => SYMBOL + 6 + Math.max(...lines.map((line) => textWidth(line, SIZE))));
  const columnWidths = (count: number): number[] =>
    Array.from({ length: count }, (_, column) => Math.max(...widths.filter((_, k) => k % count === column)));
  const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
  let count = Math.min(entries.length, 6);
  while (count > 1 && sum(columnWidths(count)) > room) count--;
  const columns = columnWidths(count);

  let [top, bottom] = [strip.top, strip.top];
  const marks = entries.map(({ symbol, lines }, k) => {
    if (k % count === 0) top = bottom;
    bottom = Math.max(bottom, top + LINE * lines.length);
    const x = (strip.width - sum(columns)) / 2 + sum(columns.slice(0, k % count));
    const texts = lines.map((line, row) => label(x + SYMBOL, top + 12 + row * LINE, 'start', escapeText(line)));
    return symbol(x + 14, top + 8) + texts.join('');
  });
  return { markup: tag('g', { class: 'legend', 'font-size': SIZE }, ...marks), height: bottom - strip.top + 6 };
}
