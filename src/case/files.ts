import type { Problem } from '../problem/problem.js';

/** A file that a case names, and the bytes that it may have. */
export interface NamedFile {
  readonly path: string;
  readonly limit: number;
}

export interface NamedBytes {
  /** The file as messages name it. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** How a case reaches the files that it names: on a disk, or dropped into a browser. */
export interface CaseFiles {
  /** `path` is as the case gives it. A file that cannot be read is an `InputError`, and so may be one past `limit`. */
  read(path: string, limit: number): Promise<NamedBytes>;
  /** May return the mesh that `build` gave before for the same description, if the files have not changed since. */
  keepMesh?(description: string, build: () => Promise<Problem['mesh']>): Promise<Problem['mesh']>;
}
