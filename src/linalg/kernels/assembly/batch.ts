// Kernels for batches of cells, whose fastest index runs across the cells and is a multiple of four.
import { contract } from './gemm';
import { bytes, madd } from './vector';

/** `contract` for 2 to 6 columns. Callers inline it with a constant number, so that four whole lines stay in registers. */
// prettier-ignore
function lines(
  columns: i32, matrix: usize, rows: i32, input: usize, output: usize, outer: i32, line: usize, add: bool,
): void {
  const zero = f64x2.splat(0);
  const matrixEnd = matrix + bytes(rows * columns);
  for (; outer > 0; outer--, input += line * ((columns - 1) as usize), output += line * ((rows - 1) as usize)) {
    for (const end = input + line; input < end; input += 32, output += 32) {
      let at = input;
      const low0 = v128.load(at), high0 = v128.load(at, 16);
      at += line;
      const low1 = v128.load(at), high1 = v128.load(at, 16);
      at += line;
      const low2 = columns > 2 ? v128.load(at) : zero, high2 = columns > 2 ? v128.load(at, 16) : zero;
      at += line;
      const low3 = columns > 3 ? v128.load(at) : zero, high3 = columns > 3 ? v128.load(at, 16) : zero;
      at += line;
      const low4 = columns > 4 ? v128.load(at) : zero, high4 = columns > 4 ? v128.load(at, 16) : zero;
      at += line;
      const low5 = columns > 5 ? v128.load(at) : zero, high5 = columns > 5 ? v128.load(at, 16) : zero;
      let row = matrix, to = output;
      do {
        let factor = v128.load64_splat(row);
        let low = f64x2.mul(low0, factor), high = f64x2.mul(high0, factor);
        factor = v128.load64_splat(row, 8);
        low = madd(low1, factor, low);
        high = madd(high1, factor, high);
        if (columns > 2) {
          factor = v128.load64_splat(row, 16);
          low = madd(low2, factor, low);
          high = madd(high2, factor, high);
        }
        if (columns > 3) {
          factor = v128.load64_splat(row, 24);
          low = madd(low3, factor, low);
          high = madd(high3, factor, high);
        }
        if (columns > 4) {
          factor = v128.load64_splat(row, 32);
          low = madd(low4, factor, low);
          high = madd(high4, factor, high);
        }
        if (columns > 5) {
          factor = v128.load64_splat(row, 40);
          low = madd(low5, factor, low);
          high = madd(high5, factor, high);
        }
        if (add) {
          low = f64x2.add(low, v128.load(to));
          high = f64x2.add(high, v128.load(to, 16));
        }
        v128.store(to, low);
        v128.store(to, high, 16);
        to += line;
        row += bytes(columns);
      } while (row < matrixEnd);
    }
  }
}

/** As `contract`, and faster for the small matrices of sum factorisation. */
// prettier-ignore
export function contractBatch(
  matrix: usize, rows: i32, columns: i32, input: usize, output: usize, outer: i32, inner: i32, add: bool,
): void {
  const line = bytes(inner);
  if (columns < 2 || columns > 6 || rows < 1 || inner & 3) contract(matrix, rows, columns, input, output, outer, inner, add);
  else if (columns === 2) inline.always(lines(2, matrix, rows, input, output, outer, line, add));
  else if (columns === 3) inline.always(lines(3, matrix, rows, input, output, outer, line, add));
  else if (columns === 4) inline.always(lines(4, matrix, rows, input, output, outer, line, add));
  else if (columns === 5) inline.always(lines(5, matrix, rows, input, output, outer, line, add));
  else inline.always(lines(6, matrix, rows, input, output, outer, line, add));
}

/** output(q, c) (+)= weights(q)·factors(q·step + c)·input(q, c), for `width` cells c at each point q. */
// prettier-ignore
export function weighBatch(
  points: i32, width: i32, weights: usize, factors: usize, step: i32, input: usize, output: usize, add: bool,
): void {
  const line = bytes(width);
  for (; points > 0; points--, weights += 8, factors += bytes(step)) {
    const weight = v128.load64_splat(weights);
    for (let at = factors, end = factors + line; at < end; at += 32, input += 32, output += 32) {
      let low = f64x2.mul(f64x2.mul(weight, v128.load(at)), v128.load(input));
      let high = f64x2.mul(f64x2.mul(weight, v128.load(at, 16)), v128.load(input, 16));
      if (add) {
        low = f64x2.add(low, v128.load(output));
        high = f64x2.add(high, v128.load(output, 16));
      }
      v128.store(output, low);
      v128.store(output, high, 16);
    }
  }
}
