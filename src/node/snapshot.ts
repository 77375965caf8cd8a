import type { CaseFiles, NamedBytes, NamedFile } from '../case/files.js';
import { InputError } from '../errors.js';

/** Files as they were at one moment, by the paths that a case gives: their contents, or why they could not be read. */
export type Snapshot = ReadonlyMap<string, NamedBytes | string>;

/** Reads each file once, so that all runs of a study see the same bytes, whatever happens to the file meanwhile. */
export async function takeSnapshot(files: CaseFiles, paths: Iterable<NamedFile>): Promise<Snapshot> {
  const snapshot = new Map<string, NamedBytes | string>();
  for (const { path, limit } of paths) {
    if (!snapshot.has(path)) snapshot.set(path, await files.read(path, limit).catch((error: Error) => error.message));
  }
  return snapshot;
}

export const snapshotFiles = (snapshot: Snapshot): CaseFiles => ({
  async read(path) {
    const found = snapshot.get(path) ?? `${path}: It was not read with the study's files.`;
    if (typeof found === 'string') throw new InputError(found);
    return found;
  },
});
