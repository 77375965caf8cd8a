import { InputError } from '../errors.js';

export const MAX_LENGTH = 100_000;
export const MAX_DEPTH = 200;

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol';
  /** In its plain spelling: `^` for `**`, `-` for `−`. */
  readonly text: string;
  /** Where it starts in the formula, from 0. */
  readonly at: number;
}

/** A fault that quotes the formula, or the part of a long one around the place. */
export function formulaError(formula: string, at: number, cause: string, mend = ''): InputError {
  const [from, to] = formula.length <= 80 ? [0, 80] : [Math.max(0, at - 30), at + 30];
  const excerpt = formula.slice(from, to).replace(/[\s\p{Cc}]/gu, ' ');
  const quoted = `"${from > 0 ? '…' : ''}${excerpt}${to < formula.length ? '…' : ''}"`;
  return new InputError(`${cause} at character ${at + 1} of ${quoted}. ${mend}`.trimEnd());
}

const NAME = /[\p{L}_][\p{L}\p{M}\d_₀-₉]*/u;
const TOKEN = new RegExp(
  [
    /(?<space>[\s\u200b]+)/u,
    /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][-+−–]?\d+)?)/u,
    /(?<raised>[⁻⁺]?[⁰¹²³⁴-⁹]+)/u,
    { source: `(?<name>${NAME.source}|∞)` },
    /(?<symbol>\*\*|[<>=!]=|&&|\|\||[-+*/^<>!?:(),−–×·⋅∗÷≤≥≠])/u,
  ]
    .map(({ source }) => source)
    .join('|'),
  'uy',
);

/** Whether a formula could refer to something by this name. */
export const isName = (text: string): boolean => NAME.exec(text)?.[0] === text;

// prettier-ignore
const SPELLINGS: Readonly<Record<string, string>> = {
  '**': '^', '−': '-', '–': '-', '×': '*', '·': '*', '⋅': '*', '∗': '*', '÷': '/', '≤': '<=', '≥': '>=', '≠': '!=',
};

const MENDS: readonly (readonly [characters: string, mend: string])[] = [
  ['=', 'Write only the right-hand side of an equation, and == to compare.'],
  ['%', 'Write mod(a, b) for a remainder.'],
  ['&', 'Write && for "and".'],
  ['|', 'Write abs(a) for a magnitude, and || for "or".'],
  ['[]{}', 'Use round brackets.'],
  ['√', 'Write sqrt(a).'],
  ['°', 'Angles are in radians: multiply degrees by pi/180.'],
  [';', 'Separate arguments with commas, and write decimals with a point.'],
  ['.', 'A point belongs only in a number. Functions and constants have plain names, such as sin and pi.'],
  ['\\', 'Write names without a backslash.'],
];

export function tokenize(formula: string): Token[] {
  if (formula.length > MAX_LENGTH) {
    throw new InputError(`The formula has ${formula.length} characters, and the limit is ${MAX_LENGTH}.`);
  }
  const tokens: Token[] = [];
  for (let at = 0; at < formula.length; at = TOKEN.lastIndex) {
    TOKEN.lastIndex = at;
    const groups = TOKEN.exec(formula)?.groups;
    if (!groups) {
      const character = String.fromCodePoint(formula.codePointAt(at) as number);
      const mend = MENDS.find(([characters]) => characters.includes(character))?.[1];
      throw formulaError(formula, at, `Unexpected ${JSON.stringify(character)}`, mend);
    }
    const { number, raised, name, symbol } = groups;
    if (name) tokens.push({ kind: 'name', text: name, at });
    if (symbol) tokens.push({ kind: 'symbol', text: SPELLINGS[symbol] ?? symbol, at });
    if (raised) tokens.push({ kind: 'symbol', text: '^', at });
    if (number || raised)
      tokens.push({ kind: 'number', text: (number ?? raised).normalize('NFKC').replace(/[−–]/, '-'), at });
  }
  return tokens;
}
