import type { Setting } from './design.js';
import { type Combination, combinationsOf, median } from './groups.js';
import { quantityOf } from './quantities.js';
import type { Run } from './run.js';

/** One quantity over the samples of one combination. */
export interface Statistics {
  readonly set: Setting;
  readonly labels: Run['labels'];
  readonly quantity: string;
  /** The runs that gave a value, and those that gave none, which the figures here leave out. */
  readonly count: number;
  readonly failed: number;
  readonly min: number;
  readonly median: number;
  readonly max: number;
  readonly mean: number;
  /** The sample variance, with count − 1. */
  readonly variance: number;
  /** The run with the largest value; for the smallest singular value, the least. */
  readonly worst?: Pick<Run, 'index' | 'sample' | 'set'> & { readonly value: number };
}

export function statisticsOf({ set, labels, members }: Combination, quantity: string): Statistics {
  const found = members
    .map((run) => ({ run, value: quantityOf(run, quantity) }))
    .filter(({ value }) => !Number.isNaN(value))
    .sort((a, b) => a.value - b.value);
  const values = found.map(({ value }) => value);
  const count = values.length;
  const mean = values.reduce((sum, value) => sum + value, 0) / count;
  const worst = found.at(quantity === 'singularValues.smallest' ? 0 : -1);
  return {
    set,
    labels,
    quantity,
    count,
    failed: members.length - count,
    min: values[0] ?? NaN,
    median: median(values),
    max: values.at(-1) ?? NaN,
    mean,
    variance: count > 1 ? values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (count - 1) : NaN,
    worst: worst && { index: worst.run.index, sample: worst.run.sample, set: worst.run.set, value: worst.value },
  };
}

/** The spread of a quantity, such as `errors.max`, over the samples of each combination. */
export const statistics = (runs: readonly Run[], quantity: string): Statistics[] =>
  combinationsOf(runs).map((combination) => statisticsOf(combination, quantity));
