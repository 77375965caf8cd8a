import { InputError } from '../errors.js';
import { isName, tokenize } from '../expression/tokens.js';
import { formula, type Formula } from '../problem/formula.js';
import { isExactWord } from '../problem/resolve.js';
import { mismatch } from '../problem/validate.js';
import { anything, type Decoder, named, under } from './decode.js';

const MAX_PARAMETERS = 1000;
const schema = { type: ['number', 'string'] };

/** A number, or a formula of the parameters. */
export const number: Decoder<number> = {
  schema,
  read(value, key, { parameters }) {
    if (typeof value !== 'number' && typeof value !== 'string') throw mismatch('a number', value, key);
    const result = typeof value === 'number' ? value : under(key, () => formula(value, { parameters })).constant;
    if (result === undefined) {
      throw new InputError('This is one number, so it may depend on parameters but not on the position.', { key });
    }
    if (Number.isNaN(result)) throw new InputError('The value is not a number, as with 0/0 or sqrt(-1).', { key });
    return result;
  },
};

/** A formula such as 0.3/0.1 may miss its whole number by round-off. */
export const wholeNumber = (least: number): Decoder<number> => ({
  schema: { type: ['integer', 'string'], minimum: least },
  read(value, key, scope) {
    const result = number.read(value, key, scope);
    const whole = Math.round(result);
    if (whole >= least && Math.abs(result - whole) <= 1e-12 * whole) return whole;
    throw mismatch(`a whole number of at least ${least}`, result, key);
  },
});

/** A formula of the parameters and the position. */
export const field: Decoder<Formula> = {
  schema,
  read(value, key, scope) {
    if (isExactWord(value)) throw new InputError('Only the value or flux of a boundary can be "exact".', { key });
    if (typeof value !== 'number' && typeof value !== 'string') throw mismatch('a number or a formula', value, key);
    return under(key, () => formula(typeof value === 'string' ? value : `${number.read(value, [], scope)}`, scope));
  },
};

export const boundaryDatum: Decoder<Formula | 'exact'> = {
  schema,
  read: (value, key, scope) => (isExactWord(value) ? 'exact' : field.read(value, key, scope)),
};

/** The values of the parameters, which may refer to one another in any order. */
export function resolveParameters(data: unknown): Record<string, number> {
  const given = named(anything).read(data, ['parameters'], {});
  const names = Object.keys(given);
  if (names.length > MAX_PARAMETERS) {
    throw new InputError(`There are ${names.length}, and the limit is ${MAX_PARAMETERS}.`, { key: ['parameters'] });
  }
  // Every name is there from the start, so that a misspelt one is matched against them all.
  const parameters = Object.fromEntries(names.map((name) => [name, NaN]));
  const resolve = (name: string, waiting: readonly string[]): void => {
    if (!Number.isNaN(parameters[name])) return;
    const [value, key] = [given[name], ['parameters', name]];
    if (!isName(name) || isExactWord(name)) {
      throw new InputError('A name has letters, digits and "_", starts with no digit, and is not "exact".', { key });
    }
    if (waiting.includes(name)) {
      const cycle = [...waiting.slice(waiting.indexOf(name)), name].join(' → ');
      throw new InputError(`The parameter depends on itself: ${cycle}. Give one of these a number.`, { key });
    }
    const tokens = typeof value === 'string' ? under(key, () => tokenize(value)) : [];
    tokens.forEach(({ text }, k) => {
      if (Object.hasOwn(given, text) && tokens[k + 1]?.text !== '(') resolve(text, [...waiting, name]);
    });
    parameters[name] = number.read(value, key, { parameters });
  };
  for (const name of names) resolve(name, []);
  return parameters;
}
