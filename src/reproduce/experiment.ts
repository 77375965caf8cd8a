// What an experiment is given and what it returns.
import type { Mesh } from 'lobatto';
import type { Figure, Table } from 'lobatto/study';

export interface Context {
  /** Reads a file of the package's `meshes` folder. */
  mesh(name: string): Promise<Mesh>;
  /** Asks an expensive experiment for fewer runs, as the tests do. */
  readonly quick?: boolean;
  /** Fits `study`, to show its progress. */
  readonly onRun?: (run: { readonly index: number }, total: number) => void;
}

/** A published value or statement beside ours. */
export interface Claim {
  readonly about: string;
  readonly published: string;
  readonly ours: string;
  /** The test that `ours` must pass, in words. */
  readonly test: string;
  readonly holds: boolean;
  /** Why we depart from the paper. `test` is then the corrected statement, which must hold all the same. */
  readonly differs?: string;
}

export interface Outcome {
  readonly claims: readonly Claim[];
  readonly tables?: readonly Table[];
  readonly figures?: readonly Figure[];
  /** Pictures of solutions as SVG, by name. They are drawn only if they are to be written. */
  readonly pictures?: Readonly<Record<string, () => Promise<string>>>;
}

export type Experiment = (context: Context) => Promise<Outcome>;
