// Algebra on matrices in compressed rows that need not be square. Their arrays are shared, and columns are unsorted.
import { groupByKey } from '../linalg/ordering/incidence.js';
import { parallelFor, shared, sharedFloat64, sharedInt32, type Task, type Threads } from '../linalg/parallel.js';
import type { SparseMatrix } from '../linalg/sparse.js';

/** It has `size` rows. */
export interface Rows extends SparseMatrix {
  readonly width: number;
}

/** Gathers a matrix row by row, summing the entries that fall on one place. */
export class RowBuilder {
  private readonly rowStarts: Int32Array;
  private readonly placeOf: Int32Array;
  private columns: Int32Array = new Int32Array(1024);
  private values: Float64Array = new Float64Array(1024);
  private row = 0;
  private start = 0;
  private end = 0;

  constructor(
    private readonly size: number,
    private readonly width: number,
  ) {
    this.rowStarts = sharedInt32(size + 1);
    this.placeOf = new Int32Array(width).fill(-1);
  }

  add(column: number, value: number): void {
    const place = this.placeOf[column];
    if (place >= this.start) {
      this.values[place] += value;
      return;
    }
    if (this.end === this.columns.length) this.grow();
    this.columns[this.end] = column;
    this.values[this.end] = value;
    this.placeOf[column] = this.end++;
  }

  endRow(): void {
    this.rowStarts[++this.row] = this.start = this.end;
  }

  result(): Rows {
    const { size, width, rowStarts, columns, values, end } = this;
    return {
      size,
      width,
      rowStarts,
      columns: shared(columns.subarray(0, end)),
      values: shared(values.subarray(0, end)),
    };
  }

  private grow(): void {
    const { columns, values, end } = this;
    (this.columns = new Int32Array(2 * end)).set(columns);
    (this.values = new Float64Array(2 * end)).set(values);
  }
}

export function matrixProduct(a: SparseMatrix, b: Rows): Rows {
  const builder = new RowBuilder(a.size, b.width);
  const { rowStarts, columns, values } = b;
  for (let row = 0; row < a.size; row++) {
    for (let at = a.rowStarts[row]; at < a.rowStarts[row + 1]; at++) {
      const factor = a.values[at];
      if (factor === 0) continue;
      for (let k = rowStarts[a.columns[at]], end = rowStarts[a.columns[at] + 1]; k < end; k++) {
        builder.add(columns[k], factor * values[k]);
      }
    }
    builder.endRow();
  }
  return builder.result();
}

export function transposeRows({ size, width, rowStarts, columns, values }: Rows): Rows {
  const rowOf = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) rowOf.fill(row, rowStarts[row], rowStarts[row + 1]);
  const { starts, items } = groupByKey(columns, width);
  const moved = sharedFloat64(values.length);
  for (let at = 0; at < items.length; at++) {
    moved[at] = values[items[at]];
    items[at] = rowOf[items[at]];
  }
  return { size: width, width: size, rowStarts: starts, columns: items, values: moved };
}

const ROWS_IN_A_JOB = 4096;

interface RowWork {
  readonly matrix: SparseMatrix;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly add: boolean;
}

export function multiplyStretch({ matrix, x, y, add }: RowWork, index: number): void {
  const { size, rowStarts, columns, values } = matrix;
  for (let row = index * ROWS_IN_A_JOB, last = Math.min(size, row + ROWS_IN_A_JOB); row < last; row++) {
    let sum = add ? y[row] : 0;
    for (let at = rowStarts[row], end = rowStarts[row + 1]; at < end; at++) sum += values[at] * x[columns[at]];
    y[row] = sum;
  }
}

const MULTIPLY_STRETCH: Task<RowWork> = { module: import.meta.url, run: multiplyStretch };

/** y (+)= A x. Returns y. */
export async function multiplyRows(work: RowWork, threads: Threads): Promise<Float64Array> {
  await parallelFor(MULTIPLY_STRETCH, work, Math.ceil(work.matrix.size / ROWS_IN_A_JOB), { threads });
  return work.y;
}
