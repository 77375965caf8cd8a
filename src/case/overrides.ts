import { InputError, type KeyPath, suggest } from '../errors.js';
import { describeValue, isRecord } from '../problem/validate.js';
import type { CaseSource } from './source.js';

/** New values by dotted key, such as `{ 'element.order': 8, 'domain.circle.center.0': 0.4 }`. Null removes a key. */
export type Overrides = Readonly<Record<string, unknown>>;

const MAX_STEPS = 64;

function childOf(parent: unknown, step: string | number): unknown {
  const isOwn = typeof parent === 'object' && parent !== null && Object.hasOwn(parent, step);
  return isOwn ? (parent as Record<string, unknown>)[step] : undefined;
}

/** The steps of a dotted key. A name with dots in it is one step if the data have it. `a[0]` is `a.0`. */
export function stepsOf(dotted: string, data: unknown): string[] {
  const words = dotted.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (words.includes('') || words.length > MAX_STEPS) {
    throw new InputError(`${describeValue(dotted)} is not a key. Write one such as element.order.`);
  }
  const steps: string[] = [];
  while (words.length > 0) {
    let count = words.length;
    while (count > 1 && childOf(data, words.slice(0, count).join('.')) === undefined) count--;
    steps.push(words.splice(0, count).join('.'));
    data = childOf(data, steps[steps.length - 1]);
  }
  return steps;
}

function replaced(data: unknown, key: readonly string[], depth: number, value: unknown): unknown {
  if (depth === key.length) return value;
  const step = key[depth];
  const child = (): unknown => replaced(childOf(data, step), key, depth + 1, value);
  if (Array.isArray(data)) {
    if (/^\d+$/.test(step) && Number(step) < data.length) return data.with(Number(step), child());
    throw new InputError(`This is a list of ${data.length}, whose items are numbered from 0.`, { key });
  }
  if (data !== undefined && data !== null && !isRecord(data)) {
    throw new InputError(
      `${key.slice(0, depth).join('.') || 'The case'} is ${describeValue(data)}, which has no keys.`,
      { key },
    );
  }
  const copy: Record<string, unknown> = { ...data, [step]: child() };
  if (value === null && depth === key.length - 1) Reflect.deleteProperty(copy, step);
  return copy;
}

/** A misspelt parameter would be added without effect, and the run would look as if it had been varied. */
function checkParameter(data: unknown, key: readonly string[], overrides: Overrides): void {
  const parameters = childOf(data, 'parameters');
  if (key.length !== 2 || key[0] !== 'parameters' || childOf(parameters, key[1]) !== undefined) return;
  const texts = (value: unknown): unknown[] =>
    typeof value === 'object' && value !== null ? Object.values(value).flatMap(texts) : [value];
  if (texts([data, overrides]).some((text) => typeof text === 'string' && text.split(/[^\p{L}\d_]/u).includes(key[1])))
    return;
  throw new InputError(`The case has no such parameter. ${suggest(key[1], Object.keys(parameters ?? {}))}`.trim(), {
    key,
  });
}

/** A copy of a case's data with some keys replaced, in order. The original is not changed. */
export function applyOverrides(data: unknown, overrides: Overrides): unknown {
  return Object.entries(overrides).reduce((current, [dotted, value]) => {
    const key = stepsOf(dotted, current);
    checkParameter(current, key, overrides);
    return replaced(current, key, 0, value);
  }, data);
}

/** The same for a source. A fault in a replaced key is placed at `origin`, such as `'--set'`, and not in the file. */
export function overrideSource(source: CaseSource, overrides: Overrides, origin: string): CaseSource {
  let data: unknown;
  try {
    data = applyOverrides(source.data, overrides);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file: origin }) : error;
  }
  const paths = Object.keys(overrides).map((dotted) => stepsOf(dotted, data));
  const isReplaced = (key: KeyPath): boolean => {
    const isNew = key.reduce(childOf, source.data) === undefined;
    return paths.some((path) => path.every((step, k) => (k < key.length ? step === `${key[k]}` : isNew)));
  };
  return { data, locate: async (key) => (isReplaced(key) ? { file: origin } : source.locate(key)) };
}
