import { apply, divide, type Expression } from './expression.js';
import type { Operator } from './kernels.js';

/** ε₀ in F/m: the CODATA 2022 value. */
export const EPS0 = 8.8541878188e-12;
/** μ₀ in H/m: the CODATA 2022 value. */
export const MU0 = 1.25663706127e-6;

export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ['pi', Math.PI],
  ['PI', Math.PI],
  ['Pi', Math.PI],
  ['π', Math.PI],
  ['e', Math.E],
  ['eps0', EPS0],
  ['mu0', MU0],
  ['inf', Infinity],
  ['Inf', Infinity],
  ['Infinity', Infinity],
  ['∞', Infinity],
]);

export interface Builtin {
  readonly arity: number;
  /** Whether more arguments than `arity` are allowed. */
  readonly variadic?: boolean;
  build(args: Expression[]): Expression;
}

const direct = (operator: Operator, arity = 1): Builtin => ({ arity, build: (args) => apply(operator, ...args) });
const reciprocal = (operator: Operator): Builtin => ({ arity: 1, build: ([a]) => divide(1, apply(operator, a)) });
const repeated = (operator: Operator): Builtin => ({
  arity: 2,
  variadic: true,
  build: (args) => args.reduce((a, b) => apply(operator, a, b)),
});

const CIRCULAR = ['sin', 'cos', 'tan', 'sinh', 'cosh', 'tanh'] as const;
const GROWTH = ['exp', 'expm1', 'log', 'log1p', 'log10', 'log2', 'sqrt', 'cbrt', 'erf', 'erfc'] as const;
const PIECEWISE = ['abs', 'sign', 'floor', 'ceil'] as const;

export const FUNCTIONS: ReadonlyMap<string, Builtin> = new Map([
  ...[...CIRCULAR, ...GROWTH, ...PIECEWISE].map((name) => [name, direct(name)] as const),
  ...CIRCULAR.flatMap((name) => [`a${name}`, `arc${name}`].map((inverse) => [inverse, direct(`a${name}`)] as const)),
  ...(['atan2', 'pow', 'mod'] as const).map((name) => [name, direct(name, 2)] as const),
  ...(['min', 'max', 'hypot'] as const).map((name) => [name, repeated(name)] as const),
  ['ln', direct('log')],
  ['sec', reciprocal('cos')],
  ['csc', reciprocal('sin')],
  ['cot', reciprocal('tan')],
  ['sech', reciprocal('cosh')],
  ['csch', reciprocal('sinh')],
  ['coth', reciprocal('tanh')],
]);
