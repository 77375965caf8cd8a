import { apply, constantOf, divide, type Expression, fold, multiply, nodesOf, share } from './expression.js';
import { type Kernel, KERNELS } from './kernels.js';

/** A kernel with the registers of its result and of its operands. */
interface Step {
  readonly kernel: Kernel;
  readonly out: number;
  readonly a: number;
  readonly b: number;
  readonly c: number;
}

/** Straight-line code. The first registers hold the variables. */
interface Program {
  readonly steps: readonly Step[];
  readonly constants: ReadonlyMap<number, number>;
  readonly registers: number;
  readonly result: number;
}

/** Up to this exponent, repeated squaring is faster than Math.pow and loses only a few units in the last place. */
const MAX_EXPANDED_POWER = 32;

function wholePower(base: Expression, n: number): Expression {
  if (n === 1) return base;
  const half = wholePower(base, n >> 1);
  return n % 2 === 0 ? multiply(half, half) : multiply(multiply(half, half), base);
}

function expandPowers(expression: Expression): Expression {
  return fold<Expression>(expression, (node, operands) => {
    if (node.kind !== 'operation') return node;
    const n = node.operator === 'pow' ? constantOf(operands[1]) : undefined;
    if (n === 0.5) return apply('sqrt', operands[0]);
    if (!n || !Number.isInteger(n) || Math.abs(n) > MAX_EXPANDED_POWER) return { ...node, operands };
    return n > 0 ? wholePower(operands[0], n) : divide(1, wholePower(operands[0], -n));
  });
}

/** Each distinct subexpression is computed once, and its register is used again after its last reader. */
function compile(expression: Expression, variables: readonly string[]): Program {
  const nodes = nodesOf(...share(expandPowers(expression)));
  const lastReader = new Map<Expression, Expression>();
  for (const node of nodes) if (node.kind === 'operation') node.operands.forEach((read) => lastReader.set(read, node));

  const homes = new Map<Expression, number>();
  const home = (node: Expression): number => homes.get(node) as number;
  const constants = new Map<number, number>();
  const steps: Step[] = [];
  const free: number[] = [];
  let registers = variables.length;
  for (const node of nodes) {
    if (node.kind === 'variable') {
      if (!variables.includes(node.name)) throw new RangeError(`The variable ${node.name} is not bound.`);
      homes.set(node, variables.indexOf(node.name));
    } else if (node.kind === 'number') {
      constants.set(registers, node.value);
      homes.set(node, registers++);
    } else {
      for (const read of new Set(node.operands)) {
        if (read.kind === 'operation' && lastReader.get(read) === node) free.push(home(read));
      }
      homes.set(node, free.pop() ?? registers++);
      const [a, b = 0, c = 0] = node.operands.map(home);
      steps.push({ kernel: KERNELS[node.operator], out: home(node), a, b, c });
    }
  }
  return { steps, constants, registers, result: home(nodes[nodes.length - 1]) };
}

/** Registers of `width` numbers each, with the constants in place. */
function createMemory({ constants, registers }: Program, width: number): Float64Array {
  const memory = new Float64Array(registers * width);
  for (const [register, value] of constants) memory.fill(value, register * width, (register + 1) * width);
  return memory;
}

/** The values of one variable: that of point q is `values[offset + q * stride]`. */
export interface Column {
  readonly values: Float64Array;
  readonly offset: number;
  readonly stride: number;
}

/** Fills `out`, given one column for each variable. */
export type BatchFunction = (columns: readonly Column[], out: Float64Array) => void;

/** How many numbers the registers hold in all, so that they stay in the processor's cache. */
const CACHED_NUMBERS = 32768;

/** An evaluator that takes points a chunk at a time through one operation after another. */
export function batchFunction(expression: Expression, variables: readonly string[]): BatchFunction {
  const program = compile(expression, variables);
  const width = Math.max(32, Math.min(248, Math.floor(CACHED_NUMBERS / program.registers)));
  const memory = createMemory(program, width);
  const { steps } = program;
  const result = program.result * width;
  return (columns, out) => {
    for (let first = 0; first < out.length; first += width) {
      const count = Math.min(width, out.length - first);
      for (let v = 0; v < columns.length; v++) {
        const { values, offset, stride } = columns[v];
        for (let q = 0, at = offset + first * stride; q < count; q++, at += stride) memory[v * width + q] = values[at];
      }
      for (let s = 0; s < steps.length; s++) {
        const { kernel, out: o, a, b, c } = steps[s];
        kernel(memory, o * width, o * width + count, a * width, b * width, c * width);
      }
      for (let q = 0; q < count; q++) out[first + q] = memory[result + q];
    }
  };
}

/** An evaluator of an expression in x, y and z, one point at a time. */
export function pointFunction(expression: Expression): (x: number, y?: number, z?: number) => number {
  const program = compile(expression, ['x', 'y', 'z']);
  const memory = createMemory(program, 1);
  const { steps, result } = program;
  return (x, y = 0, z = 0) => {
    memory[0] = x;
    memory[1] = y;
    memory[2] = z;
    for (let s = 0; s < steps.length; s++) {
      const { kernel, out, a, b, c } = steps[s];
      // For the commonest operations a call would cost several times the arithmetic.
      if (kernel === KERNELS.multiply) memory[out] = memory[a] * memory[b];
      else if (kernel === KERNELS.add) memory[out] = memory[a] + memory[b];
      else if (kernel === KERNELS.subtract) memory[out] = memory[a] - memory[b];
      else kernel(memory, out, out + 1, a, b, c);
    }
    return memory[result];
  };
}
