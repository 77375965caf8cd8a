// Claims about numbers. A NaN fails each of them.
import type { Claim } from './experiment.js';

/** Three digits, or as many as asked for, with an exponent if the number is large or small. */
export function figure(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size === 0 || (size >= 0.01 && size < 10 ** digits - 0.5)) return value.toPrecision(digits);
  return value.toExponential(digits - 1).replace('+', '');
}

const list = (values: number | readonly number[]): readonly number[] => [values].flat();

/** Each of our values lies between two bounds. Several are shown by their range. */
export function between(
  about: string,
  published: string,
  ours: number | readonly number[],
  low: number,
  high: number,
): Claim {
  const values = list(ours);
  const ends = new Set([Math.min(...values), Math.max(...values)].map((value) => figure(value)));
  const [from, to] = [low, high].map((bound) => figure(bound).replace(/\.?0+(?=e)|\.0+$|(\.\d*[1-9])0+$/, '$1'));
  return {
    about,
    published,
    ours: [...ends].join(' to '),
    test: low === -Infinity ? `≤ ${to}` : high === Infinity ? `≥ ${from}` : `${from} to ${to}`,
    holds: values.length > 0 && values.every((value) => value >= low && value <= high),
  };
}

export const atLeast = (about: string, published: string, ours: number | readonly number[], low: number): Claim =>
  between(about, published, ours, low, Infinity);

export const atMost = (about: string, published: string, ours: number | readonly number[], high: number): Claim =>
  between(about, published, ours, -Infinity, high);

/** Our values equal the published ones to a relative tolerance. The pair that agrees least is shown. */
export function agrees(
  about: string,
  published: number | readonly number[],
  ours: number | readonly number[],
  tolerance: number,
  digits = 3,
): Claim {
  const [theirs, mine] = [list(published), list(ours)];
  const gaps = theirs.map((value, k) => Math.abs(mine[k] / value - 1));
  const worst = gaps.findIndex((gap) => Number.isNaN(gap) || gap === Math.max(...gaps));
  return {
    about: theirs.length > 1 ? `${about} (worst of ${theirs.length})` : about,
    published: figure(theirs[worst], digits),
    ours: figure(mine[worst] ?? NaN, digits),
    test: `within ${tolerance >= 1e-4 ? `${Number((100 * tolerance).toPrecision(3))}%` : tolerance.toExponential()}`,
    holds: gaps[worst] <= tolerance,
  };
}

/** The same for a reference that is not the paper's, such as a closed form or another method. */
export function matches(...given: Parameters<typeof agrees>): Claim {
  const claim = agrees(...given);
  return { ...claim, published: 'not in the paper', test: `${claim.test} of ${claim.published}` };
}
