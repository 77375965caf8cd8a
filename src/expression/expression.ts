import { type Kernel, KERNELS, type Operator } from './kernels.js';

/** A formula as a graph whose nodes are never changed, so that any number of formulas may share them. */
export type Expression =
  | { readonly kind: 'number'; readonly value: number }
  | { readonly kind: 'variable'; readonly name: string }
  | Operation;

export interface Operation {
  readonly kind: 'operation';
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

export const literal = (value: number): Expression => ({ kind: 'number', value });
export const variable = (name: string): Expression => ({ kind: 'variable', name });
export const ZERO = literal(0);
export const ONE = literal(1);

/** The value of an expression that has no variables. */
export const constantOf = (node: Expression | undefined): number | undefined =>
  node?.kind === 'number' ? node.value : undefined;

/** Drops what an operand of 0 or 1 makes needless. Nothing is reordered, so rounding stays as the user wrote it. */
function shortcut(operator: Operator, [a, b, c]: readonly Expression[]): Expression | undefined {
  const [left, right] = [constantOf(a), constantOf(b)];
  switch (operator) {
    case 'add':
      return left === 0 ? b : right === 0 ? a : undefined;
    case 'subtract':
      return right === 0 ? a : left === 0 ? negate(b) : undefined;
    case 'multiply':
      return left === 0 || right === 0 ? ZERO : left === 1 ? b : right === 1 ? a : undefined;
    case 'divide':
      return left === 0 ? ZERO : right === 1 ? a : undefined;
    case 'pow':
      return right === 0 ? ONE : right === 1 ? a : undefined;
    case 'negate':
      return a.kind === 'operation' && a.operator === 'negate' ? a.operands[0] : undefined;
    case 'select':
      if (left !== undefined) return left === 0 ? c : b;
      return right !== undefined && right === constantOf(c) ? b : undefined;
    default:
      return undefined;
  }
}

const folding = new Float64Array(4);

/** An operation on some operands, with constants folded. Numbers stand for their literals. */
export function apply(operator: Operator, ...given: (Expression | number)[]): Expression {
  const operands = given.map((operand) => (typeof operand === 'number' ? literal(operand) : operand));
  if (operands.every((operand) => operand.kind === 'number')) {
    operands.forEach(({ value }, k) => (folding[k + 1] = value));
    (KERNELS[operator] as Kernel)(folding, 0, 1, 1, 2, 3);
    return literal(folding[0]);
  }
  return shortcut(operator, operands) ?? { kind: 'operation', operator, operands };
}

type Binary = (a: Expression | number, b: Expression | number) => Expression;
export const add: Binary = (a, b) => apply('add', a, b);
export const subtract: Binary = (a, b) => apply('subtract', a, b);
export const multiply: Binary = (a, b) => apply('multiply', a, b);
export const divide: Binary = (a, b) => apply('divide', a, b);
export const negate = (a: Expression): Expression => apply('negate', a);
export const sum = (terms: readonly Expression[]): Expression => terms.reduce((a, b) => add(a, b), ZERO);

/** Every node once, each after its operands. There is no recursion, since a long sum is a very deep graph. */
export function nodesOf(...roots: Expression[]): Expression[] {
  const done = new Set<Expression>();
  for (const stack = [...roots]; stack.length > 0;) {
    const node = stack[stack.length - 1];
    const waiting = node.kind === 'operation' ? node.operands.find((operand) => !done.has(operand)) : undefined;
    if (waiting) stack.push(waiting);
    else done.add(stack.pop() as Expression);
  }
  return [...done];
}

/** Computes a result for each node from those of its operands, once however often it is shared. Returns the root's. */
export function fold<R>(root: Expression, visit: (node: Expression, operands: R[]) => R): R {
  const results = new Map<Expression, R>();
  for (const node of nodesOf(root)) {
    const operands = node.kind === 'operation' ? node.operands.map((operand) => results.get(operand) as R) : [];
    results.set(node, visit(node, operands));
  }
  return results.get(root) as R;
}

export const variablesOf = (root: Expression): string[] => [
  ...new Set(nodesOf(root).flatMap((node) => (node.kind === 'variable' ? [node.name] : []))),
];

/** The same expressions, in which subexpressions that are alike, but for the order of a + b or a × b, are one node. */
export function share(...roots: Expression[]): Expression[] {
  const known = new Map<string, { id: number; node: Expression }>();
  const intern = (key: string, node: Expression): { id: number; node: Expression } => {
    const entry = known.get(key) ?? { id: known.size, node };
    known.set(key, entry);
    return entry;
  };
  return roots.map(
    (root) =>
      fold<ReturnType<typeof intern>>(root, (node, operands) => {
        if (node.kind === 'number') return intern(`#${Object.is(node.value, -0) ? '-0' : node.value}`, node);
        if (node.kind === 'variable') return intern(`$${node.name}`, node);
        const ids = operands.map(({ id }) => id);
        if (node.operator === 'add' || node.operator === 'multiply') ids.sort((a, b) => a - b);
        return intern(`${node.operator} ${ids}`, { ...node, operands: operands.map((operand) => operand.node) });
      }).node,
  );
}
