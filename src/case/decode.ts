import { InputError, type KeyPath, suggest } from '../errors.js';
import type { FormulaOptions } from '../problem/formula.js';
import { describeValue, isRecord, mismatch } from '../problem/validate.js';

/** Checks one part of a case and gives its value. It stops at the first fault, which it describes in full. */
export interface Decoder<T> {
  /** What it accepts, in JSON Schema. */
  readonly schema: object;
  read(value: unknown, key: KeyPath, scope: FormulaOptions): T;
}

export type Decoded<D> = D extends Decoder<infer T> ? T : never;
type Fields = Readonly<Record<string, Decoder<unknown>>>;
type DecodedFields<F> = { readonly [K in keyof F]: Decoded<F[K]> };

/** Exactly one of the keys of F. */
type Choice<F> = { [K in keyof F]: DecodedFields<Pick<F, K>> }[keyof F];

/** Runs a library call, and puts `key` before the key of any fault that it finds. */
export function under<R>(key: KeyPath, work: () => R): R {
  try {
    return work();
  } catch (error) {
    throw error instanceof InputError ? error.at({ key: [...key, ...(error.place.key ?? [])] }) : error;
  }
}

export const anything: Decoder<unknown> = { schema: {}, read: (value) => value };

/** Some text. A number counts, since YAML reads a name such as 3 as one. */
export const text: Decoder<string> = {
  schema: { type: ['string', 'number'] },
  read(value, key) {
    if (typeof value === 'number' || (typeof value === 'string' && value.trim() !== '')) return `${value}`;
    throw mismatch('some text', value, key);
  },
};

export const word = <const W extends string>(words: readonly W[]): Decoder<W> => ({
  schema: { enum: words },
  read(value, key) {
    if (words.includes(value as W)) return value as W;
    if (typeof value !== 'string') throw mismatch(words.map((name) => `"${name}"`).join(' or '), value, key);
    throw new InputError(`Unknown value ${describeValue(value)}. ${suggest(value, words)}`, { key });
  },
});

export const list = <T>(item: Decoder<T>, example: string): Decoder<T[]> => ({
  schema: { type: 'array', items: item.schema },
  read(value, key, scope) {
    if (!Array.isArray(value)) throw mismatch(`a list such as ${example}`, value, key);
    return value.map((entry, k) => item.read(entry, [...key, k], scope));
  },
});

/** One decoder or the other, by the form of the value, so that a fault is reported for the one that was meant. */
export const either = <A, B>(
  isFirst: (value: unknown) => boolean,
  first: Decoder<A>,
  second: Decoder<B>,
): Decoder<A | B> => ({
  schema: { anyOf: [first.schema, second.schema] },
  read: (value, key, scope) => (isFirst(value) ? first : second).read(value, key, scope),
});

/** Why YAML made a key of something that was not meant as one. */
function strayKeyMend(name: string, value: unknown): string | undefined {
  if (value !== null) return undefined;
  if (/^[^()]*\)/.test(name) || /^[^:]*[-+*/^(]/.test(name.replace(/^\w+-\w+$/, ''))) {
    return 'Inside { }, a comma ends the value: put quotes around a formula that has one.';
  }
  if (/^\d/.test(name)) return 'Inside { }, a comma ends the value: write decimals with a point.';
  return /[:=]/.test(name) ? `Write a colon and a space after a key: ${name.replace(/\s*[:=]\s*/, ': ')}.` : undefined;
}

/** Values under names of the user's choosing. */
export const named = <T>(item: Decoder<T>): Decoder<Record<string, T>> => ({
  schema: { type: 'object', additionalProperties: item.schema },
  read(value, key, scope) {
    if (!isRecord(value)) throw mismatch('names with a value each, as name: value', value, key);
    const entries = Object.entries(value);
    for (const [name, entry] of entries) {
      const mend = strayKeyMend(name, entry);
      if (mend) throw new InputError(`This key has no value. ${mend}`, { key: [...key, name] });
    }
    return Object.fromEntries(entries.map(([name, entry]) => [name, item.read(entry, [...key, name], scope)]));
  },
});

/** Whether a JSON Schema, or one of its alternatives, has a key. */
const ownsKey = ({ properties = {}, anyOf = [] }: { properties?: object; anyOf?: object[] }, name: string): boolean =>
  Object.hasOwn(properties, name) || anyOf.some((schema) => ownsKey(schema, name));

/** Fixed keys, of which the first set must be there. */
export function record<R extends Fields, O extends Fields = Record<never, never>>(
  required: R,
  optional?: O,
): Decoder<DecodedFields<R> & Partial<DecodedFields<O>>> {
  const fields: Fields = { ...required, ...optional };
  const names = Object.keys(fields);
  const properties = Object.fromEntries(names.map((name) => [name, fields[name].schema]));
  return {
    schema: { type: 'object', properties, required: Object.keys(required), additionalProperties: false },
    read(value, key, scope) {
      if (!isRecord(value)) throw mismatch(`keys from { ${names.join(', ')} }`, value, key);
      const given = Object.keys(value).filter((name) => value[name] !== undefined);
      const unknown = given.find((name) => !names.includes(name));
      if (unknown !== undefined) {
        const owner = names.find((name) => ownsKey(properties[name], unknown));
        const mend =
          strayKeyMend(unknown, value[unknown]) ?? (owner ? `It belongs under "${owner}".` : suggest(unknown, names));
        throw new InputError(`Unknown key. ${mend}`, { key: [...key, unknown] });
      }
      const missing = Object.keys(required).find((name) => !given.includes(name));
      if (missing !== undefined) throw new InputError(`The key "${missing}" is missing.`, { key });
      const entries = given.map((name) => [name, fields[name].read(value[name], [...key, name], scope)]);
      return Object.fromEntries(entries);
    },
  };
}

/** Exactly one key of the first set, which says what kind of thing this is, and any of the second. */
export function choice<K extends Fields, O extends Fields = Record<never, never>>(
  kinds: K,
  optional?: O,
): Decoder<Choice<K> & Partial<DecodedFields<O>>> {
  const all = record({}, { ...kinds, ...optional });
  const names = Object.keys(kinds);
  return {
    schema: { ...all.schema, oneOf: names.map((name) => ({ required: [name] })) },
    read(value, key, scope) {
      const expected = `one of the keys ${names.join(', ')}, as { ${names[0]}: … }`;
      if (!isRecord(value)) throw mismatch(expected, value, key);
      const [first, second] = Object.keys(value).filter((name) => names.includes(name) && value[name] !== undefined);
      if (second) throw new InputError(`Give either "${first}" or "${second}", not both.`, { key: [...key, second] });
      const decoded = all.read(value, key, scope);
      if (!first) throw new InputError(`Expected ${expected}.`, { key });
      return decoded as Choice<K> & Partial<DecodedFields<O>>;
    },
  };
}
