// What the PETSc solver needs of its platform: files and processes, which Node hands down.
import { InputError } from '../errors.js';
import type { SolveControl } from '../problem/problem.js';
import type { Chunk } from './binary.js';

/** What the driver is told. */
export interface PetscSettings {
  readonly rowStarts: readonly number[];
  /** It selects the default solver. */
  readonly matrixKind: 'definite' | 'unsymmetric' | 'indefinite';
  readonly tolerance: number;
  readonly maxIterations: number;
  readonly options: Readonly<Record<string, string>>;
}

/** What the driver tells. */
export interface PetscReport {
  readonly converged: boolean;
  /** The name of PETSc's KSPConvergedReason. */
  readonly reason: string;
  /** Such as "cg with hypre". */
  readonly method: string;
  readonly iterations: number;
  /** The one in force, which an option may have changed. */
  readonly tolerance: number;
  readonly unusedOptions: readonly string[];
}

export interface PetscJob {
  readonly settings: PetscSettings;
  readonly matrix: Iterable<Chunk>;
  readonly rightHandSide: Chunk;
}

/** Runs the driver. If it converged, it gives the bare values of the solution and of an estimate of its error. */
export type PetscRunner = (job: PetscJob) => Promise<PetscReport & { solution: Uint8Array; error: Uint8Array }>;

/** It rejects at once where it can tell that PETSc is missing. */
export type FindPetsc = (control: SolveControl) => Promise<PetscRunner>;

let find: FindPetsc = async () => {
  throw new InputError(
    'The "petsc" solver starts other programs, which a browser cannot. Use "auto" here, or run this in Node.',
    { key: ['solver', 'kind'] },
  );
};

export function usePetsc(platform: FindPetsc): void {
  find = platform;
}

export const findPetsc: FindPetsc = (control) => find(control);
