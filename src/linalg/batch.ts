// Kernel calls on batches of cells, checked once and then repeated. Every array here is a view from `scratch`.
import { kernelInstance } from './kernels/instance.js';
import { inScratch, transpose } from './row-major.js';
import { address } from './scratch.js';

export type Step = () => void;

export const sequence =
  (steps: readonly Step[]): Step =>
  () => {
    for (let k = 0; k < steps.length; k++) steps[k]();
  };

/** The step that `contract` would take with these arguments. */
// prettier-ignore
export function contraction(
  matrix: Float64Array, rows: number, columns: number, input: Float64Array, output: Float64Array,
  outer: number, inner: number, accumulate: boolean,
): Step {
  const { contractBatch } = kernelInstance().kernels;
  const entries = address(matrix, rows * columns);
  const [from, to] = [address(input, outer * columns * inner), address(output, outer * rows * inner)];
  return () => contractBatch(entries, rows, columns, from, to, outer, inner, +accumulate);
}

/**
 * output[q·width + c] (+)= weights[q] · factors[q·step + c] · input[q·width + c]. The width is a multiple of four, and
 * the output may be the input.
 */
// prettier-ignore
export function weighing(
  weights: Float64Array, width: number, factors: Float64Array, step: number,
  input: Float64Array, output: Float64Array, accumulate: boolean,
): Step {
  const { weighBatch } = kernelInstance().kernels;
  const points = weights.length;
  const [byPoint, byCell] = [address(weights, points), address(factors, (points - 1) * step + width)];
  const [from, to] = [address(input, points * width), address(output, points * width)];
  return () => weighBatch(points, width, byPoint, byCell, step, from, to, +accumulate);
}

/** Sets the output to Σ weights[t] · input t, where the inputs lie one after another and each is as long as the output. */
export function combination(weights: Float64Array, inputs: Float64Array, output: Float64Array): Step {
  const { combine } = kernelInstance().kernels;
  const [count, length] = [weights.length, output.length];
  const [factors, from, to] = [address(weights, count), address(inputs, count * length), address(output, length)];
  return () => combine(length, count, factors, from, to);
}

/** Fills the output from the start of the input. */
export function copying(input: Float64Array, output: Float64Array): Step {
  const { copy } = kernelInstance().kernels;
  const [from, to] = [address(input, output.length), address(output, output.length)];
  return () => copy(output.length, from, to);
}

/** A row-major matrix, anywhere in memory. */
export interface AxisMatrix {
  readonly values: Float64Array;
  readonly columns: number;
}

/**
 * The Kronecker product of one matrix for each axis, and its transpose. Forward, axis k takes `stages[k]` to
 * `stages[k + 1]`.
 */
export function tensorProduct(
  axes: readonly AxisMatrix[],
  stages: readonly Float64Array[],
  width: number,
): { forward: Step; backward: Step } {
  const [forward, backward]: Step[][] = [[], []];
  let inner = width;
  axes.forEach(({ values, columns }, k) => {
    const rows = values.length / columns;
    const outer = axes.slice(k + 1).reduce((product, later) => product * later.columns, 1);
    const transposed = inScratch(transpose(values, columns));
    forward.push(contraction(inScratch(values), rows, columns, stages[k], stages[k + 1], outer, inner, false));
    backward.unshift(contraction(transposed, columns, rows, stages[k + 1], stages[k], outer, inner, false));
    inner *= rows;
  });
  return { forward: sequence(forward), backward: sequence(backward) };
}
