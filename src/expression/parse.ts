import { InputError, suggest } from '../errors.js';
import { add, apply, divide, type Expression, literal, multiply, negate, subtract } from './expression.js';
import { checkSyntax } from './syntax.js';
import { formulaError, MAX_DEPTH, type Token, tokenize } from './tokens.js';
import { BRACKETS, type Tree, treeOf } from './tree.js';
import { CONSTANTS, FUNCTIONS } from './vocabulary.js';

/** What the names in a formula stand for. They hide built-in constants of the same name. A `Map` will do. */
export interface Scope {
  get(name: string): Expression | undefined;
  keys(): Iterable<string>;
}

const not = (a: Expression): Expression => apply('equal', a, 0);

const BINARY: Readonly<Record<string, (a: Expression, b: Expression) => Expression>> = {
  '+': add,
  '-': subtract,
  '*': multiply,
  '/': divide,
  '<': (a, b) => apply('less', a, b),
  '>': (a, b) => apply('less', b, a),
  '<=': (a, b) => apply('atMost', a, b),
  '>=': (a, b) => apply('atMost', b, a),
  '==': (a, b) => apply('equal', a, b),
  '!=': (a, b) => not(apply('equal', a, b)),
  '&&': (a, b) => apply('select', a, not(not(b)), 0),
  '||': (a, b) => apply('select', a, 1, not(not(b))),
};

const isInequality = (operator: string): boolean => operator[0] === '<' || operator[0] === '>';

/** Reads a formula. Throws an `InputError` that quotes it and gives the position of the fault. */
export function parse(formula: string, scope: Scope): Expression {
  const tokens = tokenize(formula);
  checkSyntax(formula, tokens);
  const tokenOf = ({ name }: { name: string }): Token => tokens[Number(name.slice(1))];

  function operand({ kind, text, at }: Token): Expression {
    if (kind === 'number') return literal(Number(text));
    const constant = CONSTANTS.get(text);
    const meaning = scope.get(text) ?? (constant === undefined ? undefined : literal(constant));
    if (meaning) return meaning;
    if (FUNCTIONS.has(text)) throw formulaError(formula, at, `${text} has no argument`, `Write ${text}(…).`);
    const names = [...scope.keys(), 'pi', 'e', 'eps0', 'mu0', 'inf'];
    const isProduct = text.length <= 3 && [...text].every((letter) => names.includes(letter) || letter === 'π');
    // Every single letter is one edit from any other, so the nearest would be an arbitrary one.
    const nearest = text.length > 1 ? suggest(text, names) : `The names here are ${names.slice(0, 40).join(', ')}.`;
    const mend = isProduct ? `To multiply, write ${[...text].join('*')}.` : nearest;
    throw formulaError(formula, at, `Unknown name "${text.slice(0, 64)}"`, mend);
  }

  function call({ text, at }: Token, args: Expression[]): Expression {
    const builtin = FUNCTIONS.get(text);
    if (builtin) return builtin.build(args);
    if (CONSTANTS.has(text) || [...scope.keys()].includes(text)) {
      throw formulaError(formula, at, `"${text}" is not a function`, `To multiply, write ${text}*(…).`);
    }
    throw formulaError(formula, at, `Unknown function "${text.slice(0, 64)}"`, suggest(text, [...FUNCTIONS.keys()]));
  }

  function unary(operator: string, a: Expression): Expression {
    return operator === '-' ? negate(a) : operator === '!' ? not(a) : a;
  }

  /** jsep binds a sign tighter than a power, but -y^2 is -(y^2). */
  function power(base: Tree, exponent: Tree, depth: number): Expression {
    if (base.type === 'UnaryExpression') return unary(base.operator, power(base.argument, exponent, depth + 1));
    return apply('pow', convert(base, depth), convert(exponent, depth));
  }

  /** A run such as a + b - c, in a loop because it may have thousands of terms. 0 < x < 1 means what it says. */
  function chain(tree: Tree, depth: number): Expression {
    const links: { operator: string; right: Tree }[] = [];
    for (; tree.type === 'BinaryExpression' && tree.operator !== '^'; tree = tree.left) links.push(tree);
    let result = convert(tree, depth);
    let compared: Expression | undefined;
    for (const { operator, right } of links.reverse()) {
      const next = convert(right, depth);
      const link = BINARY[operator];
      result = compared && isInequality(operator) ? multiply(result, link(compared, next)) : link(result, next);
      compared = isInequality(operator) ? next : undefined;
    }
    return result;
  }

  function convert(tree: Tree, outerDepth: number): Expression {
    // One level of brackets is up to a few levels of the tree. Only a tower of powers gets past checkSyntax to here.
    const depth = outerDepth + 1;
    if (depth > 5 * MAX_DEPTH) throw new InputError(`The formula's nesting passes the limit of ${MAX_DEPTH} levels.`);
    switch (tree.type) {
      case 'Identifier':
        return operand(tokenOf(tree));
      case 'UnaryExpression':
        return unary(tree.operator, convert(tree.argument, depth));
      case 'BinaryExpression':
        return tree.operator === '^' ? power(tree.left, tree.right, depth) : chain(tree, depth);
      case 'ConditionalExpression':
        return apply('select', ...[tree.test, tree.consequent, tree.alternate].map((part) => convert(part, depth)));
      case 'CallExpression': {
        const args = tree.arguments.map((argument) => convert(argument, depth));
        return tree.callee.name === BRACKETS ? args[0] : call(tokenOf(tree.callee), args);
      }
    }
  }

  return convert(treeOf(tokens), 0);
}
