import { InputError, type KeyPath } from '../errors.js';
import { isRecord, mismatch } from '../problem/validate.js';
import { checkSamples, drawSamples, type Samples } from './samples.js';

export const MAX_RUNS = 100_000;
const MAX_LABEL = 72;

/** The values of one key: a list, or values under the names that tables and legends are to show. */
export type Values<T = unknown> = readonly T[] | Readonly<Record<string, T>>;

/** One value for each key. */
export type Setting = Readonly<Record<string, unknown>>;

/** Every combination of `vary`, the last key changing fastest, and for each of them the same random samples. */
export interface Design {
  readonly vary?: Readonly<Record<string, Values>>;
  readonly samples?: Samples;
}

export interface PlannedRun {
  /** Its place in the study, from 0. */
  readonly index: number;
  /** The varied and the drawn values. */
  readonly set: Setting;
  /** The varied values as text. Different values of a key have different labels. */
  readonly labels: Readonly<Record<string, string>>;
  /** The number of its random sample, from 0. */
  readonly sample?: number;
}

/** A value in YAML's flow style, or undefined if it is not small, plain data. */
function flowText(value: unknown, depth = 0): string | undefined {
  if (typeof value === 'function' || ArrayBuffer.isView(value) || depth > 4) return undefined;
  if (typeof value !== 'object' || value === null) return value === Infinity ? 'inf' : String(value);
  const entries = Object.entries(value);
  const parts = entries.slice(0, 16).map(([, entry]) => flowText(entry, depth + 1));
  if (entries.length > 16 || parts.includes(undefined)) return undefined;
  if (Array.isArray(value)) return `[${parts.join(', ')}]`;
  const text = parts.map((part, k) => `${entries[k][0]}: ${part}`).join(', ');
  return depth === 0 && text !== '' ? text : `{${text}}`;
}

function labelled(values: unknown, key: KeyPath): [label: string, value: unknown][] {
  if (!Array.isArray(values) && !isRecord(values)) throw mismatch('a list of values, such as [2, 4, 8]', values, key);
  const entries = Object.entries(values);
  if (entries.length === 0) throw new InputError('There are no values. Give at least one.', { key });
  if (!Array.isArray(values)) {
    if (!entries.every(([name]) => /^(from|to|start|stop|end|step|by|min|max|count|range)$/.test(name))) return entries;
    throw new InputError('A range cannot be given by its ends. List its values, as in [2, 4, 8].', { key });
  }
  const seen = new Set<string>();
  return values.map((value, k) => {
    const text = flowText(value);
    if (text !== undefined && seen.has(text)) {
      throw new InputError(`The value ${text.slice(0, MAX_LABEL)} is listed twice. Keep one.`, { key: [...key, k] });
    }
    if (text !== undefined) seen.add(text);
    return [text !== undefined && text.length <= MAX_LABEL ? text : `#${k + 1}`, value];
  });
}

/** The runs of a study, in order. */
export function planRuns({ vary = {}, samples }: Design): PlannedRun[] {
  if (!isRecord(vary)) throw mismatch('keys with a list of values each', vary, ['vary']);
  const axes = Object.entries(vary).map(([key, values]) => ({ key, values: labelled(values, ['vary', key]) }));
  if (samples !== undefined) checkSamples(samples);
  else if (axes.length === 0) throw new InputError('There is nothing to study. Give "vary", "samples" or both.');
  const both = axes.find(({ key }) => Object.hasOwn(samples?.draw ?? {}, key));
  if (both) throw new InputError('This key is also varied. Keep one.', { key: ['samples', 'draw', both.key] });
  const count = axes.reduce((product, { values }) => product * values.length, samples?.count ?? 1);
  if (count > MAX_RUNS) {
    throw new InputError(`The study has ${count} runs, and the limit is ${MAX_RUNS}. Use fewer values or samples.`);
  }

  const draws = samples ? drawSamples(samples) : [{}];
  return Array.from({ length: count }, (_, index) => {
    let stride = count;
    const chosen = axes.map(({ values }) => values[Math.floor(index / (stride /= values.length)) % values.length]);
    const sample = index % draws.length;
    return {
      index,
      set: { ...Object.fromEntries(axes.map(({ key }, k) => [key, chosen[k][1]])), ...draws[sample] },
      labels: Object.fromEntries(axes.map(({ key }, k) => [key, chosen[k][0]])),
      ...(samples && { sample }),
    };
  });
}
