import { script } from './svg.js';

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

/** The multiples of a step from `min` to `max`, ends included to round-off. */
export function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step - 1e-6);
  return Array.from({ length: Math.floor(max / step + 1e-6) - first + 1 }, (_, k) => (first + k) * step);
}

const withMinus = (text: string): string => text.replaceAll('-', '−');

/** A number in a caption, to at most so many significant digits. */
export function formatNumber(value: number, digits: number): string {
  const rounded = Number(value.toPrecision(digits));
  const plain = rounded === 0 || (Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e6);
  return withMinus(plain ? `${rounded}` : rounded.toExponential().replace('+', ''));
}

export interface Ticks {
  readonly values: readonly number[];
  readonly labels: readonly string[];
  /** The axis title for a quantity, with the offset and the power of ten that the labels leave out. */
  title(quantity: string): string;
}

/** At most about `count` round values from `min` to `max`, with short labels. */
export function ticks(min: number, max: number, count: number): Ticks {
  if (min === max) return { values: [min], labels: [formatNumber(min, 6)], title: (quantity) => quantity };
  let step = roundStep((max - min) / count);
  while (multiples(step, min, max).length < 2) step = roundStep(step / 2.5);
  const values = multiples(step, min, max);
  const coarse = 10 * roundStep(max - min);
  const offset = Math.abs(min) > 1e5 * step ? Math.round(min / coarse) * coarse : 0;
  const magnitude = Math.floor(Math.log10(Math.max(...values.map((value) => Math.abs(value - offset)))) + 1e-6);
  const exponent = magnitude < -2 || magnitude > 3 ? magnitude : 0;
  const decimals = Math.max(0, exponent - Math.floor(Math.log10(step) + 1e-6));
  const labels = values.map((value) => {
    const steps = Math.round((value - offset) / step);
    return withMinus(((steps * step) / 10 ** exponent + 0).toFixed(decimals));
  });
  const shift = offset === 0 ? '' : ` ${offset > 0 ? '−' : '+'} ${formatNumber(Math.abs(offset), 15)}`;
  const power = exponent === 0 ? '' : `\u2002(×10${script('super', withMinus(`${exponent}`), ')')}`;
  return { values, labels, title: (quantity) => quantity + shift + power };
}
