import { SolveError } from '../errors.js';
import type { ElementMatrix } from '../linalg/element-matrix.js';
import { maxNorm } from '../linalg/vector.js';
import { matrixChunks, readValues, vectorChunk } from './binary.js';
import type { Partition } from './partition.js';
import type { PetscReport, PetscRunner, PetscSettings } from './runner.js';

/** A matrix as PETSc is to get it. `scale` is the size of its largest entries. */
export interface PetscSystem {
  readonly matrix: ElementMatrix;
  readonly scale: number;
  readonly partition: Partition;
  readonly settings: Omit<PetscSettings, 'rowStarts'>;
}

export const MEND =
  'Try other solver.options, such as { pc_type: lu } for a parallel direct solve, or check that the problem is not singular.';

const nearestPowerOfTwo = (size: number): number => 2 ** Math.round(Math.log2(size || 1));

/** A⁻¹b, with an estimate of its error. */
export async function solveByPetsc(
  run: PetscRunner,
  { matrix, scale, partition, settings }: PetscSystem,
  b: Float64Array,
): Promise<{ x: Float64Array; error: Float64Array; report: PetscReport }> {
  // Some of PETSc's thresholds are absolute, so both sides are brought to size 1, by factors that round nothing.
  const [matrixSize, loadSize] = [scale, maxNorm(b)].map(nearestPowerOfTwo);
  const { solution, error, ...report } = await run({
    settings: { ...settings, rowStarts: partition.rowStarts },
    matrix: matrixChunks(matrix, partition, 1 / matrixSize),
    rightHandSide: vectorChunk(b, partition, 1 / loadSize),
  });
  const { converged, method, reason, iterations } = report;
  if (!converged) {
    const more = /_(MAX_IT|ITS)$/.test(reason) ? 'Raise solver.maxIterations, or solver.tolerance. ' : '';
    throw new SolveError(
      `PETSc's ${method} did not converge: ${reason} after ${iterations} iterations. ${more}${MEND}`,
    );
  }
  const read = (bytes: Uint8Array): Float64Array => readValues(bytes, partition, loadSize / matrixSize);
  return { x: read(solution), error: read(error), report };
}
