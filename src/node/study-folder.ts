import { lstat, mkdir, readdir, readFile, rename } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { fileError, writeAtomically } from './disk.js';

/** The file that holds a study's whole result, with the study's fingerprint and the names of its other files. */
export const RESULT_FILE = 'results.json';

async function readListing(folder: string): Promise<{ fingerprint?: unknown; files: string[] }> {
  try {
    const { fingerprint, files } = JSON.parse(await readFile(join(folder, RESULT_FILE), 'utf8'));
    return { fingerprint, files: files.filter((name: string) => name === basename(name)) };
  } catch {
    return { files: [] };
  }
}

/**
 * Writes a study's files. It replaces only those that the same study wrote before. Another study's files, and any
 * others in the way, are first moved to a new folder, whose path is returned.
 */
export async function writeStudyFolder(
  folder: string,
  fingerprint: string,
  files: Readonly<Record<string, string>>,
): Promise<string | undefined> {
  const old = await readListing(folder);
  const isReplaceable = (name: string): boolean =>
    old.fingerprint === fingerprint && old.files.includes(name) && Object.hasOwn(files, name);
  const inTheWay: string[] = [];
  for (const name of new Set([...old.files, ...Object.keys(files)])) {
    const found = isReplaceable(name) ? undefined : await lstat(join(folder, name)).catch(() => undefined);
    if (found && !found.isDirectory()) inTheWay.push(name);
  }

  let shelf: string | undefined;
  if (inTheWay.length > 0) {
    try {
      const taken = await readdir(folder);
      let number = 1;
      while (taken.includes(`earlier-${number}`)) number++;
      await mkdir((shelf = join(folder, `earlier-${number}`)));
      for (const name of inTheWay) await rename(join(folder, name), join(shelf, name));
    } catch (error) {
      throw fileError(error, 'move the earlier results aside', folder);
    }
  }
  await writeAtomically(Object.entries(files).map(([name, content]) => [join(folder, name), content]));
  return shelf;
}
