import jsep from 'jsep';
import type { Token } from './tokens.js';

/** The part of jsep's syntax trees that formulas use. An identifier is `t` and the index of its token. */
export type Tree =
  | { type: 'Identifier'; name: string }
  | { type: 'UnaryExpression'; operator: string; argument: Tree }
  | { type: 'BinaryExpression'; operator: string; left: Tree; right: Tree }
  | { type: 'ConditionalExpression'; test: Tree; consequent: Tree; alternate: Tree }
  | { type: 'CallExpression'; callee: { name: string }; arguments: Tree[] };

/** Plain brackets become a call of this name, because jsep would otherwise read (-y)^2 and -y^2 alike. */
export const BRACKETS = 'group';

const GRAMMAR = {
  // prettier-ignore
  binary_ops: { '||': 1, '&&': 2, '==': 3, '!=': 3, '<': 4, '>': 4, '<=': 4, '>=': 4, '+': 5, '-': 5, '*': 6, '/': 6, '^': 7 },
  unary_ops: { '-': 1, '+': 1, '!': 1 },
  right_associative: new Set(['^']),
  max_binop_len: 2,
  max_unop_len: 1,
};

/** The tree of well-formed tokens. jsep's grammar is global, so that of the host program is put back afterwards. */
export function treeOf(tokens: readonly Token[]): Tree {
  const words = tokens.map(({ kind, text }, index) => {
    if (kind !== 'symbol') return `t${index}`;
    return text === '(' && tokens[index - 1]?.kind !== 'name' ? `${BRACKETS}(` : text;
  });
  const { Jsep } = jsep as unknown as { Jsep: Record<string, unknown> };
  const hostGrammar = Object.fromEntries(Object.keys(GRAMMAR).map((key) => [key, Jsep[key]]));
  Object.assign(Jsep, GRAMMAR);
  try {
    return jsep(words.join(' ')) as unknown as Tree;
  } finally {
    Object.assign(Jsep, hostGrammar);
  }
}
