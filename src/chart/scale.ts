import { escapeText, italic, script, tag, textWidth } from './svg.js';
import { formatNumber, multiples, ticks } from './ticks.js';
import type { Axis, Caption } from './types.js';

export interface Tick {
  readonly value: number;
  readonly markup: string;
  readonly width: number;
}

export interface Scale {
  /** From 0 at the axis' start to 1 at its end; not finite for a value that the axis cannot show. */
  fraction(value: number): number;
  readonly major: readonly Tick[];
  readonly minor: readonly number[];
  readonly title: string;
}

/** The share of an axis left free at each end. */
const MARGIN = 0.06;

function captionMarkup(caption: Caption): string {
  if (typeof caption === 'string') return escapeText(caption);
  const letters = (text: string): string =>
    [...text].map((character) => (/[a-z]/i.test(character) ? italic(character) : escapeText(character))).join('');
  // A script moves the baseline, and the text after it must move it back.
  let shift = 0;
  const run = (markup: string, to: number): string => {
    const dy = to - shift;
    shift = to;
    return tag('tspan', { dy: dy || undefined, 'font-size': to === 0 ? undefined : 10 }, markup);
  };
  const mathematics = (text: string): string[] =>
    (text.match(/[\^_].|[^^_]+/gu) ?? []).map((part) =>
      /^[\^_]/.test(part) ? run(letters(part.slice(1)), part[0] === '^' ? -5 : 3) : run(letters(part), 0),
    );
  return caption.tex
    .split('$')
    .flatMap((part, k) => (k % 2 === 1 ? mathematics(part) : part && run(escapeText(part), 0)))
    .join('');
}

const plainTick = (value: number, text: string): Tick => ({ value, markup: escapeText(text), width: textWidth(text) });

/** The tick for m × 10ᵉ. */
function powerTick(m: number, e: number): Tick {
  const [base, exponent] = [m === 1 ? '10' : `${m}×10`, formatNumber(e, 3)];
  const width = textWidth(base) + textWidth(exponent, 10);
  return { value: m * 10 ** e, markup: base + script('super', exponent, ''), width };
}

function logTicks(low: number, high: number, count: number): Pick<Scale, 'major' | 'minor'> {
  const decades = multiples(1, Math.floor(low), high);
  const within = (mantissas: number[]): { m: number; e: number }[] =>
    decades
      .flatMap((e) => mantissas.map((m) => ({ m, e })))
      .filter(({ m, e }) => e + Math.log10(m) >= low && e + Math.log10(m) <= high);
  const digits = [1, 2, 3, 4, 5, 6, 7, 8, 9];
  const minor = within(high - low > 9 ? [1] : digits).map(({ m, e }) => m * 10 ** e);
  if (high - low >= 2) {
    const major = multiples(Math.ceil((high - low) / (count + 1)), low, high).map((e) => powerTick(1, e));
    return { major, minor };
  }
  const chosen = within([1, 2, 5]).length >= 3 ? within([1, 2, 5]) : within([1, 2, 3, 4, 6, 8]);
  const isPlain = low > -3 && high < 4;
  const tick = ({ m, e }: { m: number; e: number }): Tick =>
    isPlain ? plainTick(m * 10 ** e, formatNumber(m * 10 ** e, 1)) : powerTick(m, e);
  return { major: chosen.map(tick), minor };
}

/** An axis that spans the values, with at most about `count` labels. */
export function scaleOf({ label, scale, categories }: Axis, values: readonly number[], count: number): Scale {
  const title = captionMarkup(label);
  if (categories) {
    const major = categories.map((name, k) => plainTick(k, name));
    return { fraction: (value) => (value + 0.5) / categories.length, major, minor: [], title };
  }
  const position = scale === 'log' ? Math.log10 : (value: number): number => value;
  const shown = values.map(position).filter(Number.isFinite);
  const [min, max] = [Math.min, Math.max].map((pick) => shown.reduce((a, b) => pick(a, b), shown[0] ?? 0));
  // A logarithmic axis spans at least a factor of 3; a linear one, more than round-off.
  const least = scale === 'log' ? 0.5 : max - min > 1e-13 * Math.abs(max) ? 0 : Math.abs(max) / 5 || 2;
  const pad = Math.max(MARGIN * (max - min), (least - (max - min)) / 2);
  const [low, high] = [min - pad, max + pad];
  const fraction = (value: number): number => (position(value) - low) / (high - low);
  if (scale === 'log') return { fraction, title, ...logTicks(low, high, count) };

  const found = ticks(low, high, shown.every(Number.isInteger) ? Math.min(count, high - low) : count);
  const major = found.values.map((value, k) => plainTick(value, found.labels[k]));
  return { fraction, major, minor: [], title: found.title(title) };
}
