import {
  add,
  apply,
  constantOf,
  divide,
  type Expression,
  fold,
  multiply,
  negate,
  ONE,
  type Operation,
  subtract,
  ZERO,
} from './expression.js';

const square = (a: Expression): Expression => multiply(a, a);

/** 1 − a², without cancellation near ±1. */
const complement = (a: Expression): Expression => multiply(subtract(1, a), add(1, a));

const erfSlope = (a: Expression): Expression => multiply(2 / Math.sqrt(Math.PI), apply('exp', negate(square(a))));

/** The derivative of f = operator(a, b), given the derivatives of its operands. */
function chainRule(f: Operation, [da, db, dc]: Expression[]): Expression {
  const [a, b] = f.operands;
  switch (f.operator) {
    case 'add':
      return add(da, db);
    case 'subtract':
      return subtract(da, db);
    case 'multiply':
      return add(multiply(da, b), multiply(a, db));
    case 'divide':
      return divide(subtract(da, multiply(f, db)), b);
    case 'negate':
      return negate(da);
    case 'pow': {
      // With a constant exponent the logarithm drops out, so a may be zero or negative.
      const byBase = multiply(multiply(b, apply('pow', a, subtract(b, 1))), da);
      return constantOf(db) === 0 ? byBase : add(byBase, multiply(multiply(f, apply('log', a)), db));
    }
    case 'select':
      return apply('select', a, db, dc);
    case 'min':
      return apply('select', apply('atMost', a, b), da, db);
    case 'max':
      return apply('select', apply('atMost', b, a), da, db);
    case 'mod':
      return subtract(da, multiply(apply('floor', divide(a, b)), db));
    case 'hypot':
      return divide(add(multiply(a, da), multiply(b, db)), f);
    case 'angle':
    case 'atan2':
      return divide(subtract(multiply(b, da), multiply(a, db)), add(square(a), square(b)));
    case 'sin':
      return multiply(apply('cos', a), da);
    case 'cos':
      return multiply(apply('sin', a), negate(da));
    case 'tan':
      return multiply(add(1, square(f)), da);
    case 'asin':
      return divide(da, apply('sqrt', complement(a)));
    case 'acos':
      return divide(negate(da), apply('sqrt', complement(a)));
    case 'atan':
      return divide(da, add(1, square(a)));
    case 'sinh':
      return multiply(apply('cosh', a), da);
    case 'cosh':
      return multiply(apply('sinh', a), da);
    // 1/cosh² would give ∞/∞ in the second derivative of a steep layer.
    case 'tanh':
      return multiply(complement(f), da);
    case 'asinh':
      return divide(da, apply('hypot', a, 1));
    case 'acosh':
      return divide(da, apply('sqrt', negate(complement(a))));
    case 'atanh':
      return divide(da, complement(a));
    case 'exp':
      return multiply(f, da);
    case 'expm1':
      return multiply(apply('exp', a), da);
    case 'log':
      return divide(da, a);
    case 'log1p':
      return divide(da, add(1, a));
    case 'log10':
      return divide(multiply(Math.LOG10E, da), a);
    case 'log2':
      return divide(multiply(Math.LOG2E, da), a);
    case 'sqrt':
      return divide(da, multiply(2, f));
    case 'cbrt':
      return divide(da, multiply(3, square(f)));
    case 'abs':
      return multiply(apply('sign', a), da);
    case 'erf':
      return multiply(erfSlope(a), da);
    case 'erfc':
      return multiply(erfSlope(a), negate(da));
    case 'less':
    case 'atMost':
    case 'equal':
    case 'sign':
    case 'floor':
    case 'ceil':
      return ZERO;
  }
}

/** The exact partial derivative, piece by piece: jumps add nothing. It is at most a few times as large a graph. */
export function derivative(expression: Expression, name: string): Expression {
  return fold<Expression>(expression, (node, slopes) => {
    if (node.kind === 'variable' && node.name === name) return ONE;
    return node.kind === 'operation' && slopes.some((slope) => constantOf(slope) !== 0)
      ? chainRule(node, slopes)
      : ZERO;
  });
}
