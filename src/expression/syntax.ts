import { InputError } from '../errors.js';
import { formulaError, MAX_DEPTH, type Token } from './tokens.js';
import { FUNCTIONS } from './vocabulary.js';

/** The whole formula, or what stands in one pair of brackets. */
interface Group {
  readonly at: number;
  /** The function whose arguments these are. */
  readonly callee?: Token;
  /** The indices of its commas among the tokens. */
  readonly commas: number[];
  /** Each `?` that still waits for its `:`. */
  readonly questions: Token[];
  /** The depth outside it. */
  readonly depth: number;
}

/** `0,5`, if the comma at this index stands tight between two numbers of which the first is whole. */
function decimalComma(tokens: readonly Token[], index: number): string | undefined {
  const [before, comma, after] = tokens.slice(index - 1, index + 2);
  const tight = before.at + before.text.length === comma.at && after?.at === comma.at + 1;
  return tight && /^\d+,\d/.test(`${before.text},${after.text}`) ? `${before.text},${after.text}` : undefined;
}

function pointMend(number: string): string {
  const [decimal, grouped] = [number.replace(',', '.'), number.replace(',', '')];
  const meant = number.includes('.')
    ? grouped
    : /^[1-9]\d{0,2},\d{3}$/.test(number)
      ? `${decimal} or ${grouped}`
      : decimal;
  return `Write decimals with a point and no thousands separator: ${meant}.`;
}

/** What was likely meant by two operands side by side. `rest` is the formula from the second on. */
function adjacentMend(first: Token, second: string, rest: string): string {
  if (FUNCTIONS.has(first.text)) return `Put the argument in brackets: ${first.text}(${second}).`;
  if (first.kind === 'number' && /^_?\d{3}(?!\d)/.test(rest)) return 'Write numbers with no thousands separator.';
  const exponent = first.kind === 'number' && /^d([-+]?\d+)/i.exec(rest)?.[1];
  const product = `write ${first.text}*${second}${second === '(' ? '…)' : ''}`;
  if (exponent) return `For an exponent, write ${first.text}e${exponent}. To multiply, ${product}.`;
  return `To multiply, ${product}.${first.kind === 'number' ? ' Numbers take no units.' : ''}`;
}

function checkArguments(formula: string, tokens: readonly Token[], callee: Token, commas: number[]): void {
  const builtin = FUNCTIONS.get(callee.text);
  const count = commas.length + 1;
  if (!builtin || count === builtin.arity) return;
  const doubtful = commas.find((index) => decimalComma(tokens, index));
  const mend = doubtful === undefined ? '' : pointMend(decimalComma(tokens, doubtful) as string);
  if (count < builtin.arity || !builtin.variadic) {
    const wanted = `${builtin.arity}${builtin.variadic ? ' or more' : ''} argument${builtin.arity > 1 ? 's' : ''}`;
    throw formulaError(formula, callee.at, `${callee.text} takes ${wanted}, but has ${count}`, mend);
  }
  // In max(0,5, x) the two commas are spaced differently, so they probably mean different things.
  if (doubtful !== undefined && commas.some((index) => tokens[index + 1].at > tokens[index].at + 1)) {
    throw formulaError(formula, tokens[doubtful].at, 'Ambiguous comma', `${mend} Between arguments, add a space.`);
  }
}

/** Refuses every sequence of tokens that is no formula, with the place and the mend, which jsep does not give. */
export function checkSyntax(formula: string, tokens: readonly Token[]): void {
  if (tokens.length === 0) throw new InputError('The formula is empty.');
  const groups: Group[] = [{ at: 0, commas: [], questions: [], depth: 0 }];
  const checkAnswered = ({ questions }: Group): void => {
    if (questions.length > 0) throw formulaError(formula, questions[0].at, '"?" has no ":"', 'Write c ? a : b.');
  };
  let wantsOperand = true;
  let depth = 0;
  let signs = 0;
  for (const [index, token] of tokens.entries()) {
    const { kind, text, at } = token;
    const previous = tokens[index - 1];
    const group = groups[groups.length - 1];
    const refuse = (cause: string, mend?: string): InputError => formulaError(formula, at, cause, mend);
    const calls = text === '(' && previous?.kind === 'name';

    if (kind !== 'symbol' || text === '(') {
      if (!wantsOperand && !calls)
        throw refuse(`An operator is missing before "${text}"`, adjacentMend(previous, text, formula.slice(at)));
      wantsOperand = text === '(';
      if (wantsOperand)
        groups.push({ at, callee: calls ? previous : undefined, commas: [], questions: [], depth: depth++ });
      signs = 0;
    } else if (wantsOperand) {
      if (!['-', '+', '!'].includes(text)) throw refuse(`A value is missing before "${text}"`);
      signs++;
    } else if (text === ')') {
      if (groups.length === 1) throw refuse('")" has no "("');
      checkAnswered(group);
      if (group.callee) checkArguments(formula, tokens, group.callee, group.commas);
      depth = group.depth;
      groups.pop();
    } else {
      if (text === '!') throw refuse('Unexpected "!"', 'It means "not", and there is no factorial.');
      if (text === '^' && FUNCTIONS.has(previous.text) && tokens[index + 2]?.text === '(') {
        throw refuse('A function cannot be raised to a power', `Write ${previous.text}(…)^${tokens[index + 1].text}.`);
      }
      if (text === ',') {
        const number = decimalComma(tokens, index);
        if (!group.callee) throw refuse('Unexpected ","', number ? pointMend(number) : 'A formula has one value.');
        checkAnswered(group);
        group.commas.push(index);
      }
      if (text === '?') {
        group.questions.push(token);
        depth++;
      }
      if (text === ':' && !group.questions.pop()) throw refuse('":" has no "?"', 'Write c ? a : b.');
      wantsOperand = true;
    }
    if (depth + signs > MAX_DEPTH) throw refuse(`Nesting passes the limit of ${MAX_DEPTH} levels`);
  }
  const last = tokens[tokens.length - 1];
  if (wantsOperand) throw formulaError(formula, last.at, `A value is missing after "${last.text}"`);
  if (groups.length > 1) throw formulaError(formula, groups[groups.length - 1].at, '"(" is never closed', 'Add ")".');
  checkAnswered(groups[0]);
}
